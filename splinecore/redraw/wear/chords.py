"""The curves that a polygon was flattened from. Its vertices lie on them."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...geometry.curves import CURVE, Curves
from ...geometry.features import Features
from ...geometry.plane import TINY, from_xy, unit
from ...geometry.ragged import Array, quantile, share
from .. import prices

ROUND_TURN = np.radians(37)  # a ten-sided polygon is a circle, and an octagon an octagon,
WIDEST_TURN = np.radians(62)  # unless it is so small that its sags are like the other curves'
POLYGONAL = 0.85  # a path with fewer lines among its segments was not flattened
EVEN_STEP = 0.12
EVEN_SHARE = 0.58
SPREAD = 1.6  # a chord may sag by this many times the usual
SUDDEN = np.radians(20)  # a turn beyond what the curves on both sides explain is a corner


def _on_grid(seen: Features, starts: Array, size: Array) -> Array:
    """Mark the paths whose nodes were rounded to a grid that is fine, yet can be seen."""
    change = (seen.chord - seen.chord[seen.before]) / np.repeat(size, np.diff(starts))
    change, starts = np.abs(np.column_stack([change.real, change.imag])).ravel(), 2 * starts
    pitch = quantile(change, change > prices.UNSEEN, starts, 0)
    steps = change / np.repeat(pitch + 1e-100, np.diff(starts))
    telling = (steps > 1.5) & (steps < 30)
    whole = telling & (np.abs(steps - np.rint(steps)) < 5 * prices.EXACT)
    return (share(whole, starts) > POLYGONAL * share(telling, starts)) & (pitch < prices.USUAL)


def flattening(seen: Features, starts: Array, size: Array) -> tuple[Array, Array]:
    """Mark the polygons that turn steadily, and those that do so evenly, as noise never does."""
    gentle = seen.kinked & (np.abs(seen.turn) < ROUND_TURN)
    chords = gentle & gentle[seen.after] & ~seen.ends
    same_way = seen.turn * seen.turn[seen.after] > 0
    apart = np.abs(seen.length[np.array([seen.before, seen.after])] - seen.length).min(axis=0)
    steady, even = (
        share(chords & mark, starts) > needed * share(chords, starts)
        for mark, needed in ((same_way, POLYGONAL), (apart < EVEN_STEP * seen.length, EVEN_SHARE))
    )
    steady &= share(seen.straight, starts) > POLYGONAL
    if steady.any():
        steady &= ~_on_grid(seen, starts, size)
    return steady, steady & even


def inflections(seen: Features) -> Array:
    """Count, for each chain, how often its gentle turns change their way."""
    gentle = np.flatnonzero(seen.kinked & (np.abs(seen.turn) < ROUND_TURN))
    chain, left = seen.curves.chain[gentle], seen.turn[gentle] > 0
    changes = (left[1:] != left[:-1]) & (chain[1:] == chain[:-1])
    return np.bincount(chain[1:][changes], minlength=len(seen.curves))


def chord_sags(seen: Features, starts: Array, size: Array) -> Array:
    """Return each path's usual sag. One that can be seen is believed only of a run of chords."""
    own, following = seen.turn, seen.turn[seen.after] * ~seen.ends
    least, most = (pick(np.abs(own), np.abs(following)) for pick in (np.minimum, np.maximum))
    alike = seen.straight & (own * following > 0) & (most < 2.2 * least) & (most < WIDEST_TURN)
    kin = [seen.length[other] < 2 * seen.length for other in (seen.before, seen.after)]
    kin = [kin[0] & kin[1][seen.before], kin[1] & kin[0][seen.after]]
    sag, steady = seen.length * (least + most) / 16, alike & kin[0] & kin[1] & (most < ROUND_TURN)
    fine = alike & (kin[0] | kin[1]) & (sag < np.repeat(prices.FINE_SAG * size, np.diff(starts)))
    beside = steady[seen.before] * 1 + steady[seen.after]
    return quantile(sag, fine | (steady & (beside > (most > SUDDEN))), starts, 0.9)


def _rotated(v: Array, angle: Array) -> Array:
    cos, sin = np.cos(angle), np.sin(angle)
    return from_xy(v.real * cos - v.imag * sin, v.real * sin + v.imag * cos)


class _Polygon:
    """Arrays of shape (2, edges) are about each edge's start and its end."""

    def __init__(self, seen: Features, sag: Array) -> None:
        self.seen, self.sag = seen, sag
        self.neighbour = np.array([seen.before, seen.after])
        self.turn = self.at_ends(seen.turn)
        shorter = np.minimum(seen.length, seen.length[seen.before])
        gentle = (np.abs(seen.turn) < WIDEST_TURN) & (
            shorter * np.abs(seen.turn) < 8 * SPREAD * sag
        )
        self.gentle = self.at_ends(gentle & seen.straight & seen.straight[seen.before])
        self.gentle[0] &= ~seen.opens
        # A circle through three vertices shares the turn between two edges by their lengths.
        self.portion = self.turn * seen.length / (seen.length + seen.length[self.neighbour] + TINY)

    def at_ends(self, at_node: Array) -> Array:
        return np.array([at_node, at_node[self.seen.after] * ~self.seen.ends])

    def across(self, values: Array) -> Array:
        """Return, for each end, the value at the far end of the edge beyond it."""
        return np.array([values[0, self.seen.before], values[1, self.seen.after]])

    def lines(self) -> Array:
        seen, gentle = self.seen, self.gentle
        sags = np.abs(self.portion) * seen.length / 4
        too_long = np.where(gentle, sags, np.inf).min(axis=0) > SPREAD * self.sag
        too_long |= (sags * gentle).max(axis=0) > SPREAD**2 * self.sag
        # Beside a line, the curve accounts for the whole turn.
        beyond = self.across(self.portion * gentle)
        explained = np.abs(self.turn - beyond) < np.where(seen.level, 0.6, 0.25) * np.abs(beyond)
        stands_out = seen.level | (seen.length > 1.2 * seen.length[self.neighbour]).any(axis=0)
        return too_long | (stands_out & (explained | ~gentle).all(axis=0))

    def bends(self) -> tuple[Array, Array]:
        """Mark the chords, and return the (2, edges) angles that their curves make with them."""
        seen, line = self.seen, self.lines()
        angle = np.where(line[self.neighbour], self.turn, self.portion) * ~line
        # What each edge would take of a turn, going by its other end.
        expected = (angle * self.gentle)[::-1]
        room = 4 * self.sag / (seen.length + 1e-9 * self.sag + TINY) * ~line * ~self.gentle[::-1]
        excess = np.abs(seen.turn - expected[0] - expected[1, seen.before])
        excess -= room[0] + room[1, seen.before]
        explained = np.abs(expected[0]) + np.abs(expected[1, seen.before])
        smooth = self.gentle & self.at_ends(excess < np.maximum(SUDDEN, explained))
        angle = np.where(smooth, angle, angle[::-1] * smooth[::-1])
        return ~line & smooth.any(axis=0), angle


def unflattened(curves: Curves, sag: Array) -> Curves:
    """Return the chains with a curve in place of each chord. `sag` is per chain."""
    if not sag.any():
        return curves
    seen = Features(curves)
    is_chord, angle = _Polygon(seen, sag[curves.chain]).bends()
    chords = np.flatnonzero(is_chord)
    leave, arrive = angle[:, chords]
    along = unit(seen.chord[chords]) * seen.length[chords] / 3
    cubics, kinds = curves.cubics.copy(), curves.kinds.copy()
    cubics[1, chords] = cubics[0, chords] + _rotated(along, -leave) * np.cos(arrive / 2) ** -2
    cubics[2, chords] = cubics[3, chords] - _rotated(along, arrive) * np.cos(leave / 2) ** -2
    kinds[chords] = CURVE
    return replace(curves, cubics=cubics, kinds=kinds)
