"""The figures that `--report` gives."""

import numpy as np

from ..options import Settings
from ..pipeline.explain.deviation import deviation
from ..pipeline.records import Outcome, Paths


def _tolerances(outcome: Outcome, settings: Settings) -> str:
    used = outcome.tolerance[outcome.chains_of(outcome.taken)] / settings.px_per_unit
    if not len(used := used[np.isfinite(used)]):
        return ""
    span = " to ".join(dict.fromkeys(f"{value:.3g}" for value in (used.min(), used.max())))
    return f"\nTolerance: {span} {settings.unit}."


def report(paths: Paths, outcome: Outcome, settings: Settings) -> str:
    before = paths.curves.node_counts()[np.isin(paths.path, outcome.taken)].sum()
    after = outcome.nodes_written()[outcome.chains_of(outcome.taken)].sum()
    largest, exact = deviation(outcome)
    text = (
        f"Paths: {len(outcome.taken)}. Nodes: {before} before, {after} after."
        f" Largest deviation: {largest / settings.px_per_unit:.3g} {settings.unit}"
        f"{'' if exact else ' (an upper bound)'}."
    )
    # A tolerance that the user gave needs no telling.
    if settings.automatic or settings.nodes is not None:
        text += _tolerances(outcome, settings)
    return text + f"\nSpecks removed: {outcome.specks}." * bool(settings.specks)
