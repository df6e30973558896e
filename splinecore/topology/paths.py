"""A batch of paths, with what may change in them and what has to stay."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ..geometry import ragged
from ..geometry.curves import SAME_NODE_PX, Curves
from ..geometry.graphs import Groups
from ..geometry.plane import norm
from ..geometry.ragged import Array
from .borders import Borders

if TYPE_CHECKING:
    from ..redraw.wear.measure import Wear


@dataclass(frozen=True, eq=False)
class Paths:
    curves: Curves
    path: Array  # (chains,) ascending
    active: Array  # (segments,) may be changed
    keeps_start: Array  # (chains,) text, motion, dashes or markers depend on where it starts
    joinable: Array  # (chains,) may be joined to others, or to itself
    picked: Array | None = None  # the only nodes to change, whatever is active: see `picked`
    weld: Array | None = None  # for each path, in px: within which it was welded, or 0
    sharing: Array | None = None  # the paths that keep their common borders without a weld
    unwelded: Curves | None = None  # the chains as they were before the weld
    stacking: Array | None = None  # (2, paths) the range of paths that each may be joined into
    filled: Array | None = None  # (paths,) its open subpaths show as areas too
    hollow: Array | None = None  # (paths,) it has no fill, so a ring that it repeats may go
    look: Array | None = None  # (paths,) only those with the same number may be joined
    fill: Array | None = None  # (paths,) the same number for the same flat colour; −1 for any other
    known_wear: Wear | None = None  # where the source knows it, so that it need not be measured
    scale: Array | float = 1.0  # (chains,) px on the page to a unit of the curves
    infers_rings: bool = True  # an open subpath that ends on its start may be taken for a ring

    @classmethod
    def of(cls, curves: Curves, path: Array, active: Array | None = None) -> Paths:
        active = np.ones(len(curves.kinds), bool) if active is None else active
        return cls(curves, path, active, np.zeros(len(path), bool), np.ones(len(path), bool))

    @cached_property
    def borders(self) -> Borders:
        return Borders(self.curves)

    @cached_property
    def wear(self) -> Wear:
        from ..redraw.wear.measure import measure_wear  # only some runs need it

        return self.known_wear or measure_wear(self.curves, self.path)

    @property
    def weld_lengths(self) -> Array:
        """The length within which each chain was welded, or 0."""
        return np.zeros(len(self.path)) if self.weld is None else self.weld[self.path]

    def may_join(self, one: Array, other: Array) -> Array:
        """Mark the pairs of chains with no object between them that overlaps either."""
        if self.stacking is None:
            return np.ones(len(one), bool)
        pairs = self.path[np.array([one, other])]
        first, stop = self.stacking[:, pairs[::-1]]
        return ((first <= pairs) & (pairs < stop)).all(axis=0)

    @property
    def shares(self) -> Array:
        """Mark the chains whose borders stay together."""
        sharing = self.path[:0] if self.sharing is None else self.sharing
        return (self.weld_lengths > 0) | np.isin(self.path, sharing)

    @property
    def has_work(self) -> bool:
        return bool(self.active.any() if self.picked is None else len(self.picked))

    def take(self, chains: Array) -> Paths:
        if (curves := self.curves.take(chains)) is self.curves:
            return self  # with all that is known of them
        return self.made_of(curves, chains, self.active[self.curves.segments_of(chains)])

    def made_of(self, curves: Curves, chains: Array, active: Array) -> Paths:
        """Return paths of new curves, which take the place of the chains listed."""
        marks = {"keeps_start": self.keeps_start[chains], "joinable": self.joinable[chains]}
        unwelded = None if self.unwelded is None else self.unwelded.take(chains)
        return replace(
            self, curves=curves, path=self.path[chains], active=active, unwelded=unwelded, **marks
        )

    def replaced(self, chains: Array, new: Paths) -> Paths:
        """Return these paths with the segments of `new` in the chains listed, which ascend."""
        source = np.arange(len(self.path))
        source[chains] = len(source) + np.arange(len(chains))
        both = Curves.concatenate([self.curves, new.curves])
        active = np.append(self.active, new.active)[both.segments_of(source)]
        return replace(self, curves=both.take(source), active=active)


def node_names(paths: Paths) -> Array:
    """Name each segment's start by its path, its point, and how often the path was there before."""
    points, path = paths.curves.cubics[0], paths.path[paths.curves.chain]
    rows = np.column_stack([path, points.real, points.imag, np.zeros(len(path))])
    order = np.lexsort(rows.T)
    firsts = np.flatnonzero(np.diff(rows[order], axis=0, prepend=np.nan).any(axis=1))
    rows[order, 3] = ragged.ranges(0, np.diff(firsts, append=len(rows)))
    return rows.view(f"V{rows.itemsize * 4}").ravel()


def picked_nodes(paths: Paths) -> tuple[Array | None, Array]:
    """Mark the segments that start at a picked node, if any were, and those that may change."""
    if paths.picked is None:
        return None, paths.active
    curves, picked = paths.curves, np.isin(node_names(paths), paths.picked)
    moves = norm(curves.cubics[1:] - curves.cubics[0]).max(axis=0) > SAME_NODE_PX
    nodes = Groups.of(moves[curves.before], curves.starts, curves.closed)  # a repeated node is one
    picked = nodes.sums(picked)[nodes.label] > 0
    return picked, curves.have(picked)[curves.chain]


class Weld(NamedTuple):
    borders: int = 0
    slivers: int = 0
    moved: float = 0  # px, at most
