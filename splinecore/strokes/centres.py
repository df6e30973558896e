"""From filled outlines to the strokes that drew them, stage by stage."""

from __future__ import annotations

from dataclasses import replace
from typing import Tuple

import numpy as np

from ..geometry.curves import Curves
from ..geometry.ragged import Array
from ..redraw.wear.measure import Wear
from ..topology.paths import Paths
from .bridges import bridged
from .finish import CAPS, JOINS, joins_of, with_caps
from .order import for_plotter
from .outline import Inks, Outline
from .pens import find_pens
from .pieces import moved_inward, once_each
from .room import Room
from .solids import solid_parts

GRAIN, SHAKE = 0.08, 0.25  # radii of wear in a centre line, and so many more for the pen's play
Look = Tuple[int, float, str, str]  # the ink, the width (0 for a fill), the cap and the join


def scaled(curves: Curves, factor: Array) -> Curves:
    return replace(curves, cubics=curves.cubics * factor[curves.chain])


class Centres:
    """Its `paths` are for the pipeline: one for each ink's solid parts, then one for each pen."""

    def __init__(self, inks: Inks, widest: float) -> None:
        self.paths, self.step = None, (step := (outline := Outline(inks)).step)
        self.pens = pens = find_pens(outline, widest / step)
        if not pens.measured.any():
            return
        (pieces, tips), self.room = moved_inward(outline, pens), Room(outline, pens)
        lines, pen = bridged(once_each(pieces, pens), self.room)
        fills, ink, rings, kept = solid_parts(outline, pens, lines, pen, tips)
        lines, pen = lines.take(kept), pen[kept]
        parts = scaled(lines, step[pens.ink[pen]]), scaled(fills, step[ink]), inks.rings.take(rings)
        curves, path = Curves.concatenate(parts), np.hstack([len(step) + pen, ink, inks.ink[rings]])
        grain = (pens.radius * step[pens.ink] * (GRAIN + SHAKE * pens.play))[pen]
        grain = np.hstack([grain, step[ink] / 4, inks.grain[rings]])
        self.ink = np.append(np.arange(len(step)), pens.ink)  # of each path
        # A sheet without a line is left as it is.
        order = np.argsort(path, kind="stable")
        order = order[np.isin(inks.sheet[self.ink[path[order]]], self.room.sheet[pen])]
        if len(order):
            wear = Wear.known(grain + 1e-9, curves.sizes(), path).take(order)
            paths = Paths.of(curves, path, (grain > 0)[curves.chain]).take(order)
            self.paths = replace(paths, known_wear=wear, look=np.arange(len(self.ink)))

    def strokes(self, curves: Curves, path: Array) -> tuple[Curves, Array, list[Look]]:
        """Return the redrawn chains in the order of drawing, the shape of each, and their looks."""
        drawn, kinds = np.flatnonzero(path >= len(self.step)), np.zeros((2, len(path)), np.intp)
        pen, step = path[drawn] - len(self.step), self.step[self.ink[path[drawn]]]
        lines, kinds[0, drawn] = with_caps(scaled(curves.take(drawn), 1 / step), pen, self.room)
        kinds[1, drawn] = joins_of(lines, pen, self.room)
        table, shape = np.unique([path, *kinds], axis=1, return_inverse=True)
        widths = np.append(0 * self.step, 2 * self.pens.radius) * self.step[self.ink]
        looks = [(self.ink[p], widths[p], CAPS[cap], JOINS[join]) for p, cap, join in table.T]
        curves = for_plotter(curves.replaced(drawn, scaled(lines, step)), shape := shape.ravel())
        return curves, np.sort(shape), looks
