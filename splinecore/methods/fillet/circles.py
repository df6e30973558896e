"""The circle in each corner: it touches both sides, and grows until it has its radius or no room.

A circle's state is a column of (setback along the side before, along the side after, radius).
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...geometry.plane import cross, dot, norm, rotated, turn
from ...geometry.ragged import Array
from .sides import Sides, Spots

NEWTON_STEPS = 12  # straight sides need one
ATTEMPTS = 24  # each failure halves the stride
SHARINGS = 6  # how often the room that one corner left is offered to its neighbour
CLOSE = 1e-8  # of the setbacks: the two sides agree on the centre
CUSP = 1e-3  # radians short of a half turn, where the tangents do not tell left from right
SLOWEST = 1e-3  # keeps a step finite where a side bends as tightly as the circle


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
        before, after = corners.spots(np.tile(sides.lengths[pair].min(axis=0) / 16, (2, 1)))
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
    """Take the sides for straight, and grow to the nearest limit.

    Also marks the circles that were there already, and those of them that are true fillets.
    """
    spots = before, after = corners.spots(state)
    radius, half = state[2], corners.sweeps(*spots) / 2
    sine, cosine = np.maximum(np.sin(half), CLOSE), np.maximum(np.cos(half), CLOSE**2)
    middle = rotated(before.direction, corners.hand * half)
    # Each side puts the centre one radius along its normal. Their centres are twice `apart`.
    gap = (before.offset - after.offset) / 2
    apart, skew = dot(middle, gap) + radius * sine, cross(middle, gap) * corners.hand / sine
    rates = np.stack([spot.speed - radius * corners.hand * spot.turning for spot in spots])
    pace = np.where(radius == 0, 1, np.maximum(rates, SLOWEST))
    room, lead = limit - state, np.stack([-skew, skew])
    slide = np.minimum((room[:2] * pace - lead).min(axis=0), (room[2] * sine + apart) / cosine)
    step = np.vstack([(slide + lead) / pace, (slide * np.cos(half) - apart) / sine])
    settled = np.abs(slide) + np.abs(skew) + np.abs(apart) <= CLOSE * (state[0] + state[1])
    fits = (rates > 0).all(axis=0) & (half <= np.pi / 2 + CUSP) & (radius > CUSP * 1e-3 * norm(gap))
    return np.clip(state + step, state / 4, limit), settled, settled & fits


def _solved(corners: Corners, state: Array, limit: Array) -> tuple[Array, Array]:
    """Return the circles that reach one of their limits, and mark those that were found."""
    state, found, busy = state.copy(), np.zeros(state.shape[1], bool), np.arange(state.shape[1])
    for _ in range(NEWTON_STEPS):
        state[:, busy], settled, found[busy] = _newton_step(
            corners.take(busy), state[:, busy], limit[:, busy]
        )
        if not len(busy := busy[~settled]):
            break
    return state, found


def _grown(corners: Corners, state: Array, limit: Array) -> tuple[Array, Array]:
    """Grow in one stride if that works, or in shorter ones. Also marks who reached a limit."""
    state, arrived = state.copy(), np.zeros(state.shape[1], bool)
    busy, stride = np.arange(state.shape[1]), (limit - state)[:2].max(axis=0)
    for _ in range(ATTEMPTS):
        old, goal = state[:, busy], limit[:, busy]
        near = np.vstack([np.minimum(goal[:2], old[:2] + stride[busy]), goal[2]])
        new, found = _solved(corners.take(busy), old, near)
        found &= new[2] >= old[2] * (1 - CLOSE) + CUSP**2 * (new - old)[0]
        state[:, busy[found]] = new[:, found]
        stride[busy] *= np.where(found, 1.5, 0.5)
        arrived[busy] = found & (new >= goal * (1 - 10 * CLOSE)).any(axis=0)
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
        has_room = (spare[sides] > 100 * CLOSE * lengths[sides]).all(axis=0)
        has_room &= state[:2, busy].max(axis=0) < reach[busy] * (1 - 10 * CLOSE)
        busy = busy[arrived & has_room & (state[2, busy] < radius[busy] * (1 - 10 * CLOSE))]
        if not len(busy):
            break
    return state
