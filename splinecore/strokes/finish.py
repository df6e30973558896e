"""Caps and joins, chosen by their distance from the outline."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..geometry.curves import Curves
from ..geometry.plane import cross, norm, unit
from ..geometry.ragged import Array
from .room import Room

CAPS, JOINS = ("round", "butt"), ("round", "miter", "bevel")
CORNER = 0.5  # radians: at a slighter turn all joins look alike
RIMS = np.exp([0.8j, -0.8j]), np.array([1 + 1j, 1 - 1j, 0.3 + 1j, 0.3 - 1j])  # of each cap
FLAT = 0.1  # radii: the most that a bevel's face is uneven
FITTING, HABIT = 0.25, 0.15  # radii: the most misfit that tells, and what a pen's habit outweighs


def _chosen(misfit: Array, chain: Array, pen: Array, room: Room) -> Array:
    """Return each chain's kind, from (kinds, places) misfits. A pencil's is always round."""
    tells = (misfit.min(axis=0) < FITTING) & ~room.by_hand[pen[chain]]
    own = np.array([np.bincount(chain[tells], row[tells].clip(0, 0.5), len(pen)) for row in misfit])
    usual = np.array([np.bincount(pen, row)[pen] for row in own]).argmin(axis=0)
    return (own - HABIT * (np.arange(len(own))[:, None] == usual)).argmin(axis=0)


def unbevelled(curves: Curves, pen: Array, room: Room) -> Curves:
    """A bevel, moved inward, is a short way across its corner. Give the corner back."""
    cubics, own = curves.cubics.copy(), pen[curves.chain]
    is_long = norm(cubics[3] - cubics[0]) > 1.5 * room.pens.radius[own]
    a, b = np.flatnonzero(is_long)[:-1], np.flatnonzero(is_long)[1:]
    (leave, arrive), radius = unit(np.array(curves.end_tangents())), room.pens.radius[own[a]]
    into, out, gap = arrive[a], leave[b], cubics[0, b] - cubics[3, a]
    corner = cubics[3, a] + into * cross(gap, out) / ((sine := cross(into, out)) + 1e-9)
    face = corner - 1j * np.sign(sine) * radius * (into + (out - into) * [[0.1], [0.5], [0.9]])
    found = (
        (curves.chain[a] == curves.chain[b]) & (np.abs(sine) > CORNER) & (norm(gap) < 2 * radius)
    )
    depth = room.depth(face, own[a])
    found &= (np.ptp(depth, axis=0) < FLAT) & (np.abs(depth[1]) < FITTING + FLAT)
    # Redrawing may have taken the short way for blur, and restored only a part of the corner.
    corner += unit(into - out) * radius * depth[1] * (norm(gap) == 0) * (depth[0] > FLAT / 2)
    cubics[3, a[found]] = cubics[0, b[found]] = corner[found]
    gone = np.hstack([False, found, False])[np.cumsum(is_long)] & ~is_long
    return replace(curves, cubics=cubics).straightened().keep(~gone)


def joins_of(curves: Curves, pen: Array, room: Room) -> Array:
    corner, (leave, arrive) = np.flatnonzero(curves.turns() > CORNER), curves.end_tangents()
    out, into, own = unit(leave[corner]), unit(arrive[curves.before[corner]]), curves.chain[corner]
    cosine, outward = np.maximum(norm(out + into) / 2, 0.1), unit(into - out)
    tips = outward * room.pens.radius[pen[own]] * cosine ** np.array([[0], [-1], [1]])
    return _chosen(np.abs(room.depth(curves.cubics[0, corner] + tips, pen[own])), own, pen, room)


def with_caps(curves: Curves, pen: Array, way: Array, room: Room) -> tuple[Curves, Array]:
    """`way` has the (2, chains) directions of the free ends. A flat one reaches to the outline."""
    point, chain = curves.end_points.ravel(), np.tile(np.arange(len(pen)), 2)
    way, own = way.ravel() * room.pens.radius[pen[chain]], pen[chain]
    ahead = room.depth(point + way / 2, own).clip(0) + 0.5
    rims = (point + way * (ahead - 1 + rim[:, None]) for rim in RIMS)
    misfit = [np.abs(room.depth(rim, own)).mean(axis=0) for rim in rims]
    cap = _chosen(np.where(way != 0, misfit, 1), chain, pen, room)
    return curves.with_ends_at((point + way * ahead * cap[chain]).reshape(2, -1)), cap
