"""Where a welded path strays too far, meets itself, or has turned inside out."""

import numpy as np

from ...batch.capsules import Capsules
from ...batch.plane import cross, dot
from ...batch.ragged import Array
from .samples import FLATNESS, Grid, Samples
from .slivers import areas

LEAST_AREA = 0.25  # of what a ring had
FOLD = 0.02  # radians short of turning back


def _astray(points: Array, chain: Array, samples: Samples, grid: Grid, most: float) -> Array:
    """Mark the points that have no sample of their chain within the weld."""
    far = np.ones(len(points), bool)
    for one, other in grid.near(points, chain):
        far[one[samples.foot(other, points[one])[1] <= most - FLATNESS]] = False
    return far


def _meeting(samples: Samples, suspects: Array, path: Array) -> Array:
    """Return those of the suspect samples that touch another of their path, or fold back."""
    path, edge, middle = path[samples.chain], samples.edge, samples.middle
    edges = Capsules(samples.start, samples.start + edge, samples.length)
    found = []
    for into, out in ((samples.before[suspects], suspects), (suspects, samples.after[suspects])):
        turn = np.abs(cross(edge[into], edge[out]))
        found.append(suspects[turn < -FOLD * dot(edge[into], edge[out])])
    for one, other in Grid(middle, path, samples.step).near(middle[suspects], path[suspects]):
        one = suspects[one]
        apart = (one != other) & (samples.before[one] != other) & (samples.after[one] != other)
        one, other = one[apart], other[apart]
        close = edges.take(one).chord_distance(edges.take(other)) < FLATNESS
        one, other = np.sort([one[close], other[close]], axis=0), one[close]
        found.append(other[samples.between(one[0] + 1, one[1]) > 5 * FLATNESS])
    return np.concatenate(found)


class Inspector:
    def __init__(self, old: Samples, path: Array, most: float) -> None:
        self.old, self.path, self.area = old, path, areas(old)
        self.most, self.reach = most, most + old.step / 2
        self.grid = Grid(old.middle, old.chain, self.reach)

    def faults(self, new: Samples, is_new: Array, own: Array) -> Array:
        """Mark the old samples that are to blame. `is_new` is for segments, and `own` for those."""
        old, blamed = self.old, np.zeros(len(self.old), bool)
        gone, added = np.flatnonzero(~own), np.flatnonzero(is_new[new.segment])
        grid = Grid(new.middle, new.chain, self.reach)
        gone = gone[_astray(old.start[gone], old.chain[gone], new, grid, self.most)]
        blamed[gone] = blamed[old.before[gone]] = True

        points, chain = np.append(new.start[added], new.middle[added]), np.tile(new.chain[added], 2)
        wrong = np.tile(added, 2)[_astray(points, chain, old, self.grid, self.most)]
        wrong = np.append(wrong, _meeting(new, added, self.path))
        for one, other in self.grid.near(new.middle[wrong], new.chain[wrong]):
            blamed[other[old.foot(other, new.middle[wrong[one]])[1] <= self.reach]] = True

        lost = old.curves.closed & (areas(new) * self.area < LEAST_AREA * self.area**2)
        # A fault that is near nothing of its chain is the whole chain's.
        lost[new.chain[wrong]] |= np.bincount(old.chain, blamed)[new.chain[wrong]] == 0
        return blamed | lost[old.chain]
