"""The ends and corners of the redrawn strokes, chosen by their distance from the outline."""

from __future__ import annotations

import numpy as np

from ..geometry.curves import Curves
from ..geometry.plane import norm, unit
from ..geometry.ragged import Array
from .room import Room

CAPS, JOINS = ("round", "butt"), ("round", "miter", "bevel")
CORNER = 0.5  # radians: at a slighter turn all joins look alike
RIMS = np.exp([0.8j, -0.8j]), np.array([1 + 1j, 1 - 1j, 0.3 + 1j, 0.3 - 1j])  # of each cap


def _chosen(misfit: Array, chain: Array, pen: Array) -> Array:
    """Return each chain's kind, from (kinds, places) misfits. In doubt it follows its pen."""
    shows = misfit.min(axis=0) < 0.25
    own = np.array([np.bincount(chain[shows], row[shows].clip(0, 0.5), len(pen)) for row in misfit])
    usual = np.array([np.bincount(pen, row)[pen] for row in own]).argmin(axis=0)
    return (own - 0.15 * (np.arange(len(own))[:, None] == usual)).argmin(axis=0)


def joins_of(curves: Curves, pen: Array, room: Room) -> Array:
    corner, (leave, arrive) = np.flatnonzero(curves.turns() > CORNER), curves.end_tangents()
    out, into, own = unit(leave[corner]), unit(arrive[curves.before[corner]]), curves.chain[corner]
    cosine, outward = np.maximum(norm(out + into) / 2, 0.1), unit(into - out)
    tips = outward * room.pens.radius[pen[own]] * cosine ** np.array([[0], [-1], [1]])
    return _chosen(np.abs(room.depth(curves.cubics[0, corner] + tips, pen[own])), own, pen)


def with_caps(curves: Curves, pen: Array, room: Room) -> tuple[Curves, Array]:
    """A flat end reaches to the outline. So a square cap comes back as a butt on a longer line."""
    point, chain = curves.end_points.T.ravel(), np.arange(len(pen)).repeat(2)
    is_open = ~curves.closed[chain] & (curves.sizes() > 0)[chain]
    met = room.meetings(curves, pen, point[None], is_open[None]).T.ravel()
    way = (unit(curves.end_directions()).T * [-1, 1]).ravel() * room.pens.radius[own := pen[chain]]
    ahead = np.minimum(room.depth(point + way / 2, own) + 0.5, 1.5)
    off = [
        np.abs(room.depth(point + way * (ahead - 1 + rim[:, None]), own)).max(axis=0)
        for rim in RIMS
    ]
    is_free = is_open & (ahead < 1.4) & (met == point)
    cap = _chosen(np.where(is_free, off, 1), chain, pen) * (curves.sizes() > 0)
    return curves.with_ends_at((met + way * ahead * is_free * cap[chain]).reshape(-1, 2).T), cap
