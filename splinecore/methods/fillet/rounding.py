"""Each corner becomes a circular arc, tangent to both its sides. The rest does not move.

Corners share the side between them. But a sharp corner that is short of room does not share with
slight ones: those are rounded first, and its arc then rolls on over theirs.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...geometry import ragged
from ...geometry.arcs import arc_chains
from ...geometry.cubics import straight
from ...geometry.curves import LINE, Curves, Cut
from ...geometry.plane import cross, left_of, norm, rotated, unit
from ...geometry.ragged import Array
from ...options import Settings
from ..outlines import Outlines
from .nodes import REACH, UNSEEN, FilletNodes, read_nodes, slight_beside
from .rolling import Corners, Sides, largest_circles, place_between

QUARTER_ERROR = 2.73e-4  # one cubic's error on a quarter circle, in radii; it goes as sweep⁶
ACCURACY = 0.03  # px of error in an arc, which one cubic per quarter meets up to a radius of 110
MOST_CUBICS = 16  # the most cubics in a quarter turn
OVER = 1e-3  # cubics: a count that is only this far over a whole number is rounded down

SLIVER_PX, SLIVER_SHARE = 2e-3, 1e-3  # a side's remainder under both limits joins the arc
NONE = -1

FULL = 1 - 1e-6  # a circle with this share of the requested radius counts as full size
CRAMPED_REACH = 2  # radii: the longest setback of an arc that cannot have its full radius
PARALLEL = 2 * np.arctan(REACH)  # radians: an arc with a larger sweep has nearly parallel sides
LEEWAY = 1.25  # the factor on an earlier setback, so that its radius fits slightly changed sides
TRIES = 3  # rounds of sizing, since a circle that gives way leaves room for its neighbours

NODES_AT_ONCE = 1 << 15  # nodes per block, which bounds the memory
LEAST_SIZE = 0.5  # a run that rounding shrinks below this share of its size is a needle
MODEST_SETBACK = 1 / 6  # the longest setback in a needle, as a share of its size
HAIRLINE = 1 / 50  # a needle that would shrink below this share of its size is not rounded


def _circular(start: Array, leave: Array, hand: Array, radius: Array, sweep: Array) -> Curves:
    """Return a chain for each arc. Its places are shares of the arc, from 0 to 1."""
    per_quarter = np.clip((radius * (QUARTER_ERROR / ACCURACY)) ** (1 / 6), 1, MOST_CUBICS)
    counts = np.maximum(np.ceil(sweep / (np.pi / 2) * per_quarter - OVER), 1).astype(np.intp)
    return arc_chains(start, leave * radius, left_of(leave) * (hand * radius), sweep, counts)


def _chamfers(arcs: Curves, _: Array) -> Curves:
    lines = straight(arcs.first_points, arcs.last_points)
    return Curves.of(lines, np.ones(len(arcs), np.intp), arcs.closed, LINE, arcs.end_places)


def _inverse_arcs(arcs: Curves, corner: Array) -> Curves:
    """Return concave arcs between the same ends, centred as near to the corner as they can be.

    The centre is not always the corner: beside a curved side, the ends are unequally far from it.
    """
    start, chord = arcs.first_points, arcs.last_points - arcs.first_points
    bulge = np.where(cross(chord, arcs.cubics[1, arcs.starts[:-1]] - start) < 0, -1.0, 1.0)
    height = np.maximum(bulge * cross(unit(chord), corner - start), 0)
    half = np.arctan2(norm(chord) / 2, height)
    leave, radius = rotated(unit(chord), -bulge * half), np.hypot(norm(chord) / 2, height)
    result = _circular(start, leave, bulge, radius, 2 * half)
    result.cubics[3, result.starts[1:] - 1] = arcs.last_points
    result.placed[:] = place_between(arcs.end_places[:, result.chain], result.placed)
    return result


SHAPES = {"chamfer": _chamfers, "inverse": _inverse_arcs}


def _reshaped(curves: Curves, arc: Array, points: Array, shape: str) -> Curves:
    """Put a shape in place of each arc. `arc` is each segment's corner among `points`, or -1."""
    if shape not in SHAPES or (arc < 0).all():
        return curves
    cut = curves.cut(arc != arc[curves.before])
    corner = arc[cut.order[cut.pieces.starts[:-1]]]
    arcs = np.flatnonzero(corner >= 0)
    shapes = SHAPES[shape](cut.pieces.take(arcs), points[corner[arcs]])
    return cut.mend(cut.pieces.replaced(arcs, shapes))


class Draft(NamedTuple):
    """Curves with some of their corners rounded. Nodes keep their original numbers."""

    curves: Curves
    node: Array  # (segments,) the node at which each starts, or NONE for a new one
    arc: Array  # (segments,) the node that each rounds, or NONE

    def at(self, marks: Array) -> Array:
        """Mark the segments that start at a marked node."""
        return marks[self.node] & (self.node != NONE)


class Fillets(NamedTuple):
    cut: Cut  # the draft's curves, cut into sides
    corners: Corners
    state: Array  # (3, corners) each circle's two setbacks and radius
    node: Array  # (corners,) the node that each circle rounds
    swallowed: Array  # the sides that lie within a corner


def _arcs(corners: Corners, state: Array) -> Curves:
    before, after = corners.spots(state)
    start, sweep = corners.point + before.offset, corners.sweeps(before, after)
    arcs = _circular(start, before.direction, corners.hand, state[2], sweep)
    # Each half of an arc takes its places from the part of the side that it replaces.
    share, arc, sides = arcs.placed, arcs.chain, corners.sides
    late = np.stack([share[0] >= 0.5, share[1] > 0.5])
    side, taken = np.where(late, *corners.pair[::-1, arc]), np.abs(2 * share - 1)
    distance = np.where(late, taken * state[1, arc], sides.lengths[side] - taken * state[0, arc])
    arcs.placed[:] = sides.places(side, distance)
    return arcs


def _close_gaps(result: Curves, is_arc: Array, source: Curves) -> None:
    """Move the arcs' ends, with their handles, onto their neighbours and the open ends."""
    cubics, (before, after) = result.cubics, ragged.neighbours(result.starts, result.closed)
    open_ = ~result.closed
    first, last = result.open_ends
    start = np.where(is_arc & ~is_arc[before], cubics[3, before], cubics[0])
    start[first] = source.first_points[open_]
    end = start[after]
    end[last] = source.last_points[open_]
    cubics[1:3] += np.stack([start, end]) - cubics[::3]
    cubics[::3] = start, end
    places = result.placed
    places[0] = np.where(is_arc & ~is_arc[before], places[1, before], places[0])
    places[1] = np.where(is_arc, places[0, after], places[1])
    places[0, first], places[1, last] = source.end_places[:, open_]


def _spliced(draft: Draft, fillets: Fillets) -> Draft:
    (cut, corners, state, node, swallowed), curves = fillets, draft.curves
    sides, arcs = corners.sides, _arcs(corners, state)
    head, tail = np.zeros((2, len(cut.pieces)))
    tail[corners.pair[0]], head[corners.pair[1]] = state[:2]
    head[swallowed] = 2 * sides.lengths[swallowed]
    slivers = np.minimum(SLIVER_PX, SLIVER_SHARE * (head + tail))
    rests, old, same_start = sides.trimmed(head, tail, slivers)
    # Each arc follows the side before it, so a ring that started in a corner starts on a side.
    both = Curves.concatenate([rests, arcs])
    side = np.append(np.arange(len(rests)), corners.pair[0])
    segments = both.segments_of(np.argsort(side, kind="stable"))
    side = side[both.chain[segments]]
    counts = np.bincount(cut.parent[side], minlength=len(curves))
    result = both.pick(segments, ragged.offsets(counts), curves.closed)
    arc = arcs.chain
    del both, rests, arcs  # with a million corners, this memory is needed
    _close_gaps(result, segments >= len(old), curves)

    starts = np.where(same_start, draft.node[cut.order[old]], NONE)
    starts = np.append(starts, np.full(len(arc), NONE))[segments]
    # An arc that uses up a whole side starts at that side's first node.
    opens = (np.diff(side, prepend=-1) != 0) & (head[side] == 0)
    starts[opens] = draft.node[cut.order[cut.pieces.starts[side[opens]]]]
    rounds = np.append(draft.arc[cut.order[old]], node[arc])[segments]
    order = result.rotation(result.cubics[0] == curves.first_points[result.chain])
    return Draft(result.pick(order, result.starts, result.closed), starts[order], rounds[order])


class Rolling(NamedTuple):
    slight: Array  # (nodes,) marks those that an arc may roll over
    shared: Array  # (3, nodes) each circle's state when no arc rolls over a node


def _between(cut: Cut, sides: Sides, follows: Array, within: Array) -> Corners:
    """Return the corner before each side marked in `follows`, skipping sides `within` a corner."""
    seen = np.flatnonzero(~within)
    first = np.searchsorted(cut.parent[seen], np.arange(len(cut.whole) + 1))
    before = seen[ragged.neighbours(first, cut.whole.closed)[0]]
    return Corners.between(sides, np.stack([before, seen])[:, follows[seen]])


def _fair_setbacks(corners: Corners, state: Array, turn: Array) -> Array:
    """Return a setback limit for each circle that has rolled on between nearly parallel sides.

    Such a circle gains little radius, and eats a limb. A needle may keep what its angle needs.
    """
    own, parallel = state[:, corners.pair[1]], np.zeros(len(turn), bool)
    parallel[corners.pair[1]] = corners.sweeps(*corners.spots(own)) > PARALLEL
    needed = np.maximum(np.tan(np.minimum(turn, np.pi) / 2), 1) * state[2]
    eats = parallel & (state[:2].max(axis=0) > CRAMPED_REACH * needed / FULL)
    return np.where(eats, np.maximum(CRAMPED_REACH * state[2], needed), np.inf)


def _find_fillets(
    draft: Draft, nodes: FilletNodes, now: Array, rolling: Rolling | None = None
) -> Fillets:
    """Find which two sides the circles of the nodes marked `now` touch, and how far they go.

    The arrays in here are indexed by the side that follows each circle.
    """
    slight, shared = rolling or (np.zeros_like(now), np.full((3, len(now)), np.inf))
    cut = draft.curves.cut(draft.at(now | ((nodes.wanted | nodes.kept) & ~slight)))
    pivots = draft.at(slight & (nodes.gap == 0)) * nodes.radius[draft.node]
    sides = Sides(cut.pieces, pivots[cut.order])
    first = cut.order[cut.pieces.starts[:-1]]
    node, follows = draft.node[first], draft.at(now)[first]
    corner, radius, within = nodes.corner[node], nodes.radius[node], follows & nodes.inside[node]
    modest = np.stack([LEEWAY * shared[:2, node].max(axis=0), shared[2, node]])
    most = np.stack([np.minimum(np.maximum(REACH * radius, modest[0]), nodes.reach[node]), radius])
    state, busy, curbed = np.zeros((3, len(node))), follows, np.full(len(node), bool(rolling))
    for tries_left in reversed(range(TRIES)):
        corners = _between(cut, sides, busy, within)
        state[:, corners.pair[1]] = largest_circles(corners, *most[:, corners.pair[1]])
        setback, cramped = state[:2].max(axis=0), state[2] < FULL * radius
        # An unseen edge does show beside a small circle, or as the blunt end of a thin limb.
        counts = (nodes.gap[node] > UNSEEN * state[2]) | (cramped & (setback > REACH * state[2]))
        shows = within & np.isin(corner, node[counts & follows & ~within])
        reach = np.where(cramped, CRAMPED_REACH, REACH) * state[2]
        too_far = setback > np.maximum(reach, modest[0]) / FULL
        fair = _fair_setbacks(corners, state, nodes.turn[node])
        eats = (fair < np.inf) & ~curbed
        if not (tries_left and (shows | too_far | eats).any()):
            break
        within, most = within & ~shows, np.where(too_far, modest, most)
        most[0, eats], curbed = fair[eats], curbed | eats
        busy = follows & np.isin(cut.parent, cut.parent[shows | too_far | eats])
    found = state[2] > 0
    swallowed = np.flatnonzero(within & np.isin(corner, node[found]))
    corners = _between(cut, sides, found, within)
    return Fillets(cut, corners, state[:, found], node[found], swallowed)


def _rounded(source: Curves, nodes: FilletNodes, now: Array) -> Draft:
    """Round the nodes marked `now`. The recursion is shallow, as each level halves the turns."""
    every = np.arange(len(now))
    draft = Draft(source, every, np.full_like(every, NONE))
    if not now.any():
        return draft
    fillets = _find_fillets(draft, nodes, now)
    shared = np.zeros((3, len(now)))
    shared[:, fillets.node] = fillets.state
    cramped = now & (nodes.corner == every) & (shared[2] < FULL * nodes.radius)
    if cramped.any() and (slight := slight_beside(source, nodes, cramped)).any():
        draft = _rounded(source, nodes, now & slight)
        fillets = _find_fillets(draft, nodes, now & ~slight, Rolling(slight, shared))
    return _spliced(draft, fillets) if len(fillets.node) else draft


def _rounded_block(curves: Curves, settings: Settings, picked: Array | None) -> Curves:
    if picked is not None:
        picked = picked[curves.placed[0].astype(np.intp)]
    nodes = read_nodes(curves, settings, picked)
    draft, sizes = _rounded(curves, nodes, nodes.wanted), curves.sizes()
    left = draft.curves.sizes() / sizes
    if (left < LEAST_SIZE).any():
        reach = np.where(left < LEAST_SIZE, MODEST_SETBACK * sizes, np.inf)[curves.chain]
        wanted = nodes.wanted & (left > HAIRLINE)[curves.chain]
        draft = _rounded(curves, nodes._replace(reach=np.minimum(reach, nodes.reach)), wanted)
    return _reshaped(draft.curves, draft.arc, curves.cubics[0], settings.corner_shape)


def fillet(runs: Outlines, settings: Settings, picked: Array | None = None) -> Curves:
    """Round the corners. `picked` marks the only nodes to round, by their source segments."""
    curves, chains = runs.curves, np.arange(len(runs.curves))
    blocks = (curves.take(chains[some]) for some in ragged.slices(curves.counts, NODES_AT_ONCE))
    return Curves.concatenate([_rounded_block(block, settings, picked) for block in blocks])
