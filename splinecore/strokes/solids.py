"""The last check: what no stroke draws stays filled, and so does what would look different."""

from __future__ import annotations

import numpy as np

from ..geometry import ragged
from ..geometry.curves import Curves
from ..geometry.graphs import Groups, components, trails
from ..geometry.plane import dot, norm
from ..geometry.ragged import Array
from .nearest import matched, nearest, pairs
from .outline import Outline
from .pens import WAVERS, Pens
from .rings import Cover, in_steps, polygons

# A patch is a connected piece of ink. What goes unseen in it is a share of its outline's length.
TIP, BLUNTED = 0.008, (0.55, 1.7)  # by which a tip may be blunted; the least and most, in radii
MISFIT = 0.0012  # the root mean square distance from the strokes' edges,
EXACT, WORST = 0.04, 0.27  # with so many radii more; and the most radii in all
MOUTH = 16.0  # radii: the furthest that a solid part is closed across the lines that leave it


def _fills(solid: Array, outline: Outline, patch: Array, pens: Pens) -> tuple[Curves, Array]:
    """Return polygons through these samples, with the ink on their left; and a sample of each."""
    runs = Groups.of(solid != solid[outline.before], outline.starts, outline.starts[1:] > 0)
    taken = np.flatnonzero(solid[runs.first])
    ends = np.column_stack([runs.first, runs.last])[taken].ravel()
    point, widest = outline.point[ends], pens.radius.reshape(len(outline.step), -1).max(axis=1)
    links = pairs(point, patch[ends], MOUTH * widest[outline.ink[ends]] + 1)
    loops = trails(matched(links, norm(np.subtract(*point[links])), len(ends))[0])
    run, back = taken[loops.chain], loops.backwards
    counts = np.diff(runs.starts)[run]
    way, starts = (1 - 2 * back).repeat(counts), ragged.offsets(counts)[loops.starts]
    first = (runs.starts[run] + back * (counts - 1)).repeat(counts)
    samples = runs.order[first + way * ragged.ranges(0, counts)]
    fills = polygons(outline.point[samples], starts, starts[1:] > 0)
    return fills.reversed(fills.sums(way * outline.side[samples]) < 0), samples[starts[:-1]]


def checked(
    outline: Outline, pens: Pens, lines: Curves, pen: Array, flat: Array, tips: Array, strict: Array
) -> tuple[Curves, Array, Array]:
    """Return polygons round the solid parts, their inks, and what to keep: lines, those, rings."""
    point, ink, ring, line = outline.point, outline.ink, outline.ring, in_steps(lines)
    patch = components(np.array([ring, ring[pens.facing]]), len(outline.starts))[ring]
    length, targets = np.bincount(patch)[patch], (line.points, pens.ink[pen][line.chain])
    found, apart = nearest((point, ink), targets, 3 * pens.half)
    chain = line.chain[found]
    play, radius = pens.play[pen[chain]], pens.radius[pen[chain]]
    to_end = (0.5 - np.abs(line.share[found] - 0.5)) * line.length[chain]
    at_end, half = ~lines.closed[chain] & (to_end < radius), np.maximum(pens.half, radius)
    along = np.abs(
        dot(point - line.points[found], line.directions[found - (line.share[found] > 0.5)])
    )
    to_edge = np.minimum(
        np.abs(apart - radius), np.where(at_end & flat[chain], to_end + along, radius)
    )
    tips = tips & ~at_end

    beyond, deep = (apart - outline.noise) / half - 1, pens.room > radius
    blunted = np.where(strict[ink], TIP * length / radius * ~deep, np.inf).clip(*BLUNTED)
    middle, paper = point + outline.normal * [pens.room.clip(0, 1e4), -1 - outline.noise]
    uncovered = deep * nearest((middle, ink), targets, 2 * pens.half)[1].clip(0, 1e4) / half - play
    blank = uncovered > 1.1
    drawn = ~outline.shows | (beyond < play / 2) & (pens.pen >= 0) & ~blank
    solid = outline.spread(blank | (beyond > np.maximum(blunted, 2 * play)) & ~tips, drawn)
    # A fill reaches on under the strokes, so that no seam shows.
    flanks = outline.flanks(solid)
    under = solid[flanks] & (norm(point[flanks] - point) < radius)
    fills, owner = _fills(under.any(axis=0) & outline.shows, outline, patch, pens)

    filled = Cover(fills, ink[owner], np.zeros(len(outline.step), bool)).has
    wrong = (uncovered > 1.6) & ~filled(middle, ink) | filled(paper, ink) & ~outline.cover.has(
        paper, ink
    )
    misfit = (to_edge - outline.noise).clip(0)
    # A patch is seen among its neighbours, and a hand is judged as a whole.
    length_seen = np.minimum(np.bincount(ink)[ink], np.where(play > WAVERS, np.inf, 3 * length))
    allowed = np.minimum(MISFIT * length_seen + EXACT * radius, WORST * radius)
    excess = (misfit * ~(solid | tips) * outline.shows) ** 2 - allowed**2
    votes = (
        outline.shows * (solid - 0.5),
        wrong - 2 * radius / length - play / 25,
        excess * strict[ink],
    )
    stays = np.any([np.bincount(patch, vote) > 0 for vote in votes], axis=0)[patch]
    # A line is kept if it is the nearest to some of the outline, and that is not to stay filled.
    is_kept = np.bincount(chain, (0.5 - stays) * (apart < 1.5 * half), len(pen)) > 0
    return fills, ink[owner], np.hstack([is_kept, ~stays[owner], stays[outline.starts[:-1]]])
