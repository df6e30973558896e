"""Circles, which have every symmetry in four cubics, wherever their nodes are."""

from __future__ import annotations

import numpy as np

from ..geometry import ragged
from ..geometry.circles import heading, left_of
from ..geometry.curves import CURVE, Curves
from ..geometry.features import Features
from ..geometry.laps import Laps
from ..geometry.plane import cross, norm
from ..geometry.ragged import Array

_QUARTER = 4 / 3 * (2**0.5 - 1)  # the length of a handle, in radii


def are_circles(result: Curves) -> Array:
    """Mark the rings of four equal quarters."""
    found = result.closed & (result.counts == 4)
    if found.any():
        seen = Features(result.take(np.flatnonzero(found)))
        odd = (seen.arc_curvature == 0) | seen.kinked
        odd |= np.abs(seen.length - seen.length[seen.before]) > 1e-4 * seen.length
        found[found] = ragged.count_true(odd, seen.curves.starts) == 0
    return found


def centres_and_radii(circles: Curves) -> tuple[Array, Array]:
    nodes = circles.cubics[0].reshape(-1, 4)
    return (nodes[:, 0] + nodes[:, 2]) / 2, norm(nodes[:, 0] - nodes[:, 2]) / 2


def draw_circles(laps: Laps, chains: Array, centre: Array, radius: Array, axis: Array) -> Curves:
    """Return circles that run the way that these chains do, with a node at the angle `axis`."""
    way = np.sign(laps.sums(cross(laps.points - laps.middle[laps.chain], laps.edges))[chains])
    first = np.round(heading(axis), 14) * radius
    arms = np.array([first, left_of(first) * way, -first, -left_of(first) * way]).T
    arm, next_arm = arms.ravel(), np.roll(arms, -1, axis=1).ravel()
    cubics = np.repeat(centre, 4) + np.array(
        [arm, arm + _QUARTER * next_arm, next_arm + _QUARTER * arm, next_arm]
    )
    begin = laps.nearest(chains, centre + first, 0 * radius, 1 + 0 * radius)
    places = (np.repeat(begin, 4) + (np.arange(len(arm)) % 4 + np.array([[0], [1]])) / 4) % 1
    return Curves.of(cubics, np.full(len(chains), 4), laps.closed[chains], CURVE, places)
