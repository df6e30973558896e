"""Paint the picture back, compare, and add what is missing: the paints of thin lines and dots."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..geometry import ragged
from ..geometry.ragged import Array
from .cores import Cores
from .exposure import Exposure
from .pixels import NONE, blurred, beside, between, length, mix_of, over_square, points_of, varies
from .ramps import Ramp, colours_at
from .regions import Regions
from .shares import Shares, mix_of_three, share_of_ink, unmix

ALIKE = 4.0  # colours this close are one, even without noise
ODD = 9.0  # and a pixel this far from its painted colour is unexplained
GROWTH = 12  # pixels by which a core may grow
ROUNDS = 5
LEVEL = 0.7  # of its contrast: the most that a pixel which is full of ink differs from the next
FULL, FAINT = 0.8, 0.1  # the least share that such a pixel has of its ink, and that any other has
SURE = 4.0  # times what is odd: a new paint's contrast, times the root of its pixels
MOST_PAINTS = 250


class Marks(NamedTuple):
    """Ridges of unexplained pixels, or single pixels of them. Colours are (4, n)."""

    points: Array
    colour: Array
    sides: Array  # (2, 4, n) the paints on which it lies
    is_full: Array

    def misfit(self, ramp: Ramp) -> tuple[Array, Array]:
        """Return how far each lies from a mix of this ink with its sides, and the ink's share."""
        ink = ramp.at(self.points)
        shares, off = mix_of_three(self.colour, *self.sides, ink)
        share = shares[2]
        for side in self.sides:
            part, less = mix_of(self.colour, side, ink)
            share, off = np.where(less < off + 1, part, share), np.minimum(off, less)
        lacking = (np.where(self.is_full, FULL, FAINT) - share).clip(0)
        return np.hypot(off, lacking * length(ink - self.sides[0])), share


class Reading:
    def __init__(self, picture: Exposure) -> None:
        self.picture, self.seen, self.noise = picture, picture.pixels, picture.noise
        self._flat, self._width = self.seen.reshape(4, -1), self.seen.shape[2]
        self.ramps, self._shown = Cores(self.seen, self.noise).paints()
        if not self.ramps:
            self.ramps.append(Ramp.flat(np.median(self._flat, axis=1)))
        self._grow()
        self.shares = Shares.whole(self._shown)
        self._left = np.zeros_like(self.seen)
        self._unmix(self.seen, self._is_mixed())
        for _ in range(ROUNDS):
            before = self._shown.copy()
            self._add_marks()
            if not (changed := before != self._shown).any():
                break
            self._unmix(self.seen, over_square(np.maximum, changed, 3) & self._is_mixed())
        if len(self.ramps) == 2 and all(ramp.is_flat for ramp in self.ramps):
            paper, ink = (ramp.colours[:, 0] for ramp in self.ramps)
            self.shares = Shares.of_ink(share_of_ink(self.seen, paper, ink, np.ones(4)))
        elif self.noise:
            # Compression keeps only the broad run of hue. Its detail is taken from the first reading.
            sharper = self.seen.copy()
            sharper[1:3] += blurred(self._left[1:3], 2) - self._left[1:3]
            self._unmix(sharper, self._is_mixed())

    def _is_mixed(self) -> Array:
        return varies(self._shown) | (self._shown == NONE)

    def _unmix(self, seen: Array, mask: Array) -> None:
        where = np.flatnonzero(mask)
        painted = unmix(seen, self.ramps, self._shown, self.noise, where, self.shares)
        self._left.reshape(4, -1)[:, where] = self._flat[:, where] - painted

    def _grow(self) -> None:
        """Let each core take the pixels beside it that have its paint, the best matched first."""
        shown, near = self._shown.ravel(), ALIKE + self.noise
        free = np.flatnonzero(shown == NONE)
        free = free[between(beside(self.seen, free)) <= near]
        for _ in range(GROWTH):
            column, best, least = free % self._width, np.full(len(free), NONE), np.full(len(free), near)
            for step, can in ((1, column < self._width - 1), (-1, column > 0), (self._width, True), (-self._width, True)):
                paint = shown.take(free + step, mode="clip")
                some = np.flatnonzero((paint != NONE) & (paint != best) & can)
                where = free[some]
                off = length(self._flat[:, where] - colours_at(self.ramps, paint[some], points_of(where, self._width)))
                wins = off < least[some]
                best[some[wins]], least[some[wins]] = paint[some[wins]], off[wins]
            shown[free], free, before = best, free[best == NONE], len(free)
            if len(free) == before:
                break

    def _add_marks(self) -> None:
        """Give each patch of unexplained pixels a paint that there is, or else a new one."""
        noise, odd = self.noise, ODD + self.noise
        where = np.flatnonzero(self._is_mixed())
        points, colour = points_of(where, self._width), self._flat[:, where]
        left = self._left.reshape(4, -1)[:, where]
        paints = self.shares.paint.reshape(3, -1)[:2, where]
        sides = np.array([colours_at(self.ramps, one, points) for one in paints])
        if noise:
            soft = blurred(self._left, 2).reshape(4, -1)[:, where]
            gain = np.clip(np.abs(left[0]) / (np.abs(soft[0]) + noise / 4), 1, 3)
            colour[1:3] += gain * soft[1:3] - left[1:3]
            left[1:3] = gain * soft[1:3]
        # No mix is level, since it lies on an edge.
        apart = np.minimum(*(length(colour - side) for side in sides))
        blur = max(1, self.picture.edge_width / 1.5) ** 2
        ways = beside(self.seen, where)
        is_full = length(np.maximum(ways.max(axis=1), 0) - np.minimum(ways.min(axis=1), 0)) * blur < LEVEL * apart
        off = np.where(is_full, apart, length(left))
        is_odd = np.zeros(self._shown.shape, np.uint8)
        is_odd.ravel()[where] = off > odd
        ridge = np.flatnonzero((off > odd) & (is_full | (between(ways) < ALIKE + off / 4)))
        if not len(ridge):
            return
        patch = np.unique(Regions(is_odd).numbers().ravel()[where[ridge]], return_inverse=True)[1]
        ridge, patch = ridge[patch.argsort(kind="stable")], np.sort(patch)
        pixels = Marks(points[ridge], colour[:, ridge], sides[..., ridge], is_full[ridge])
        off, starts = off[ridge], ragged.starts_of(patch)

        # Thin ink shows its own colour only where it is thickest.
        peak = ragged.argmax(off, starts)
        alike = length(pixels.colour - pixels.colour[:, peak[patch]]) < off[peak[patch]] / 3 + noise
        weight = alike * (off / off[peak[patch]]) ** np.where(pixels.is_full, 1, 6)
        mean = np.add.reduceat(pixels.colour * weight, starts[:-1], axis=1) / np.bincount(patch, weight)
        count = np.bincount(patch, alike)
        is_broad = np.bincount(patch, alike & pixels.is_full) > 0.25 * count
        marks = Marks(pixels.points[peak], mean, pixels.sides[..., peak], is_broad)
        touches = np.zeros((MOST_PAINTS, len(peak)), bool)
        touches[paints[:, ridge], patch] = True
        chosen = self._inks(marks, off[peak], count, touches)

        for number in ragged.distinct(chosen[chosen != NONE]):
            own = np.flatnonzero(chosen[patch] == number)
            misfit = Marks(*(values[..., own] for values in pixels)).misfit(self.ramps[number])[0]
            self._shown.ravel()[where[ridge[own[misfit < 0.6 * off[own]]]]] = number

    def _inks(self, marks: Marks, depth: Array, count: Array, touches: Array) -> Array:
        """Return the paint of each mark, or NONE. Paints that are missing are added."""
        odd = ODD + self.noise
        chosen, least, misfit = np.full(len(depth), NONE), np.full(len(depth), np.inf), depth.copy()
        allowed = ODD + self.noise * (0.5 + 1.5 / count**0.5) + 0.06 * depth
        waiting = (depth * count**0.5 > SURE * odd) & (count >= 3)
        for number in range(MOST_PAINTS):
            if number == len(self.ramps):
                waiting &= misfit > allowed
                if not waiting.any():
                    break
                first = (waiting * depth * count**0.25).argmax()
                alike = waiting & (length(marks.colour - marks.colour[:, first, None]) < allowed[first] + self.noise)
                waiting[first] = False
                self.ramps.append(Ramp.flat(self.picture.snapped(marks.colour @ (count * alike) / (count @ alike), not marks.is_full[first])))
            off, share = marks.misfit(self.ramps[number])
            cost = off + ODD * (1 - share) + ODD * ~touches[number]
            wins = (cost < least) & (off < 0.7 * depth)
            chosen[wins], least[wins], misfit[wins] = number, cost[wins], off[wins]
        return chosen
