"""Where a welded path strays too far, meets itself, or has turned inside out."""

from typing import NamedTuple

import numpy as np

from ...geometry.capsules import Capsules
from ...geometry.plane import cross, dot
from ...geometry.ragged import Array
from .samples import FLATNESS, Grid, Samples
from .slivers import areas

LEAST_AREA = 0.25  # of what a ring had
FOLD = 0.02  # radians short of turning back
NEIGHBOURS = 5 * FLATNESS  # samples with no more than this between them may touch


class Faults(NamedTuple):
    point: Array
    chain: Array  # of each point
    lost: Array  # marks the rings that have turned inside out, or shrunk to little

    def __bool__(self) -> bool:
        return bool(len(self.point) or self.lost.any())


def _astray(points: Array, chain: Array, samples: Samples, grid: Grid, most: float) -> Array:
    """Mark the points that have no sample of their chain within `most`."""
    far = np.ones(len(points), bool)
    # Nearly all have one close by, where a fine grid finds it among few others.
    for cells in (Grid(samples.middle, samples.chain, samples.step / 2), grid):
        left = np.flatnonzero(far)
        for one, other in cells.near(points[left], chain[left]):
            one = left[one]
            far[one[samples.foot(other, points[one])[1] <= most - 2 * FLATNESS]] = False
    return far


def _meeting(samples: Samples, suspects: Array, path: Array) -> Array:
    """Return those of the suspect samples that touch another of their path, or fold back."""
    path, edge, middle = path[samples.chain], samples.edge, samples.middle
    edges = Capsules(samples.start, samples.start + edge, samples.length)
    found = []
    for into, out in ((samples.before[suspects], suspects), (suspects, samples.after[suspects])):
        turn = np.abs(cross(edge[into], edge[out]))
        found.append(suspects[turn < -FOLD * dot(edge[into], edge[out])])
    grid = Grid(middle, path, samples.step + FLATNESS)
    for one, other in grid.near(middle[suspects], path[suspects]):
        one = suspects[one]
        apart = (one != other) & (samples.before[one] != other) & (samples.after[one] != other)
        one, other = one[apart], other[apart]
        close = edges.take(one).chord_distance(edges.take(other)) < 2 * FLATNESS
        one, other = one[close], other[close]
        way = np.minimum(
            *(samples.between(samples.after[a], b) for a, b in ((one, other), (other, one)))
        )
        found.append(one[way > NEIGHBOURS])
    return np.concatenate(found)


class Inspector:
    """No point of a chain may move by more than `most`."""

    def __init__(self, old: Samples, path: Array, most: float) -> None:
        self.old, self.path, self.area = old, path, areas(old)
        self.most, self.reach = most, most + old.step / 2
        self.grid = Grid(old.middle, old.chain, self.reach)

    def near(self, points: Array, chain: Array) -> Array:
        """Mark the old samples that could have become these points of their chains."""
        marks = np.zeros(len(self.old), bool)
        for one, other in self.grid.near(points, chain):
            marks[other[self.old.foot(other, points[one])[1] <= self.reach]] = True
        return marks

    def faults(self, new: Samples, added: Array, gone: Array) -> Faults:
        """`added` marks the new segments to look at, and `gone` the old samples."""
        old, added, gone = self.old, np.flatnonzero(added[new.segment]), np.flatnonzero(gone)
        grid = Grid(new.middle, new.chain, self.reach)
        gone = gone[_astray(old.start[gone], old.chain[gone], new, grid, self.most)]
        points, twice = np.append(new.start[added], new.middle[added]), np.tile(added, 2)
        wrong = twice[_astray(points, new.chain[twice], old, self.grid, self.most)]
        wrong = np.append(wrong, _meeting(new, added, self.path))
        return Faults(
            np.append(old.start[gone], new.middle[wrong]),
            np.append(old.chain[gone], new.chain[wrong]),
            old.curves.closed & (areas(new) * np.sign(self.area) < LEAST_AREA * np.abs(self.area)),
        )

    def blamed(self, faults: Faults) -> Array:
        """Mark the old samples at the faults; the whole chain, where one is near none of it."""
        marks, lost = self.near(faults.point, faults.chain), faults.lost.copy()
        lost[faults.chain] |= np.bincount(self.old.chain, marks)[faults.chain] == 0
        return marks | lost[self.old.chain]
