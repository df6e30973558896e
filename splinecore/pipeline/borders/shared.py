"""Edges that paths share: where they begin and end, and which runs are the same one."""

import numpy as np

from ...batch import ragged
from ...batch.curves import Curves, Cut
from ...batch.flatten import point_at
from ...batch.points import labels
from ...batch.ragged import Array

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
