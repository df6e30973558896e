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
STUB = 0.6  # radii: a shorter piece shows no direction of its own
SAME, PLAY = 0.15, 1.2  # radii within which two lines are one, and so many more for the pen's play


class Pieces(Columns):
    point: Array
    normal: Array  # from the outline to the point
    pen: Array
    piece: Array  # ascending


def moved_inward(outline: Outline, pens: Pens) -> tuple[Pieces, Array]:
    """Also mark the samples round the tip of a mitre, where no round pen reaches."""
    normal, way, half = outline.normal, outline.way, np.minimum(pens.half, pens.room)
    sweep = 1 + half * dot(normal[outline.after] - normal[outline.before], way) / 2
    inner = sweep > SWEEP
    inner = (inner | inner[outline.before] | inner[outline.after]) & ~pens.measured
    breaks, play = inner | ~outline.shows | (pens.pen < 0), pens.play[pens.pen]
    fits, centre = (
        ~breaks & (pens.room > pens.half * (1 - 0.7 * play)),
        outline.point + normal * half,
    )
    # The face of a flat cap, between its two corners, is no side of a line.
    tight = ~fits & ~breaks
    is_face = outline.spread(tight[outline.before], tight) & (sweep > 0.5)
    fits &= ~is_face | outline.spread(pens.measured | breaks, tight)
    before, after = outline.flanks(fits)
    last, parted = before[outline.before], outline.spread(breaks, fits)
    move = centre - centre[last]
    linked = ~parted[outline.before] & (pens.pen == pens.pen[last]) & (norm(move) < 2 + half * play)
    cosine = norm(normal[before] + normal[after]) / 2
    is_tip = linked[after] & ~fits & (cosine > 0.1)
    is_tip &= norm(outline.point - centre[before]) * cosine < 1.2 * half[before]

    kept, starts = np.flatnonzero(fits), ragged.starts_of(outline.ring[fits])
    runs = Groups.of(~linked[kept], starts, np.ones(len(starts) - 1, bool))
    kept, piece = kept[runs.order], runs.label[runs.order]
    # Round a cap or a join the centre stands still. Its points there become one.
    progress = np.where(np.diff(piece, prepend=-1), 1e3, dot(move, unit(way + way[last]))[kept])
    starts = ragged.starts_of(np.floor(np.maximum.accumulate(progress.cumsum())))
    means = (np.add.reduceat(v[kept], starts[:-1]) / np.diff(starts) for v in (centre, normal))
    return Pieces(*means, pens.pen[kept[starts[:-1]]], piece[starts[:-1]]), is_tip


def once_each(pieces: Pieces, pens: Pens) -> Pieces:
    """Most of a line is there twice, from its two sides. The longer piece keeps it."""
    point, normal, pen, piece = pieces
    edges = np.diff(point, append=0) * (np.diff(piece, append=-1) == 0)
    rank = np.bincount(piece)[piece] - piece / len(piece)

    def distance(a: Array, b: Array) -> Array:
        returns = (piece[a] == piece[b]) & (b < a) & (dot(normal[a], normal[b]) < -0.5)
        apart = segment_distance(point[a] - point[b], edges[b])
        return np.where((rank[b] > rank[a]) | returns, apart, np.inf)

    places, same = (point, pens.ink[pen]), pens.radius[pen] * (SAME + PLAY * pens.play[pen])
    apart = nearest(places, places, 1.5 * same + 1, distance)[1] / same
    part = np.cumsum(np.diff(2 * piece + (apart > 1), prepend=-1) != 0)
    # A scrap that only just leaves another line is the same line, seen from its other side.
    kept = np.bincount(part, apart > 1.5)[part] > 0
    # A bridge does better than a very short piece, unless that is a cap, whose normals fan out.
    is_cap = np.bincount(part, norm(normal) < 0.95)[part] > 0
    kept &= is_cap | (np.bincount(part)[part] >= STUB * pens.radius[pen])
    return pieces.take(kept)._replace(piece=np.unique(part[kept], return_inverse=True)[1])
