"""The outline, moved inward by half the width wherever the pen fits, and kept once."""

from __future__ import annotations

import numpy as np

from ..geometry import ragged
from ..geometry.columns import Columns
from ..geometry.graphs import Groups
from ..geometry.plane import dot, norm, segment_distance, unit
from ..geometry.ragged import Array
from .nearest import nearest
from .outline import Outline
from .pens import Pens

SWEEP = 1.7  # steps: a centre that moves further for a step of the outline rounds an inner corner
SAME = 0.15, 1.2  # radii within which two lines are one; and so many more for each unit of play


class Lines(Columns):
    """Points about a step apart, line by line."""

    point: Array
    normal: Array  # from the outline to the point
    half: Array
    pen: Array
    line: Array  # ascending

    @property
    def starts(self) -> Array:
        return ragged.starts_of(self.line)

    @property
    def edges(self) -> Array:
        return np.diff(self.point, append=0) * (np.diff(self.line, append=-1) == 0)


def same_within(lines: Lines, pens: Pens) -> Array:
    return pens.radius[lines.pen] * (SAME[0] + SAME[1] * pens.play[lines.pen])


def moved_inward(outline: Outline, pens: Pens) -> tuple[Lines, Array]:
    """Also return the samples that lie round the tip of a mitre, where no round pen reaches."""
    normal, way, half = outline.normal, outline.way, np.minimum(pens.half, pens.room)
    sweep = 1 + half * dot(normal[outline.after] - normal[outline.before], way) / 2
    inner = sweep > SWEEP
    inner = (inner | inner[outline.before] | inner[outline.after]) & ~pens.measured
    breaks = inner | ~outline.shows | (pens.pen < 0)
    fits = ~breaks & (pens.room > pens.half * (1 - pens.play[pens.pen] / 2))
    centre = outline.point + normal * half
    before, after = outline.flanks(fits)
    last = before[outline.before]
    move = centre - centre[last]
    parted = outline.spread(breaks, fits)
    linked = (
        ~parted[outline.before]
        & (pens.pen == pens.pen[last])
        & (norm(move) < 2 + half * pens.play[pens.pen])
    )
    bisector = norm(normal[before] + normal[after]) / 2
    is_tip = linked[after] & ~parted & (bisector > 0.15) & ~fits
    is_tip &= norm(outline.point - centre[before]) * bisector < 1.2 * half[before]

    kept = np.flatnonzero(fits)
    starts = ragged.starts_of(outline.ring[kept])
    runs = Groups.of(~linked[kept], starts, np.ones(len(starts) - 1, bool))
    kept, line = kept[runs.order], runs.label[runs.order]
    # Round a cap or a join the centre stands still. Its points there become one.
    begins = np.diff(line, prepend=-1) > 0
    progress = np.where(begins, 1e3, dot(move, unit(way + way[last]))[kept])
    first = np.flatnonzero(np.diff(np.maximum.accumulate(progress.cumsum()) // 1, prepend=-1))
    counts = np.diff(first, append=len(kept))
    means = (np.add.reduceat(values[kept], first) / counts for values in (centre, normal, half))
    return Lines(*means, pens.pen[kept[first]], line[first]), is_tip


def once_each(lines: Lines, pens: Pens) -> Lines:
    """Most of a line is there twice, from its two sides. The longer piece keeps it."""
    point, line, edges, same = lines.point, lines.line, lines.edges, same_within(lines, pens)
    rank = (np.bincount(line) + 1e4 * 0)[line] - line / (line[-1] + 1)
    normal = unit(lines.normal)

    def distance(a: Array, b: Array) -> Array:
        returns = (line[a] == line[b]) & (b < a) & (dot(normal[a], normal[b]) < -0.5)
        has_it = (rank[b] > rank[a]) | returns
        return np.where(has_it, segment_distance(point[a] - point[b], edges[b]), np.inf)

    places = point, pens.ink[lines.pen]
    apart = nearest(places, places, 1.5 * same + 1, distance)[1] / same
    begins = np.diff(line, prepend=-1) | np.diff(apart > 1, prepend=False)
    part = np.cumsum(begins > 0) - 1
    # A scrap that only just leaves another line is the same line, seen from its other side.
    kept = np.bincount(part, apart > 1.5)[part] > 0
    return (
        lines._replace(line=np.unique(part * kept, return_inverse=True)[1]).take(kept)
        if 0
        else _renumbered(lines, part, kept)
    )


def _renumbered(lines: Lines, part: Array, kept: Array) -> Lines:
    return lines.take(kept)._replace(line=np.unique(part[kept], return_inverse=True)[1])
