"""Rings that a line has jumped over without touching them.

One point of each ring is followed from the source to the result. It has changed sides of a run
if its own move and the run's, taken one after the other, pass it an odd number of times.
"""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...geometry import ragged
from ...geometry.capsules import Budget, Capsules, Forest, thin_counts
from ...geometry.curves import Curves
from ...geometry.graphs import pair_numbers
from ...geometry.places import between, divided, source_points, stood_for
from ...geometry.plane import TINY, cross, norm, segment_distance
from ...geometry.polylines import edge_counts, flatten
from ...geometry.ragged import Array

_VERTICES_AT_ONCE = 1 << 18


class ResultParts(NamedTuple):
    """The segments of a result as a search sees them: whole, or in thin parts."""

    curves: Curves
    segment: Array  # (parts,) the segment that each part belongs to
    thin: bool

    @classmethod
    def of(cls, source: Curves, result: Curves, clearance: Array, thin: bool) -> ResultParts:
        if not thin:
            return cls(result, np.arange(len(result.kinds)), thin)
        counts = thin_counts(result, clearance, len(source.kinds))
        return cls(divided(result, counts), ragged.owners(counts), thin)

    def placed(self, source: Curves, result: Curves) -> Curves:
        """Return the parts, with places that divide each segment's source by length."""
        if not self.thin:
            return result
        behind = stood_for(source, result, np.arange(len(result.kinds)))
        firsts = ragged.offsets(np.bincount(self.segment))
        own, theirs = _progress(self.curves, firsts), _progress(behind, behind.starts)
        piece = np.searchsorted(theirs, own[:-1], "right") - 1
        piece = np.clip(piece, behind.starts[self.segment], behind.starts[self.segment + 1] - 1)
        share = (own[:-1] - theirs[piece]) / (np.diff(theirs)[piece] + TINY)
        begin = between(behind.placed[:, piece], np.clip(share, 0, 1))
        end = np.roll(begin, -1)
        begin[firsts[:-1]], end[firsts[1:] - 1] = result.placed
        return replace(self.curves, places=np.stack([begin, end]))


def _progress(curves: Curves, firsts: Array) -> Array:
    """Return each segment's start as group number + share of the group's length, then the end."""
    lengths, counts = norm(curves.cubics[3] - curves.cubics[0]) + TINY, np.diff(firsts)
    return np.append(0, np.cumsum(lengths / np.add.reduceat(lengths, firsts[:-1]).repeat(counts)))


def _passes(start: Array, end: Array, tail: Array, head: Array) -> Array:
    """Mark the edges that cross the line from start to end. A vertex on it counts as one side."""
    line, edge = end - start, head - tail
    return ((cross(line, tail - start) > 0) != (cross(line, head - start) > 0)) & (
        (cross(edge, start - tail) > 0) != (cross(edge, end - tail) > 0)
    )


def _odd(curves: Curves, flatness: Array, start: Array, end: Array, budget: Budget) -> Array:
    """Mark the chains that cross each of their (k, chains) lines an odd number of times."""
    counts, odd = edge_counts(curves, flatness), np.zeros(start.shape, bool)
    for block in ragged.slices(curves.sums(counts), _VERTICES_AT_ONCE):
        if budget.spent:
            break
        chains = np.arange(block.start, block.stop)
        points, starts, _ = flatten(curves.take(chains), counts[curves.segments_of(chains)])
        chain = chains[ragged.owners(np.diff(starts))]
        passes = _passes(start[:, chain], end[:, chain], points, np.roll(points, -1))
        passes[:, starts[1:] - 1] = False
        odd[:, block] = np.logical_xor.reduceat(passes, starts[:-1], axis=1)
        budget.left -= len(points) // 4
    return odd


def _swept(source: Curves, result: Curves) -> Capsules:
    """Return capsules round the result's segments and what they stand for."""
    start, end, radius = Capsules.of(result)
    before = stood_for(source, result, np.arange(len(radius)))
    own = Capsules.of(before)
    ends = np.stack([own.start, own.end]) - start[before.chain]
    away = segment_distance(ends, (end - start)[before.chain]).max(axis=0) + own.radius
    return Capsules(start, end, np.maximum(radius, np.maximum.reduceat(away, before.starts[:-1])))


def _odd_ones(which: Array, other: Array) -> Array:
    """Mark the pairs that are listed an odd number of times."""
    pair = pair_numbers(which, other)
    return np.bincount(pair)[pair] % 2 == 1


def jumped(
    source: Curves,
    result: Curves,
    parts: ResultParts,
    group: Array,
    in_ring: Array,
    clearance: Array,
    budget: Budget,
) -> Array:
    """Return (2, m) segments: one of a ring, and one of another run that has passed over it."""
    watched = np.flatnonzero(in_ring & (np.bincount(group)[group] > 1))
    if not len(watched):
        return np.zeros((2, 0), np.intp)
    probe = result.starts[watched] + (result.counts[watched] >> 1)
    old, new = source_points(source, result)[probe], result.cubics[0, probe]

    result = parts.placed(source, result)
    swept, count = _swept(source, result), len(result.kinds)
    moves = Capsules(old, new, np.zeros(len(old)))
    forest = Forest(swept.extended(moves))
    trees = np.append(2 * group, 2 * group[watched] + 1)
    roots = forest.plant(np.append(result.counts, np.ones(len(old), np.intp)), trees, parts.thin)
    points = np.flatnonzero(ragged.distinct(trees) % 2)
    found = forest.near((roots[points], roots[points - 1]), np.zeros(forest.leaves), budget)
    which, other = np.concatenate([np.zeros((2, 0), np.intp), *found], axis=1) - [[count], [0]]
    foreign = result.chain[other] != watched[which]
    # A junction lies on neither side of the runs that meet in it.
    foreign &= (result.end_points[:, result.chain[other]] != new[which]).all(axis=0)
    which, other = which[foreign], other[foreign]
    if not len(other) or budget.spent:
        return np.zeros((2, 0), np.intp)

    old, new, flatness = old[which], new[which], clearance[result.chain[other]] / 2
    chord = swept.end[other] - swept.start[other]
    outside = new + 4 * (np.abs(chord) + swept.radius[other] + np.abs(new - swept.start[other]))
    before = stood_for(source, result, other)
    after = result.pick(other, np.arange(len(other) + 1), before.closed)
    # The old and the new segment, with their ends linked, enclose what the run has swept over.
    odd = np.logical_xor(
        *_odd(before, flatness, np.stack([old, new]), np.stack([new, outside]), budget)
    )
    odd ^= _odd(after, flatness, new[None], outside[None], budget)[0]
    odd ^= _passes(new, outside, before.first_points, after.first_points)
    odd ^= _passes(new, outside, before.last_points, after.last_points)
    which, other = which[odd], other[odd]
    segment = parts.segment[other]
    odd = _odd_ones(which, segment) & _odd_ones(which, result.chain[other])
    return np.stack([probe[which], segment])[:, odd]
