"""What goes into the pipeline, and what comes out."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ..batch import ragged
from ..batch.curves import ARC_PART, Curves
from ..batch.ragged import Array

if TYPE_CHECKING:
    from ..fitting.reading.wear.measure import Wear


@dataclass(frozen=True)
class Paths:
    curves: Curves
    path: Array  # (chains,) ascending
    active: Array  # (segments,) may be changed
    keeps_start: Array  # (chains,) text, motion, dashes or markers depend on where it starts
    joinable: Array  # (chains,) may be joined to others, or to itself
    picked: Array | None = None  # the only nodes to change, whatever is active: see `picked`
    weld: Array | None = None  # for each path, in px: within which it was welded, or 0

    @classmethod
    def of(cls, curves: Curves, path: Array, active: Array | None = None) -> Paths:
        active = np.ones(len(curves.kinds), bool) if active is None else active
        return cls(curves, path, active, np.zeros(len(path), bool), np.ones(len(path), bool))

    @property
    def weld_lengths(self) -> Array:
        """Each chain's."""
        return np.zeros(len(self.path)) if self.weld is None else self.weld[self.path]

    @property
    def has_work(self) -> bool:
        return bool(self.active.any() if self.picked is None else len(self.picked))

    def take(self, chains: Array) -> Paths:
        active = self.active[self.curves.segments_of(chains)]
        return self.made_of(self.curves.take(chains), chains, active)

    def made_of(self, curves: Curves, chains: Array, active: Array) -> Paths:
        """Return paths of new curves, which take the place of the chains listed."""
        marks = {"keeps_start": self.keeps_start[chains], "joinable": self.joinable[chains]}
        return replace(self, curves=curves, path=self.path[chains], active=active, **marks)

    def replaced(self, chains: Array, new: Paths) -> Paths:
        """Return these paths with the segments of `new` in the chains listed, which ascend."""
        source = np.arange(len(self.path))
        source[chains] = len(source) + np.arange(len(chains))
        both = Curves.concatenate([self.curves, new.curves])
        active = np.append(self.active, new.active)[both.segments_of(source)]
        return replace(self, curves=both.take(source), active=active)


class Weld(NamedTuple):
    borders: int = 0
    slivers: int = 0
    moved: float = 0  # px, at most


class Outcome(NamedTuple):
    source: Paths  # what the method was given: joined, or replaced by hulls
    curves: Curves  # one chain for each of the source's
    changed: Array  # the paths to write; one that has no chain left is to be removed
    taken: Array  # the paths that the method took, even if it found nothing to improve
    refused: dict[int, str]  # path: cause
    tolerance: Array  # (chains,) in px; infinite for a method that has none
    notices: tuple[str, ...] = ()  # sentences that every user has to see
    warnings: tuple[str, ...] = ()  # and those for the command line and the batch log alone
    why_nothing: str = ""  # where the pipeline knows why it took no path
    specks: int = 0  # subpaths that were removed
    weld: Weld = Weld()
    runs: tuple[Curves, Curves] | None = None  # the numbered runs, and what became of them
    wear: Wear | None = None  # of each chain, where it was measured

    def chains_of(self, paths: Array) -> Array:
        return np.flatnonzero(np.isin(self.source.path, paths))

    def nodes_written(self) -> Array:
        """Return each chain's. The arcs of a path that changes become cubics, each with a node."""
        parts = ragged.count_true(self.curves.kinds == ARC_PART, self.curves.starts)
        return self.curves.node_counts() + parts * np.isin(self.source.path, self.changed)
