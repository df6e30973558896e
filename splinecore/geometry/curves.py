"""Chains of cubic segments: what is read from a drawing, and what every method returns."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from . import ragged
from .cubics import polygon_lengths, straight
from .plane import ROUNDOFF, cross, dot, from_xy, norm, turn
from .ragged import Array

# Kinds of segment. An arc becomes several cubics, of which only the first starts at a node.
CURVE = 0
LINE = 1
MOVE = 2  # stands for a moveto with no segment after it
ARC_PART = 3  # starts inside an arc, only to follow it more closely

KINK = np.radians(1.0)  # a smaller turn at a node is rounding error, and the node is smooth

SAME_NODE_PX = 2e-4  # nodes closer than this are one, as relative coordinates drift this far


@dataclass(frozen=True, eq=False)
class Curves:
    """Chains of one or more segments. A closed chain's last segment ends at its first node."""

    cubics: Array  # (4, segments) complex control points
    kinds: Array  # (segments,)
    starts: Array  # (chains + 1,)
    closed: Array  # (chains,)
    places: Array | None = None  # (2, segments) where each lies on its source: see places.py

    @classmethod
    def of(
        cls,
        cubics: Array,
        counts: Array,
        closed: Array,
        kind: int = CURVE,
        places: Array | None = None,
    ) -> Curves:
        kinds = np.full(cubics.shape[1], kind, np.int8)
        return cls(cubics, kinds, ragged.offsets(counts), closed, places)

    @classmethod
    def concatenate(cls, parts: Sequence[Curves]) -> Curves:
        if len(parts) == 1:
            return parts[0]
        places = [part.places for part in parts if part.places is not None]
        return cls(
            np.concatenate([part.cubics for part in parts], axis=1),
            np.concatenate([part.kinds for part in parts]),
            ragged.offsets(np.concatenate([part.counts for part in parts])),
            np.concatenate([part.closed for part in parts]),
            np.concatenate(places, axis=1) if len(places) == len(parts) else None,
        )

    @classmethod
    def gather(cls, parts: Sequence[tuple[Array, Curves]]) -> Curves:
        """Put together (chain numbers, chains) pairs in the order of the numbers."""
        order = np.argsort(np.concatenate([numbers for numbers, _ in parts]), kind="stable")
        return cls.concatenate([part for _, part in parts]).take(order)

    def __len__(self) -> int:
        return len(self.closed)

    @cached_property
    def counts(self) -> Array:
        return np.diff(self.starts)

    @cached_property
    def chain(self) -> Array:
        """Each segment's chain."""
        return ragged.owners(self.counts)

    @cached_property
    def _neighbours(self) -> tuple[Array, Array]:
        return ragged.neighbours(self.starts, self.closed)

    @property
    def before(self) -> Array:
        """Each segment's predecessor; itself at an open start."""
        return self._neighbours[0]

    @property
    def after(self) -> Array:
        """Each segment's successor; itself at an open end."""
        return self._neighbours[1]

    @property
    def open_ends(self) -> tuple[Array, Array]:
        """The first and the last segment of each open chain."""
        return self.starts[:-1][~self.closed], self.starts[1:][~self.closed] - 1

    @property
    def first_points(self) -> Array:
        return self.cubics[0, self.starts[:-1]]

    @property
    def last_points(self) -> Array:
        return self.cubics[3, self.starts[1:] - 1]

    @property
    def end_points(self) -> Array:
        return np.stack([self.first_points, self.last_points])

    @property
    def end_segments(self) -> Array:
        """Each chain's first and last segment, as (2, chains)."""
        return np.stack([self.starts[:-1], self.starts[1:] - 1])

    @property
    def placed(self) -> Array:
        assert self.places is not None
        return self.places

    @property
    def end_places(self) -> Array:
        """The places at which each chain begins and ends, as (2, chains)."""
        return np.stack([self.placed[0, self.starts[:-1]], self.placed[1, self.starts[1:] - 1]])

    def have(self, mask: Array) -> Array:
        """Mark the chains that have one of the marked segments."""
        return ragged.count_true(mask, self.starts) > 0

    def sums(self, values: Array) -> Array:
        """Add up a value of each segment, chain by chain."""
        return np.add.reduceat(values, self.starts[:-1])

    def node_counts(self) -> Array:
        return ragged.count_true(self.kinds <= LINE, self.starts) + ~self.closed

    def sizes(self) -> Array:
        """Return the diagonal of the box round each chain's control points."""
        xy = np.ascontiguousarray(self.cubics, complex).view(float)
        low, high = (
            pick.reduceat(pick.reduce(xy).reshape(-1, 2), self.starts[:-1])
            for pick in (np.minimum, np.maximum)
        )
        return norm(from_xy(*(high - low).T))

    def lengths(self) -> Array:
        """Return the length of each chain's control polygon."""
        return self.sums(polygon_lengths(self.cubics))

    def areas(self) -> Array:
        """Return the signed area of each chain, as if a line closed it."""
        a, b, c, d = self.cubics - self.first_points[self.chain]
        swept = cross(a, 6 * b + 3 * c + d) + 3 * cross(b, c + d) + 6 * cross(c, d)
        return self.sums(swept) / 20

    def end_tangents(self) -> tuple[Array, Array]:
        """Return the directions, not of unit length, in which each segment leaves and arrives."""
        p0, p1, p2, p3 = self.cubics
        leave, arrive = p1 - p0, p3 - p2
        for tangent, fallback in ((leave, p2 - p0), (arrive, p3 - p1)):
            for better in (fallback, p3 - p0):
                retracted = dot(tangent, tangent) <= ROUNDOFF**2 * dot(better, better)
                np.copyto(tangent, better, where=retracted)
        return leave, arrive

    def end_directions(self) -> Array:
        """Return the (2, chains) directions, not of unit length, at each chain's two ends."""
        leave, arrive = self.end_tangents()
        return np.array([leave[self.starts[:-1]], arrive[self.starts[1:] - 1]])

    def turns(self) -> Array:
        """Return the unsigned turn at each segment's start; zero at an open start."""
        leave, arrive = self.end_tangents()
        angles = np.abs(turn(arrive[self.before], leave))
        angles[self.open_ends[0]] = 0
        return angles

    def breaks(self) -> Array:
        """Mark the segments that start at a kink, at either end of a line, or at an open start."""
        lines = self.kinds == LINE
        marks = (self.turns() > KINK) | lines | lines[self.before]
        marks[self.open_ends[0]] = True
        return marks

    def pick(self, segments: Array, starts: Array, closed: Array) -> Curves:
        """Return new chains made of these segments."""
        places = None if self.places is None else self.places.take(segments, axis=1)
        cubics = self.cubics.take(segments, axis=1)
        return Curves(cubics, self.kinds[segments], starts, closed, places)

    def welded(self) -> Curves:
        """Make each segment end exactly where the next begins, in place."""
        follows = self.before != np.arange(len(self.kinds))
        follows[self.starts[:-1]] = self.closed
        self.cubics[3, self.before[follows]] = self.cubics[0, follows]
        return self

    def straightened(self) -> Curves:
        """Make the lines straight again after their ends have moved, in place."""
        lines = self.kinds == LINE
        self.cubics[:, lines] = straight(self.cubics[0, lines], self.cubics[3, lines])
        return self

    def with_ends_at(self, points: Array) -> Curves:
        """Move the ends of the chains to (2, chains) points, and their handles with them."""
        cubics, (first, last) = self.cubics.copy(), self.end_segments
        cubics[1, first] += points[0] - cubics[0, first]
        cubics[2, last] += points[1] - cubics[3, last]
        cubics[0, first], cubics[3, last] = points
        return replace(self, cubics=cubics).straightened()

    def keep(self, mask: Array) -> Curves:
        """Keep only the marked segments. Every chain must keep at least one."""
        if mask.all():
            return self
        starts = ragged.offsets(ragged.count_true(mask, self.starts))
        return self.pick(np.flatnonzero(mask), starts, self.closed)

    def segments_of(self, chains: Array) -> Array:
        return ragged.ranges(self.starts[chains], self.counts[chains])

    def take(self, chains: Array) -> Curves:
        if len(chains) == len(self) and (chains == np.arange(len(self))).all():
            return self
        starts = ragged.offsets(self.counts[chains])
        return self.pick(self.segments_of(chains), starts, self.closed[chains])

    def replaced(self, chains: Array, new: Curves) -> Curves:
        """Return these curves with `new` in place of the chains listed, in ascending order."""
        if len(chains) == len(self):
            return new
        source = np.arange(len(self))
        source[chains] = len(self) + np.arange(len(chains))
        return Curves.concatenate([self, new]).take(source)

    def spliced(self, segments: Array, new: Curves) -> Curves:
        """Return these curves with a chain of `new` in place of each segment listed."""
        first, counts = np.arange(len(self.kinds)), np.ones(len(self.kinds), np.intp)
        first[segments], counts[segments] = len(first) + new.starts[:-1], new.counts
        starts = ragged.offsets(counts)[self.starts]
        return Curves.concatenate([self, new]).pick(
            ragged.ranges(first, counts), starts, self.closed
        )

    def reversal(self, flip: Array) -> Array:
        """Return the order of the segments once the chains marked in `flip` run backwards."""
        index = np.arange(len(self.kinds))
        mirror = self.starts[:-1] + self.starts[1:] - 1
        return np.where(flip[self.chain], mirror[self.chain] - index, index)

    def reversed(self, flip: Array) -> Curves:
        if not flip.any():
            return self
        order, flipped = self.reversal(flip), flip[self.chain]
        cubics = self.cubics.take(order, axis=1)
        cubics[:, flipped] = cubics[::-1, flipped]
        # ARC_PART describes where a segment starts, so it moves on by one.
        kinds = self.kinds[order]
        kinds[flipped & (kinds == ARC_PART)] = CURVE
        kinds[flipped & np.append(self.kinds[1:] == ARC_PART, False)[order]] = ARC_PART
        return Curves(cubics, kinds, self.starts, self.closed)

    def rotation(self, mask: Array) -> Array:
        """Return the order of the segments once closed chains start at their first marked one."""
        return ragged.rotation(mask, self.starts, self.closed)

    def restarted(self, points: Array) -> Curves:
        """Start each closed chain at the given point, if that is one of its nodes."""
        if (self.first_points == points)[self.closed].all():
            return self
        return self.pick(
            self.rotation(self.cubics[0] == points[self.chain]), self.starts, self.closed
        )

    def started_at_least(self, values: Array) -> Curves:
        """Start each closed chain with the segment that has the least of these values."""
        first = np.zeros(len(values), bool)
        first[ragged.argmax(-values, self.starts)] = True
        return self.pick(self.rotation(first), self.starts, self.closed)

    def cut(self, at: Array) -> Cut:
        """Split the chains before each marked segment."""
        if not at.any():
            return Cut(self, self, np.arange(len(self)), np.arange(len(at)))
        order = self.rotation(at)
        begins = at[order]
        begins[self.starts[:-1]] = True
        firsts = np.flatnonzero(begins)
        parent = self.chain[firsts]
        rings = self.closed & (ragged.count_true(at, self.starts) == 0)
        return Cut(self, self.pick(order, np.append(firsts, len(at)), rings[parent]), parent, order)


@dataclass(frozen=True, eq=False)
class Cut:
    """Chains in pieces, and what it takes to put them together again."""

    whole: Curves
    pieces: Curves
    parent: Array  # (pieces,) the chain that each came from
    order: Array  # (segments,) where each segment of the pieces was in the whole

    def pinned(self) -> Array:
        """Mark the pieces whose ends have to meet another piece, or each other."""
        split = np.bincount(self.parent) > 1
        return (split | self.whole.closed)[self.parent] & ~self.pieces.closed

    def mend(self, pieces: Curves) -> Curves:
        """Return the whole chains, with these in place of the pieces."""
        first_piece = np.searchsorted(self.parent, np.arange(len(self.whole) + 1))
        mended = replace(pieces, starts=pieces.starts[first_piece], closed=self.whole.closed)
        return mended.restarted(self.whole.first_points)


def unlike(new: Curves, old: Curves) -> Array:
    """Mark the segments that the old curves do not have."""
    ours, theirs = (a + 3 * b + 5 * c + 7 * d for a, b, c, d in (new.cubics, old.cubics))
    return ~ragged.among(ours, theirs)
