"""Points in square cells, to find those that lie near each other.

A `Grid` lists the pairs. The functions only count or mark what is in a cell, which is far quicker.
Pairs of segments, which have any length, are found in the trees of `capsules`.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from . import ragged
from .cubics import point_at, rough_lengths
from .curves import Curves
from .plane import NO_LENGTH, TINY, clip, from_xy
from .ragged import Array

_KEY_BITS = 62  # bits in a cell's key, for its group, row and column together
_MARGIN = 2  # empty cells round the grid, which take the queries that lie outside it
_BLOCK = 1 << 16  # pairs at a time
_RASTER = 512  # cells across the drawing, in the raster of bounding boxes
_SAMPLES_PER_CELL = 3
_MOST_SAMPLES = 500_000  # the most samples that `spacing` takes, beyond one for each segment


class TooMuchWork(Exception):
    pass


def cell_numbers(points: Array) -> Array:
    """Number the points so that those in the same unit square share a number.

    Unlike those of a `Grid`, these cells do not depend on where the other points lie.
    """
    return np.unique(from_xy(np.floor(points.real), np.floor(points.imag)), return_inverse=True)[1]


def labels(points: Array, cell_size: float) -> Array:
    """Number the points so that those within a third of a cell of each other share a number.

    The cells are laid at three offsets, and at least one of those keeps such a pair together.
    """
    label, cells = np.arange(len(points)), from_xy(points.real / cell_size, points.imag / cell_size)
    for shift in (0.1, 0.1 + 1 / 3, 0.1 + 2 / 3):
        cell = cell_numbers(cells + complex(shift, shift))
        least = np.full(len(points), len(points))
        np.minimum.at(least, cell, label)
        label = least[cell]
    return label


def spacing(curves: Curves, cell: float) -> Array:
    """Return how close the lines lie round each segment: a cell's area over the length within it.

    The cells are larger if they would be too many.
    """
    lengths = rough_lengths(curves.cubics)
    cell = max(cell, _SAMPLES_PER_CELL * lengths.sum() / _MOST_SAMPLES)
    counts = 1 + (lengths * (_SAMPLES_PER_CELL / cell)).astype(np.intp)
    segment = ragged.owners(counts)
    t = (ragged.ranges(0, counts) + 0.5) / counts[segment]
    points = (point_at(curves.cubics.take(segment, axis=1), t) - curves.cubics[0, 0]) / cell
    square = cell_numbers(np.rint(points))
    within = np.bincount(square, (lengths / counts)[segment])[square]
    return cell * cell / np.maximum(np.maximum.reduceat(within, ragged.offsets(counts)[:-1]), cell)


def near_marked(cubics: Array, marks: Array, reach: float) -> Array:
    """Mark at least the cubics that come near a marked one, by the cells that their boxes cover."""
    spans = []
    for v in (cubics.real, cubics.imag):
        ends = np.array([v.min(axis=0) - reach, v.max(axis=0) + reach])
        cell = (ends - ends.min()) * ((_RASTER - 1) / (np.ptp(ends) + NO_LENGTH))
        spans.append(cell.astype(np.intp) + np.array([[0], [1]]))
    corners = [(spans[0][i], spans[1][j], (-1) ** (i + j)) for i in (0, 1) for j in (0, 1)]
    steps = np.zeros((_RASTER + 1, _RASTER + 1), np.intp)
    for x, y, sign in corners:
        np.add.at(steps, (x[marks], y[marks]), sign)
    covered = steps.cumsum(axis=0).cumsum(axis=1) > 0
    summed = np.pad(covered.cumsum(axis=0).cumsum(axis=1), (1, 0))
    return np.sum([sign * summed[x, y] for x, y, sign in corners], axis=0) > 0


class Grid:
    """One or more points, in cells as wide as `reach`. Only points of one group find each other.

    The cells are wider where there would be too many to number.
    """

    def __init__(self, points: Array, group: Array, reach: float) -> None:
        self._no_group = int(group.max()) + 1
        self._bits = (_KEY_BITS - self._no_group.bit_length()) // 2
        self._corner = complex(points.real.min(), points.imag.min())
        extent = max(np.ptp(points.real), np.ptp(points.imag))
        self._size = max(reach, extent / ((1 << self._bits) - 4 * _MARGIN), TINY)
        cells = self._keys(points, group)
        self._order = np.argsort(cells, kind="stable")
        self._cells = cells[self._order]

    def _keys(self, points: Array, group: Array) -> Array:
        offset = (points - self._corner) * (1 / self._size) + complex(_MARGIN, _MARGIN)
        last = (1 << self._bits) - 2
        x, y = (clip(v, 1, last).astype(np.int64) for v in (offset.real, offset.imag))
        group = np.minimum(group, self._no_group).astype(np.int64)
        return (group << self._bits | y) << self._bits | x

    def crowds(self) -> Array:
        """Return for each of the grid's points how many lie in its cell."""
        counts = np.diff(np.flatnonzero(np.diff(self._cells, prepend=-1, append=-1)))
        crowds = np.empty_like(self._order)
        crowds[self._order] = counts.repeat(counts)
        return crowds

    def near(
        self, points: Array, group: Array, most_pairs: float = np.inf
    ) -> Iterator[tuple[Array, Array]]:
        """Yield (query, grid point) pairs that may be in reach, a query's all in one block."""
        cells = self._keys(points, group)
        order = np.argsort(cells, kind="stable")  # sorted keys are searched faster
        rows = cells[order] + (np.arange(-1, 2, dtype=np.int64) << self._bits)[:, None]
        first = self._cells.searchsorted(rows - 1).T
        counts = self._cells.searchsorted(rows + 2).T - first
        each = counts.sum(axis=1, dtype=np.int64)
        if each.sum() > most_pairs:
            raise TooMuchWork
        for some in ragged.slices(each, _BLOCK):
            found = ragged.ranges(first[some].ravel(), counts[some].ravel())
            yield order[some].repeat(each[some].astype(np.intp)), self._order[found]
