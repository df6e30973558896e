"""Part each chain into legs: stretches of its own, and stretches that it borrows.

A sample follows the nearest one beside it that outranks it, and does not itself follow another.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...geometry import ragged
from ...geometry.ragged import Array
from .beside import Beside
from .samples import Groups, Samples

JUMP = 4.0  # steps: the most that a lender goes on between two samples, as round a corner
SHORTEST_LEG = 1.0
SHORTEST_BORDER = 3.0  # lines that cross at over 34° are in reach for less
SKIPPED = 3.0  # steps: so much between two borrowed legs is the turn from one to the other
MOST_ROUNDS = 8  # each settles one more rank of those that lie side by side


class Stretches:
    """The parts of the chains that stay their own, and those between."""

    def __init__(self, samples: Samples, own: Array) -> None:
        self.samples, self.own = samples, own
        self.groups = groups = samples.groups(own != own[samples.before])
        self.arc = np.append(0, np.cumsum(samples.length[groups.order]))
        self.length = np.diff(self.arc[groups.starts])
        self.chain = samples.chain[groups.first]
        self.ring = samples.curves.closed[self.chain] & (np.bincount(self.chain) == 1)[self.chain]
        self.way = np.empty(len(own))  # to each sample, from the start of its stretch
        self.way[groups.order] = (
            self.arc[:-1] - self.arc[groups.starts[:-1]][groups.label[groups.order]]
        )

    def wrapped(self, stretch: Array, step: Array) -> Array:
        """Return the shorter way round, where the stretch is a ring."""
        lap = self.length[stretch] + 1e-300
        return step - self.ring[stretch] * lap * np.rint(step / lap)

    def within(self, stretch: Array, way: Array) -> Array:
        lap = self.length[stretch]
        return np.where(self.ring[stretch], way % (lap + 1e-300), np.clip(way, 0, lap))

    def locate(self, stretch: Array, way: Array) -> tuple[Array, Array]:
        """Return the sample that lies so far along, and the share of it."""
        first, last = self.groups.starts[stretch], self.groups.starts[stretch + 1] - 1
        arc = self.arc[first] + self.within(stretch, way)
        index = np.clip(self.arc.searchsorted(arc, "right") - 1, first, last)
        sample = self.groups.order[index]
        return sample, np.clip(
            (arc - self.arc[index]) / (self.samples.length[sample] + 1e-300), 0, 1
        )

    def point(self, stretch: Array, way: Array) -> Array:
        sample, t = self.locate(stretch, way)
        return self.samples.start[sample] + t * self.samples.edge[sample]


class Legs(NamedTuple):
    """In order along the chains. Every chain has one at least."""

    stretches: Stretches
    chain: Array
    borrowed: Array
    stretch: Array  # that it lies on
    ways: Array  # (2, legs) where it enters and leaves that; on a ring they may pass a lap


class _Following(NamedTuple):
    runs: Groups  # of samples that follow one stretch, or none
    stretch: Array  # (samples,) that each follows, or −1
    way: Array  # (samples,) along it
    advance: Array  # (runs,)
    borrows: Array  # (runs,)
    own: Array  # (samples,)


def _follow(stretches: Stretches, rows: Beside, faces: Array, held: Array) -> _Following:
    samples, before = stretches.samples, stretches.samples.before
    lent = stretches.own[rows.other] & ~held[rows.sample]
    near, found = np.zeros(len(samples), bool), rows.nearest(lent & faces)
    near[rows.sample[lent]] = True
    stretch, way = np.full(len(samples), -1), np.zeros(len(samples))
    stretch[found.sample] = stretches.groups.label[found.other]
    way[found.sample] = stretches.way[found.other] + found.t * samples.length[found.other]

    step = stretches.wrapped(stretch, way - way[before])
    goes_on = (stretch == stretch[before]) & (np.abs(step) <= JUMP * samples.step)
    runs = samples.groups(~goes_on)
    advance = runs.sums(step * goes_on)
    borrows = np.abs(advance) >= SHORTEST_LEG
    borders = samples.groups(near != near[before])
    border = borders.label[runs.first]
    borrows &= np.bincount(border, np.abs(advance) * borrows)[border] >= SHORTEST_BORDER

    rest = ~borrows[runs.label]
    gaps = samples.groups(rest != rest[before])
    stays = (gaps.sums(held) > 0) | (gaps.sums(samples.length) > SKIPPED * samples.step)
    stays |= rest[before[gaps.first]] | rest[samples.after[gaps.last]]
    return _Following(runs, stretch, way, advance, borrows, rest & stays[gaps.label])


def find_legs(samples: Samples, rows: Beside, faces: Array, held: Array, own: Array) -> Legs:
    """`held` samples follow nothing, and `own` is a guess at all of those that will not."""
    for turn in range(2 * MOST_ROUNDS):
        stretches = Stretches(samples, own)
        following = _follow(stretches, rows, faces, held | (own & (turn >= MOST_ROUNDS)))
        if (following.own == own).all():
            break
        own = following.own
    else:
        return find_legs(samples, rows, faces, np.ones_like(held), np.ones_like(held))

    kept = np.flatnonzero(own[stretches.groups.first])
    first, advance = following.runs.first[following.borrows], following.advance[following.borrows]
    order = np.argsort(np.append(stretches.groups.first[kept], first))
    enter = np.append(np.zeros(len(kept)), following.way[first])
    return Legs(
        stretches,
        np.append(stretches.chain[kept], samples.chain[first])[order],
        order >= len(kept),
        np.append(kept, following.stretch[first])[order],
        np.stack([enter, enter + np.append(stretches.length[kept], advance)])[:, order],
    )


def neighbours(legs: Legs) -> tuple[Array, Array]:
    """Return each leg's previous and next; −1 at an open end."""
    closed, index = legs.stretches.samples.curves.closed, np.arange(len(legs.chain))
    before, after = ragged.neighbours(ragged.offsets(np.bincount(legs.chain)), closed)
    ring = closed[legs.chain]
    return np.where(ring | (before < index), before, -1), np.where(
        ring | (after > index), after, -1
    )
