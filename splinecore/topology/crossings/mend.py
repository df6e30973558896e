"""Bring chosen segments of a result closer to the source, and leave the rest as it is."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...fit.promise import keep_promise, moved
from ...geometry import ragged
from ...geometry.curves import KINK, LINE, Curves
from ...geometry.places import source_points, stood_for
from ...geometry.plane import norm, rotated, turn, unit
from ...geometry.ragged import Array
from .contact import tangent_at_a_node

SAME_NODE = 1e-3  # px: nodes this close are the same node
UNMOVED = 1e-6  # tolerances: a node this close to the source has not moved
SHORTEST = 0.2  # the least share of its length that a turned handle keeps
SLIVER = 1e-3  # in t: a smaller part of a source segment is not worth a node


def whole_edges(source: Curves, result: Curves, marks: Array) -> tuple[Curves, Array]:
    """Make one cubic of each marked edge that a method through the nodes drew in several."""
    begins = result.placed[0] % 1 == 0
    begins &= norm(result.cubics[0] - source_points(source, result)) <= SAME_NODE
    begins[result.starts[:-1]] = True
    firsts = np.flatnonzero(begins)
    marked = np.logical_or.reduceat(marks, firsts)
    first, last = firsts[marked], np.append(firsts[1:], len(begins))[marked] - 1
    cubics, places = result.cubics.copy(), result.placed.copy()
    leave, arrive = result.end_tangents()
    reach = norm(cubics[3, last] - cubics[0, first]) / 3
    several = last > first
    first, last, reach = first[several], last[several], reach[several]
    cubics[3, first], places[1, first] = cubics[3, last], places[1, last]
    cubics[1, first] = cubics[0, first] + unit(leave[first]) * reach
    cubics[2, first] = cubics[3, first] - unit(arrive[last]) * reach
    marks = marked[np.cumsum(begins) - 1]
    stays = begins | ~marks
    return replace(result, cubics=cubics, places=places).keep(stays), marks[stays]


def with_shorter_handles(result: Curves, marks: Array, share: float) -> Curves:
    cubics = result.cubics.copy()
    cubics[1:3, marks] = cubics[::3, marks] + share * (cubics[1:3, marks] - cubics[::3, marks])
    return replace(result, cubics=cubics)


def shared_nodes(result: Curves, pairs: Array) -> Array:
    """Return (2, 2, m): whether each of a pair starts, or ends, on a node of the other."""
    a, b = result.cubics[::3, pairs].swapaxes(0, 1)
    same = (norm(a[:, None] - b[None]) <= SAME_NODE) & (pairs[0] != pairs[1])
    same &= ~tangent_at_a_node(result.cubics[:, pairs])
    return np.stack([same.any(axis=1), same.any(axis=0)], axis=1)


def with_turned_handles(source: Curves, result: Curves, ends: Array, share: float) -> Curves:
    """Turn the handles at these (2, segments) ends this share of the way to the source's direction.

    Two curves that leave a node in the wrong order cross, however closely they are fitted.
    """
    ends = ends & (result.kinds != LINE)
    segments, before = np.flatnonzero(ends.any(axis=0)), result.before
    if not len(segments):
        return result
    drawn, ways = stood_for(source, result, segments), np.zeros(ends.shape, complex)
    ways[:, segments] = unit(drawn.end_directions())
    # The two handles of a smooth node turn together, or not at all.
    smooth = np.flatnonzero((result.turns() <= KINK) & (before != np.arange(len(before))))
    ends[0, smooth] = ends[1, before[smooth]] = ends[0, smooth] & ends[1, before[smooth]]
    ways[0, smooth] = ways[1, before[smooth]] = unit(ways[0, smooth] + ways[1, before[smooth]])
    cubics = result.cubics.copy()
    arms = (cubics[1:3] - cubics[::3])[ends]
    angle = share * turn(arms, (ways * [[1], [-1]])[ends])
    # The further it turns, the shorter it gets, so that the rest of the curve hardly moves.
    arms = rotated(arms, angle) * np.maximum(np.cos(angle) ** 3, SHORTEST)
    cubics[1:3][ends] = cubics[::3][ends] + arms
    return replace(result, cubics=cubics)


def as_drawn(source: Curves, result: Curves, marks: Array, tolerance: Array) -> Curves:
    """Put the source back in place of the marked segments, and let their neighbours meet it."""
    places, whole = result.placed, np.rint(result.placed)
    result = replace(result, places=np.where(np.abs(places - whole) < SLIVER, whole, places))
    after = result.after
    shift = source_points(source, result) - result.cubics[0]
    off = (marks | marks[result.before]) & (norm(shift) > UNMOVED * tolerance[result.chain])
    nodes, segments = np.flatnonzero(off), np.flatnonzero(marks)
    drawn = stood_for(source, result, segments)
    counts = np.ones(len(marks), np.intp)
    counts[segments] = drawn.counts
    disturbed = off | off[after]
    disturbed = (disturbed | disturbed[after] | disturbed[result.before]) & ~marks
    result = moved(result, nodes, shift[nodes]).spliced(segments, drawn).welded()
    if disturbed.any():
        result = keep_promise(source, result, disturbed.repeat(counts), tolerance[result.chain])
    # A segment that led to a junction may stand for nothing of the source.
    empty = np.equal(*result.placed) & (norm(result.cubics - result.cubics[0]) < SAME_NODE).all(0)
    empty[ragged.first_true(~empty, result.starts)] = False
    return result.keep(~empty).welded() if empty.any() else result
