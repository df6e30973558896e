"""Where a welded path strays too far, meets itself, or has turned inside out."""

from typing import NamedTuple

import numpy as np

from ...geometry.capsules import Capsules
from ...geometry.grid import Grid
from ...geometry.plane import cross, dot
from ...geometry.ragged import Array
from .samples import FLATNESS, WeldSamples, near

LEAST_AREA = 0.25  # a ring that keeps less than this share of its area is lost
FOLD = 0.02  # radians: a turn this near to a half turn folds back
NEIGHBOURS = 5 * FLATNESS  # weld lengths along a chain within which samples may touch


class Faults(NamedTuple):
    point: Array
    chain: Array  # the chain of each point
    lost: Array  # marks the rings that have turned inside out, or shrunk to little

    def __bool__(self) -> bool:
        return bool(len(self.point) or self.lost.any())


def _astray(points: Array, chain: Array, samples: WeldSamples, most: float) -> Array:
    """Mark the points that have no sample of their chain within `most`."""
    far = np.ones(len(points), bool)
    # A fine grid comes first: it is quick, and nearly all points have a sample close by.
    for reach in (0, most):
        if not len(left := np.flatnonzero(far)):
            break
        for one, other in near(samples.grid(reach), points[left], chain[left]):
            one = left[one]
            far[one[samples.foot(other, points[one])[1] <= most - 2 * FLATNESS]] = False
    return far


def _meeting(samples: WeldSamples, suspects: Array, path: Array) -> Array:
    """Return those of the suspect samples that touch another of their path, or fold back."""
    path, edge, middle = path[samples.chain], samples.edge, samples.middle
    edges = Capsules(samples.start, samples.start + edge, samples.length)
    found = []
    for into, out in ((samples.before[suspects], suspects), (suspects, samples.after[suspects])):
        turn = np.abs(cross(edge[into], edge[out]))
        found.append(suspects[turn < -FOLD * dot(edge[into], edge[out])])
    grid = Grid(middle, path, samples.step + FLATNESS)
    for one, other in near(grid, middle[suspects], path[suspects]):
        one = suspects[one]
        apart = (one != other) & (samples.before[one] != other) & (samples.after[one] != other)
        one, other = one[apart], other[apart]
        close = edges.take(one).chord_distance(edges.take(other)) < 2 * FLATNESS
        one, other = one[close], other[close]
        ways = (
            samples.between(samples.after[one], other),
            samples.between(samples.after[other], one),
        )
        found.append(one[np.minimum(*ways) > NEIGHBOURS])
    return np.concatenate(found)


class Inspector:
    """Finds the faults of a weld, in which no point of a chain may move by more than `most`."""

    def __init__(self, old: WeldSamples, path: Array, most: float) -> None:
        self.old, self.path = old, path
        self.most, self.reach = most, most + old.step / 2

    def near(self, points: Array, chain: Array) -> Array:
        """Mark the old samples that could have become these points of their chains."""
        marks = np.zeros(len(self.old), bool)
        for one, other in near(self.old.grid(self.most), points, chain):
            marks[other[self.old.foot(other, points[one])[1] <= self.reach]] = True
        return marks

    def faults(self, new: WeldSamples, added: Array, gone: Array) -> Faults:
        """Check the new segments marked `added`, and the old samples marked `gone`."""
        old, added, gone = self.old, np.flatnonzero(added[new.segment]), np.flatnonzero(gone)
        gone = gone[_astray(old.start[gone], old.chain[gone], new, self.most)]
        points, twice = np.append(new.start[added], new.middle[added]), np.tile(added, 2)
        wrong = twice[_astray(points, new.chain[twice], old, self.most)]
        wrong = np.append(wrong, _meeting(new, added, self.path))
        return Faults(
            np.append(old.start[gone], new.middle[wrong]),
            np.append(old.chain[gone], new.chain[wrong]),
            old.curves.closed & (new.areas * np.sign(old.areas) < LEAST_AREA * np.abs(old.areas)),
        )

    def blamed(self, faults: Faults) -> Array:
        """Mark the old samples near the faults, or a whole chain if it is lost or none is near."""
        marks, lost = self.near(faults.point, faults.chain), faults.lost.copy()
        lost[faults.chain] |= np.bincount(self.old.chain, marks)[faults.chain] == 0
        return marks | lost[self.old.chain]
