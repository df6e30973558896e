"""Which nodes and which segments the chains have in common."""

from __future__ import annotations

import numpy as np

from ..geometry import ragged
from ..geometry.capsules import Budget, neighbours
from ..geometry.cubics import nearest_parameter, point_at
from ..geometry.curves import Curves, Cut
from ..geometry.graphs import pair_numbers
from ..geometry.grid import labels
from ..geometry.plane import norm
from ..geometry.ragged import Array

CELL = 0.004  # px: the cell in which points are matched; within a third of it they always are


class Borders:
    """Numbers each segment's `start`, `end` and `edge`, so that shared ones have equal numbers."""

    def __init__(self, curves: Curves, shares: Array | None = None) -> None:
        """A chain that is not marked in `shares` has no point in common with another."""
        count = len(curves.kinds)
        some = np.arange(count) if shares is None else np.flatnonzero(shares[curves.chain])
        cubics = curves.cubics.take(some, axis=1)
        names, self.edge = np.arange(2 * count).reshape(2, -1), np.arange(count)
        ends = labels(cubics[::3].ravel(), CELL).reshape(2, -1)
        names[:, some] = names[:, some].ravel()[ends]
        between = pair_numbers(ends.min(axis=0), ends.max(axis=0))
        self.edge[some] = some[pair_numbers(between, labels(point_at(cubics, np.array(0.5)), CELL))]
        self.start, self.end = names
        self.solid = self.start != self.end

    def junctions(self, curves: Curves) -> Array:
        """Mark the segments that start where paths meet, part or end on each other."""
        size = 2 * len(self.edge)
        start, end, edge = (a[self.solid] for a in (self.start, self.end, self.edge))
        one_of_each = np.unique(edge, return_index=True)[1]
        degree = np.bincount(np.append(start[one_of_each], end[one_of_each]), minlength=size)
        junction = degree != 2
        first, last = curves.open_ends
        junction[self.start[first]] = junction[self.end[last]] = True
        drawn = curves.chain[self.solid]
        closed = curves.closed[ragged.distinct(drawn)]
        before, _ = ragged.neighbours(ragged.starts_of(drawn), closed)
        junction[start[(edge[before] == edge) & (start[before] != start)]] = True  # a U-turn
        # A path that only crosses or ends on itself borders on nothing there.
        visits = np.append(self.start, self.end).astype(np.int64) * len(curves)
        visits += np.tile(curves.chain, 2)
        visited = (ragged.distinct(visits) // len(curves)).astype(np.intp)
        shared = np.bincount(visited, minlength=size) > 1
        return (junction & shared)[self.start] & self.solid

    def agreed(self, active: Array) -> Array:
        """Return `active` without the edges that another path has to leave as they are."""
        return active & (np.bincount(self.edge, ~active)[self.edge] == 0)

    def twins(self, cut: Cut) -> tuple[Array, Array]:
        """Return the first piece that each piece equals, and whether it runs the other way."""
        pieces = cut.pieces
        edge, solid = self.edge[cut.order], self.solid[cut.order]
        lowest = ragged.argmax(np.where(solid, -edge, -len(edge)), pieces.starts)
        checksum = np.add.reduceat((edge + 1) * solid.astype(np.int64), pieces.starts[:-1])
        name = pair_numbers(edge[lowest], np.unique(checksum, return_inverse=True)[1])
        twin = np.unique(name, return_index=True)[1][name]
        rising = (self.start < self.end)[cut.order][lowest]
        return twin, rising != rising[twin]


def nodes_on_edges(curves: Curves, borders: Borders, budget: Budget) -> tuple[Array, Array, Array]:
    """Return where another chain has a node in mid-edge: segments, parameters and points."""
    # An edge that is shared already has its neighbour's nodes.
    lone = np.flatnonzero((np.bincount(borders.edge)[borders.edge] == 1) & borders.solid)
    found = [(lone[:0], np.zeros(0), np.zeros(0, complex))]
    counts = np.unique(curves.chain[lone], return_counts=True)[1]
    if len(counts) > 1:
        edges = curves.pick(lone, np.append(0, np.cumsum(counts)), counts < 0)
        for pairs in neighbours(edges, 0 * counts, CELL, budget):
            edge, other = lone[pairs[:, np.not_equal(*edges.chain[pairs])]]
            edge, point = np.tile(edge, 2), curves.cubics[::3, other].ravel()
            cubics = curves.cubics.take(edge, axis=1)
            t = nearest_parameter(cubics, point)
            on = norm(point_at(cubics, t) - point) <= CELL
            on &= norm(cubics[::3] - point).min(axis=0) > 2 * CELL
            found.append((edge[on], t[on], point[on]))
    edge, t, point = map(np.concatenate, zip(*found))
    order = np.lexsort((t, edge))
    edge, t, point = edge[order], t[order], point[order]
    new = (np.diff(edge, prepend=-1) != 0) | (norm(point - np.roll(point, 1)) > CELL)
    return edge[new], t[new], point[new]
