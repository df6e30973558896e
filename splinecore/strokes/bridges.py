"""Join the pieces across junctions, and let the other ends run on to the line that they meet."""

from __future__ import annotations

import numpy as np

from ..geometry import ragged
from ..geometry.columns import Columns
from ..geometry.cubics import point_at
from ..geometry.graphs import trails
from ..geometry.plane import along_edges, cross, dot, norm, rotated, turn, unit
from ..geometry.ragged import Array
from .nearest import matched, nearest, pairs
from .outline import Outline
from .pens import Pens
from .pieces import Lines, same_within

LONGEST = 14.0  # radii of a bridge: lines that cross at 17° overlap for so long
PROBES = np.linspace(0, 1, 13)[1:-1, None]
RUN_ON = np.arange(1, 25)[:, None] / 3  # radii


class Ends(Columns):
    """Line i has the ends 2i and 2i + 1."""

    index: Array
    point: Array
    way: Array  # outward
    bend: Array  # its curvature, going that way
    half: Array
    pen: Array


def ends_of(lines: Lines, pens: Pens) -> Ends:
    starts = lines.starts
    index = np.column_stack([starts[:-1], starts[1:] - 1]).ravel()
    counts, inward = np.diff(starts).repeat(2), np.resize([1, -1], len(index))
    pen = lines.pen[index]
    radius = pens.radius[pen]
    back = np.minimum(radius * (1.2 + 2 * pens.play[pen]), counts - 1).astype(np.intp)
    a, b, c = (lines.point[index + inward * np.minimum(k * back, counts - 1)] for k in range(3))
    bend = turn(b - c, a - b) / (norm(a - c) / 2 + 1e-9) * (counts > 1.5 * back + 1)
    way = rotated(unit(a - b), bend * norm(a - b) / 2 * (1 - pens.play[pen]))
    # A stub is little more than its cap, which faces the way that it came.
    facing = unit(np.add.reduceat(lines.normal, starts[:-1])).repeat(2)
    way = np.where(counts < 0.6 * radius, facing * inward, way)
    half = (lines.half[index] + lines.half[index + inward * back]) / 2
    return Ends(index, lines.point[index], way, bend, half, pen)


class Room:
    """How far points lie from the outline. Where one line runs under another, there is none."""

    def __init__(self, outline: Outline, pens: Pens) -> None:
        self.pens, self.outline, point, ink = pens, outline, outline.point, outline.ink
        walls, drawn = outline.shows.copy(), np.flatnonzero(pens.pen >= 0)

        def apart(a: Array, b: Array) -> Array:
            return np.where(ink[drawn[a]] == ink[drawn[b]], np.inf, norm(here[0][a] - here[0][b]))

        if (np.diff(outline.inks.sheet) == 0).any():
            here = point[drawn], outline.sheet[drawn]
            walls[drawn] &= nearest(here, here, np.ones(len(drawn)), apart)[1] > 1
        self.walls, self.inward = (point[walls], outline.sheet[walls]), outline.normal[walls]

    def distance(self, points: Array, pen: Array) -> Array:
        """The points are (k, n), and the others (n,)."""
        sheet = self.outline.inks.sheet[self.pens.ink[pen]]
        asked = points.ravel(), np.resize(sheet, points.size)
        wall, apart = nearest(asked, self.walls, np.resize(self.pens.radius[pen], points.size))
        outside = (dot(asked[0] - self.walls[0][wall], self.inward[wall]) < 0) & (apart < np.inf)
        return np.where(outside, -apart, apart).reshape(points.shape)

    def fits(self, points: Array, pen: Array, half: Array) -> Array:
        return self.distance(points, pen) > half * (0.85 - 0.7 * self.pens.play[pen])


def _course(a: Ends, b: Ends, corner: Array, t: Array) -> Array:
    """Return points of the bridges, which are smooth where the corner is not a number."""
    third = norm(b.point - a.point) / 3
    curve = point_at(
        np.array([a.point, a.point + a.way * third, b.point + b.way * third, b.point]), t
    )
    legs = corner + np.where(t < 0.5, a.point - corner, b.point - corner) * np.abs(2 * t - 1)
    return np.where(np.isnan(corner), curve, legs)


def _choices(ends: Ends, lines: Lines, pens: Pens, room: Room) -> tuple[Array, Array, Array]:
    """Return the pairs of ends that may be joined, with the corner and the cost of each."""
    links = pairs(ends.point, ends.pen, LONGEST * pens.radius[ends.pen])
    a, b = ends.take(links[0]), ends.take(links[1])
    chord, radius, play = b.point - a.point, pens.radius[a.pen], pens.play[a.pen]
    length, angle = norm(chord) / radius, turn(a.way, -b.way)
    odd = np.minimum(np.abs(angle), np.abs(angle - (a.bend - b.bend) / 2 * norm(chord)))
    onward = unit(a.way - b.way)
    aside = np.abs(cross(chord, onward)) / radius
    smooth = odd + aside / (1 + length / 4) + length / 20
    is_smooth = (
        (odd < 0.4 + play) & (aside < 0.3 + 2 * play + length / 8) & (dot(chord, onward) > -1)
    )
    is_smooth &= np.abs(angle) < 2
    sine = np.where(np.abs(np.sin(angle)) > 0.2, cross(a.way, b.way), np.nan)
    legs = np.array([cross(chord, b.way), cross(chord, a.way)]) / sine
    is_corner = (legs > -(0.3 + play) * radius).all(axis=0) & (legs.sum(axis=0) < LONGEST * radius)
    sharp = 1 + np.abs(angle) / 2 + legs.sum(axis=0) / radius / 10
    possible = np.append(is_smooth, is_corner) & np.tile(
        (links[0] ^ 1 != links[1]) | (np.diff(lines.starts)[links[0] >> 1] > norm(chord) + radius),
        2,
    )
    corner = np.append(np.full(len(chord), np.nan), a.point + a.way * legs[0])[possible]
    links, cost = np.tile(links, 2)[:, possible], np.append(smooth, sharp)[possible]
    a, b = ends.take(links[0]), ends.take(links[1])
    course = _course(a, b, corner, PROBES)
    usable = room.fits(course, a.pen, np.minimum(a.half, b.half)).all(axis=0)
    # A bridge may cross another line, but not run along it.
    asked = course.ravel(), np.resize(a.pen, course.size)
    radius = pens.radius[a.pen]
    apart = nearest(asked, (lines.point, lines.pen), np.resize(radius / 2, course.size))[1]
    doubled = (apart.reshape(course.shape) < radius / 3).mean(axis=0) * norm(b.point - a.point)
    return links, corner, np.where(usable & (doubled < 2 * radius), cost, np.inf)


def _with_additions(lines: Lines, ends: Ends, counts: Array, points: Array) -> Lines:
    """Add so many points beyond each end. They come end by end, going outward."""
    end = ragged.owners(counts)
    added = lines.take(ends.index[end])._replace(point=points)
    beyond = (1 + ragged.ranges(0, counts)) / (2 * counts[end] + 1) * (2 * (end & 1) - 1)
    order = np.argsort(np.append(np.arange(len(lines.line)), ends.index[end] + beyond))
    return lines.extended(added).take(order)


def bridged(lines: Lines, pens: Pens, room: Room) -> tuple[Lines, Array]:
    """Return the whole lines, and which of them are closed. The least bending goes first."""
    ends = ends_of(lines, pens)
    links, corner, cost = _choices(ends, lines, pens, room)
    partner, link = matched(links, cost, len(ends.pen))
    corner, other = np.append(corner, np.nan)[link], ends.take(partner)
    span = np.where(
        np.isnan(corner),
        norm(other.point - ends.point),
        norm(corner - ends.point) + norm(corner - other.point),
    )
    counts = (2 * (span / 2).astype(np.intp) + 1) * (partner > np.arange(len(partner)))
    end = ragged.owners(counts)
    t = (1 + ragged.ranges(0, counts)) / (counts[end] + 1)
    lines = _with_additions(
        lines, ends, counts, _course(ends.take(end), other.take(end), corner[end], t)
    )
    found, starts = trails(partner), lines.starts
    counts = np.diff(starts)[found.chain]
    first, back = starts[found.chain].repeat(counts), found.backwards.repeat(counts)
    along = ragged.ranges(0, counts)
    lines = lines.take(first + np.where(back, counts.repeat(counts) - 1 - along, along))
    return lines._replace(line=found.of_chains[lines.line]), found.closed


def run_on(lines: Lines, closed: Array, pens: Pens, room: Room) -> Lines:
    """Each loose end goes straight on while the pen fits, to where it is nearest another line."""
    ends, edges = ends_of(lines, pens), lines.edges
    radius, sheet = pens.radius[ends.pen], room.outline.inks.sheet[pens.ink]
    ray = ends.point + ends.way * radius * RUN_ON
    free = np.logical_and.accumulate(room.fits(ray, ends.pen, ends.half)) & ~closed.repeat(2)
    step, end = np.nonzero(np.vstack([~closed.repeat(2), free]))
    points = np.vstack([ends.point, ray])[step, end]

    def foot(a: Array, b: Array) -> Array:
        return lines.point[b] + edges[b] * along_edges(points[a] - lines.point[b], edges[b])

    def distance(a: Array, b: Array) -> Array:
        own = ends.index[end[a]]
        is_own = (lines.line[b] == lines.line[own]) & (np.abs(b - own) < 3 * radius[end[a]])
        return np.where(is_own, np.inf, norm(foot(a, b) - points[a]))

    targets = lines.point, sheet[lines.pen]
    found, apart = nearest((points, sheet[ends.pen[end]]), targets, radius[end], distance)
    meets = apart < radius[end] * (0.6 + pens.play[ends.pen[end]])
    best = np.flatnonzero(meets)[
        ragged.argmin_by(end[meets], (apart + step * radius[end] / 25)[meets])
    ]
    goal = ends.point.copy()
    goal[end[best]] = foot(best, found[best])
    counts = np.ceil(norm(goal - ends.point)).astype(np.intp)
    end = ragged.owners(counts)
    t = (1 + ragged.ranges(0, counts)) / counts[end]
    return _with_additions(lines, ends, counts, ends.point[end] + (goal - ends.point)[end] * t)
