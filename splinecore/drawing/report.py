"""The figures that `--report` gives."""

import numpy as np

from ..methods import Method
from ..options import Settings
from ..pipeline.deviation import deviation
from ..pipeline.outcome import Outcome
from ..topology.paths import Paths
from .findings import findings, length_range


def _tolerances(outcome: Outcome, settings: Settings) -> str:
    used = outcome.tolerance[outcome.chains_of(outcome.taken)]
    used = used[np.isfinite(used)]
    return f"\nTolerance: {length_range(used, settings, 3)}." if len(used) else ""


def _welding(outcome: Outcome, settings: Settings) -> str:
    weld, lengths = outcome.weld, outcome.source.weld_lengths
    within = f", within {length_range(lengths[lengths > 0], settings, 3)}" if lengths.any() else ""
    return f"\nBorders welded: {weld.borders:,}{within}. Slivers absorbed: {weld.slivers:,}."


def report(paths: Paths, outcome: Outcome, method: Method, settings: Settings) -> str:
    before = paths.curves.node_counts()[np.isin(paths.path, outcome.taken)].sum()
    after = outcome.nodes_written()[outcome.chains_of(outcome.taken)].sum()
    largest, exact = deviation(outcome)
    if outcome.weld.moved:  # the method began from there
        largest, exact = largest + outcome.weld.moved, False
    text = (
        f"Paths: {len(outcome.taken)}. Nodes: {before} before, {after} after."
        f" Largest deviation: {largest / settings.px_per_unit:.3g} {settings.unit}"
        f"{'' if exact else ' (an upper bound)'}."
    )
    text += findings(outcome, method, settings)
    # A tolerance that the user gave needs no telling.
    if settings.automatic or settings.nodes is not None:
        text += _tolerances(outcome, settings)
    text += _welding(outcome, settings) if settings.weld else ""
    return text + f"\nSpecks removed: {outcome.specks}." * bool(settings.specks)
