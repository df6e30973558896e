"""The chains in pieces, parted at junctions and at the ends of what may change."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...batch.curves import Curves, Cut
from ...batch.places import numbered
from ...batch.ragged import Array
from ..picked import picked_nodes
from ..records import Paths
from .shared import Borders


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
