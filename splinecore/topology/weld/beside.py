"""What runs beside each sample."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...geometry.ragged import Array
from .samples import Grid, Samples, TooMuchWork

REACH = 0.95  # the rest of the weld is left for what lies between the samples
SAME_SIDE = 2.5  # steps along a chain, and at most a quarter of it
MOST_LAYERS = 40  # beside a sample, on average: n outlines in one place make n² rows


class Beside(NamedTuple):
    """For each sample, the nearest of every other kind that is in reach, the nearest first."""

    sample: Array  # ascending
    other: Array
    t: Array  # along the other
    distance: Array

    def take(self, index: Array) -> Beside:
        return Beside(*(column[index] for column in self))

    def nearest(self, allowed: Array) -> Beside:
        rows = np.flatnonzero(allowed)
        return self.take(rows[np.diff(self.sample[rows], prepend=-1) != 0])


def find_beside(samples: Samples, picture: Array, kind: Array, only: Array | None = None) -> Beside:
    """The arrays are for chains. With `only`, those marked look for the rest."""
    seek = sought = np.arange(len(samples))
    if only is not None:
        seek, sought = seek[only[samples.chain]], sought[~only[samples.chain]]
    picture, kind, middle = picture[samples.chain], kind[samples.chain], samples.middle
    kinds, found = int(kind.max()) + 1, []
    room = MOST_LAYERS * len(samples)
    grid = Grid(middle[sought], picture[sought], REACH + samples.step / 2)
    for one, other in grid.near(middle[seek], picture[seek]):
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
    rows = Beside(*map(np.concatenate, zip(*found)))
    return rows.take(np.argsort(rows.sample + rows.distance, kind="stable"))


def facing(samples: Samples, rows: Beside, kind: Array) -> Array:
    """Mark the rows in which no other side of the sample's kind is nearer to what it found.

    So only one side of a thin shape is drawn to a line.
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
