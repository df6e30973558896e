"""Paint the picture back, compare, and add what is missing: the paints of thin lines and dots."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..geometry import ragged
from ..geometry.ragged import Array
from .cores import Cores
from .exposure import Exposure
from .pencil import as_lines
from .pixels import (
    NONE,
    blurred,
    beside,
    between,
    length,
    mix_of,
    over_square,
    points_of,
    spread_of,
    varies,
)
from .ramps import Ramp, colours_at
from .regions import Regions
from .shares import Shares, mix_of_three, share_of_ink, unmix

ALIKE = 4.0  # colours this close are one, even without noise
ODD = 9.0  # and a pixel this far from its painted colour is unexplained
GROWTH = 12  # pixels by which a core may grow
ROUNDS, INKS = 5, 3  # of painting back, and the inks that one patch may get in each
LEVEL = 0.7  # of its contrast: the most that a pixel which is full of ink differs from the next
FULL, FAINT = 0.8, 0.1  # the least share that such a pixel has of its ink, and that any other has
BLACK = 0.55  # the least share of a hairline that is taken for black, and not for grey
UNEVEN = 0.12  # of its contrast, by which one ink varies on paper
WASHED = 0.45  # of a thin stroke's hue, that compression may spread over the ground
LEAST_MIX = 16  # pixels that have to show a paint which is also a mix of two others
SURE = 4.0  # times what is odd: a new paint's contrast, times the root of its pixels
SCENE, GROUND = (
    0.2,
    0.4,
)  # of a photograph: the least that is unexplained, and the most that is one colour
FEW_PURE = 300  # pixels, beyond which a paint's hue is as it was seen
MOST_PAINTS = 250


class Marks(NamedTuple):
    """Ridges of unexplained pixels, or single pixels of them. Colours are (4, n)."""

    points: Array
    colour: Array
    sides: Array  # (2, 4, n) the paints on which it lies
    is_full: Array

    def take(self, which: Array) -> Marks:
        return Marks(*(values[..., which] for values in self))

    def misfit(self, ink: Array, washed: float = 0) -> tuple[Array, Array]:
        """Return how far each lies from a mix of this ink with its sides, and the ink's share."""
        if washed:
            paled = ink + washed * np.array([0, 1, 1, 0])[:, None] * (self.sides[0] - ink)
            tries = np.array([self.misfit(one) for one in (ink, (ink + paled) / 2, paled)])
            return tries[:, 0].min(axis=0), tries[0, 1]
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
        self._cores = Cores(self.seen, self.noise)
        self.ramps, self._shown = self._cores.ramps, self._cores.shown
        if not self.ramps:
            self.ramps.append(Ramp.flat(np.median(self._flat, axis=1)))
        self._grow()
        far = ~over_square(np.maximum, self._shown != NONE, 2)
        unexplained = np.count_nonzero(far) + self._cores.poor
        has_ground = (
            self.ramps[0].is_flat and np.count_nonzero(self._shown == 0) > GROUND * far.size
        )
        self.is_scene = bool(
            self.noise and len(self.ramps) > 5 and unexplained > SCENE * far.size and not has_ground
        )

    def paints(self) -> tuple[list[Ramp], Shares]:
        if self.noise:  # which drowns the calm of all but broad shapes
            self._cores.add_flat(spread_of(self.seen) < ALIKE + 2 * self.noise)
            self._grow()
        self.shares = Shares.whole(self._shown)
        self._left, self._contrast = np.zeros_like(self.seen), spread_of(self.seen, 2).ravel()
        self._open = varies(self._shown) | (self._shown == NONE)  # the pixels that may be mixes
        self._unmix(self.seen, self._open)
        for turn in range(ROUNDS):
            before = self._shown.copy()
            self._add_marks(is_first=not turn)
            if not (changed := before != self._shown).any():
                break
            self._unmix(self.seen, over_square(np.maximum, changed, 3) & self._open)
        may_be_drawn = self.picture.is_paper or (self.noise and len(self.ramps) > 6)
        if may_be_drawn and (lines := as_lines(self.seen, self.ramps, self.shares)):
            self.picture = self.picture._replace(is_rough=True)
            return lines
        self._prune()
        if self.noise:
            self._gather_hues()
            self._prune(False)
        if len(self.ramps) == 2 and all(ramp.is_flat for ramp in self.ramps):
            paper, ink = (ramp.colours[:, 0] for ramp in self.ramps)
            self.shares = Shares.of_ink(share_of_ink(self.seen, paper, ink, np.ones(4)))
        elif self.noise:
            # Compression keeps only the broad run of hue. Its detail is taken from the first reading.
            sharper = self.seen.copy()
            sharper[1:3] += blurred(self._left[1:3], 2) - self._left[1:3]
            self._unmix(sharper, self._open)
        snapped = self.picture.snapped
        return [
            ramp._replace(colours=np.array([*map(snapped, ramp.colours.T)]).T)
            for ramp in self.ramps
        ], self.shares

    def _prune(self, is_first: bool = True) -> None:
        """Simplify each paint, or drop it for a commoner one, if that shows no more than noise.

        Beside a strong edge that is much, so a narrow shape has to differ more than a broad one.
        """
        shown, width = self._shown.ravel(), self._width
        areas = np.bincount(shown, minlength=NONE + 1)[: len(self.ramps)]
        spread = spread_of(blurred(self.seen), 1).ravel() if self.noise else self._contrast
        is_inner = ~varies(self._shown).ravel()
        few = LEAST_MIX + np.count_nonzero(self._open) / 400
        kept: list[Ramp] = []
        renumbered = np.full(NONE + 1, NONE, np.uint8)
        for number in np.argsort(-areas, kind="stable")[: max(np.count_nonzero(areas), 1)]:
            where, ramp = np.flatnonzero(shown == number), self.ramps[number]
            inner = (
                where[spread[where].argsort()[: 12 + len(where) // 4]]
                if self.noise and len(where) < 20_000
                else where[:0]
            )
            if is_first and ramp.is_flat and np.count_nonzero(is_inner[inner]) > 8:
                ramp = Ramp.flat(np.median(self._flat[:, inner], axis=1))
            where = where[:: 1 + len(where) // 200] if len(where) else np.zeros(1, int)
            points, doubt = (
                points_of(where, width),
                1
                + self.noise / 6
                + self.picture.ringing * self._contrast[where] * (1.7 - 0.7 * is_inner[where]),
            )
            own = ramp.at(points)
            if kept and self.picture.is_paper:
                doubt += UNEVEN * length(own - kept[0].at(points))
            tried = [*kept, Ramp.flat(np.median(own, axis=1))]
            shows = np.array(
                [np.mean((length(one.at(points) - own) / doubt) ** 2) for one in tried]
            )
            if kept and self.picture.shadow:
                paper = kept[0].at(points)
                shade = np.clip(
                    own[0] / paper[0].clip(1), 1 - self.picture.shadow, 1 + self.picture.shadow
                )
                shows[0] = np.mean((length(own[:3] - shade * paper[:3]) / (doubt + ALIKE)) ** 2)
            if areas[number] < few and len(kept) > 1:
                # Blur leaves a few level pixels of a mix, where strokes are thin or close.
                colours = np.array([one.at(points[:1])[:, 0] for one in kept]).T
                share, off = mix_of(own[:, :1, None], colours[..., None], colours[:, None])
                nearer = np.where(share > 0.5, *np.indices(off.shape)[::-1])
                shows[nearer.ravel()[off.argmin()]] *= off.min() > ALIKE + self.noise / 2
            if len(kept) and shows[:-1].min() < 1:
                renumbered[number] = shows[:-1].argmin()
            else:
                renumbered[number] = len(kept)
                kept.append(tried[-1] if shows[-1] < 1 or self.picture.shadow else ramp)
        self.ramps, self._shown = kept, renumbered[self._shown]
        self.shares.paint[:] = renumbered[self.shares.paint]
        self._left[:] = 0
        self._unmix(self.seen, self._open)

    def _hue_left(self) -> Array:
        """Return the hue that is unexplained, once that of the painting is blurred as a JPEG's is."""
        return self.seen[1:3] - blurred(self.seen[1:3] - self._left[1:3])

    def _gather_hues(self) -> None:
        """Compression spreads the hue of a narrow shape over its surroundings. Gather it back."""
        left = self._hue_left()
        pure = np.bincount(
            self._shown[~over_square(np.maximum, varies(self._shown) | (self._shown == NONE))],
            minlength=len(self.ramps),
        )
        for number, ramp in enumerate(self.ramps):
            if ramp.is_flat and pure[number] < FEW_PURE:
                share = blurred(self.shares.of(number) / np.float32(255))
                inner = share**3 if pure[number] > FEW_PURE / 10 else blurred(share, 2)
                ramp.colours[1:3, 0] += np.tensordot(left, inner) / (
                    np.vdot(share, inner) + 3 * pure[number] + 1
                )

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
            column, best, least = (
                free % self._width,
                np.full(len(free), NONE),
                np.full(len(free), near),
            )
            for step, can in (
                (1, column < self._width - 1),
                (-1, column > 0),
                (self._width, True),
                (-self._width, True),
            ):
                paint = shown.take(free + step, mode="clip")
                some = np.flatnonzero((paint != NONE) & (paint != best) & can)
                where = free[some]
                off = length(
                    self._flat[:, where]
                    - colours_at(self.ramps, paint[some], points_of(where, self._width))
                )
                wins = off < least[some]
                best[some[wins]], least[some[wins]] = paint[some[wins]], off[wins]
            shown[free], free, before = best, free[best == NONE], len(free)
            if len(free) == before:
                break

    def _add_marks(self, is_first: bool) -> None:
        """Give each patch of unexplained pixels a paint that there is, or else a new one."""
        noise, where = self.noise, np.flatnonzero(self._open)
        odd = np.hypot(ODD + noise, self.picture.ringing * self._contrast[where])
        points, colour = points_of(where, self._width), self._flat[:, where]
        left = self._left.reshape(4, -1)[:, where]
        paints = self.shares.paint.reshape(3, -1)[:2, where]
        sides = np.array([colours_at(self.ramps, one, points) for one in paints])
        if noise:
            soft = blurred(np.vstack([blurred(self._left[:1]), self._hue_left()])).reshape(3, -1)[
                :, where
            ]
            gain = np.clip((np.abs(left[0]) + noise) / (np.abs(soft[0]) + noise), 1, 3)
            colour[1:3] += gain * soft[1:3] - left[1:3]
            left[1:3] = gain * soft[1:3]
        # No mix is level, since it lies on an edge.
        apart = np.minimum(*(length(colour - side) for side in sides))
        blur = max(1, self.picture.edge_width / 1.5) ** 2
        ways = beside(self.seen, where)
        is_full = (
            length(np.maximum(ways.max(axis=1), 0) - np.minimum(ways.min(axis=1), 0)) * blur
            < LEVEL * apart
        )
        off = np.where(is_full, apart, length(left))
        is_odd = np.zeros(self._shown.shape, np.uint8)
        is_odd.ravel()[where] = is_full & (off > 2 * odd)
        if is_first and self._cores.add_narrow(is_odd):
            return
        is_odd.ravel()[where] = off > odd
        offs = np.zeros(is_odd.shape, np.float32)
        offs.ravel()[where] = off
        is_top = off > 0.9 * over_square(np.maximum, offs).ravel()[where]
        ridge = np.flatnonzero(
            (off > odd) & (is_full | (between(ways) < ALIKE + off / 4) | is_top & (off > 2 * odd))
        )
        if not len(ridge):
            return
        patch = np.unique(Regions(is_odd).numbers().ravel()[where[ridge]], return_inverse=True)[1]
        ridge, patch = ridge[patch.argsort(kind="stable")], np.sort(patch)
        pixels = Marks(points[ridge], colour[:, ridge], sides[..., ridge], is_full[ridge])
        off, paints, where = off[ridge], paints[:, ridge], where[ridge]
        for _ in range(INKS):
            ink = self._explain(pixels, patch, off, paints)
            self._shown.ravel()[where[ink != NONE]] = ink[ink != NONE]
            # A patch may hold several inks. What its first left over is taken next.
            rest = (ink == NONE) & (np.bincount(patch, ink != NONE) > 0)[patch]
            if not rest.any():
                break
            pixels, patch = pixels.take(rest), np.unique(patch[rest], return_inverse=True)[1]
            off, paints, where = off[rest], paints[:, rest], where[rest]

    def _explain(self, pixels: Marks, patch: Array, off: Array, paints: Array) -> Array:
        """Find the strongest ink of each patch. Return it for the pixels that it explains."""
        # Thin ink shows its own colour only where it is thickest.
        starts = ragged.starts_of(patch)
        peak = ragged.argmax(off, starts)
        alike = (
            length(pixels.colour - pixels.colour[:, peak[patch]])
            < off[peak[patch]] / 3 + self.noise
        )
        weight = alike * (off / off[peak[patch]]) ** np.where(pixels.is_full, 1, 6)
        count, full = np.bincount(patch, alike), np.bincount(patch, alike & pixels.is_full)
        is_broad = full > 0.25 * count
        weight *= pixels.is_full | ~is_broad[patch]
        mean = np.add.reduceat(pixels.colour * weight, starts[:-1], axis=1) / np.bincount(
            patch, weight
        )
        touches = np.zeros((MOST_PAINTS, len(peak)), bool)
        touches[paints, patch] = True
        marks = pixels.take(
            ragged.argmax(-length(pixels.colour - mean[:, patch]), starts)
        )._replace(colour=mean, is_full=is_broad)
        odd = np.hypot(
            ODD + self.noise,
            self.picture.ringing
            * self._contrast[
                (marks.points.imag.astype(int) * self._width + marks.points.real.astype(int))
            ],
        )
        ink = self._inks(marks, off[peak], count, touches, off[peak] * count**0.5 / odd)[patch]
        for number in ragged.distinct(ink[ink != NONE]):
            own = np.flatnonzero(ink == number)
            ink[
                own[
                    pixels.take(own).misfit(self.ramps[number].at(pixels.points[own]))[0]
                    > np.minimum(0.5 * off[own], ODD + self.noise + 0.15 * off[own])
                ]
            ] = NONE
        return ink

    def _new_ink(self, mark: Marks) -> Ramp:
        """A hairline shows less than its ink. So it is opaque, and black if that explains it."""
        colour, black = mark.colour[:, 0], Ramp.flat(np.array([0.0, 0, 0, 255]))
        off, share = mark.misfit(black.colours)
        if not mark.is_full[0] and off[0] < ODD and share[0] > BLACK:
            return black
        return Ramp.flat(self.picture.snapped(colour, not mark.is_full[0] or colour[3] > 170))

    def _inks(
        self, marks: Marks, depth: Array, count: Array, touches: Array, weight: Array
    ) -> Array:
        """Return the paint of each mark, or NONE. Paints that are missing are added."""
        chosen, least, misfit = np.full(len(depth), NONE), np.full(len(depth), np.inf), depth.copy()
        kind = np.unique(64 ** np.arange(4) @ np.rint(marks.colour / 32), return_inverse=True)[1]
        allowed = ALIKE + (ODD + 1.5 * self.noise) / np.bincount(kind, count)[kind] ** 0.5
        allowed += self.picture.ringing * depth * np.where(marks.is_full, 0.5, 0.15)
        sure = self.picture.trust[:, None] ** (
            -1.0 if self.noise else 0
        )  # the hue of a whole mark is surer than a pixel's
        whole = marks._replace(colour=marks.colour * sure, sides=marks.sides * sure)
        waiting = (weight > SURE) & (count >= 3)
        for number in range(MOST_PAINTS):
            if number == len(self.ramps):
                waiting &= misfit > allowed
                if not waiting.any():
                    break
                first = (waiting * depth * count**0.25).argmax()
                alike = waiting & (
                    length(marks.colour - marks.colour[:, first, None])
                    < allowed[first] + self.noise
                )
                waiting &= ~alike
                colour = marks.colour @ (count * alike) / (count @ alike)
                self.ramps.append(
                    self._new_ink(marks.take([first])._replace(colour=colour[:, None]))
                )
            ramp = self.ramps[number]
            off, share = whole.misfit(ramp.at(marks.points) * sure, WASHED * bool(self.noise))
            cost = off + ODD * (1 - share) + ODD * ~touches[number]
            wins = (cost < least) & (off < np.minimum(0.7 * depth, allowed + 2 * ODD + self.noise))
            chosen[wins], least[wins], misfit[wins] = number, cost[wins], off[wins]
        return np.where(weight > SURE * 0.7, chosen, NONE)
