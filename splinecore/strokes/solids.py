"""The last check: whatever part of the outline no stroke accounts for stays filled."""

from __future__ import annotations

import numpy as np

from ..geometry import ragged
from ..geometry.graphs import Groups, components, trails
from ..geometry.plane import norm
from ..geometry.ragged import Array
from .nearest import matched, nearest, pairs
from .outline import Outline
from .pens import Pens
from .pieces import Lines

MISSED = 1.55  # half widths from a line; the corner of a flat cap lies at 1.41
LEAST_LINE = 0.5  # of a shape's outline, or the shape is no line at all
MOUTH = 10.0  # radii: the furthest that a solid part is closed across the lines that leave it


def shapes_of(outline: Outline, pens: Pens) -> Array:
    """Name each ring by the first of those that bound the same patch of ink."""
    links = np.stack([outline.ring, outline.ring[pens.facing]])
    return components(links[:, links[0] != links[1]], len(outline.counts))


def solid_parts(
    outline: Outline, pens: Pens, lines: Lines, tips: Array
) -> tuple[Lines, Array, Array]:
    """Return polygons round the solid parts, the rings that stay whole, and the lines that go."""
    point, ink = outline.point, outline.ink
    radius = np.maximum(pens.half, 1)
    found, apart = nearest((point, ink), (lines.point, pens.ink[lines.pen]), 2 * radius)
    play = pens.play[lines.pen[found]]
    apart = (apart - outline.noise) / np.maximum(lines.half, pens.radius[lines.pen])[found]
    missed = (apart > MISSED + play) & outline.shows & ~tips
    solid = outline.spread(missed, ~outline.shows | ((apart < 1.05 + play / 2) & (pens.pen >= 0)))

    runs = Groups.of(solid != solid[outline.before], outline.starts, outline.counts > 0)
    taken = np.flatnonzero(solid[runs.first])
    ends = np.column_stack([runs.first, runs.last])[taken].ravel()
    links = pairs(point[ends], ink[ends], MOUTH * radius[ends])
    a, b = point[ends[links]]
    partner = matched(links, norm(a - b), len(ends))[0]
    # A chord must lie in the ink, or within a step or two of it.
    middle = (point[ends] + point[ends[partner]]) / 2
    sound = outline.covers(middle, ink[ends]) | (
        nearest((middle, ink[ends]), (point, ink), radius[ends])[1] < 1 + radius[ends] / 4
    )
    shape = shapes_of(outline, pens)[outline.ring]
    whole = np.bincount(shape, outline.shows * (1 - LEAST_LINE - solid)) < 0
    whole[shape[ends[(partner < 0) | ~sound]]] = True

    loops = trails(partner)
    counts, back = np.diff(runs.starts)[taken[loops.chain]], loops.backwards
    first = runs.starts[taken[loops.chain]] + back * (counts - 1)
    way = (1 - 2 * back).repeat(counts)
    samples = runs.order[first.repeat(counts) + way * ragged.ranges(0, counts)]
    loop = ragged.owners(np.diff(loops.starts)).repeat(counts)
    # With the ink on its left, a polygon is filled rightly by either rule.
    turned = np.bincount(loop, way * outline.side[samples])[loop] < 0
    samples = samples[np.lexsort((np.arange(len(loop)) * (1 - 2 * turned), loop))]
    kept = (np.bincount(loop, whole[shape[samples]]) == 0)[loop]
    polygons = Lines(point[samples], point[samples], radius[samples], ink[samples], loop).take(kept)
    own = nearest((lines.point, pens.ink[lines.pen]), (point, ink), 1.5 * lines.half)
    gone = np.bincount(lines.line, (whole[shape[own[0]]] - 0.5) * np.isfinite(own[1])) > 0
    return polygons, whole[shape[outline.starts[:-1]]], gone
