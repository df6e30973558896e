"""A junction gives a passing curve one more node, which often makes the next one needless."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...geometry.cubics import nearest_parameter, point_at
from ...geometry.curves import KINK, LINE, Curves
from ...geometry.plane import TINY, cross, norm, turn
from ...geometry.ragged import Array

WIDEST = np.radians(105)  # one cubic is a true arc to 0.07% of the radius
CHANGE = 0.15  # tolerances


def _as_one(one: Array, other: Array) -> tuple[Array, Array]:
    """Return a cubic with the ends and directions of each (4, m) pair, and how far it strays."""
    first, second = (norm(np.diff(cubic, axis=0)).sum(axis=0) + TINY for cubic in (one, other))
    share = first / (first + second)
    t = np.linspace(0, 1, 11)[1:-1, None]
    points = np.where(
        t < share, point_at(one[:, None], t / (share + 1e-9)),
        point_at(other[:, None], (t - share) / (1 - share + 1e-9)),
    )  # fmt: skip
    arms = np.stack(
        [(one[1] - one[0]) / (share + 1e-9), (other[2] - other[3]) / (1 - share + 1e-9)]
    )
    cubics = np.stack([one[0], one[0] + arms[0], other[3] + arms[1], other[3]])
    for rounds_left in (2, 1, 0):
        t = nearest_parameter(np.tile(cubics, len(points)), points.ravel()).reshape(points.shape)
        at = point_at(cubics[:, None], t)
        if rounds_left:  # lengthen both handles alike, by least squares across the curve
            along = point_at(cubics[:, None], t + 1e-3) - at
            gain = cross(along, 3 * t * (1 - t) * ((1 - t) * arms[0] + t * arms[1]))
            more = (gain * cross(along, points - at)).sum(axis=0) / ((gain**2).sum(axis=0) + TINY)
            cubics[1:3] += arms * np.clip(more, -0.2, 0.2)
    return cubics, norm(points - at).max(axis=0)


def merged(curves: Curves, first: Array, tolerance: Array) -> tuple[Curves, Array]:
    """Make one curve of each of these segments and its next, where that hardly shows.

    Also return the chains that changed. `tolerance` is for chains.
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
