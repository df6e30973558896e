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
RAYS = np.exp([0, 0.45j, -0.45j])[:, None, None] * np.arange(25)[:, None] / 3  # radii ahead
DOT = 0.3  # radii across, and more by the pen's play


class Tips(Columns):
    """Piece i has the ends 2i and 2i + 1."""

    point: Array
    way: Array  # outward
    bend: Array  # its curvature, going that way
    pen: Array
    radius: Array
    play: Array


def _tips(pieces: Pieces, starts: Array, room: Room) -> Tips:
    index = np.column_stack([starts[:-1], starts[1:] - 1]).ravel()
    counts, inward = np.diff(starts).repeat(2), np.resize([1, -1], len(index))
    pen = pieces.pen[index]
    radius, play = room.pens.radius[pen], room.pens.play[pen]
    back = np.minimum(radius * (1.2 + 2 * play), counts - 1).astype(np.intp)
    steps = (counts > radius + 2) + back * np.arange(3)[:, None]  # the last may have begun to turn
    a, b, c = pieces.point[index + inward * np.minimum(steps, counts - 1)]
    bend = turn(b - c, a - b) / (norm(a - c) / 2 + 1e-9) * (counts > 1.5 * back + 1)
    way = rotated(unit(a - b), bend * norm(a - b) / 2 * (1 - play))
    # A stub is little more than its cap, which faces the way that it came.
    facing = unit(np.add.reduceat(pieces.normal, starts[:-1])).repeat(2)
    way = np.where(counts < STUB * radius, facing * inward, way)
    return Tips(a + way * dot(pieces.point[index] - a, way), way, bend, pen, radius, play)


def _bridges(a: Tips, b: Tips) -> tuple[Array, Array]:
    """Return the (3, m) middles and costs of a smooth bridge, a sharp one and a short one."""
    chord, play, onward = (b.point - a.point) / a.radius, a.play, unit(a.way - b.way)
    length, angle, aside = norm(chord), turn(a.way, -b.way), np.abs(cross(chord, onward))
    kink = np.minimum(np.abs(angle), np.abs(angle - (a.bend - b.bend) / 2 * length * a.radius))
    is_smooth = (kink < 0.4 + play) & (aside < 0.3 + 2 * play + length / 8) & (np.abs(angle) < 2)
    is_smooth &= dot(chord, onward) > -0.25
    sine = np.where(is_sharp := np.abs(np.sin(angle)) > 0.2, cross(a.way, b.way), 1)
    legs = np.array([cross(chord, b.way), cross(chord, a.way)]) / sine
    is_sharp &= (legs > -0.3 - play).all(axis=0) & (legs.sum(axis=0) < LONGEST)
    is_short = (length < 1.6 + 2 * play) & (dot(chord, onward) > 0)
    smooth, sharp = kink + aside / (1 + length / 4), 1 + np.abs(angle) / 2 + legs.sum(axis=0) / 10
    costs = np.where([is_smooth, is_sharp, is_short], [smooth + length / 20, sharp, 3 + length], -1)
    middles = chord / 2 + (a.way + b.way) * length / 8, a.way * legs[0], chord / 2
    return a.point + a.radius * np.array(middles), costs


def _partners(tips: Tips, lengths: Array, pieces: Pieces, room: Room) -> tuple[Array, Array]:
    """Return each end's partner or −1, and where the two meet. The least bending goes first."""
    links = pairs(tips.point, tips.pen, LONGEST * tips.radius)
    may_close = (lengths.repeat(2) > 2 * tips.radius)[links[0]]
    links = links[:, (links[0] ^ 1 != links[1]) | may_close]
    middle, cost = _bridges(*map(tips.take, links))
    links, middle, cost = links[:, np.nonzero(cost >= 0)[1]], middle[cost >= 0], cost[cost >= 0]
    a, b = map(tips.take, links)
    course = np.vstack([middle + (end.point - middle) * PROBES for end in (a, b)])
    # A bridge may cross another line, but not run along it.
    pen, reach = np.resize(a.pen, course.size), np.resize(a.radius / 2, course.size)
    on_line = nearest((course.ravel(), pen), (pieces.point, pieces.pen), reach)[1] < reach * 2 / 3
    good = on_line.reshape(course.shape).mean(axis=0) * norm(b.point - a.point) < 2 * a.radius
    good &= room.fits(course, a.pen, 0.85 - a.play).all(axis=0)
    partner, link = matched(links[:, good], cost[good], len(tips.pen))
    return partner, np.where(partner < 0, tips.point, np.append(middle[good], 0)[link])


def bridged(pieces: Pieces, room: Room) -> tuple[Curves, Array, Array]:
    """Return the whole lines, their pens, and the (2, lines) directions of their free ends."""
    tips = _tips(pieces, starts := ragged.starts_of(pieces.piece), room)
    lines, pen = polygons(pieces.point, starts, starts[1:] < 0), tips.pen[::2]
    partner, goal = _partners(tips, lines.lengths(), pieces, room)
    lines, rays = lines.with_ends_at(goal.reshape(-1, 2).T), goal + tips.way * tips.radius * RAYS
    usable, loose = np.zeros(rays.shape, bool), tips.take(partner < 0)
    fits = room.fits(rays[..., partner < 0], loose.pen, 0.55 - loose.play / 2) | (RAYS == 0)
    usable[..., partner < 0] = np.logical_and.accumulate(fits, axis=1)
    met, whole = (
        room.meetings(lines, pen, np.concatenate(rays), np.concatenate(usable), 0.6),
        trails(partner),
    )
    entered = 2 * whole.chain + whole.backwards
    ends = np.array([entered[whole.starts[:-1]], entered[whole.starts[1:] - 1] ^ 1])
    lines, first = whole.joined(lines.with_ends_at(met)), tips.take(ends[0])
    way = (tips.way * (partner < 0) * (met.T.ravel() == goal))[ends]

    dots = np.flatnonzero(lines.sizes() < first.radius * (DOT + first.play))
    middles, way[:, dots] = (lines.sums(lines.cubics[0]) / lines.counts)[dots], [[-1], [1]]
    return (
        lines.replaced(dots, polygons(middles, np.arange(len(dots) + 1), dots < 0)),
        first.pen,
        way,
    )
