"""The circle in each corner: it touches both sides, and grows until it has its radius or no room.

A side is the stretch between two corners, and a setback the distance along it from the corner to
the circle. A circle's state is a column of (setback before, setback after, radius).
"""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...geometry import ragged
from ...geometry.cubics import part_of, point_at, polygon_lengths, rough_lengths
from ...geometry.curves import Curves
from ...geometry.places import between
from ...geometry.plane import TINY, cross, dot, norm, rotated, turn, unit
from ...geometry.ragged import Array

TICKS = 2.0**32  # integer steps along a side, because integers add up the same in any batch
INSIDE = 1e-7  # in t: keeps off a segment's ends, where a retracted handle gives no direction

NEWTON_STEPS = 12  # the most steps for one circle; straight sides need only one
ATTEMPTS, BOLDER = 24, 1.5  # tries to grow a circle, and the factor on the stride after a success
SHARINGS = 6  # how often the room that one corner left is offered to its neighbour
CLOSE = 1e-8  # share of the setbacks within which both sides have to agree on the centre
CUSP = 1e-3  # radians short of a half turn, where the tangents do not tell left from right
LOOKING = 1 / 16  # the share of the shorter side at which a cusp is probed for the way it turns
LEAST_RADIUS = 1e-6  # the smallest valid radius, as a share of the gap between the two sides
REACHED, SPARE = 1 - 10 * CLOSE, 100 * CLOSE  # the shares that count as all of a limit, and as room
SLOWEST = 1e-3  # the least rate, which keeps a step finite where a side bends like the circle


class Spots(NamedTuple):
    """Points on sides. Rates are per unit of distance along the side."""

    offset: Array  # the position, relative to the origin passed to `Sides.spots`
    direction: Array
    speed: Array
    turning: Array


def place_between(places: Array, t: Array) -> Array:
    """Interpolate places, but take the nearer end of a segment that wraps round its ring."""
    return between(places, np.where(places[1] < places[0], np.rint(t), t))


class Sides:
    """The sides as true curves, not polylines, because a circle has to touch them exactly.

    Distance along a side is exact on lines, and proportional to the parameter on curves. Where a
    segment starts at a slight corner that stays sharp, `pivots` has the radius of the circle that
    swings round that corner. The swing counts as the distance that the circle's centre travels.
    """

    def __init__(self, curves: Curves, pivots: Array) -> None:
        self.curves, self._has_pivots = curves, pivots.any()
        lengths, self._turns = rough_lengths(curves.cubics), np.zeros(len(pivots))
        if self._has_pivots:
            leave, arrive = curves.end_tangents()
            self._turns = turn(arrive[curves.before], leave) * (pivots > 0)
            longest = curves.sums(lengths)[curves.chain]
            pivots = np.minimum(pivots, longest) * np.abs(self._turns)
        self.lengths = curves.sums(lengths + pivots)
        shares = np.stack([pivots, lengths]) / self.lengths[curves.chain]
        self._pivots, self._widths = np.ceil(shares * TICKS).astype(np.int64)
        self._ticks = np.append(np.int64(0), np.cumsum(self._pivots + self._widths))
        self._first = self._ticks[curves.starts[:-1]]
        self._scale = np.diff(self._ticks[curves.starts]) / self.lengths

    def _into(self, side: Array, segment: Array, distance: Array) -> Array:
        """Return the ticks from the segment's start, which are negative on its pivot."""
        passed = self._ticks[segment] + self._pivots[segment] - self._first[side]
        return distance * self._scale[side] - passed

    def _parameter(self, side: Array, segment: Array, distance: Array) -> Array:
        return np.clip(self._into(side, segment, distance) / self._widths[segment], 0, 1)

    def _locate(self, side: Array, distance: Array) -> tuple[Array, Array]:
        tick = self._first[side] + (distance * self._scale[side]).astype(np.int64)
        first, end = self.curves.starts[side], self.curves.starts[side + 1]
        segment = np.clip(np.searchsorted(self._ticks, tick, "right") - 1, first, end - 1)
        return segment, self._parameter(side, segment, distance)

    def places(self, side: Array, distance: Array) -> Array:
        segment, t = self._locate(side, distance)
        return place_between(self.curves.placed[:, segment], t)

    def spots(self, side: Array, distance: Array, origin: Array) -> Spots:
        segment, t = self._locate(side, distance)
        cubics = self.curves.cubics.take(segment, axis=1) - origin
        offset, t = point_at(cubics, t), np.clip(t, INSIDE, 1 - INSIDE)
        arms = 3 * np.diff(cubics, axis=0)
        early, late = arms[:-1] * (1 - t) + arms[1:] * t
        velocity = early * (1 - t) + late * t
        direction, speed = unit(velocity), norm(velocity)
        turning = 2 * cross(direction, late - early) / np.maximum(speed, TINY**0.5)
        rate = self._scale[side] / self._widths[segment]
        speed, turning = speed * rate, turning * rate
        if self._has_pivots:
            into, pivot = self._into(side, segment, distance), self._pivots[segment]
            on = (into < 0) & (pivot > 0)
            per_tick = self._turns[segment[on]] / pivot[on]
            direction[on] = rotated(direction[on], per_tick * into[on])
            speed[on], turning[on] = 0, per_tick * self._scale[side[on]]
        return Spots(offset, direction, speed, turning)

    def trimmed(self, head: Array, tail: Array, sliver: Array) -> tuple[Curves, Array, Array]:
        """Take these distances off the starts and the ends. A side may be left with no segment.

        Also returns the segments that are left, and marks those that start where they did.
        """
        curves, side = self.curves, self.curves.chain
        every = np.arange(len(side))
        t0 = self._parameter(side, every, head[side])
        t1 = np.where(tail[side] > 0, self._parameter(side, every, (self.lengths - tail)[side]), 1)
        cut = np.flatnonzero((t0 > 0) | (t1 < 1))
        cubics, places, stays = curves.cubics.copy(), curves.placed.copy(), every >= 0
        cubics[:, cut] = part_of(cubics[:, cut], t0[cut], t1[cut])
        places[:, cut] = place_between(places[:, cut], np.stack([t0[cut], t1[cut]]))
        stays[cut] = (t1 > t0)[cut] & (polygon_lengths(cubics[:, cut]) > sliver[side[cut]])
        starts = ragged.offsets(ragged.count_true(stays, curves.starts))
        rests = replace(curves, cubics=cubics, places=places).pick(
            every[stays], starts, curves.closed
        )
        return rests, every[stays], t0[stays] == 0


class Corners(NamedTuple):
    sides: Sides
    pair: Array  # (2, corners) the side before and the side after
    point: Array
    hand: Array  # 1 where the path turns from x towards y, otherwise -1

    @classmethod
    def between(cls, sides: Sides, pair: Array) -> Corners:
        corners = cls(sides, pair, sides.curves.first_points[pair[1]], np.ones(pair.shape[1]))
        before, after = corners.spots(np.zeros(pair.shape))
        angle = turn(before.direction, after.direction)
        before, after = corners.spots(np.tile(sides.lengths[pair].min(axis=0) * LOOKING, (2, 1)))
        lean = np.where(np.abs(angle) > np.pi - CUSP, cross(after.offset, before.offset), angle)
        return corners._replace(hand=np.where(lean < 0, -1.0, 1.0))

    def take(self, which: Array) -> Corners:
        return Corners(self.sides, self.pair[:, which], self.point[which], self.hand[which])

    def spots(self, setbacks: Array) -> tuple[Spots, Spots]:
        sides, (before, after) = self.sides, self.pair
        return (
            sides.spots(before, sides.lengths[before] - setbacks[0], self.point),
            sides.spots(after, setbacks[1], self.point),
        )

    def sweeps(self, before: Spots, after: Spots) -> Array:
        """Return the angle from one direction to the other, turning the corner's way."""
        return (self.hand * turn(before.direction, after.direction)) % (2 * np.pi)


def _newton_step(corners: Corners, state: Array, limit: Array) -> tuple[Array, Array, Array]:
    """Take one Newton step towards the nearest limit, treating the sides as straight.

    Also marks the circles that have converged, and those of them that are valid fillets.
    """
    spots = before, after = corners.spots(state)
    radius, half = state[2], corners.sweeps(*spots) / 2
    sine, cosine = np.maximum(np.sin(half), CLOSE), np.maximum(np.cos(half), CLOSE**2)
    middle = rotated(before.direction, corners.hand * half)
    # Each side puts the centre one radius along its normal. The two centres differ by 2 × `apart`.
    gap = (before.offset - after.offset) / 2
    apart, skew = dot(middle, gap) + radius * sine, cross(middle, gap) * corners.hand / sine
    rates = np.stack([spot.speed - radius * corners.hand * spot.turning for spot in spots])
    pace = np.where(radius == 0, 1, np.maximum(rates, SLOWEST))
    room, lead = limit - state, np.stack([-skew, skew])
    slide = np.minimum((room[:2] * pace - lead).min(axis=0), (room[2] * sine + apart) / cosine)
    step = np.vstack([(slide + lead) / pace, (slide * np.cos(half) - apart) / sine])
    settled = np.abs(slide) + np.abs(skew) + np.abs(apart) <= CLOSE * (state[0] + state[1])
    fits = (
        (rates > 0).all(axis=0) & (half <= np.pi / 2 + CUSP) & (radius > LEAST_RADIUS * norm(gap))
    )
    return np.clip(state + step, state / 4, limit), settled, settled & fits


def _solved(corners: Corners, state: Array, limit: Array) -> tuple[Array, Array]:
    """Return the circles that reach one of their limits, and mark those that were found."""
    state, found, busy = state.copy(), np.zeros(state.shape[1], bool), np.arange(state.shape[1])
    for _ in range(NEWTON_STEPS):
        some = corners.take(busy)
        state[:, busy], settled, found[busy] = _newton_step(some, state[:, busy], limit[:, busy])
        if not len(busy := busy[~settled]):
            break
    return state, found


def _grown(corners: Corners, state: Array, limit: Array) -> tuple[Array, Array]:
    """Grow the circles, in shorter strides after a failure. Also mark those that reach a limit."""
    state, arrived = state.copy(), np.zeros(state.shape[1], bool)
    busy, stride = np.arange(state.shape[1]), (limit - state)[:2].max(axis=0)
    for _ in range(ATTEMPTS):
        old, goal = state[:, busy], limit[:, busy]
        near = np.vstack([np.minimum(goal[:2], old[:2] + stride[busy]), goal[2]])
        new, found = _solved(corners.take(busy), old, near)
        found &= new[2] >= old[2] * (1 - CLOSE) + CUSP**2 * (new - old)[0]
        state[:, busy[found]] = new[:, found]
        stride[busy] *= np.where(found, BOLDER, 0.5)
        arrived[busy] = found & (new >= goal * REACHED).any(axis=0)
        if not len(busy := busy[~arrived[busy]]):
            break
    return state, arrived


def largest_circles(corners: Corners, reach: Array, radius: Array) -> Array:
    """Return (3, corners) states. Where no circle fits, as in a fold, the state is zero.

    Two corners share a side in proportion to what each needs, which gives them the same radius.
    No setback is longer than its `reach`.
    """
    pair, lengths = corners.pair, corners.sides.lengths
    state, busy = np.zeros((3, len(radius))), np.arange(len(radius))
    need = np.tan(np.clip(corners.sweeps(*corners.spots(state)), CLOSE, np.pi - CUSP) / 2)

    def on_each_side(which: Array, amounts: Array) -> Array:
        return np.bincount(pair[:, which].ravel(), amounts.ravel(), len(lengths))

    spare = lengths
    for _ in range(SHARINGS):
        sides, needs = pair[:, busy], np.tile(need[busy], (2, 1))
        room = spare[sides] * (needs / on_each_side(busy, needs)[sides])
        limit = np.vstack([np.minimum(state[:2, busy] + room, reach[busy]), radius[busy]])
        state[:, busy], arrived = _grown(corners.take(busy), state[:, busy], limit)
        spare = lengths - on_each_side(np.arange(len(radius)), state[:2])
        has_room = (spare[sides] > SPARE * lengths[sides]).all(axis=0)
        has_room &= state[:2, busy].max(axis=0) < reach[busy] * REACHED
        busy = busy[arrived & has_room & (state[2, busy] < radius[busy] * REACHED)]
        if not len(busy):
            break
    return state
