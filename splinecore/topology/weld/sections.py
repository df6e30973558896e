"""Divide each chain into sections that either keep their own course or snap to another chain.

A sample snaps to its reference: the nearest sample of higher rank that keeps its own course.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...geometry.graphs import Groups
from ...geometry.plane import TINY
from ...geometry.ragged import Array
from .samples import Beside, WeldSamples

JUMP = 4.0  # steps that a reference may advance between two samples, as it does round a corner
SHORTEST_SECTION = 1.0  # weld lengths: a shorter section does not snap
SHORTEST_BORDER = 3.0  # weld lengths: a shorter contact is a crossing (at over 34°), not a border
SKIPPED = 3.0  # steps: a gap this short between two snapped sections is only the turn between them
MOST_ROUNDS = 8  # rounds of choosing references; each settles one more of the lines side by side


class Stretches:
    """The chains, cut wherever they change between keeping their `own` course and snapping.

    A point on a stretch is given by its `way`: the distance from the start, which may exceed a lap.
    """

    def __init__(self, samples: WeldSamples, own: Array) -> None:
        self.samples, self.own = samples, own
        self.groups = groups = samples.groups(own != own[samples.before])
        self.arc = np.append(0, np.cumsum(samples.length[groups.order]))
        self.length = np.diff(self.arc[groups.starts])
        self.chain = samples.chain[groups.first]
        self.ring = samples.curves.closed[self.chain] & (np.bincount(self.chain) == 1)[self.chain]
        self.way = np.empty(len(own))  # each sample's distance from the start of its stretch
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
        """Return the sample at each distance along a stretch, and the fraction along it."""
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
    """Sections in order along the chains. Every chain has at least one."""

    stretches: Stretches
    chain: Array
    snapped: Array
    stretch: Array  # the stretch that each section lies on
    ways: Array  # (2, sections) where it enters and leaves its stretch, which may exceed a lap


class _Following(NamedTuple):
    runs: Groups  # runs of samples that follow the same stretch, or none
    stretch: Array  # (samples,) the stretch that each follows, or −1
    way: Array  # (samples,) the distance along that stretch
    advance: Array  # (runs,) the signed distance that each covers along its stretch
    snaps: Array  # (runs,) whether it is long enough to snap
    own: Array  # (samples,) whether it keeps its own course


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
    samples: WeldSamples, rows: Beside, faces: Array, held: Array, own: Array
) -> Sections:
    """Find the sections. `held` samples never snap; `own` is a first guess at all that won't."""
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
