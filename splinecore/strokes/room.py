"""Where a pen has room, and how far an end goes on to the line that it meets."""

from __future__ import annotations

import numpy as np

from ..geometry.curves import Curves
from ..geometry.plane import along_edges, dot, norm
from ..geometry.ragged import Array
from .nearest import nearest
from .outline import Outline
from .pens import Pens
from .rings import in_steps


class Room:
    """Points are (k, n), for n pens. Where lines of two inks touch, one may run under the other."""

    def __init__(self, outline: Outline, pens: Pens) -> None:
        self.pens, self.sheet = pens, outline.inks.sheet[pens.ink]
        self.by_hand = outline.inks.by_hand[pens.ink]
        point, ink, sheet = outline.point, outline.ink, outline.inks.sheet[outline.ink]
        shared = np.flatnonzero((pens.pen >= 0) & (np.bincount(outline.inks.sheet) > 1)[sheet])

        def to_other_ink(a: Array, b: Array) -> Array:
            return norm(point[shared[a]] - point[shared[b]]) + (ink[shared[a]] == ink[shared[b]])

        walls, places = outline.shows.copy(), (point[shared], sheet[shared])
        walls[shared] = nearest(places, places, np.ones(len(shared)), to_other_ink)[1] >= 1
        self._walls, self._inward = (point[walls], sheet[walls]), outline.normal[walls]

    def depth(self, points: Array, pen: Array) -> Array:
        """Return how many radii the points lie inside the outline."""
        flat, pen = points.ravel(), np.resize(pen, points.size)
        wall, apart = nearest((flat, self.sheet[pen]), self._walls, self.pens.radius[pen])
        height = np.where(apart < np.inf, dot(flat - self._walls[0][wall], self._inward[wall]), 1)
        depth = np.where(apart < 1, height, np.copysign(apart, height))
        return (depth / self.pens.radius[pen]).reshape(points.shape)

    def meetings(self, curves: Curves, pen: Array, rays: Array, usable: Array, within: float) -> Array:
        """Return (2, chains): where each end's ray comes nearest to another line, or the end."""
        line = in_steps(curves)
        (step, end), targets = np.nonzero(usable), (line.points, self.sheet[pen][line.chain])
        points, chain, pen = rays[step, end], end >> 1, pen[end >> 1]
        radius, goal = self.pens.radius[pen], curves.end_points.T.ravel()

        def foot(a: Array, b: Array) -> Array:
            along = along_edges(points[a] - line.points[b], line.edges[b])
            return line.points[b] + line.edges[b] * along

        def distance(a: Array, b: Array) -> Array:
            passed = np.abs(line.share[b] - (end[a] & 1)) * line.length[chain[a]]
            is_own = (line.chain[b] == chain[a]) & (passed < 3 * radius[a])
            return np.where(is_own, np.inf, norm(foot(a, b) - points[a]) / radius[a])

        found, apart = nearest((points, self.sheet[pen]), targets, radius, distance)
        meet = np.flatnonzero(apart < within * (1 + 2 * self.pens.play[pen]))
        meet = meet[np.argsort(-(apart + step / 25)[meet])]  # the best is written last
        goal[end[meet]] = foot(meet, found[meet])
        return goal.reshape(-1, 2).T
