"""The arcs of circles that were found, put in place of what they cut off."""

from typing import NamedTuple

import numpy as np

from ...geometry import ragged
from ...geometry.curves import Curves, Cut
from ...geometry.ragged import Array
from .circles import Corners
from .shapes import circular

SLIVER_PX, SLIVER_SHARE = 2e-3, 1e-3  # a rest of a side under both of these goes to the arc
NONE = -1


class Draft(NamedTuple):
    """Curves with some of their corners rounded. Nodes have the numbers that they had at first."""

    curves: Curves
    node: Array  # (segments,) the node at which each starts, or NONE for a new one
    arc: Array  # (segments,) the node that each rounds, or NONE

    def at(self, marks: Array) -> Array:
        """Mark the segments that start at a marked node."""
        return marks[self.node] & (self.node != NONE)


class Fillets(NamedTuple):
    cut: Cut  # a draft's curves, as sides
    corners: Corners
    state: Array  # of each corner's circle
    node: Array  # (corners,)
    swallowed: Array  # the sides that lie within a corner


def _arcs(corners: Corners, state: Array) -> Curves:
    before, after = corners.spots(state)
    start, sweep = corners.point + before.offset, corners.sweeps(before, after)
    arcs = circular(start, before.direction, corners.hand, state[2], sweep)
    # The first half of an arc stands for what it took of the side before, the second for the rest.
    share, arc, sides = arcs.placed, arcs.chain, corners.sides
    late = np.stack([share[0] >= 0.5, share[1] > 0.5])
    side, taken = np.where(late, *corners.pair[::-1, arc]), np.abs(2 * share - 1)
    distance = np.where(late, taken * state[1, arc], sides.lengths[side] - taken * state[0, arc])
    arcs.placed[:] = sides.places(side, distance)
    return arcs


def _weld(result: Curves, is_arc: Array, source: Curves) -> None:
    """Take the arcs' ends, with their handles, to their neighbours and to the open ends."""
    cubics, (before, after) = result.cubics, ragged.neighbours(result.starts, result.closed)
    open_ = ~result.closed
    first, last = result.starts[:-1][open_], result.starts[1:][open_] - 1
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


def spliced(draft: Draft, fillets: Fillets) -> Draft:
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
    _weld(result, segments >= len(rests.kinds), curves)

    starts = np.where(same_start, draft.node[cut.order[old]], NONE)
    starts = np.append(starts, np.full(len(arcs.kinds), NONE))[segments]
    # An arc that takes a whole side starts at the node where that did.
    opens = (np.diff(side, prepend=-1) != 0) & (head[side] == 0)
    starts[opens] = draft.node[cut.order[cut.pieces.starts[side[opens]]]]
    rounds = np.append(draft.arc[cut.order[old]], node[arcs.chain])[segments]
    order = result.rotation(result.cubics[0] == curves.first_points[result.chain])
    return Draft(result.pick(order, result.starts, result.closed), starts[order], rounds[order])
