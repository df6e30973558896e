"""The figures that `--report` gives."""

import numpy as np

from ..batch.ragged import Array
from ..methods import Method
from ..options import Settings
from ..pipeline.explain.deviation import deviation
from ..pipeline.records import Outcome, Paths


def _span(px: Array, settings: Settings, digits: int) -> str:
    ends = (f"{value / settings.px_per_unit:.{digits}g}" for value in (px.min(), px.max()))
    return f"{' to '.join(dict.fromkeys(ends))} {settings.unit}"


def _tolerances(outcome: Outcome, settings: Settings) -> str:
    used = outcome.tolerance[outcome.chains_of(outcome.taken)]
    used = used[np.isfinite(used)]
    return f"\nTolerance: {_span(used, settings, 3)}." if len(used) else ""


def _count(number: int, thing: str) -> str:
    return f"{number:,} {thing}{'s' * (number != 1)}"


def _findings(outcome: Outcome, settings: Settings) -> str:
    from ..fitting.redraw.parts import count_parts  # only redraw needs it

    assert outcome.wear is not None
    chains = outcome.chains_of(outcome.taken)
    wear = outcome.wear.take(chains)
    worn = wear.path[(wear.belief > 0) | (wear.sag > 0)]
    amount = np.maximum(wear.assumed(1), wear.sag)[np.isin(wear.path, worn)]
    text = "\nWear: none."
    if len(worn):
        paths = f"{len(np.unique(worn)):,} of {_count(len(outcome.taken), 'path')}"
        text = f"\nWear: {_span(amount, settings, 2)}, in {paths}."
    parts = count_parts(outcome.curves.take(chains))
    return f"{text}\nFound: {', '.join(map(_count, parts, ('line', 'arc', 'circle', 'corner')))}."


def report(paths: Paths, outcome: Outcome, method: Method, settings: Settings) -> str:
    before = paths.curves.node_counts()[np.isin(paths.path, outcome.taken)].sum()
    after = outcome.nodes_written()[outcome.chains_of(outcome.taken)].sum()
    largest, exact = deviation(outcome)
    text = (
        f"Paths: {len(outcome.taken)}. Nodes: {before} before, {after} after."
        f" Largest deviation: {largest / settings.px_per_unit:.3g} {settings.unit}"
        f"{'' if exact else ' (an upper bound)'}."
    )
    if method.reads_wear and outcome.wear:
        text += _findings(outcome, settings)
    # A tolerance that the user gave needs no telling.
    if settings.automatic or settings.nodes is not None:
        text += _tolerances(outcome, settings)
    return text + f"\nSpecks removed: {outcome.specks}." * bool(settings.specks)
