"""The last check: whatever part of the outline no stroke accounts for stays filled."""

from __future__ import annotations

import numpy as np

from ..geometry import ragged
from ..geometry.cubics import polygon_lengths
from ..geometry.curves import Curves
from ..geometry.graphs import Groups, components, trails
from ..geometry.plane import norm
from ..geometry.polylines import Polyline
from ..geometry.ragged import Array
from .nearest import matched, nearest, pairs
from .outline import Outline, polygons
from .pens import Pens

MISSED = 1.55  # half widths from a line; the corner of a flat cap lies at 1.41
MOUTH = 16.0  # radii: the furthest that a solid part is closed across the lines that leave it


def solid_parts(
    outline: Outline, pens: Pens, lines: Curves, pen: Array, tips: Array
) -> tuple[Curves, Array, Array, Array]:
    """Return polygons round solid parts, their ink, the rings that stay, and the lines that do."""
    line = Polyline.of(lines, np.floor(polygon_lengths(lines.cubics)) + 1)
    places = point, ink = outline.point, outline.ink
    found, apart = nearest(places, (line.points, pens.ink[pen][line.chain]), 2 * pens.half)
    play, radius = pens.play[own := pen[line.chain[found]]], pens.radius[own]
    apart = (apart - outline.noise) / np.maximum(pens.half, radius)
    drawn = ~outline.shows | (apart < 1.05 + play / 2) & (pens.pen >= 0)
    solid = outline.spread((apart > MISSED + play) & ~tips, drawn)

    runs = Groups.of(solid != solid[outline.before], outline.starts, outline.starts[1:] > 0)
    taken = np.flatnonzero(solid[runs.first])
    ends = np.column_stack([runs.first, runs.last])[taken].ravel()
    widest = pens.radius.reshape(len(outline.step), -1).max(axis=1) + 1
    links = pairs(point[ends], ink[ends], MOUTH * widest[ink[ends]])
    loops = trails(matched(links, norm(np.subtract(*point[ends[links]])), len(ends))[0])
    counts, back = np.diff(runs.starts)[run := taken[loops.chain]], loops.backwards
    way, starts = (1 - 2 * back).repeat(counts), ragged.offsets(counts)[loops.starts]
    first = (runs.starts[run] + back * (counts - 1)).repeat(counts)
    samples = runs.order[first + way * ragged.ranges(0, counts)]
    fills, owner = polygons(point[samples], starts, starts[1:] > 0), samples[starts[:-1]]

    # A patch of ink stays whole if it is mostly solid, or if a polygon would cut across paper.
    patch = components(outline.ring[np.array([range(len(ink)), pens.facing])], len(outline.starts))
    whole = np.bincount(patch[outline.ring], outline.shows * (solid - 0.5), len(patch)) > 0
    middle, across = fills.cubics.mean(axis=0), ink[samples]
    astray = nearest((middle, across), places, widest[across])[1] > 1 + widest[across] / 4
    whole[patch[outline.ring[samples[astray & ~outline.covers(middle, across)]]]] = True
    stays = (whole := whole[patch])[outline.ring]
    beside = nearest((lines.first_points, pens.ink[pen]), places, 2 * pens.radius[pen])[0]
    # With the ink on its left, a polygon is filled rightly by either rule.
    fills = fills.reversed(fills.sums(way * outline.side[samples]) < 0)
    kept = np.flatnonzero(~stays[owner])
    return (
        fills.take(kept),
        ink[owner[kept]],
        np.flatnonzero(whole[:-1]),
        np.flatnonzero(~stays[beside]),
    )
