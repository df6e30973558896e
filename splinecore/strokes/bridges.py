"""Join the pieces across junctions, and let the other ends run on to the line that they meet."""

from __future__ import annotations

import numpy as np

from ..geometry import ragged
from ..geometry.columns import Columns
from ..geometry.curves import Curves
from ..geometry.graphs import trails
from ..geometry.plane import cross, dot, norm, rotated, turn, unit
from ..geometry.ragged import Array
from .nearest import matched, nearest, pairs
from .pieces import STUB, Pieces
from .rings import polygons
from .room import Room

LONGEST = 14.0  # radii of a bridge: lines that cross at 17° overlap for so long
PROBES = np.arange(6)[:, None] / 6  # along each half of a bridge
RUN_ON = np.arange(25)[:, None] / 3  # radii


class Tips(Columns):
    """Piece i has the ends 2i and 2i + 1."""

    point: Array
    way: Array  # outward
    bend: Array  # its curvature, going that way
    pen: Array


def _tips(pieces: Pieces, starts: Array, room: Room) -> Tips:
    index = np.column_stack([starts[:-1], starts[1:] - 1]).ravel()
    counts, inward = np.diff(starts).repeat(2), np.resize([1, -1], len(index))
    radius, play = room.pens.radius[pen := pieces.pen[index]], room.pens.play[pen]
    back = np.minimum(radius * (1.2 + 2 * play), counts - 1).astype(np.intp)
    # The very last point may have begun to turn.
    first = np.minimum((counts > radius + 2) + back * np.arange(3)[:, None], counts - 1)
    a, b, c = pieces.point[index + inward * first]
    bend = turn(b - c, a - b) / (norm(a - c) / 2 + 1e-9) * (counts > 1.5 * back + 1)
    way = rotated(unit(a - b), bend * norm(a - b) / 2 * (1 - play))
    # A stub is little more than its cap, which faces the way that it came.
    facing = unit(np.add.reduceat(pieces.normal, starts[:-1])).repeat(2)
    way = np.where(counts < STUB * radius, facing * inward, way)
    return Tips(a + way * dot(pieces.point[index] - a, way), way, bend, pen)


def _bridges(a: Tips, b: Tips, room: Room) -> tuple[Array, Array]:
    """Return the (3, m) middles and costs of a smooth bridge, a sharp one and a short one."""
    chord, radius, play = b.point - a.point, room.pens.radius[a.pen], room.pens.play[a.pen]
    length, angle, onward = norm(chord) / radius, turn(a.way, -b.way), unit(a.way - b.way)
    kink = np.minimum(np.abs(angle), np.abs(angle - (a.bend - b.bend) / 2 * norm(chord)))
    aside = np.abs(cross(chord, onward)) / radius
    is_smooth = (kink < 0.4 + play) & (aside < 0.3 + 2 * play + length / 8)
    is_smooth &= (dot(chord, onward) > -1) & (np.abs(angle) < 2)
    smooth = np.where(is_smooth, kink + aside / (1 + length / 4) + length / 20, np.inf)
    sine = np.where(is_corner := np.abs(np.sin(angle)) > 0.2, cross(a.way, b.way), 1)
    legs = np.array([cross(chord, b.way), cross(chord, a.way)]) / sine / radius
    is_corner &= (legs > -0.3 - play).all(axis=0) & (legs.sum(axis=0) < LONGEST)
    sharp = np.where(is_corner, 1 + np.abs(angle) / 2 + legs.sum(axis=0) / 10, np.inf)
    short = np.where((length < P('SB',1.6) + 2 * play) & (dot(a.way, b.way) < 0.3), 3 + length, np.inf)
    middles = chord / 2 + (a.way + b.way) * norm(chord) / 8, a.way * legs[0] * radius, chord / 2
    return a.point + np.array(middles), np.array([smooth, sharp, short])


def bridged(pieces: Pieces, room: Room) -> tuple[Curves, Array, Array]:
    """Return the whole lines, their pens, and the (2, lines) directions of their free ends."""
    tips = _tips(pieces, starts := ragged.starts_of(pieces.piece), room)
    curves, radius = polygons(pieces.point, starts, starts[1:] < 0), room.pens.radius[tips.pen]
    links = pairs(tips.point, tips.pen, LONGEST * radius)
    links = links[
        :, (links[0] ^ 1 != links[1]) | (curves.lengths().repeat(2) > 2 * radius)[links[0]]
    ]
    middle, cost = _bridges(tips.take(links[0]), tips.take(links[1]), room)
    kind, link = np.nonzero(cost < np.inf)
    links, middle, cost = links[:, link], middle[kind, link], cost[kind, link]
    course, pen = (
        np.vstack([middle + (end - middle) * PROBES for end in tips.point[links]]),
        tips.pen[links[0]],
    )
    # A bridge may cross another line, but not run along it.
    asked, reach = (
        (course.ravel(), np.resize(pen, course.size)),
        np.resize(radius[links[0]], course.size),
    )
    on_line = nearest(asked, (pieces.point, pieces.pen), reach / 2)[1] < reach / 3
    doubled = on_line.reshape(course.shape).mean(axis=0) * norm(np.subtract(*tips.point[links]))
    good = (room.depth(course, pen) > 0.85 - room.pens.play[pen]).all(axis=0) & (doubled < 2 * radius[links[0]])
    partner, link = matched(links[:, good], cost[good], len(radius))
    goal = np.where(partner < 0, tips.point, np.append(middle[good], 0)[link])
    curves, pen = curves.with_ends_at(goal.reshape(-1, 2).T), tips.pen[::2]
    rays = tips.point + tips.way * radius * RUN_ON
    usable = np.logical_and.accumulate((room.depth(rays, tips.pen) > P('RO',.55) - room.pens.play[tips.pen] / 2) | (RUN_ON == 0)) & (partner < 0)
    met, whole = room.meetings(curves, pen, rays, usable, 0.6), trails(partner)
    curves, pen = whole.joined(curves.with_ends_at(met)), pen[whole.chain[whole.starts[:-1]]]
    entered = 2 * whole.chain + whole.backwards
    way = tips.way * (partner < 0) * (met.T.ravel() == goal)
    way = way[[entered[whole.starts[:-1]], entered[whole.starts[1:] - 1] ^ 1],]
    dots = np.flatnonzero(curves.sizes() < room.pens.radius[pen] * (0.3 + P('DT',1) * room.pens.play[pen]))
    middles = (curves.sums(curves.cubics.mean(axis=0)) / curves.counts)[dots]
    # A dot that lies on a line adds nothing to it.
    kept = ragged.without(np.arange(len(pen)), dots[~way[:, dots].all(axis=0) & ~curves.closed[dots]])
    curves, way[:, dots] = curves.replaced(dots, polygons(middles, np.arange(len(dots) + 1), dots < 0)), [[-1], [1]]
    return curves.take(kept), pen[kept], way[:, kept]
