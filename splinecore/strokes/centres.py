"""From filled outlines to the strokes that drew them, stage by stage."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..geometry import ragged
from ..geometry.cubics import straight
from ..geometry.curves import LINE, Curves
from ..geometry.ragged import Array
from ..redraw.wear.measure import Wear
from ..topology.paths import Paths
from .bridges import Room, bridged, run_on
from .finish import CAPS, JOINS, joins_of, with_caps, with_ends_met
from .order import for_plotter
from .outline import Inks, Outline
from .pens import find_pens
from .pieces import Lines, moved_inward, once_each
from .solids import solid_parts

GRAIN = 0.08, 0.25  # radii of wear in a centre line; and so many more for each unit of play


class Look(NamedTuple):
    ink: int
    width: float  # 0 for the parts that stay filled
    cap: str
    join: str


def _chains(lines: Lines, step: Array, closed: Array) -> Curves:
    starts = lines.starts
    points, after = lines.point * step, ragged.neighbours(starts, closed)[1]
    curves = Curves.of(straight(points, points[after]), np.diff(starts), closed, LINE)
    return curves.keep((after != np.arange(len(after))) | (curves.counts == 1)[curves.chain])


class Centres:
    """Its `paths` are polygons for the pipeline: one for each ink's solid parts, then each pen's."""

    def __init__(self, inks: Inks, widest: float | None) -> None:
        self.outline = outline = Outline(inks)
        self.step = step = outline.step[inks.sheet]
        self.pens = pens = find_pens(outline, None if widest is None else widest / step)
        parts, whole = [], np.ones(len(inks.ink), bool)
        if (pens.measured & (pens.pen >= 0)).any():
            pieces, tips = moved_inward(outline, pens)
            self.room = room = Room(outline, pens)
            self.pieces = once_each(pieces, pens)
            lines, closed = bridged(self.pieces, pens, room)
            self.lines = lines = run_on(lines, closed, pens, room)
            solids, whole, gone = solid_parts(outline, pens, lines, tips)
            lines, closed = lines.take(~gone[lines.line]), closed[~gone]
            pen, ink = lines.pen[lines.starts[:-1]], solids.pen[solids.starts[:-1]]
            grain = (pens.radius * step[pens.ink] * (GRAIN[0] + GRAIN[1] * pens.play))[pen]
            parts = [
                (_chains(lines, step[pens.ink[lines.pen]], closed), len(step) + pen, grain),
                (_chains(solids, step[solids.pen], ink >= 0), ink, step[ink] / 4),
            ]
        rings = np.flatnonzero(whole)
        parts.append((inks.rings.take(rings), inks.ink[rings], inks.grain[rings]))
        curves = Curves.concatenate([part[0] for part in parts])
        path, grain = (np.concatenate([part[k] for part in parts]) for k in (1, 2))
        paths = Paths.of(curves, path, (grain > 0)[curves.chain])
        order = np.argsort(path, kind="stable")
        wear = Wear.known(np.maximum(grain, 1e-9), curves.sizes(), path).take(order)
        self.paths = replace(paths.take(order), known_wear=wear)

    def strokes(self, curves: Curves, path: Array) -> tuple[Curves, Array, list[Look]]:
        """Return the redrawn chains in the order of drawing, the shape of each, and their looks."""
        pens, inks = self.pens, len(self.step)
        drawn = np.flatnonzero(path >= inks)
        ink, kind = path.copy(), np.zeros((3, len(path)), np.intp)
        if len(drawn):
            pen = path[drawn] - inks
            ink[drawn] = pens.ink[pen]
            lines = curves.take(drawn)
            step = self.step[ink[drawn]][lines.chain]
            lines = replace(lines, cubics=lines.cubics / step)
            lines = with_ends_met(lines, self.outline.inks.sheet[ink[drawn]], pens.radius[pen])
            lines, kind[1, drawn] = with_caps(lines, pen, self.room)
            kind[2, drawn] = joins_of(lines, pen, self.room)
            curves = curves.replaced(drawn, replace(lines, cubics=lines.cubics * step))
        table, shape = np.unique([path, ink, *kind[1:]], axis=1, return_inverse=True)
        by_shape = np.argsort(shape.ravel(), kind="stable")
        shape, curves = shape.ravel()[by_shape], curves.take(by_shape)
        order, backwards = for_plotter(curves, shape)
        widths = np.append(0 * self.step, 2 * pens.radius * self.step[pens.ink])
        looks = [Look(i, widths[p], CAPS[c], JOINS[j]) for p, i, c, j in table.T.tolist()]
        return curves.take(order).reversed(backwards), shape, looks
