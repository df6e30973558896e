"""From filled outlines to the strokes that drew them, stage by stage."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..geometry.curves import Curves
from ..geometry.ragged import Array
from ..redraw.wear.measure import Wear
from ..topology.paths import Paths
from .bridges import bridged
from .finish import CAPS, JOINS, joins_of, unbevelled, with_caps
from .order import for_plotter
from .outline import Inks, Outline
from .pens import find_pens
from .pieces import moved_inward, once_each
from .rings import scaled
from .room import Room
from .solids import checked

GRAIN, SHAKE, NOISE = 0.07, 0.1, 0.4  # a line's wear, by its radius, its play and its noise
PARTS = 4  # bits that number the parts of a long path, since redraw holds a whole path in memory


class Centres:
    """Its `paths` are for the pipeline: each ink's solid parts, then each pen's lines by cap."""

    def __init__(self, inks: Inks, widest: float) -> None:
        self.paths, self.step = None, (step := (outline := Outline(inks)).step)
        self.pens = pens = find_pens(outline, widest / step)
        pieces, tips = moved_inward(outline, pens)
        if not len((pieces := once_each(pieces, pens)).pen):
            return
        self.room = room = Room(outline, pens, pieces)
        lines, pen, way = bridged(pieces, room)
        lines, flat = with_caps(lines, pen, way, room)
        strict = ~inks.by_hand & (not widest)
        fills, fill_ink, kept = checked(outline, pens, lines, pen, flat > 0, tips, strict)
        # A line that leaves its own ink runs under another, and so has to be drawn before that.
        ink = pens.ink[pen]
        hidden = lines.sums(~outline.cover.has(lines.cubics[0], ink[lines.chain]) * 1)
        self.hidden = np.bincount(ink, hidden, len(step))
        self.ink = np.append(np.arange(len(step)), pens.ink.repeat(2))  # of each path
        path = np.hstack([len(step) + 2 * pen + flat, fill_ink, inks.ink])
        # A sheet without a line is left as it is.
        kept &= np.isin(inks.sheet[self.ink[path]], inks.sheet[ink[kept[: len(ink)]]])
        order = np.flatnonzero(kept)[np.argsort(path[kept], kind="stable")]
        noise = outline.noise[outline.ink.searchsorted(ink)]
        wear = ((GRAIN + SHAKE * pens.play) * pens.radius)[pen] + NOISE * noise
        grain = np.hstack([wear * step[ink], step[fill_ink] / 4, inks.grain])[order]
        if len(order):
            parts = scaled(lines, step[ink]), scaled(fills, step[fill_ink]), inks.rings
            curves = Curves.concatenate(parts).take(order)
            path = (path[order] << PARTS) + np.minimum(curves.starts[:-1] >> 16, (1 << PARTS) - 1)
            paths = Paths.of(curves, path, (grain > 0)[curves.chain])
            known = Wear.known(grain + 1e-9, curves.sizes(), path)
            self.paths = replace(
                paths, known_wear=known, look=np.arange(len(self.ink) << PARTS) >> PARTS
            )

    def strokes(self, curves: Curves, path: Array) -> tuple[Curves, Array, list[tuple]]:
        """Return the redrawn chains in the order of drawing, and the shape of each.

        Each shape has an ink, a width, which is 0 for a fill, a cap and a join.
        """
        path = path >> PARTS
        drawn, join = np.flatnonzero(is_line := path >= len(self.step)), 0 * path
        pen, step = (path[drawn] - len(self.step)) >> 1, self.step[self.ink[path[drawn]]]
        lines = unbevelled(scaled(curves.take(drawn), 1 / step), pen, self.room)
        # Redrawing has moved the lines a little, and each end goes back onto the one that it met.
        ends, is_open = lines.end_points.T.ravel(), (~lines.closed & (lines.sizes() > 0)).repeat(2)
        lines = lines.with_ends_at(self.room.meetings(lines, pen, ends[None], is_open[None], 0.3))
        join[drawn] = joins_of(lines, pen, self.room)
        keys = np.array([is_line, -self.hidden[self.ink[path]] * is_line, path, join], np.intp)
        kinds, shape = np.unique(keys, axis=1, return_inverse=True)
        widths = np.append(0 * self.step, 2 * self.pens.radius.repeat(2)) * self.step[self.ink]
        looks = [
            (self.ink[p], widths[p], CAPS[p - len(self.step) & 1], JOINS[j]) for p, j in kinds[2:].T
        ]
        curves = for_plotter(curves.replaced(drawn, scaled(lines, step)), shape.ravel(), is_line)
        return curves, np.sort(shape, axis=None), looks
