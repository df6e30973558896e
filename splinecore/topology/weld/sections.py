"""Part each chain into sections: those that stay its own, and those that snap to another chain.

A sample snaps to its reference: the nearest one beside it that outranks it, and stays its own.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...geometry.graphs import Groups
from ...geometry.plane import TINY
from ...geometry.ragged import Array
from .samples import Beside, Samples

JUMP = 4.0  # steps: the most that a reference goes on between two samples, as round a corner
SHORTEST_SECTION = 1.0
SHORTEST_BORDER = 3.0  # lines that cross at over 34° are in reach for less
SKIPPED = 3.0  # steps: so much between two snapped sections is the turn from one to the other
MOST_ROUNDS = 8  # each settles one more rank of those that lie side by side


class Stretches:
    """The parts of the chains that stay their own, and those between.

    Unlike on a `Polyline`, a point is a length along one, its `way`, which may pass a lap.
    """

    def __init__(self, samples: Samples, own: Array) -> None:
        self.samples, self.own = samples, own
        self.groups = groups = samples.groups(own != own[samples.before])
        self.arc = np.append(0, np.cumsum(samples.length[groups.order]))
        self.length = np.diff(self.arc[groups.starts])
        self.chain = samples.chain[groups.first]
        self.ring = samples.curves.closed[self.chain] & (np.bincount(self.chain) == 1)[self.chain]
        self.way = np.empty(len(own))  # to each sample, from the start of its stretch
        begins = self.arc[groups.starts[:-1]]
        self.way[groups.order] = self.arc[:-1] - begins[groups.label[groups.order]]

    def wrapped(self, stretch: Array, step: Array) -> Array:
        """Return the shorter way round, where the stretch is a ring."""
        lap = self.length[stretch] + TINY
        return step - self.ring[stretch] * lap * np.rint(step / lap)

    def within(self, stretch: Array, way: Array) -> Array:
        lap = self.length[stretch]
        return np.where(self.ring[stretch], way % (lap + TINY), np.clip(way, 0, lap))

    def locate(self, stretch: Array, way: Array) -> tuple[Array, Array]:
        """Return the sample that lies so far along, and the share of it."""
        first, last = self.groups.starts[stretch], self.groups.starts[stretch + 1] - 1
        arc = self.arc[first] + self.within(stretch, way)
        index = np.clip(self.arc.searchsorted(arc, "right") - 1, first, last)
        sample = self.groups.order[index]
        along = (arc - self.arc[index]) / (self.samples.length[sample] + TINY)
        return sample, np.clip(along, 0, 1)

    def point(self, stretch: Array, way: Array) -> Array:
        sample, t = self.locate(stretch, way)
        return self.samples.start[sample] + t * self.samples.edge[sample]


class Sections(NamedTuple):
    """In order along the chains. Every chain has one at least."""

    stretches: Stretches
    chain: Array
    snapped: Array
    stretch: Array  # that it lies on
    ways: Array  # (2, sections) where it enters and leaves that; on a ring they may pass a lap


class _Following(NamedTuple):
    runs: Groups  # of samples that follow one stretch, or none
    stretch: Array  # (samples,) that each follows, or −1
    way: Array  # (samples,) along it
    advance: Array  # (runs,)
    snaps: Array  # (runs,)
    own: Array  # (samples,)


def _follow(stretches: Stretches, rows: Beside, faces: Array, held: Array) -> _Following:
    samples, before = stretches.samples, stretches.samples.before
    offered = stretches.own[rows.other] & ~held[rows.sample]
    near, found = np.zeros(len(samples), bool), rows.nearest(offered & faces)
    near[rows.sample[offered]] = True
    stretch, way = np.full(len(samples), -1), np.zeros(len(samples))
    stretch[found.sample] = stretches.groups.label[found.other]
    way[found.sample] = stretches.way[found.other] + found.t * samples.length[found.other]

    step = stretches.wrapped(stretch, way - way[before])
    goes_on = (stretch == stretch[before]) & (np.abs(step) <= JUMP * samples.step)
    runs = samples.groups(~goes_on)
    advance = runs.sums(step * goes_on)
    snaps = np.abs(advance) >= SHORTEST_SECTION
    borders = samples.groups(near != near[before])
    border = borders.label[runs.first]
    snaps &= np.bincount(border, np.abs(advance) * snaps)[border] >= SHORTEST_BORDER

    rest = ~snaps[runs.label]
    gaps = samples.groups(rest != rest[before])
    stays = (gaps.sums(held) > 0) | (gaps.sums(samples.length) > SKIPPED * samples.step)
    stays |= rest[before[gaps.first]] | rest[samples.after[gaps.last]]
    return _Following(runs, stretch, way, advance, snaps, rest & stays[gaps.label])


def find_sections(
    samples: Samples, rows: Beside, faces: Array, held: Array, own: Array
) -> Sections:
    """`held` samples follow nothing, and `own` is a guess at all of those that will not."""
    for turn in range(2 * MOST_ROUNDS):
        stretches = Stretches(samples, own)
        following = _follow(stretches, rows, faces, held | (own & (turn >= MOST_ROUNDS)))
        if (following.own == own).all():
            break
        own = following.own
    else:
        return find_sections(samples, rows, faces, np.ones_like(held), np.ones_like(held))

    kept = np.flatnonzero(own[stretches.groups.first])
    first, advance = following.runs.first[following.snaps], following.advance[following.snaps]
    order = np.argsort(np.append(stretches.groups.first[kept], first))
    enter = np.append(np.zeros(len(kept)), following.way[first])
    return Sections(
        stretches,
        np.append(stretches.chain[kept], samples.chain[first])[order],
        order >= len(kept),
        np.append(kept, following.stretch[first])[order],
        np.stack([enter, enter + np.append(stretches.length[kept], advance)])[:, order],
    )
