"""What the report says was found in the paths."""

import numpy as np

from ..geometry.curves import Curves
from ..geometry.ragged import Array
from ..methods import Method
from ..options import Settings
from ..pipeline.outcome import Outcome

_SHARING = (
    "circles or arcs share a radius",
    "circles or arcs share a centre",
    "strokes share a width",
    "edges share a line",
)


def length_range(px: Array, settings: Settings, digits: int) -> str:
    ends = (f"{value / settings.px_per_unit:.{digits}g}" for value in (px.min(), px.max()))
    return f"{' to '.join(dict.fromkeys(ends))} {settings.unit}"


def _count(number: int, thing: str) -> str:
    return f"{number:,} {thing}{'s' * (number != 1)}"


def _symmetry(turns: int, mirrored: bool) -> str:
    return _count(turns, "mirror") if mirrored else f"a turn by 1/{turns}"


def _likeness(curves: Curves, path: Array) -> str:
    from ..redraw.parts import count_alike, count_symmetries  # only redraw needs it

    found = sorted(count_symmetries(curves, path).items())
    symmetric = (f"{_count(n, 'shape')} with {_symmetry(*kind)}" for kind, n in found)
    alike = (f"{n:,} {words}" for n, words in zip(count_alike(curves, path), _SHARING) if n)
    return f"\nSymmetric: {', '.join(symmetric) or 'none'}.\nAlike: {', '.join(alike) or 'none'}."


def findings(outcome: Outcome, method: Method, settings: Settings) -> str:
    if not (method.reads_wear and outcome.wear):
        return ""
    from ..redraw.parts import count_parts  # only redraw needs it

    chains = outcome.chains_of(outcome.taken)
    wear = outcome.wear.take(chains)
    worn = wear.path[(wear.belief > 0) | (wear.sag > 0)]
    amount = np.maximum(wear.assumed(1), wear.sag)[np.isin(wear.path, worn)]
    text = "\nWear: none."
    if len(worn):
        paths = f"{len(np.unique(worn)):,} of {_count(len(outcome.taken), 'path')}"
        text = f"\nWear: {length_range(amount, settings, 2)}, in {paths}."
    curves = outcome.curves.take(chains)
    parts = map(_count, count_parts(curves), ("line", "arc", "circle", "corner"))
    text += f"\nFound: {', '.join(parts)}."
    if settings.symmetry == "auto":
        text += _likeness(curves, outcome.source.path[chains])
    return text
