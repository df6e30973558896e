"""Which two sides each circle touches, and how far along them it may go."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...geometry import ragged
from ...geometry.curves import Cut
from ...geometry.ragged import Array
from .circles import Corners, largest_circles
from .nodes import UNSEEN, Nodes
from .sides import Sides
from .splice import Draft, Fillets

FULL = 1 - 1e-6  # of the radius that was asked for
# An arc that rolls further than so many of its radii is eating a thin limb, not rounding a corner.
REACH, CRAMPED_REACH = 8, 2  # with its full radius, and without
LEEWAY = 1.25  # on its old setback, to find its old radius between sides that changed a little
TRIES = 3  # a circle that gives way leaves room for its neighbours, which are then judged again


class Rolling(NamedTuple):
    slight: Array  # (nodes,) an arc may roll over it
    shared: Array  # (3, nodes) the state of each circle when none does


def _between(cut: Cut, sides: Sides, follows: Array, within: Array) -> Corners:
    """Return the corner that each marked side `follows`, passing over the sides `within` one."""
    seen = np.flatnonzero(~within)
    first = np.searchsorted(cut.parent[seen], np.arange(len(cut.whole) + 1))
    before = seen[ragged.neighbours(first, cut.whole.closed)[0]]
    return Corners.between(sides, np.stack([before, seen])[:, follows[seen]])


def find_fillets(draft: Draft, nodes: Nodes, now: Array, rolling: Rolling | None = None) -> Fillets:
    """Find the circles of the nodes marked `now`. Each is kept by the side that follows it."""
    slight, shared = rolling or (np.zeros_like(now), np.full((3, len(now)), np.inf))
    cut = draft.curves.cut(draft.at(now | ((nodes.wanted | nodes.kept) & ~slight)))
    pivots = draft.at(slight & (nodes.gap == 0)) * nodes.radius[draft.node]
    sides = Sides(cut.pieces, pivots[cut.order])
    first = cut.order[cut.pieces.starts[:-1]]
    node, follows = draft.node[first], draft.at(now)[first]
    corner, radius, within = nodes.corner[node], nodes.radius[node], follows & nodes.inside[node]
    modest = np.stack([LEEWAY * shared[:2, node].max(axis=0), shared[2, node]])
    most = np.stack([np.maximum(REACH * radius, modest[0]), radius])
    state, busy = np.zeros((3, len(node))), follows
    for tries_left in reversed(range(TRIES)):
        corners = _between(cut, sides, busy, within)
        state[:, corners.pair[1]] = largest_circles(corners, *most[:, corners.pair[1]])
        setback, cramped = state[:2].max(axis=0), state[2] < FULL * radius
        # An edge counts after all beside a small circle, or as the blunt end of a thin limb.
        counts = (nodes.gap[node] > UNSEEN * state[2]) | (cramped & (setback > REACH * state[2]))
        shows = within & np.isin(corner, node[counts & follows & ~within])
        reach = np.where(cramped, CRAMPED_REACH, REACH) * state[2]
        too_far = setback > np.maximum(reach, modest[0]) / FULL
        if not (tries_left and (shows | too_far).any()):
            break
        within, most = within & ~shows, np.where(too_far, modest, most)
        busy = follows & np.isin(cut.parent, cut.parent[shows | too_far])
    found = state[2] > 0
    swallowed = np.flatnonzero(within & np.isin(corner, node[found]))
    corners = _between(cut, sides, found, within)
    return Fillets(cut, corners, state[:, found], node[found], swallowed)
