"""Edges that paths share, and the chains in pieces: parted at junctions and at what must stay."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...geometry import ragged
from ...geometry.cubics import point_at
from ...geometry.curves import Curves, Cut
from ...geometry.places import numbered
from ...geometry.points import labels
from ...geometry.ragged import Array
from ..paths import Paths, picked_nodes

CELL = 0.004  # px. Points within a third of this always count as one.


def _paired(a: Array, b: Array) -> Array:
    return np.unique(a.astype(np.int64) * (b.max(initial=0) + 1) + b, return_inverse=True)[1]


class Borders:
    def __init__(self, curves: Curves, shares: Array | None = None) -> None:
        """A chain that is not marked in `shares` has no point in common with another."""
        self.curves = curves
        ends = np.concatenate([curves.cubics[0], curves.cubics[3]])
        names = labels(ends, CELL)
        if shares is not None and not shares.all():
            names = _paired(names, np.tile((curves.chain + 1) * ~shares[curves.chain], 2))
        self.start, self.end = names.reshape(2, -1)
        between = _paired(np.minimum(self.start, self.end), np.maximum(self.start, self.end))
        self.edge = _paired(between, labels(point_at(curves.cubics, np.array(0.5)), CELL))
        self.solid = self.start != self.end

    def junctions(self) -> Array:
        """Mark the segments that start where paths meet, part or end on each other."""
        curves, size = self.curves, 2 * len(self.edge)
        start, end, edge = (a[self.solid] for a in (self.start, self.end, self.edge))
        one_of_each = np.unique(edge, return_index=True)[1]
        degree = np.bincount(np.append(start[one_of_each], end[one_of_each]), minlength=size)
        junction = degree != 2
        junction[self.start[curves.starts[:-1][~curves.closed]]] = True
        junction[self.end[curves.starts[1:][~curves.closed] - 1]] = True
        # A path that only crosses or ends on itself borders on nothing there.
        visits = np.append(self.start, self.end).astype(np.int64) * len(curves)
        visits += np.tile(curves.chain, 2)
        shared = np.bincount((np.unique(visits) // len(curves)).astype(np.intp), minlength=size) > 1
        return (junction & shared)[self.start] & self.solid

    def agreed(self, active: Array) -> Array:
        """Return `active` without the edges that another path has to leave as they are."""
        return active & (np.bincount(self.edge, ~active)[self.edge] == 0)

    def twins(self, cut: Cut) -> tuple[Array, Array]:
        """Return each piece's first equal, and whether it runs the other way."""
        pieces = cut.pieces
        edge, solid = self.edge[cut.order], self.solid[cut.order]
        lowest = ragged.argmax(np.where(solid, -edge, -len(edge)), pieces.starts)
        checksum = np.add.reduceat((edge + 1) * solid.astype(np.int64), pieces.starts[:-1])
        name = _paired(edge[lowest], np.unique(checksum, return_inverse=True)[1])
        twin = np.unique(name, return_index=True)[1][name]
        rising = (self.start < self.end)[cut.order][lowest]
        return twin, rising != rising[twin]


class Edges(NamedTuple):
    """Pieces that are one shared border are one edge, and the first of them stands for all."""

    cut: Cut
    curves: Curves  # the edges, numbered
    piece: Array  # (edges,) that stands for each
    twin: Array  # (pieces,) each one's edge
    backwards: Array  # (pieces,) and whether it runs the other way
    active: Array  # (edges,)
    anchors: Array  # the segments of the edges at whose start a node has to stay
    picked: Array | None  # marks those that start at one of the only nodes to change
    junctions: Array  # (2, edges) a number for the junction at either end; −1 if it cannot move

    @property
    def chain(self) -> Array:
        return self.cut.parent[self.piece]

    def put_back(self, result: Curves, done: Array) -> tuple[Array, Curves]:
        """Return the pieces of the edges that are `done`, and what becomes of them."""
        pieces = np.flatnonzero(np.isin(self.twin, done))
        result = Curves(result.cubics, result.kinds, result.starts, result.closed)
        return pieces, result.take(self.twin[pieces]).reversed(self.backwards[pieces])

    def whole(self, result: Curves) -> Curves:
        """Return the chains, given one for each edge."""
        return self.cut.mend(self.put_back(result, np.arange(len(result)))[1])


def _movable_junctions(borders: Borders, pins: Array, fixed: Array, ends: Array) -> Array:
    """`pins` and `fixed` mark the starts of segments. `ends` are the edges' first and last."""
    names = np.stack([borders.start[ends[0]], borders.end[ends[1]]])
    return np.where(np.isin(names, np.setdiff1d(borders.start[pins], fixed)), names, -1)


def find_edges(curves: Curves, paths: Paths, keeps_start: Array, shares: Array) -> Edges:
    """Only chains that are marked in `shares` have borders."""
    picked, active = picked_nodes(paths)
    pins, anchors = np.zeros((2, len(active)), bool)
    anchors[curves.starts[:-1]] = keeps_start & curves.closed
    borders = Borders(curves, shares) if shares.any() else None
    if borders:
        pins, active = borders.junctions(), borders.agreed(active)
        anchors = np.isin(borders.start, borders.start[anchors])
        picked = None if picked is None else np.isin(borders.start, borders.start[picked])
    cut = curves.cut(pins if active.all() else pins | (active != active[curves.before]))
    every = np.arange(len(cut.pieces))
    twin, backwards = borders.twins(cut) if borders else (every, every < 0)
    piece = np.flatnonzero(twin == every)
    edges, own = numbered(cut.pieces.take(piece)), cut.order[cut.pieces.segments_of(piece)]
    ends = own[np.stack([edges.starts[:-1], edges.starts[1:] - 1])]
    junctions = np.full_like(ends, -1)
    if borders:
        fixed = np.append(borders.start[anchors | ~active], borders.end[~active])
        lines = paths.shares & ~curves.closed  # welding promises to leave their ends
        first, last = curves.starts[:-1][lines], curves.starts[1:][lines] - 1
        fixed = np.concatenate([fixed, borders.start[first], borders.end[last]])
        junctions = _movable_junctions(borders, pins, fixed, ends)
    return Edges(
        cut,
        edges,
        piece,
        np.searchsorted(piece, twin),
        backwards,
        active[ends[0]],
        np.flatnonzero(anchors[own]),
        None if picked is None else picked[own],
        junctions,
    )
