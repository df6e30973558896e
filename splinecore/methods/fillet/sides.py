"""The stretches between a path's corners, each measured from one end to the other."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...geometry import ragged
from ...geometry.cubics import part_of, point_at
from ...geometry.curves import Curves
from ...geometry.places import between
from ...geometry.plane import TINY, cross, norm, rotated, turn, unit
from ...geometry.ragged import Array

TICKS = 2.0**32  # to a side. Whole numbers add up the same in any company.
INSIDE = 1e-7  # of a segment: at its very end, a retracted handle gives no direction


class Spots(NamedTuple):
    """Points on sides. Rates are per unit of distance along the side."""

    offset: Array  # from the origin that was asked for
    direction: Array
    speed: Array
    turning: Array


def polygon_lengths(cubics: Array) -> Array:
    a, b, c = norm(np.diff(cubics, axis=0))
    return a + b + c


def rough_lengths(cubics: Array) -> Array:
    return (polygon_lengths(cubics) + norm(cubics[3] - cubics[0])) / 2


def place_between(places: Array, t: Array) -> Array:
    """A segment that passes the start of its ring is not divided: the nearer end will do."""
    return between(places, np.where(places[1] < places[0], np.rint(t), t))


class Sides:
    """A distance along a side is true on lines. On a curve it grows evenly with the parameter.

    Where a slight corner stays sharp, `pivots` has the radius of the circle that turns about it,
    before the segment starts. That takes up the distance that its centre travels.
    """

    def __init__(self, curves: Curves, pivots: Array) -> None:
        self.curves, self._has_pivots = curves, pivots.any()
        lengths, self._turns = rough_lengths(curves.cubics), np.zeros(len(pivots))
        if self._has_pivots:
            leave, arrive = curves.end_tangents()
            self._turns = turn(arrive[curves.before], leave) * (pivots > 0)
            longest = np.add.reduceat(lengths, curves.starts[:-1])[curves.chain]
            pivots = np.minimum(pivots, longest) * np.abs(self._turns)
        self.lengths = np.add.reduceat(lengths + pivots, curves.starts[:-1])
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
        legs = 3 * np.diff(cubics, axis=0)
        early, late = legs[:-1] * (1 - t) + legs[1:] * t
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
        rests = Curves(
            cubics[:, stays], curves.kinds[stays], starts, curves.closed, places[:, stays]
        )
        return rests, every[stays], t0[stays] == 0
