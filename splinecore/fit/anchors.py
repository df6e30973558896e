"""Nodes that have to stay, such as the start of a ring that carries text."""

import numpy as np

from ..geometry.cubics import INSIDE, nearest_parameter
from ..geometry.curves import LINE, Curves
from ..geometry.features import Features
from ..geometry.places import holders, with_nodes
from ..geometry.plane import norm
from ..geometry.ragged import Array
from .promise import keep_promise, moved

BESIDE = 2.0  # tolerances: a node this near to an anchor moves there, and no new node is added
MOST_ROUNDS = 8  # each round adds at most one anchor to a segment


def _anchored_once(
    source: Curves, result: Curves, anchors: Array, kept: Array, tolerance: Array
) -> Curves:
    segment, first = np.unique(holders(source, result, anchors), return_index=True)
    anchors = anchors[first]
    point, own = source.cubics[0, anchors], tolerance[result.chain[segment]]
    after, round_ = result.after, Features(result).circles
    # The ends of an open chain stay, and so does a node that is an anchor already.
    fixed = np.isin(result.cubics[0], kept)
    fixed[result.open_ends[0]] = True
    away = norm(result.cubics[::3, segment] - point)
    away[0, fixed[segment]] = np.inf
    away[1, fixed[after[segment]] | (after[segment] == segment)] = np.inf
    node = np.where(away[0] <= away[1], segment, after[segment])
    splits = away.min(axis=0) > BESIDE * own
    node += np.searchsorted(segment[splits], node)
    if splits.any():
        t = nearest_parameter(result.cubics[:, segment[splits]], point[splits])
        result, node[splits] = with_nodes(result, segment[splits], np.clip(t, INSIDE, 1 - INSIDE))
    node, first = np.unique(node, return_index=True)
    anchors, point = anchors[first], point[first]

    # A line stays straight, because both of its ends move with the new node.
    after = result.after
    shift, before = np.zeros(len(after), complex), result.before
    inner = node[splits[first] & (result.kinds[node] == LINE) & result.closed[result.chain[node]]]
    shift[node] = point - result.cubics[0, node]
    for side in (before, after):
        shift[side[inner]] = np.where(np.isin(side[inner], node), shift[side[inner]], shift[inner])
    # A circle stays round, because all of its nodes move together.
    chain = result.chain[node]
    whole = node[(round_ & (np.bincount(chain, minlength=len(result)) == 1))[chain]]
    circles = result.chain[whole]
    shift[result.segments_of(circles)] = np.repeat(shift[whole], result.counts[circles])
    moves = norm(shift) > 0
    result = moved(result, np.flatnonzero(moves), shift[moves])
    result.cubics[0, node] = result.cubics[3, before[node]] = point
    places = result.placed
    places[0, node] = anchors
    places[1, before[node]] = np.where(
        anchors == source.starts[chain], source.starts[chain + 1], anchors
    )
    moves |= moves[after]
    return keep_promise(
        source, result, moves | moves[after] | moves[before], tolerance[result.chain]
    )


def anchored(source: Curves, result: Curves, anchors: Array, tolerance: Array) -> Curves:
    """Give the result a node at the start of each of these segments of the numbered source."""
    points = source.cubics[0, anchors]
    for _ in range(MOST_ROUNDS):
        holder = holders(source, result, anchors)
        missing = (result.cubics[::3, holder] != points).all(axis=0)
        if not missing.any():
            break
        result = _anchored_once(source, result, anchors[missing], points, tolerance)
    return result
