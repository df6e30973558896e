"""What comes out of the pipeline."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ..geometry import ragged
from ..geometry.curves import ARC_PART, Curves
from ..geometry.ragged import Array
from ..topology.paths import Paths, Weld

if TYPE_CHECKING:
    from ..redraw.wear.measure import Wear


class Outcome(NamedTuple):
    source: Paths  # what the method was given: joined, or replaced by hulls
    curves: Curves  # one chain for each of the source's
    changed: Array  # the paths to write; one that has no chain left is to be removed
    taken: Array  # the paths that the method took, even if it found nothing to improve
    refused: dict[int, str]  # path: cause
    tolerance: Array  # (chains,) in px; infinite for a method that has none
    notices: tuple[str, ...] = ()  # sentences that every user has to see
    warnings: tuple[str, ...] = ()  # and those for the command line and the batch log alone
    specks: int = 0  # subpaths that were removed
    weld: Weld = Weld()
    runs: tuple[Curves, Curves] | None = None  # the numbered runs, and what became of them
    wear: Wear | None = None  # of each chain, where it was measured

    def chains_of(self, paths: Array) -> Array:
        return np.flatnonzero(np.isin(self.source.path, paths))

    def nodes_written(self) -> Array:
        """Count each chain's nodes. The arcs of a changed path become cubics, which add some."""
        parts = ragged.count_true(self.curves.kinds == ARC_PART, self.curves.starts)
        return self.curves.node_counts() + parts * np.isin(self.source.path, self.changed)
