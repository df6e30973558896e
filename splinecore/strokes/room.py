"""Where a pen has room, and where an end meets another line."""

from __future__ import annotations

import numpy as np

from ..geometry import ragged
from ..geometry.curves import Curves
from ..geometry.plane import along_edges, dot, norm
from ..geometry.ragged import Array
from .nearest import nearest
from .outline import Outline
from .pens import Pens
from .pieces import Pieces
from .rings import in_steps


class Room:
    """Points are (k, n), for n pens."""

    def __init__(self, outline: Outline, pens: Pens, pieces: Pieces) -> None:
        self.pens, self._cover, shows = pens, outline.cover, outline.shows
        self.sheet, self.by_hand = outline.inks.sheet[pens.ink], outline.inks.by_hand[pens.ink]
        self._walls, self._inward = (
            (outline.point[shows], outline.ink[shows]),
            outline.normal[shows],
        )
        # Only an ink that is nearly all lines is sure to be drawn over the others.
        hides = np.bincount(outline.ink, pens.measured - 0.5 - 9.0 * (pens.pen < 0)) > 0
        hides &= np.bincount(outline.inks.sheet)[outline.inks.sheet] > 1
        self._others = pieces.take(hides[pens.ink[pieces.pen]])

    def depth(self, points: Array, pen: Array) -> Array:
        """Return how many radii the points lie inside the outline."""
        flat, pen = points.ravel(), np.resize(pen, points.size)
        wall, apart = nearest((flat, self.pens.ink[pen]), self._walls, self.pens.radius[pen])
        height = np.where(apart < 1, dot(flat - self._walls[0][wall], self._inward[wall]), apart)
        depth = np.abs(height) * np.where(self._cover.has(flat, self.pens.ink[pen]), 1, -1)
        return (depth / self.pens.radius[pen]).clip(-1, 1).reshape(points.shape)

    def fits(self, points: Array, pen: Array, least: Array) -> Array:
        """Mark the points that lie so deep, or that a line of another ink may hide."""
        (ink, radius), (there, _, other, _) = self.pens[:2], self._others
        flat, own = points.ravel(), np.resize(pen, points.size)
        margin = 1.5 * radius[own] * self._cover.has(flat, ink[own]) + 1

        def beyond(a: Array, b: Array) -> Array:
            apart = norm(flat[a] - there[b]) - radius[other[b]] - margin[a]
            return np.where(ink[own[a]] == ink[other[b]], np.inf, apart)

        hidden = nearest(
            (flat, self.sheet[own]), (there, self.sheet[other]), 4 * radius[own], beyond
        )
        return (self.depth(points, pen) > least) | (hidden[1] < 0).reshape(points.shape)

    def meetings(self, lines: Curves, pen: Array, rays: Array, usable: Array, near: float) -> Array:
        """Return (2, lines): where each end's ray first comes `near` another line, or the end."""
        line, (step, end), goal = in_steps(lines), np.nonzero(usable), lines.end_points.T.ravel()
        points, chain, targets = (
            rays[step, end],
            end >> 1,
            (line.points, self.sheet[pen][line.chain]),
        )
        radius, play = self.pens.radius[pen[chain]], self.pens.play[pen[chain]]

        def foot(a: Array, b: Array) -> Array:
            along = along_edges(points[a] - line.points[b], line.edges[b])
            return line.points[b] + line.edges[b] * along

        def distance(a: Array, b: Array) -> Array:
            passed = np.abs(line.share[b] - (end[a] & 1)) * line.length[chain[a]]
            is_own = (line.chain[b] == chain[a]) & (passed < 3 * radius[a])
            return np.where(is_own, np.inf, norm(foot(a, b) - points[a]) / radius[a])

        found, apart = nearest((points, self.sheet[pen[chain]]), targets, radius, distance)
        meet = np.flatnonzero(apart < near * (1 + 2 * play))
        meet = meet[ragged.argmin_by(end[meet], (apart + step / 25)[meet])]
        goal[end[meet]] = foot(meet, found[meet])
        return goal.reshape(-1, 2).T
