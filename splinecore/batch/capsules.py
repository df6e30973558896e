"""Which segments come near each other, found in trees of capsules.

A capsule is all that lies within a radius of a chord. Unlike a box, it is thin round a slanting
or gently bent stretch, so parallel lines part early in the search.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from . import ragged
from .curves import LINE, Curves, bow
from .plane import TINY, cross, dot, segment_distance
from .ragged import Array

BLOCK = 1 << 13  # pairs at a time
_WORK_PER_SEGMENT = 150  # tests of pairs
_LEAST_WORK = 5_000_000


class Budget:
    """Bounds the work, as n segments in a tangle come near each other n² times."""

    def __init__(self, segments: int) -> None:
        self.left = _LEAST_WORK + _WORK_PER_SEGMENT * segments

    @property
    def spent(self) -> bool:
        return self.left < 0


class Capsules(NamedTuple):
    start: Array
    end: Array
    radius: Array

    @classmethod
    def of_cubics(cls, cubics: Array) -> Capsules:
        """No cubic is further from its chord than ¾ of its further handle."""
        return cls(cubics[0], cubics[3], 0.75 * bow(cubics))

    @classmethod
    def of(cls, curves: Curves) -> Capsules:
        radius, bent = np.zeros(len(curves.kinds)), np.flatnonzero(curves.kinds != LINE)
        radius[bent] = cls.of_cubics(curves.cubics.take(bent, axis=1)).radius
        return cls(curves.cubics[0], curves.cubics[3], radius)

    def take(self, index: Array) -> Capsules:
        return Capsules(*(field[index] for field in self))

    def chord_distance(self, other: Capsules) -> Array:
        u, v, w = self.end - self.start, other.end - other.start, other.start - self.start
        # The nearest point of the first chord to the second one's line, then each to the other.
        uu, uv, vv, area = dot(u, u) + TINY, dot(u, v), dot(v, v) + TINY, cross(u, v)
        s = np.clip(cross(w, v) / np.where(area == 0, np.inf, area), 0, 1)
        t = np.clip((s * uv - dot(w, v)) / vv, 0, 1)
        s = np.clip((t * uv + dot(w, u)) / uu, 0, 1)
        gap = w + t * v - s * u
        return np.sqrt(dot(gap, gap))

    def around(self, other: Capsules) -> Capsules:
        """Return capsules round both, on the chord between their two furthest ends."""
        ends = np.stack([self.start, self.end, other.start, other.end])
        one, two = np.triu_indices(4, 1)
        spans = ends[one] - ends[two]
        longest, column = dot(spans, spans).argmax(axis=0), np.arange(ends.shape[1])
        start, end = ends[one[longest], column], ends[two[longest], column]
        away = segment_distance(ends - start, end - start)
        radius = np.maximum(away[:2].max(axis=0) + self.radius, away[2:].max(axis=0) + other.radius)
        return Capsules(start, end, radius)


def _ranks(values: Array) -> Array:
    """Spread 16 bits of each value's rank over every other bit."""
    bits = np.argsort(np.argsort(values)).astype(np.int64) * (1 << 16) // len(values)
    for shift, mask in ((8, 0x00FF00FF), (4, 0x0F0F0F0F), (2, 0x33333333), (1, 0x55555555)):
        bits = (bits | bits << shift) & mask
    return bits


class Forest:
    """Binary trees over capsules. The first nodes are the leaves, in the order given."""

    def __init__(self, leaves: Capsules) -> None:
        self.leaves = self.size = len(leaves.radius)
        self.capsules = Capsules(*(np.concatenate([field, field]) for field in leaves))
        self.children = np.zeros((2, 2 * self.size), np.intp)
        self._levels: list[slice] = []

    def grow(self, nodes: Array, counts: Array) -> Array:
        """Unite each group of these nodes, neighbours first, and return the roots."""
        for _ in range(int(counts.max(initial=1) - 1).bit_length()):
            halves = (counts + 1) >> 1
            group = ragged.owners(halves)
            left = ragged.offsets(counts)[group] + 2 * ragged.ranges(0, halves)
            paired = left + 1 < np.cumsum(counts)[group]
            level = slice(self.size, self.size + int(paired.sum()))
            self.children[:, level] = a, b = nodes[ragged.windows(left[paired], 2)]
            united = self.capsules.take(a).around(self.capsules.take(b))
            for field, new in zip(self.capsules, united):
                field[level] = new
            nodes, counts, self.size = nodes[left], halves, level.stop
            nodes[paired] = np.arange(level.start, level.stop)
            self._levels.append(level)
        return nodes

    def plant(self, counts: Array, group: Array) -> Array:
        """Make a tree of each chain, and of these one for each group, in ascending order."""
        roots = self.grow(np.arange(self.leaves), counts)
        middle = self.capsules.start[roots] + self.capsules.end[roots]
        order = np.lexsort((_ranks(middle.real) * 2 + _ranks(middle.imag), group))
        return self.grow(roots[order], np.unique(group, return_counts=True)[1])

    def gathered(self, values: Array, unite: Callable[[Array, Array], Array]) -> Array:
        """Return a value for every node, from those of the leaves."""
        values = np.concatenate([values, values])
        for level in self._levels:
            values[level] = unite(*values[self.children[:, level]])
        return values

    def near(
        self,
        roots: tuple[Array, Array],
        reach: Array,
        budget: Budget,
        wanted: Callable[[Array, Array], Array] | None = None,
    ) -> Iterator[Array]:
        """Yield (2, m) leaves, one under each of a pair of roots, that may be within `reach`.

        `reach` has a value per leaf, and the larger counts. A root paired with itself gives each
        pair of different leaves once. Branches are followed only where `wanted` marks them.
        """
        reach, stack = self.gathered(reach, np.maximum), [np.stack(roots)]
        chords = self.capsules.end - self.capsules.start
        bulk = self.capsules.radius + 0.1 * np.sqrt(dot(chords, chords))
        bulk[: self.leaves] = -1
        found: list[Array] = []
        while stack and not budget.spent:
            pairs = stack.pop()
            if pairs.shape[1] > BLOCK:
                stack += np.array_split(pairs, -(-pairs.shape[1] // BLOCK), axis=1)
                continue
            budget.left -= pairs.shape[1]
            a, b = pairs[:, wanted(*pairs)] if wanted else pairs
            left, right = self.children[:, a[(a == b) & (a >= self.leaves)]]
            a, b = a[a != b], b[a != b]
            one, other = self.capsules.take(a), self.capsules.take(b)
            room = one.radius + other.radius + np.maximum(reach[a], reach[b])
            close = one.chord_distance(other) <= room
            done = np.maximum(a, b) < self.leaves
            found.append(np.stack([a[close & done], b[close & done]]))
            a, b = a[close & ~done], b[close & ~done]
            first = bulk[a] >= bulk[b]
            a, b = np.where(first, self.children[:, a], a), np.where(first, b, self.children[:, b])
            if a.size or len(left):
                a, b = np.append(a, [left, left, right]), np.append(b, [left, right, right])
                stack.append(np.stack([a, b]))
            if not stack or budget.spent or sum(part.size for part in found) > BLOCK:
                yield np.concatenate(found, axis=1)
                found = []


def neighbours(curves: Curves, group: Array, reach: float) -> Iterator[Array]:
    """Yield (2, m) segments of one group of chains that may be within `reach`, both ways round."""
    forest = Forest(Capsules.of(curves))
    roots = forest.plant(curves.counts, group)
    for pairs in forest.near((roots, roots), np.full(forest.leaves, reach), Budget(forest.leaves)):
        yield np.concatenate([pairs, pairs[::-1]], axis=1)
