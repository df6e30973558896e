"""The strokes of a sketch: lines, true arcs and free curves, and the nodes at which they meet."""

from __future__ import annotations

import numpy as np

from ....batch import ragged
from ....batch.plane import cross, dot, from_xy, norm, turn, unit
from ....batch.ragged import Array
from ..primitives import Moments, Shapes, left_of, squared_errors
from .describe import ARC, NUMBERS, PRICE
from .joints import meeting
from .regular import agree
from .sketch import Sketch

TANGENT_PRICES = 1.5  # what it is worth that an arc flows into a line
WIDEST = 1e5  # grains: an arc of a larger radius is left to the free curves
_FIRM = 1e10  # the weight of a tangent
LEAD_IN = 0.25  # the share of a line that a free curve may take to ease out of it


class Strokes:
    """Arrays are (strokes,), in order. A stroke is a line, or a curve between lines and corners."""

    def __init__(self, sketch: Sketch, begins: Array) -> None:
        self.sketch, self.first = sketch, np.flatnonzero(begins)
        self.chain, self.straight = sketch.chain[self.first], sketch.straight[self.first]
        self.starts = np.append(np.flatnonzero(np.diff(self.chain, prepend=-1)), len(self.chain))
        self.closed = sketch.samples.closed[self.chain[self.starts[:-1]]]
        self.before, self.after = ragged.neighbours(self.starts, self.closed)
        self.opens, self.ends = sketch.opens[self.first], np.zeros(len(self.first), bool)
        self.ends[self.starts[1:][~self.closed] - 1] = True
        self.last = sketch.before[self.first[self.after]]
        self.last[self.ends] = (
            sketch.starts[np.searchsorted(sketch.starts, self.first[self.ends], "right")] - 1
        )
        self.low = sketch.low[self.first]
        lone = self.first == self.last
        self.high = np.where(lone, sketch.high[self.first], sketch.reach(self.first, self.last)[1])
        self.corner = sketch.corner[self.first]
        self.flows = ~np.array([self.corner | self.opens, self.corner[self.after] | self.ends])
        self.circular = np.zeros(len(self.first), bool)

    def _spans_cost(self, strokes: Array) -> Array:
        """Return what the spans of these strokes cost as they are."""
        sketch, first = self.sketch, self.first[strokes]
        group = np.searchsorted(sketch.starts, first, "right") - 1
        begin, size = sketch.starts[group], np.diff(sketch.starts)[group]
        counts = (self.last[strokes] - first) % size + 1
        spans = np.repeat(begin, counts) + ragged.ranges(first - begin, counts) % np.repeat(
            size, counts
        )
        held = np.array([sketch.opens[spans], sketch.ends[spans]])
        points, starts, _ = sketch.core(spans, sketch.low[spans], sketch.high[spans], held)
        errors = squared_errors(sketch.shapes.take(spans), points, starts)[0]
        errors *= sketch.samples.spacing[sketch.chain[spans]] / sketch.noise[spans] ** 2
        return np.add.reduceat(errors + PRICE * NUMBERS[ARC], ragged.offsets(counts)[:-1])

    def find_arcs(self) -> None:
        """Make one circular arc of each curve that is one, tangent to the lines it flows into."""
        sketch, bent = self.sketch, np.flatnonzero(~self.straight & (self.high - self.low >= 3))
        if not len(bent):
            return
        first, low, high = self.first[bent], self.low[bent], self.high[bent]
        points, starts, weights = sketch.core(
            first, low, high, np.array([self.opens, self.ends])[:, bent]
        )
        circles = sketch.circles(first, low, high, *Moments.of(points, starts, weights))
        flows, known = (
            self.flows[:, bent],
            np.flatnonzero(sketch.fillet[first] & (first == self.last[bent])),
        )
        circles.put(known, sketch.shapes.take(first[known]))
        sides = [sketch.shapes.take(self.first[side[bent]]) for side in (self.before, self.after)]
        sine = cross(sides[0].direction, sides[1].direction)
        short = flows.all(axis=0) & (high - low < 12) & (np.abs(sine) > 0.3)
        bend = np.where(np.where(short, sine, circles.curvature) < 0, -1, 1)
        radius = 1 / np.maximum(np.abs(circles.curvature), 1 / WIDEST)
        centre = circles.point + left_of(circles.direction) * (bend * radius)
        centre, radius = _touching(points, starts, weights, centre, radius, bend, sides, flows)

        noise, spacing = sketch.noise[first], sketch.samples.spacing[self.chain[bent]]
        fillets = np.flatnonzero(flows.all(axis=0) & (np.abs(sine) > 0.3) & (radius > 0))
        bulge = np.sqrt(2 / np.maximum(1 + dot(sides[0].direction, sides[1].direction), 1e-3)) - 1
        weight = (high - low) * spacing * (0.6 * bulge / noise) ** 2 / PRICE
        change = (
            agree(radius[fillets], weight[fillets], self.chain[bent[fillets]]) - radius[fillets]
        )
        inward = (sides[1].direction - sides[0].direction)[fillets] * (bend / (sine + 1e-300))[
            fillets
        ]
        centre[fillets] += inward * change
        radius[fillets] += change

        outward = unit(sketch.point(first, (low + high) // 2) - centre)
        circles = Shapes(
            centre + outward * radius, left_of(outward) * bend, bend / np.maximum(radius, 1e-9)
        )
        cost = (
            squared_errors(circles, points, starts)[0] * spacing / noise**2 + PRICE * NUMBERS[ARC]
        )
        good = cost <= self._spans_cost(bent) + PRICE * TANGENT_PRICES * flows.sum(axis=0)
        good &= (radius > 0.2) & (radius < WIDEST)
        for side, flowing, way in zip(sides, flows, (1, -1)):
            touches = np.abs(side.offset(centre) - bend * radius) < 1e-3
            good &= ~flowing | (touches & (way * dot(centre - side.point, side.direction) > 0.1))
        self.circular[bent[good]] = True
        for end in (self.first, self.last):
            sketch.shapes.put(end[bent[good]], circles.take(good))

    def nodes(self) -> tuple[Array, Array]:
        """Return (2, strokes): the point and the position at which each stroke begins and ends."""
        sketch, samples, span = self.sketch, self.sketch.samples, self.first
        earlier = sketch.before[span]
        a, b = sketch.shapes.take(earlier), sketch.shapes.take(span)
        back = self.low - (sketch.reach(earlier, span)[0] - sketch.high[earlier])
        guess = (sketch.point(span, back - 1) + sketch.point(span, self.low)) / 2
        point, corners = guess.copy(), np.flatnonzero(self.corner)
        if len(corners):
            point[corners] = meeting(sketch, earlier[corners], span[corners]).point
        for side in (a, b):  # rounding is not to tilt a level line
            straight = self.corner & (side.curvature == 0) & (np.abs(side.offset(point)) < 1e-3)
            np.copyto(point.real, side.point.real, where=straight & (side.direction.real == 0))
            np.copyto(point.imag, side.point.imag, where=straight & (side.direction.imag == 0))

        # A curve leaves a line where its first arc would touch that.
        flows = np.flatnonzero(self.flows[0])
        line, arc = (
            np.where(self.straight[flows] == k, span[flows], earlier[flows]) for k in (True, False)
        )
        along, bend = sketch.shapes.take(line), sketch.shapes.take(arc)
        outward = along.direction * np.where(self.straight[flows], -1, 1)
        bend = bend._replace(
            curvature=np.where(np.abs(bend.curvature) < 1e-9, 1e-9, bend.curvature)
        )
        touch, end = (
            dot(bend.centre - along.point, outward),
            dot(guess[flows] - along.point, outward),
        )
        exact = self.circular[np.where(self.straight[flows], self.before[flows], flows)]
        lead = np.minimum(LEAD_IN * sketch.length[line], sketch.length[arc] / 2)
        eased = np.clip(touch - 0.3 * lead, end - lead, end)
        point[flows] = along.point + outward * np.where(exact, touch, np.maximum(eased, 0.1))
        point[self.opens] = sketch.point(span, 0 * span)[self.opens]

        low = back - (sketch.high - sketch.low - 1)[earlier] // 2
        high = self.low + (sketch.high - sketch.low)[span] // 2 + 1
        position = (
            samples.place_of(self.chain, np.minimum(low, high - 1), high, point) * ~self.opens
        )
        steps = samples.steps[self.chain]
        length = np.where(
            self.after == np.arange(len(span)), steps, (position[self.after] - position) % steps
        )
        end_point = np.where(self.ends, sketch.point(span, steps), point[self.after])
        return np.array([point, end_point]), np.array(
            [position, np.where(self.ends, steps, position + length)]
        )

    def sweeps(self, arcs: Array, points: Array, positions: Array) -> Array:
        circles = self.sketch.shapes.take(self.first[arcs])
        angle = turn(*(points[:, arcs] - circles.centre))
        length = (
            np.diff(positions[:, arcs], axis=0)[0] * self.sketch.samples.spacing[self.chain[arcs]]
        )
        return angle + 2 * np.pi * np.rint((length * circles.curvature - angle) / (2 * np.pi))


def _touching(
    points: Array,
    starts: Array,
    weights: Array,
    centre: Array,
    radius: Array,
    bend: Array,
    sides: list[Shapes],
    flows: Array,
) -> tuple[Array, Array]:
    """Return the best circles that touch the sides marked in `flows`, by Gauss–Newton."""
    owner = ragged.owners(np.diff(starts))
    for _ in range(4):
        away = points - centre[owner]
        outward = unit(away)
        rows = np.array([outward.real, outward.imag, 1 + 0 * weights, norm(away) - radius[owner]])
        system = np.array(
            [np.add.reduceat(rows * (row * weights), starts[:-1], axis=1) for row in rows[:3]]
        )
        for side, flowing in zip(sides, flows):
            normal = left_of(side.direction)
            row = np.array([normal.real, normal.imag, -bend, bend * radius - side.offset(centre)])
            system += row[:3, None] * row * (_FIRM * flowing)
        system = system.transpose(2, 0, 1)
        ridge = 1e-14 * np.trace(system, axis1=1, axis2=2)[:, None, None] * np.eye(3)
        x, y, growth = np.linalg.solve(system[:, :, :3] + ridge, system[:, :, 3:])[..., 0].T
        centre, radius = centre + from_xy(x, y), radius + growth
    return centre, radius
