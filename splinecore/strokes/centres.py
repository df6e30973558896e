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
from .finish import CAPS, JOINS, joins_of, unbevelled, with_caps
from .nearest import nearest
from .order import for_plotter
from .outline import Inks, Outline
from .pens import find_pens
from .pieces import moved_inward, once_each
from .rings import scaled
from .room import Room
from .solids import solid_parts

GRAIN, SHAKE = 0.08, 0.25  # radii of wear in a centre line, and so many more for the pen's play
Look = Tuple[int, float, str, str]  # the ink, the width (0 for a fill), the cap and the join


class Centres:
    """Its `paths` are for the pipeline: each ink's solid parts, then each pen's lines by cap."""

    def __init__(self, inks: Inks, widest: float) -> None:
        self.paths, self.step = None, (step := (outline := Outline(inks)).step)
        self.pens = pens = find_pens(outline, widest / step)
        if not pens.measured.any():
            return
        (pieces, tips), self.room = moved_inward(outline, pens), Room(outline, pens)
        lines, pen, way = bridged(once_each(pieces, pens), self.room)
        lines, cap = with_caps(lines, pen, way, self.room)
        strict = ~inks.by_hand & (not widest)
        fills, owner, stays = solid_parts(outline, pens, lines, pen, cap, tips, strict)
        places = outline.point, outline.ink
        beside = nearest((lines.first_points, pens.ink[pen]), places, 2 * pens.radius[pen])[0]
        wear = (P('GR',.06) + P('SH',.1) * pens.play + P('BH',.1) * self.room.by_hand) * pens.radius * step[pens.ink]
        ink = outline.ink[owner]
        parts = scaled(lines, step[pens.ink[pen]]), scaled(fills, step[ink]), inks.rings
        path = np.hstack([len(step) + 2 * pen + cap, ink, inks.ink])
        grain = np.hstack([wear[pen], step[ink] / 4, inks.grain])
        kept = np.hstack([~stays[beside], ~stays[owner], stays[outline.starts[:-1]]])
        self.ink = np.append(np.arange(len(step)), pens.ink.repeat(2))  # of each path
        # A sheet without a line is left as it is.
        kept &= np.isin(inks.sheet[self.ink[path]], self.room.sheet[pen[~stays[beside]]])
        if len(order := np.flatnonzero(kept)[np.argsort(path[kept], kind="stable")]):
            curves, path, grain = Curves.concatenate(parts).take(order), path[order], grain[order]
            paths = Paths.of(curves, path, (grain > 0)[curves.chain])
            wear = Wear.known(grain + 1e-9, curves.sizes(), path)
            self.paths = replace(paths, known_wear=wear, look=np.arange(len(self.ink)))

    def strokes(self, curves: Curves, path: Array) -> tuple[Curves, Array, list[Look]]:
        """Return the redrawn chains in the order of drawing, the shape of each, and their looks."""
        drawn, kind = np.flatnonzero(path >= len(self.step)), 3 * path
        pen, step = (path[drawn] - len(self.step)) >> 1, self.step[self.ink[path[drawn]]]
        lines = unbevelled(scaled(curves.take(drawn), 1 / step), pen, self.room)
        # Redrawing has moved the lines a little, and each end goes back onto the one that it met.
        is_open = (~lines.closed & (lines.sizes() > 0)).repeat(2)[None]
        lines = lines.with_ends_at(self.room.meetings(lines, pen, lines.end_points.T.reshape(1, -1), is_open, 0.3))
        kind[drawn] += joins_of(lines, pen, self.room)
        kinds, shape = np.unique(kind, return_inverse=True)
        widths = np.append(0 * self.step, 2 * self.pens.radius.repeat(2)) * self.step[self.ink]
        looks = [(self.ink[p], widths[p], CAPS[(p - len(self.step)) & 1], JOINS[join]) for p, join in zip(*np.divmod(kinds, 3))]
        return for_plotter(curves.replaced(drawn, scaled(lines, step)), shape, path >= len(self.step)), np.sort(shape), looks
