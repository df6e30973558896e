"""Which part of its source each segment of a result stands for.

A place is the number of a source segment plus a parameter along it. On a ring, a segment that
passes the source's start ends at a lower place than it begins.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from . import ragged
from .cubics import part_of, point_at
from .curves import ARC_PART, CURVE, Curves
from .plane import norm
from .ragged import Array

_STEP = 2.0**-24  # t is a multiple of this, so that adding a segment's number does not round it


def numbered(curves: Curves) -> Curves:
    """Return the curves as a source: each segment stands for itself."""
    return replace(curves, places=ragged.windows(np.arange(len(curves.kinds)), 2).astype(float))


def between(places: Array, t: Array) -> Array:
    begin, end = places
    return begin + np.rint((end - begin) * t * (1 / _STEP)) * _STEP


def divided(curves: Curves, counts: Array) -> Curves:
    """Return the chains, without places, with each segment cut into `counts` equal steps of t."""
    segment, step = ragged.owners(counts), ragged.ranges(0, counts)
    cubics, cut = curves.cubics.take(segment, axis=1), np.flatnonzero(counts[segment] > 1)
    cubics[:, cut] = part_of(cubics[:, cut], *ragged.windows(step[cut], 2) / counts[segment[cut]])
    starts = ragged.offsets(counts)[curves.starts]
    return Curves(cubics, curves.kinds[segment], starts, curves.closed)


def stretches(source: Curves, chain: Array, places: Array, whole_lap: Array | bool) -> Curves:
    """Return an open chain for each (2, m) pair of places on these chains of a numbered source."""
    first, size, closed = source.starts[chain], source.counts[chain], source.closed[chain]
    begin, length = places[0] - first, places[1] - places[0]
    begin = np.where(closed, begin % size, begin)
    length = np.where(closed, np.where(whole_lap, size, length % size), np.maximum(length, 0))
    opening = np.minimum(begin.astype(np.intp), size - 1)
    counts = np.maximum(np.ceil(begin + length).astype(np.intp) - opening, 1)
    starts, piece = ragged.offsets(counts), ragged.owners(counts)
    segment = first[piece] + ragged.ranges(opening, counts) % size[piece]
    t = np.zeros((2, len(segment))) + np.array([[0], [1]])
    t[0, starts[:-1]], t[1, starts[1:] - 1] = begin - opening, begin + length - opening - counts + 1
    cubics = source.cubics.take(segment, axis=1)
    trimmed = np.flatnonzero((t[0] > 0) | (t[1] < 1))
    cubics[:, trimmed] = part_of(cubics[:, trimmed], *t[:, trimmed])
    return Curves(cubics, source.kinds[segment], starts, np.zeros(len(chain), bool), segment + t)


def stood_for(source: Curves, result: Curves, segments: Array) -> Curves:
    """Return the stretch of the source behind each of these segments. Chains correspond."""
    chain = result.chain[segments]
    return stretches(source, chain, result.placed[:, segments], result.counts[chain] == 1)


def source_segments(source: Curves, result: Curves) -> Array:
    return np.minimum(result.placed[0].astype(np.intp), source.starts[result.chain + 1] - 1)


def source_points(source: Curves, result: Curves) -> Array:
    """Return the point of the source that each segment starts beside."""
    segment = source_segments(source, result)
    return point_at(source.cubics.take(segment, axis=1), result.placed[0] - segment)


def is_as_drawn(source: Curves, result: Curves) -> Array:
    """Mark the segments that are a segment of the source, or a part of one."""
    segment = source_segments(source, result)
    t0, t1 = result.placed - segment
    marks = (t0 <= t1) & (t1 <= 1)
    cubics, parts = source.cubics[:, segment[marks]], np.flatnonzero((t1 - t0)[marks] < 1)
    noise = 4 * _STEP * norm(cubics[1:] - cubics[0]).max(axis=0)
    cubics[:, parts] = part_of(cubics[:, parts], t0[marks][parts], t1[marks][parts])
    marks[marks] = norm(cubics - result.cubics[:, marks]).max(axis=0) <= noise
    return marks


def last_begun(result: Curves, chain: Array, begins: Array, at: Array) -> Array:
    """Return the segment of each chain that covers `at`, given where every segment begins.

    `begins` and `at` may be places, or any other measure that rises from chain to chain.
    """
    order = np.argsort(begins, kind="stable")
    rank = np.searchsorted(begins[order], at, "right") - 1
    # A point before the first node of a ring lies on the segment that wraps round its start.
    return order[np.where(rank < result.starts[chain], result.starts[chain + 1] - 1, rank)]


def holders(source: Curves, result: Curves, segments: Array) -> Array:
    """Return the segment of the result that covers the start of each of these source segments."""
    return last_begun(result, source.chain[segments], result.placed[0], segments)


def from_nodes(curves: Curves, begins: Array, ends: Array) -> Curves:
    """Give the curves the places of their nodes. Open chains keep the (2, chains) `ends`."""
    places, (first, last) = np.array([begins, begins[curves.after]]), curves.open_ends
    places[0, first], places[1, last] = ends[:, ~curves.closed]
    return replace(curves, places=places)


def with_nodes(curves: Curves, segment: Array, t: Array) -> tuple[Curves, Array]:
    """Split the segments at t, both ascending. Also return the segment after each new node."""
    split, extra = np.unique(segment, return_counts=True)
    starts, whole = ragged.offsets(extra + 1), np.repeat(split, extra + 1)
    begin = np.insert(t, starts[:-1] - np.arange(len(split)), 0)
    end = np.insert(t, np.cumsum(extra), 1)
    kinds = curves.kinds[whole]
    kinds[(begin > 0) & (kinds == ARC_PART)] = CURVE
    places = (
        None if curves.places is None else between(curves.places[:, whole], np.stack([begin, end]))
    )
    cubics = part_of(curves.cubics.take(whole, axis=1), begin, end)
    parts = Curves(cubics, kinds, starts, np.zeros(len(split), bool), places).welded()
    return curves.spliced(split, parts), segment + 1 + np.arange(len(segment))


def placed_on(curves: Curves, result: Curves) -> Curves:
    """Convert places on `numbered(curves)` into places on the source of `curves`."""
    first, last = curves.starts[:-1][result.chain], curves.starts[1:][result.chain] - 1
    segment = np.array([np.floor(result.placed[0]), np.ceil(result.placed[1]) - 1]).astype(np.intp)
    segment = np.clip(segment, first, last)
    return replace(result, places=between(curves.placed[:, segment], result.placed - segment))


class Part:
    """Some chains of a numbered source, renumbered from 0. `of` and `back` convert results."""

    def __init__(self, whole: Curves, chains: Array) -> None:
        taken, self._chains = whole.take(chains), chains
        self._gap = whole.starts[chains] - taken.starts[:-1]
        self.source = replace(taken, places=taken.placed - self._gap[taken.chain])

    def of(self, result: Curves) -> Curves:
        taken = result.take(self._chains)
        return replace(taken, places=taken.placed - self._gap[taken.chain])

    def back(self, result: Curves) -> Curves:
        return replace(result, places=result.placed + self._gap[result.chain])
