"""What the report says was found in the paths."""

import numpy as np

from ..batch.ragged import Array
from ..methods import Method
from ..options import Settings
from ..pipeline.records import Outcome


def length_range(px: Array, settings: Settings, digits: int) -> str:
    ends = (f"{value / settings.px_per_unit:.{digits}g}" for value in (px.min(), px.max()))
    return f"{' to '.join(dict.fromkeys(ends))} {settings.unit}"


def _count(number: int, thing: str) -> str:
    return f"{number:,} {thing}{'s' * (number != 1)}"


def findings(outcome: Outcome, method: Method, settings: Settings) -> str:
    if not (method.reads_wear and outcome.wear):
        return ""
    from ..fitting.redraw.parts import count_parts  # only redraw needs it

    chains = outcome.chains_of(outcome.taken)
    wear = outcome.wear.take(chains)
    worn = wear.path[(wear.belief > 0) | (wear.sag > 0)]
    amount = np.maximum(wear.assumed(1), wear.sag)[np.isin(wear.path, worn)]
    text = "\nWear: none."
    if len(worn):
        paths = f"{len(np.unique(worn)):,} of {_count(len(outcome.taken), 'path')}"
        text = f"\nWear: {length_range(amount, settings, 2)}, in {paths}."
    parts = count_parts(outcome.curves.take(chains))
    return f"{text}\nFound: {', '.join(map(_count, parts, ('line', 'arc', 'circle', 'corner')))}."
