"""Cut the edges out of the runs that were drawn, and make them meet at the junctions.

A position is the number of a drawn segment plus a parameter along it.
"""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..fit.promise import keep_promise
from ..geometry.cubics import nearest_parameter, point_at, polygon_lengths
from ..geometry.curves import ARC_PART, CURVE, KINK, LINE, Curves
from ..geometry.places import holders, numbered, stretches
from ..geometry.plane import ROUNDOFF, TINY, cross, dot, nearest_to_lines, norm, turn, unit
from ..geometry.ragged import Array
from ..proof.tolerances import SMALL_SHAPE, TIP, ring_widths
from .edges import Edges, Layout, Runs

FURTHEST = 0.85  # tolerances that a junction may move; `keep_promise` pulls in a node beyond that
CORNER = 1.5  # tolerances: an edge that stops at a junction snaps to a corner this near
NODE = 0.1  # tolerances: any edge's end snaps to a node this near
BESIDE = TIP + 1  # tolerances from a node, within which an end may lie on either side of it
PAST_HALF = 0.25  # segments beyond the middle of a run, from where a point is at its other end
PASSING, STAYING = 100.0, 0.05  # weights of a passing edge and an ending curve; a line has 1

# A junction gives a passing curve one more node, which often makes the next one needless.
WIDEST = np.radians(105)  # the widest merged curve; one cubic follows such an arc to 0.07%
CHANGE = 0.15  # tolerances by which two curves may move to become one
STRETCH = 0.2  # the most that a merged curve's handle changes in a round, as a share of its length
NUDGE = 1e-3  # in t: the step over which a curve's direction is measured

UNMOVED = 1e-6  # tolerances: an end that moves less needs no new proof
ONE_POINT = 0.025  # share of a junction's room to move: ends this close count as one point
BLUNT = 1.0  # tolerances: a shorter last segment only rounded off the junction, and is dropped
OVERLONG, SHRUNK = 2, 4  # an edge that grew or shrank by these factors was cut in a wrong place


class _EdgeEnds(NamedTuple):
    """Ends of edges that lie in the drawn runs."""

    junction: Array  # each end's junction, numbered from 0 without gaps
    point: Array  # its position in the source
    holder: Array  # the drawn segment that covers that point
    passes: Array  # whether the edge flows on through the junction into another
    is_last: Array  # whether it is the edge's last end, in the direction of the run
    ends_run: Array  # whether it is also an end of the run
    tolerance: Array
    room: Array  # how far it may move


def _position(drawn: Curves, ends: _EdgeEnds, points: Array) -> tuple[Array, Array]:
    """Return the segment and the parameter nearest to each point, on the side of its edge."""
    nearby = np.stack([ends.holder, drawn.before[ends.holder], drawn.after[ends.holder]])
    # A neighbour that begins far from the point is only near it by passing it a second time.
    far = norm(drawn.cubics[::3, ends.holder] - points) > BESIDE * ends.tolerance
    nearby[1:] = np.where(far, ends.holder, nearby[1:])
    cubics, column = drawn.cubics[:, nearby], np.arange(len(points))
    t = nearest_parameter(cubics.reshape(4, -1), np.tile(points, 3)).reshape(3, -1)
    best = norm(point_at(cubics, t) - points).argmin(axis=0)
    segment, t = nearby[best, column], t[best, column]

    corner = drawn.turns() > KINK
    following = drawn.after[nearby]
    is_corner = np.stack([corner[nearby], corner[following] & (following != nearby)])
    away = norm(cubics[::3] - points) / np.where(is_corner & ~ends.passes, CORNER, NODE)
    node = away.reshape(6, -1).argmin(axis=0)
    snaps = away.reshape(6, -1)[node, column] <= ends.tolerance
    segment, t = np.where(snaps, nearby[node % 3, column], segment), np.where(snaps, node >= 3, t)

    onward = np.where(ends.is_last, drawn.before[segment], drawn.after[segment])
    steps_inward = (t == ~ends.is_last) & (onward != segment)
    segment, t = np.where(steps_inward, onward, segment), np.where(steps_inward, 1 - t, t)

    # A run may come back to where it began, and then its other end is just as near.
    strayed = np.abs(segment + t - ends.holder - ends.is_last)
    other_end = ends.ends_run & (strayed > drawn.counts[drawn.chain[segment]] / 2 + PAST_HALF)
    return np.where(other_end, ends.holder, segment), np.where(other_end, ends.is_last, t)


def _meet(drawn: Curves, ends: _EdgeEnds) -> tuple[Array, Array]:
    """Return the (2, edges) positions at which to cut the ends, and the points they then go to."""
    # One end leads each junction: of those that pass through it, the one with the longest segment.
    span = norm(drawn.cubics[3] - drawn.cubics[0])[ends.holder]
    order = np.lexsort((-span, ~ends.passes, ends.junction))
    leading_end = order[np.diff(ends.junction[order], prepend=-1) != 0]
    source, room = ends.point[leading_end], np.full(len(leading_end), np.inf)
    np.minimum.at(room, ends.junction, FURTHEST * ends.room)

    def within_room(points: Array) -> Array:
        share = room / (norm(points - source) + TINY)
        return np.where(share >= 1, points, source + (points - source) * np.minimum(share, 1))

    segment, t = _position(drawn, ends, ends.point)
    cubics = drawn.cubics[:, segment]
    normal = 1j * unit(point_at(cubics, t + NUDGE) - point_at(cubics, t - NUDGE))
    offset = dot(normal, point_at(cubics, t) - source[ends.junction])
    weight = np.where(ends.passes, PASSING, np.where(drawn.kinds[segment] == LINE, 1, STAYING))
    point = within_room(source + nearest_to_lines(ends.junction, normal, offset, weight, STAYING))

    again, slid = _position(drawn, ends, point[ends.junction])
    segment = np.where(ends.passes, again, segment)
    t = np.where(again == segment, slid, t)
    on_leading_edge = point_at(drawn.cubics[:, segment[leading_end]], t[leading_end])
    point = within_room(np.where(ends.passes[leading_end], on_leading_edge, point))
    return (segment + t).reshape(2, -1), point[ends.junction].reshape(2, -1)


def _as_one(one: Array, other: Array) -> tuple[Array, Array]:
    """Return a cubic with the ends and directions of each (4, m) pair, and how far it strays."""
    first, second = (polygon_lengths(cubic) + TINY for cubic in (one, other))
    share, t = first / (first + second), np.linspace(0, 1, 11)[1:-1, None]
    early, late = share + ROUNDOFF, 1 - share + ROUNDOFF
    on_other = point_at(other[:, None], (t - share) / late)
    points = np.where(t < share, point_at(one[:, None], t / early), on_other)
    arms = np.stack([(one[1] - one[0]) / early, (other[2] - other[3]) / late])
    cubics = np.stack([one[0], one[0] + arms[0], other[3] + arms[1], other[3]])
    for rounds_left in (2, 1, 0):
        t = nearest_parameter(np.tile(cubics, len(points)), points.ravel()).reshape(points.shape)
        at = point_at(cubics[:, None], t)
        if rounds_left:  # lengthen both handles alike, by least squares across the curve
            along = point_at(cubics[:, None], t + NUDGE) - at
            gain = cross(along, 3 * t * (1 - t) * ((1 - t) * arms[0] + t * arms[1]))
            more = (gain * cross(along, points - at)).sum(axis=0) / ((gain**2).sum(axis=0) + TINY)
            cubics[1:3] += arms * np.clip(more, -STRETCH, STRETCH)
    return cubics, norm(points - at).max(axis=0)


def _merged(curves: Curves, first: Array, tolerance: Array) -> tuple[Curves, Array]:
    """Make one curve of each of these segments and its next, where that hardly shows.

    Also returns the chains that changed. `tolerance` has a value for each chain.
    """
    first = first[curves.after[first] == first + 1]
    leave, arrive = curves.end_tangents()
    bend = np.abs(turn(leave, arrive))
    fair = (curves.kinds[first] != LINE) & (curves.kinds[first + 1] != LINE)
    fair &= (curves.turns()[first + 1] < KINK) & (bend[first] + bend[first + 1] < WIDEST)
    if not len(first := first[fair]):
        return curves, first
    new, stray = _as_one(curves.cubics[:, first], curves.cubics[:, first + 1])
    close = stray <= CHANGE * tolerance[curves.chain[first]]
    first, cubics, places = first[close], curves.cubics.copy(), curves.placed.copy()
    cubics[:, first], places[1, first] = new[:, close], places[1, first + 1]
    stays = np.bincount(first + 1, minlength=len(bend)) == 0
    return replace(curves, cubics=cubics, places=places).keep(stays), curves.chain[first]


def _ends(
    edges: Edges, runs: Curves, drawn: Curves, layout: Layout, tolerance: Array, room: Array
) -> _EdgeEnds:
    """Return the first ends of the edges, as their runs go, and then the last."""

    def as_in_runs(pair: Array) -> Array:
        return np.where(layout.backwards, pair[::-1], pair).ravel()

    last = layout.first + edges.curves.counts[layout.edge] - 1
    holder = holders(runs, drawn, np.append(layout.first, runs.after[last]))
    at_end = np.append(runs.before[layout.first] == layout.first, runs.after[last] == last)
    at_end &= ~np.tile(runs.closed[layout.run], 2)
    holder[at_end] = drawn.end_segments[:, layout.run].ravel()[at_end]
    junction, index = as_in_runs(edges.junctions[:, layout.edge]), np.arange(len(holder))
    # Where every run ends, the method has left all the ends together.
    movable = (junction >= 0) & np.isin(junction, junction[~at_end])
    # A junction stays put if its ends only nearly coincide, as that uses up a fine tolerance.
    points = as_in_runs(edges.curves.end_points[:, layout.edge])
    room = np.tile(room[layout.edge], 2)
    _, first, same = np.unique(junction, return_index=True, return_inverse=True)
    least = np.full(len(first), np.inf)
    np.minimum.at(least, same, room)
    scattered = norm(points - points[first[same]]) > ONE_POINT * least[same]
    movable &= ~np.isin(junction, junction[scattered])
    return _EdgeEnds(
        np.unique(np.where(movable, junction, -1 - index), return_inverse=True)[1],
        np.append(runs.cubics[0, layout.first], runs.cubics[3, last]),
        holder,
        as_in_runs(layout.passes),
        index >= len(last),
        at_end,
        np.tile(tolerance[layout.edge], 2),
        room * movable,
    )


def _cut_out(
    runs: Curves, drawn: Curves, layout: Layout, source: Curves, position: Array
) -> Curves:
    """Return the edges' parts of the drawn runs. Their places count from each edge's start."""
    # Both ends of an edge that is nearly its whole ring may have come to the same corner.
    meet = (position[1] - position[0]) % drawn.counts[layout.run] < NUDGE
    rest = runs.counts[layout.run] - source.counts
    lap = drawn.closed[layout.run] & ((rest == 0) | (meet & (rest < source.counts)))
    parts = stretches(numbered(drawn), layout.run, position, lap)
    run = layout.run[parts.chain]
    segment = np.minimum(parts.placed[0].astype(np.intp), drawn.starts[run + 1] - 1)
    count, size = source.counts[parts.chain], runs.counts[run]
    begin, spare = drawn.placed[0, segment] - layout.first[parts.chain], (size - count) / 2
    begin = np.where(runs.closed[run], (begin + spare) % size - spare, begin)
    begin = np.clip(begin, 0, count)
    (first, last), end = parts.end_segments, np.roll(begin, -1)
    begin[first], end[last] = 0, source.counts
    parts.kinds[first[parts.kinds[first] == ARC_PART]] = CURVE
    return replace(parts, places=np.stack([begin, end]))


def _without_stubs(parts: Curves, least: Array) -> Curves:
    """Drop the end segments that are no longer than `least`, which is (2, chains)."""
    for end in (0, 1):
        segment = parts.end_segments[end]
        size = norm(parts.cubics[1:, segment] - parts.cubics[0, segment]).max(axis=0)
        stubs = segment[(size <= least[end]) & (parts.counts > 1)]
        parts.placed[end, stubs + 1 - 2 * end] = parts.placed[end, stubs]
        parts = parts.keep(np.bincount(stubs, minlength=len(parts.kinds)) == 0)
    return parts


def _as_the_edges_go(parts: Curves, source: Curves, layout: Layout) -> Curves:
    """Turn the parts round where their edges run the other way, and give them places on those."""
    places, chain = parts.placed[:, parts.reversal(layout.backwards)], parts.chain
    places = np.where(layout.backwards[chain], source.counts[chain] - places[::-1], places)
    return replace(parts.reversed(layout.backwards), places=places + source.end_places[0, chain])


def cut_at_junctions(edges: Edges, given: Runs, drawn: Curves, tolerance: Array) -> Curves:
    """Return a chain for each edge, given one for each run."""
    layout, runs, result = given.layout, given.curves, edges.curves
    assert layout is not None
    # An edge without junctions is a run by itself.
    alone = (edges.junctions[:, layout.edge] < 0).all(axis=0)
    alone &= result.counts[layout.edge] == runs.counts[layout.run]
    if alone.any():
        edge, whole = layout.edge[alone], drawn.take(layout.run[alone])
        shift = (result.starts[edge] - layout.first[alone])[whole.chain]
        result = result.replaced(edge, replace(whole, places=whole.placed + shift))
    layout = Layout(*(column[..., ~alone] for column in layout))
    source, own = edges.curves.take(layout.edge), tolerance[layout.edge]

    # A small or thin shape is held more closely, and so are its junctions.
    room = np.full(len(tolerance), np.inf)
    chains = edges.cut.whole
    most = np.minimum(chains.sizes() / SMALL_SHAPE, ring_widths(chains, edges.filled) / 2)
    np.minimum.at(room, edges.twin, most[edges.cut.parent])
    ends = _ends(edges, runs, drawn, layout, tolerance, np.minimum(tolerance, room))
    position, points = _meet(drawn, ends)
    parts = _cut_out(runs, drawn, layout, source, position)
    moved = norm(points - parts.end_points) > UNMOVED * own
    least = BLUNT * own * (moved & ~ends.passes.reshape(2, -1))
    parts = _as_the_edges_go(_without_stubs(parts, least).with_ends_at(points), source, layout)
    moved, points = (np.where(layout.backwards, pair[::-1], pair) for pair in (moved, points))
    # Ends that lie close together may have swapped or merged, which gives the edge the rest of its
    # ring, or nothing. Such an edge goes back to its source.
    too_long = parts.lengths() > OVERLONG * (source.lengths() + 4 * own)
    too_small = SHRUNK * (parts.sizes() + np.minimum(2 * own, room[layout.edge])) < source.sizes()
    if len(lost := np.flatnonzero(too_long | too_small)):
        parts = parts.replaced(lost, source.take(lost).with_ends_at(points[:, lost]))
        moved[:, lost] = True
    for end in (0, 1):
        passing = np.flatnonzero(layout.passes[end] & (parts.counts > 1))
        parts, changed = _merged(parts, parts.end_segments[end, passing] - end, own)
        moved[end, changed] = True
    result = result.replaced(layout.edge, parts)
    suspect = np.zeros(len(result.kinds), bool)
    suspect[result.end_segments[:, layout.edge][moved]] = True
    return keep_promise(edges.curves, result, suspect, tolerance[result.chain])
