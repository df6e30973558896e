"""The figures that `--report` gives."""

import numpy as np

from ..options import Settings
from ..pipeline.deviation import largest_deviation
from ..pipeline.records import Outcome, Paths


def report(paths: Paths, outcome: Outcome, settings: Settings) -> str:
    chains = outcome.chains_of(outcome.taken)
    before = paths.curves.take(np.flatnonzero(np.isin(paths.path, outcome.taken)))
    after = outcome.curves.take(chains)
    deviation = largest_deviation(outcome.source.curves.take(chains), after) / settings.px_per_unit
    return (
        f"Paths: {len(outcome.taken)}. Nodes: {before.node_counts().sum()} before,"
        f" {after.node_counts().sum()} after. Largest deviation: {deviation:.3g} {settings.unit}."
    )
