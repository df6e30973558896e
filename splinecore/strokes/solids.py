"""The last check: what no stroke accounts for stays filled, and so does what would look different."""

from __future__ import annotations

import numpy as np

from ..geometry import ragged
from ..geometry.curves import Curves
from ..geometry.graphs import Groups, components, trails
from ..geometry.plane import norm
from ..geometry.ragged import Array
from .nearest import matched, nearest, pairs
from .outline import Outline
from .pens import Pens
from .rings import Cover, in_steps, polygons

# A patch is a connected piece of ink. What goes unseen in it is a share of its outline's length.
TIP = 0.008  # by which a tip may be blunted
BLUNTED = 0.55, 1.7  # radii, the least and the most; a flat cap has its corners at 0.41
MISFIT, EXACT = 0.0012, 0.06  # the root mean square distance from the strokes' edges, plus radii
MOUTH = 16.0  # radii: the furthest that a solid part is closed across the lines that leave it


def _round(solid: Array, patch: Array, outline: Outline, pens: Pens) -> tuple[Curves, Array]:
    """Return polygons through the marked samples, with the ink on their left; and a sample of each."""
    runs = Groups.of(solid != solid[outline.before], outline.starts, outline.starts[1:] > 0)
    taken = np.flatnonzero(solid[runs.first])
    ends = np.column_stack([runs.first, runs.last])[taken].ravel()
    point, ink = outline.point[ends], outline.ink[ends]
    links = pairs(point, patch[ends], MOUTH * pens.radius.reshape(len(outline.step), -1).max(axis=1)[ink] + 1)
    loops = trails(matched(links, norm(np.subtract(*point[links])), len(ends))[0])
    counts, back = np.diff(runs.starts)[run := taken[loops.chain]], loops.backwards
    way, starts = (1 - 2 * back).repeat(counts), ragged.offsets(counts)[loops.starts]
    first = (runs.starts[run] + back * (counts - 1)).repeat(counts)
    samples = runs.order[first + way * ragged.ranges(0, counts)]
    fills = polygons(outline.point[samples], starts, starts[1:] > 0)
    return fills.reversed(fills.sums(way * outline.side[samples]) < 0), samples[starts[:-1]]


def solid_parts(
    outline: Outline, pens: Pens, lines: Curves, pen: Array, cap: Array, tips: Array, strict: Array
) -> tuple[Curves, Array, Array]:
    """Return polygons round the solid parts and a sample of each, and mark the samples that stay."""
    point, ink, line = outline.point, outline.ink, in_steps(lines)
    patch = components(outline.ring[np.array([range(len(ink)), pens.facing])], len(ink))[outline.ring]
    length, targets = np.bincount(patch)[patch], (line.points, pens.ink[pen][line.chain])
    found, apart = nearest((point, ink), targets, 3 * pens.half)
    play, radius = pens.play[pen[chain := line.chain[found]]], pens.radius[pen[chain]]
    to_end = (0.5 - np.abs(line.share[found] - 0.5)) * line.length[chain]
    at_end = ~lines.closed[chain] & (to_end < radius)
    tips = np.where(at_end, (cap[chain] > 0) & (apart < 1.2 * radius), tips)
    beyond = (apart - outline.noise) / np.maximum(pens.half, radius) - 1
    blunted = np.clip(TIP * length / radius * (pens.room < radius), *BLUNTED)
    missed = (beyond > np.maximum(blunted, 2 * play)) & ~tips
    solid = outline.spread(missed, ~outline.shows | (beyond < play / 2) & (pens.pen >= 0))
    # A fill reaches on under the strokes, so that no seam shows.
    under = norm(point[flanks := outline.flanks(solid)] - point) < P('UN',1) * radius
    fills, owner = _round((under & solid[flanks]).any(axis=0) & outline.shows, patch, outline, pens)

    filled = Cover(fills, ink[owner], np.zeros(len(outline.step), bool)).has
    middle, paper = point + outline.normal * [pens.room, -1 - outline.noise]
    blank = nearest((middle, ink), targets, 2 * pens.half)[1] > 1.2 * np.maximum(pens.half, radius)
    wrong = blank & ~filled(middle, ink) & (pens.room > radius) | filled(paper, ink) & ~outline.cover.has(paper, ink)
    misfit = (np.minimum(np.abs(apart - radius), radius) - outline.noise).clip(0)
    excess = (misfit * (outline.shows & ~solid & ~tips)) ** 2 - (MISFIT * length + EXACT * radius) ** 2
    stays = np.bincount(patch, outline.shows * (solid - 0.5)) > 0
    stays |= np.bincount(patch, wrong / radius - P('WR',0.002) / radius) > P('WN',2)
    stays |= np.bincount(patch, excess * strict[ink]) > 0
    if P('DBG',0):
        for p in np.flatnonzero(stays): m=patch==p; print('stays',m.sum(),'solid',solid[m].mean().round(2),'wrong',wrong[m].sum(),'rms',np.sqrt(((misfit*(~solid&~tips))[m]**2).mean())/radius[m].mean(), (MISFIT*length/radius+EXACT)[m].mean())
    return fills, owner, stays[patch]
