"""The ends and corners of the redrawn strokes, chosen by their distance from the outline."""

from __future__ import annotations

import numpy as np

from ..geometry import ragged
from ..geometry.curves import Curves
from ..geometry.plane import along_edges, cross, dot, left_of, norm, unit
from ..geometry.polylines import Polyline
from ..geometry.ragged import Array
from .bridges import Room
from .nearest import nearest

CAPS, JOINS = ("round", "butt"), ("round", "miter", "bevel")
CORNER = 0.5  # radians: at a slighter turn all joins look alike


def _chosen(misfit: Array, chain: Array, pen: Array) -> Array:
    """Return each chain's kind, from (kinds, places) misfits. One that shows none follows its pen."""
    shows = misfit.min(axis=0) < 0.25
    own = np.array([np.bincount(chain[shows], row[shows].clip(0, 0.5), len(pen)) for row in misfit])
    usual = np.array([np.bincount(pen, row)[pen] for row in own]).argmin(axis=0)
    return (own - 0.15 * (np.arange(len(own))[:, None] == usual)).argmin(axis=0)


def joins_of(curves: Curves, pen: Array, room: Room) -> Array:
    corner = np.flatnonzero(curves.turns() > CORNER)
    leave, arrive = curves.end_tangents()
    out, into, chain = (
        unit(leave[corner]),
        unit(arrive[curves.before[corner]]),
        curves.chain[corner],
    )
    radius, cosine = room.pens.radius[pen[chain]], np.maximum(norm(out + into) / 2, 0.1)
    tips = curves.cubics[0, corner] + unit(into - out) * radius * np.array(
        [cosine**0, 1 / cosine, cosine]
    )
    return _chosen(np.abs(room.distance(tips, pen[chain])) / radius, chain, pen)


def with_caps(curves: Curves, pen: Array, room: Room) -> tuple[Curves, Array]:
    """A flat end reaches to the outline. So a square cap comes back as a butt on a longer line."""
    point, way = curves.end_points.ravel(), (unit(curves.end_directions()) * [[-1], [1]]).ravel()
    chain = np.tile(np.arange(len(pen)), 2)
    radius = room.pens.radius[pen[chain]]
    reach = radius * way * ~curves.closed[chain]
    ahead = room.distance(point[None] + reach / 2, pen[chain])[0] / radius + 0.5
    tip = point + reach * np.minimum(ahead, 1.5)
    off = [
        np.abs(room.distance(tip - reach + reach * np.array(probes)[:, None], pen[chain])).max(
            axis=0
        )
        for probes in (np.exp([0.8j, -0.8j]), [1 + 1j, 1 - 1j, 0.3 + 1j, 0.3 - 1j])
    ]
    is_free = (ahead < 1.4) & (reach != 0)
    cap = _chosen(np.where(is_free, np.array(off) / radius, 1), chain, pen) * (curves.sizes() > 0)
    return curves.with_ends_at(np.where(is_free & (cap[chain] > 0), tip, point).reshape(2, -1)), cap


def with_ends_met(curves: Curves, sheet: Array, radius: Array) -> Curves:
    """Redrawing has moved the lines a little. Put each end back on the one that it meets."""
    counts = np.ceil(3 * np.abs(np.diff(curves.cubics, axis=0)).max(axis=0)) + 1
    line, point = Polyline.of(curves, counts), curves.end_points.ravel()
    chain, own = np.tile(np.arange(len(sheet)), 2), np.append(line.starts[:-1], line.starts[1:] - 1)

    def foot(a: Array, b: Array) -> Array:
        return line.points[b] + line.edges[b] * along_edges(
            point[a] - line.points[b], line.edges[b]
        )

    def distance(a: Array, b: Array) -> Array:
        passed = np.abs(line.share[b] - line.share[own[a]]) * line.length[chain[a]]
        is_own = (line.chain[b] == chain[a]) & (passed < 2 * radius[chain[a]])
        return np.where(is_own, np.inf, norm(foot(a, b) - point[a]))

    reach = radius[chain] / 3 * ~curves.closed[chain]
    found, apart = nearest(
        (point, sheet[chain]), (line.points, sheet[line.chain]), reach + 1, distance
    )
    met = np.where(apart < reach, foot(np.arange(len(point)), found), point)
    return curves.with_ends_at(met.reshape(2, -1))
