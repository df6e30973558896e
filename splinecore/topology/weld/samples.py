"""Outlines as short straight edges, and what runs beside each of those.

Here and in the rest of this folder, the unit is the weld length, within which borders are joined.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from ...geometry import ragged
from ...geometry.columns import Columns
from ...geometry.curves import Curves
from ...geometry.graphs import Groups
from ...geometry.grid import Grid, TooMuchWork
from ...geometry.plane import along_edges, cross, norm
from ...geometry.polylines import Polyline, edge_counts
from ...geometry.ragged import Array

STEP = 1.0  # weld lengths: the longest edge, unless that would make too many samples
_PER_SEGMENT, _LEAST = 30, 300_000  # the step grows to keep to about this many samples
FLATNESS = 0.02  # weld lengths by which an edge may stray from its curve
THIN = 0.7  # weld lengths: the mean width of a lens that is one weld thick
MOST_SAMPLES = 3_000_000
_PAIRS_PER_SAMPLE, _LEAST_PAIRS = 200, 20_000_000

REACH = 0.95  # weld lengths searched round a sample; the rest allows for gaps between samples
SAME_SIDE = 2.5  # steps along a chain within which two samples are on the same side of a shape
MOST_LAYERS = 40  # the most neighbours per sample, on average; n stacked outlines make n² rows


def _speeds(curves: Curves) -> Array:
    """No cubic is faster than three times the longest side of its control polygon."""
    return 3 * norm(np.diff(curves.cubics, axis=0)).max(axis=0)


def step_for(curves: Curves) -> float:
    return max(STEP, float(_speeds(curves).sum()) / (_LEAST + _PER_SEGMENT * len(curves.kinds)))


class WeldSamples:
    """The edges of flattened curves, numbered without gaps. Each edge is called a sample."""

    def __init__(self, curves: Curves, step: float) -> None:
        counts = edge_counts(curves, np.full(len(curves), FLATNESS))
        counts = np.maximum(counts, np.ceil(_speeds(curves) / step))
        if not counts.sum() <= MOST_SAMPLES:
            raise TooMuchWork
        self.curves, self.step, self.counts = curves, step, counts.astype(np.intp)
        self.line = line = Polyline.of(curves, counts)
        self.start, self.edge = line.points[line.tails], line.edges[line.tails]
        self.length, self.segment = norm(self.edge), ragged.owners(self.counts)
        self.firsts = ragged.offsets(self.counts)  # each segment's first sample
        self.starts, self.chain = self.firsts[curves.starts], curves.chain[self.segment]
        self.arc = np.append(0, np.cumsum(self.length))
        self.perimeter = np.diff(self.arc[self.starts])
        self.before, self.after = ragged.neighbours(self.starts, curves.closed)
        self._grids: dict[float, Grid] = {}

    def __len__(self) -> int:
        return len(self.start)

    @cached_property
    def middle(self) -> Array:
        return self.start + self.edge / 2

    @cached_property
    def areas(self) -> Array:
        offset = self.start - self.curves.first_points[self.chain]
        return np.add.reduceat(cross(offset, self.edge), self.starts[:-1]) / 2

    @cached_property
    def thin(self) -> Array:
        """Mark the rings with less area than a strip with round ends, of the same perimeter."""
        width = np.minimum(THIN, self.perimeter / np.pi)
        strip = width * (self.perimeter / 2 - width * np.pi / 4)
        return self.curves.closed & (np.abs(self.areas) <= strip)

    def grid(self, reach: float) -> Grid:
        """Return a grid that finds the samples of a chain within `reach` of a point."""
        if reach not in self._grids:
            self._grids[reach] = Grid(self.middle, self.chain, reach + self.step / 2)
        return self._grids[reach]

    def between(self, one: Array, other: Array) -> Array:
        """Return the shorter way along their chain between samples; infinite between chains."""
        way, chain = np.abs(self.arc[one] - self.arc[other]), self.chain[one]
        way = np.where(self.curves.closed[chain], np.minimum(way, self.perimeter[chain] - way), way)
        return np.where(chain == self.chain[other], way, np.inf)

    def foot(self, sample: Array, points: Array) -> tuple[Array, Array]:
        """Return the fraction along each sample that is nearest to its point, and the distance."""
        offset, edge = points - self.start[sample], self.edge[sample]
        t = along_edges(offset, edge)
        return t, norm(offset - t * edge)

    def groups(self, begins: Array) -> Groups:
        """Group the samples along their chains, starting a group at each marked one."""
        return Groups.of(begins, self.starts, self.curves.closed)


def near(grid: Grid, points: Array, group: Array) -> Iterator[tuple[Array, Array]]:
    """Search the grid, within the limit of work."""
    return grid.near(points, group, _LEAST_PAIRS + _PAIRS_PER_SAMPLE * len(points))


class Beside(Columns):
    """Rows that pair each sample with the nearest one of every other kind, nearest first."""

    sample: Array  # ascending
    other: Array
    t: Array  # the fraction along `other` that is nearest to the sample
    distance: Array

    def nearest(self, allowed: Array) -> Beside:
        rows = np.flatnonzero(allowed)
        return self.take(rows[np.diff(self.sample[rows], prepend=-1) != 0])


def find_beside(
    samples: WeldSamples, picture: Array, kind: Array, only: Array | None = None
) -> Beside:
    """Pair up nearby samples. The arrays are per chain; chains marked `only` seek the others."""
    seek = sought = np.arange(len(samples))
    if only is not None:
        seek, sought = seek[only[samples.chain]], sought[~only[samples.chain]]
    picture, kind, middle = picture[samples.chain], kind[samples.chain], samples.middle
    kinds, found = int(kind.max()) + 1, []
    room = MOST_LAYERS * len(samples)
    grid = Grid(middle[sought], picture[sought], REACH + samples.step / 2)
    for one, other in near(grid, middle[seek], picture[seek]):
        one, other = seek[one], sought[other]
        foreign = np.flatnonzero(kind[one] != kind[other])
        one, other = one[foreign], other[foreign]
        rows = Beside(one, other, *samples.foot(other, middle[one]))
        rows = rows.take(np.flatnonzero(rows.distance <= REACH))
        pair = np.cumsum(np.diff(rows.sample, prepend=-1) != 0) * float(kinds) + kind[rows.other]
        order = np.argsort(pair + rows.distance, kind="stable")
        found.append(rows.take(order[np.diff(pair[order], prepend=-1) != 0]))
        if (room := room - len(found[-1].sample)) < 0:
            raise TooMuchWork
    rows = Beside.extended(*found)
    return rows.take(np.argsort(rows.sample + rows.distance, kind="stable"))


def facing(samples: WeldSamples, rows: Beside, kind: Array) -> Array:
    """Mark the rows in which no other side of the sample's kind is nearer to what it found.

    This way, only the nearer side of a thin shape snaps to a line.
    """
    if not len(rows.sample):
        return np.zeros(0, bool)
    kind, kinds = kind[samples.chain], int(kind.max()) + 1
    asked = rows.other.astype(np.int64) * kinds + kind[rows.sample]
    known = rows.sample.astype(np.int64) * kinds + kind[rows.other]
    order = np.argsort(known, kind="stable")
    back = order[np.minimum(known[order].searchsorted(asked), len(order) - 1)]
    side = np.minimum(SAME_SIDE * samples.step, samples.perimeter / 4)[samples.chain[rows.sample]]
    return (known[back] != asked) | (samples.between(rows.sample, rows.other[back]) <= side)
