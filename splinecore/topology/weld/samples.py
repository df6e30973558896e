"""Chains as short straight edges, and a grid to find those that lie near a point."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...geometry import ragged
from ...geometry.curves import Curves
from ...geometry.plane import TINY, clip, dot, norm
from ...geometry.polylines import edge_counts, flatten
from ...geometry.ragged import Array

STEP = 1.0  # the longest edge, unless the weld is so fine that there would be more than these:
_PER_SEGMENT, _LEAST = 30, 300_000
FLATNESS = 0.02
MOST_SAMPLES = 3_000_000
_PAIRS_PER_SAMPLE, _LEAST_PAIRS = 200, 20_000_000
_BLOCK = 1 << 16  # pairs at a time
_BITS = 20  # of a cell's column, and of its row


class TooMuchWork(Exception):
    pass


def _legs(curves: Curves) -> Array:
    """No step of t covers more than three of a cubic's longest leg."""
    return 3 * norm(np.diff(curves.cubics, axis=0)).max(axis=0)


def step_for(curves: Curves) -> float:
    return max(STEP, float(_legs(curves).sum()) / (_LEAST + _PER_SEGMENT * len(curves.kinds)))


class Groups(NamedTuple):
    """Samples in a row. On a ring, a group may pass the start."""

    order: Array  # the samples, group by group
    starts: Array  # (groups + 1,) in that order
    label: Array  # (samples,)

    @property
    def first(self) -> Array:
        return self.order[self.starts[:-1]]

    @property
    def last(self) -> Array:
        return self.order[self.starts[1:] - 1]

    def sums(self, values: Array) -> Array:
        return np.bincount(self.label, values)


class Samples:
    """Each sample is an edge."""

    def __init__(self, curves: Curves, step: float) -> None:
        counts = edge_counts(curves, np.full(len(curves), FLATNESS))
        counts = np.maximum(counts, np.ceil(_legs(curves) / step))
        if not counts.sum() <= MOST_SAMPLES:
            raise TooMuchWork
        self.curves, self.step, self.counts = curves, step, counts.astype(np.intp)
        points, starts, _ = flatten(curves, counts)
        self.start = np.delete(points, starts[1:] - 1)
        self.edge = np.delete(points, starts[:-1]) - self.start
        self.length, self.segment = norm(self.edge), ragged.owners(self.counts)
        self.firsts = ragged.offsets(self.counts)  # of each segment
        self.starts, self.chain = self.firsts[curves.starts], curves.chain[self.segment]
        self.arc = np.append(0, np.cumsum(self.length))
        self.perimeter = np.diff(self.arc[self.starts])
        self.before, self.after = ragged.neighbours(self.starts, curves.closed)

    def __len__(self) -> int:
        return len(self.start)

    @cached_property
    def middle(self) -> Array:
        return self.start + self.edge / 2

    def between(self, one: Array, other: Array) -> Array:
        """Return the shorter way along their chain between samples; infinite between chains."""
        way, chain = np.abs(self.arc[one] - self.arc[other]), self.chain[one]
        way = np.where(self.curves.closed[chain], np.minimum(way, self.perimeter[chain] - way), way)
        return np.where(chain == self.chain[other], way, np.inf)

    def foot(self, sample: Array, points: Array) -> tuple[Array, Array]:
        """Return how far along each sample it is nearest to its point, and how near."""
        offset, edge = points - self.start[sample], self.edge[sample]
        t = clip(dot(offset, edge) / (dot(edge, edge) + TINY), 0, 1)
        return t, norm(offset - t * edge)

    def groups(self, begins: Array) -> Groups:
        """Part the chains before each marked sample."""
        first = self.starts[:-1]
        shift = (ragged.first_true(begins, self.starts) - first) * self.curves.closed
        order = ragged.ranges(
            np.column_stack([first + shift, first]).ravel(),
            np.column_stack([np.diff(self.starts) - shift, shift]).ravel(),
        )
        begins, label = begins[order], np.empty_like(order)
        begins[first] = True
        label[order] = np.cumsum(begins) - 1
        return Groups(order, np.append(np.flatnonzero(begins), len(order)), label)


class Grid:
    """Points in square cells. Only those of one group find each other."""

    def __init__(self, points: Array, group: Array, reach: float) -> None:
        self.corner = complex(points.real.min(), points.imag.min())
        extent = max(np.ptp(points.real), np.ptp(points.imag))
        self.size = max(reach, extent / ((1 << _BITS) - 8))
        cells = self._cells(points, group)
        self.order = np.argsort(cells, kind="stable")
        self.cells = cells[self.order]

    def _cells(self, points: Array, group: Array) -> Array:
        offset = (points - self.corner) * (1 / self.size) + (2 + 2j)
        x, y = (clip(v, 1, (1 << _BITS) - 2).astype(np.int64) for v in (offset.real, offset.imag))
        return (group.astype(np.int64) << _BITS | y) << _BITS | x

    def near(self, points: Array, group: Array) -> Iterator[tuple[Array, Array]]:
        """Yield points given, and those of the grid that may be in reach: all of each at once."""
        cells = self._cells(points, group)
        order = np.argsort(cells, kind="stable")  # which makes the searches quick
        rows = cells[order] + (np.arange(-1, 2, dtype=np.int64) << _BITS)[:, None]
        first = self.cells.searchsorted(rows - 1).T
        counts = self.cells.searchsorted(rows + 2).T - first
        each = counts.sum(axis=1, dtype=np.int64)
        if each.sum() > _LEAST_PAIRS + _PAIRS_PER_SAMPLE * len(points):
            raise TooMuchWork
        for some in ragged.slices(each, _BLOCK):
            found = ragged.ranges(first[some].ravel(), counts[some].ravel())
            yield order[some].repeat(each[some].astype(np.intp)), self.order[found]
