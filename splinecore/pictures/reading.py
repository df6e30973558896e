"""Paint the picture back and compare: add the paints that it lacks, and drop those it can spare."""

from __future__ import annotations

import numpy as np

from ..geometry.ragged import Array
from .cores import Cores
from .exposure import ALIKE, Exposure
from .marks import ODD, Marks, inks_of
from .pixels import NONE, beside, blurred, dot, length, mix_of, over_square, points_of, spread_of
from .ramps import Ramp, colours_at
from .regions import Regions
from .shades import as_lines
from .shares import Shares, share_of_ink, unmix

GROWTH = 12  # pixels by which a core may grow
ROUNDS = 5  # of painting back
LEVEL = 0.7  # of its contrast: the most that a pixel which is full of ink differs from the next
UNEVEN = 0.12  # of its contrast, by which one ink varies on paper
LEAST_MIX = 16  # pixels that have to show a paint which is also a mix of two others
FEW_PURE = 300  # pixels, beyond which a paint's hue is as it was seen
SCENE = 0.2  # of a photograph: the least that cores leave unexplained
MANY = 40  # gradients, which a drawing without a ground hardly has
GROUND = 0.4  # the most of a photograph that has one flat colour


def _between(ways: Array) -> Array:
    """Return how far pixels lie between those beside them: 0 on a plateau, and on a ridge too."""
    return np.sqrt(np.maximum(-dot(ways[:, ::2], ways[:, 1::2]).min(axis=0), 0))


class Reading:
    """Each pixel shows one paint, or NONE. One that shows none is a mix of those shown nearby."""

    def __init__(self, picture: Exposure) -> None:
        self.picture, self._seen, self._noise = picture, picture.pixels, picture.noise
        self._flat, self._width = self._seen.reshape(4, -1), self._seen.shape[2]
        self._cores = Cores(self._seen, self._noise)
        self.ramps, self._shown = self._cores.ramps, self._cores.shown
        self.ramps += [] if self.ramps else [Ramp.flat(np.median(self._flat, axis=1))]
        self._grow()

    def is_scene(self) -> bool:
        """Tell a photograph: it has many paints and no ground, and is noisy or shaded all over."""
        far = ~over_square(np.maximum, self._shown != NONE, 2)
        is_flat = np.array([ramp.is_flat for ramp in self.ramps])
        ground = (
            np.bincount(self._shown.ravel(), minlength=NONE)[: len(is_flat)] * is_flat
        ).max() / far.size
        is_unexplained = (
            self._noise > 0 and far.sum() + self._cores.poorly_painted > SCENE * far.size
        )
        is_shaded = (~is_flat).sum() > MANY and ground < GROUND / 3
        return bool(is_shaded or (is_unexplained and len(is_flat) > 5 and ground < GROUND))

    def complete(self) -> None:
        """Find the paints that no broad core has, and each pixel's `shares`."""
        if self._noise:  # which drowns the calm of narrow shapes
            self._cores.add(spread_of(self._seen) < ALIKE + 2 * self._noise)
            self._grow()
        self.shares, self._left = Shares.whole(self._shown), np.zeros_like(self._seen)
        self._open, self._contrast = ~self._inner(), spread_of(self._seen, 2).ravel()
        self._unmix(self._open)
        for turn in range(ROUNDS):
            before = self._shown.copy()
            self._add_marks(is_first=not turn)
            if not (changed := before != self._shown).any():
                break
            self._unmix(over_square(np.maximum, changed, 3) & self._open)
        may_be_drawn = self.picture.is_paper or (self._noise and len(self.ramps) > 6)
        if may_be_drawn and (lines := as_lines(self.picture, self._shown, self.shares)):
            self.picture, (self.ramps, self.shares) = self.picture._replace(is_rough=True), lines
            return
        self._prune()
        if self._noise:
            self._correct_colours()
            self._prune()
        if len(self.ramps) == 2 and all(ramp.is_flat for ramp in self.ramps):
            paper, ink = (ramp.colours[:, 0] for ramp in self.ramps)
            self.shares = Shares.of_ink(share_of_ink(self._seen, paper, ink, np.ones(4)))
        elif self._noise:
            # Compression keeps only the broad run of hue. Its detail is taken from the painting.
            sharper = self._seen.copy()
            sharper[1:3] += blurred(self._left[1:3], 2) - self._left[1:3]
            unmix(sharper, self.ramps, self._shown, self._noise, self._open, self.shares)
        for ramp in self.ramps:
            ramp.colours.T[:] = [self.picture.snapped(colour) for colour in ramp.colours.T]

    def _inner(self, reach: int = 1) -> Array:
        """Mark the pixels that show the same paint as all round them."""
        low, high = (over_square(pick, self._shown, reach) for pick in (np.minimum, np.maximum))
        return (low == high) & (low != NONE)

    def _unmix(self, mask: Array) -> None:
        painted = unmix(self._seen, self.ramps, self._shown, self._noise, mask, self.shares)
        self._left[:, mask] = self._seen[:, mask] - painted

    def _grow(self) -> None:
        """Let each core take the pixels beside it that have its paint, and lie on no slope."""
        shown, near = self._shown.ravel(), ALIKE + self._noise
        free = np.flatnonzero(shown == NONE)
        free = free[_between(self._ways(free)) <= near]
        for _ in range(GROWTH):
            paint = beside(self._shown[None], free)[0]
            side, pixel = np.nonzero(paint != NONE)
            where, off = free[pixel], np.full(paint.shape, np.inf)
            colours = colours_at(self.ramps, paint[side, pixel], points_of(where, self._width))
            off[side, pixel] = length(self._flat[:, where] - colours)
            if not (taken := off.min(axis=0) < near).any():
                break
            shown[free[taken]], free = off.argmin(axis=0).choose(paint)[taken], free[~taken]

    def _ways(self, where: Array) -> Array:
        return beside(self._seen, where) - self._flat[:, None, where]

    def _map(self, where: Array, values: Array) -> Array:
        every = np.zeros(self._shown.shape, values.dtype)
        every.ravel()[where] = values
        return every

    def _hue_left(self) -> Array:
        """Return the hue that is unexplained, if that of the painting is blurred as a JPEG's is."""
        return self._seen[1:3] - blurred(self._seen[1:3] - self._left[1:3])

    def _add_marks(self, is_first: bool) -> None:
        """Give each patch of unexplained pixels a paint that there is, or else a new one."""
        noise, where = self._noise, np.flatnonzero(self._open)
        points, colour, left = (
            points_of(where, self._width),
            self._flat[:, where],
            self._left[:, self._open],
        )
        paints, ways = self.shares.paint[:2, self._open], self._ways(where)
        sides = np.array([colours_at(self.ramps, one, points) for one in paints])
        if noise:  # hue is smeared, so it gets back what blur would take from brightness
            soft = blurred(np.vstack([blurred(self._left[:1]), self._hue_left()]))[:, self._open]
            hue = soft[1:] * np.clip((np.abs(left[0]) + noise) / (np.abs(soft[0]) + noise), 1, 3)
            colour[1:3], left[1:3] = colour[1:3] + hue - left[1:3], hue
        # No mix is level, since it lies on an edge. But blur levels the ridge of a hairline.
        apart = np.minimum(length(colour - sides[0]), length(colour - sides[1]))
        spread = length(ways.max(axis=1).clip(0) - ways.min(axis=1).clip(None, 0))
        is_full = spread * max(1, self.picture.edge_width / 1.5) ** 2 < LEVEL * apart
        depth = np.where(is_full, apart, length(left))
        odd = np.hypot(ODD + noise, self.picture.ringing * self._contrast[where])
        if is_first and (is_broad := is_full & (depth > 2 * odd)).any():
            change = 0.4 * np.median(odd[is_broad])
            if self._cores.add_shaded(self._map(where, is_broad), change):
                return
        depths = self._map(where, depth * (depth > odd))
        is_top = depth > np.maximum(2 * odd, 0.9 * over_square(np.maximum, depths)[self._open])
        is_ridge = (depth > odd) & (is_full | is_top | (_between(ways) < ALIKE + depth / 4))
        patch = Regions((depths > 0).view(np.uint8)).numbers()[self._open]
        ridge = np.flatnonzero(is_ridge)[patch[is_ridge].argsort(kind="stable")]
        pixels = Marks(points, colour, paints, sides, is_full, depth, odd).take(ridge)
        ink = inks_of(pixels, patch[ridge], self.ramps, self.picture)
        self._shown.ravel()[where[ridge[ink != NONE]]] = ink[ink != NONE]

    def _changes(self, own: Array, others: Array, doubt: Array, is_rare: bool) -> Array:
        """Return how much each of (paints, 4, n) others would show in place of the (4, n) own."""
        if self.picture.is_paper and len(others) > 1:
            doubt = doubt + UNEVEN * length(own - others[0])
            # What evening the light has left of a shadow is paper.
            shade, most = own[0] / others[0, 0].clip(1), self.picture.shadow
            others[0, :3] *= np.clip(shade, 1 - most, 1 + most)
        shows = (length((others - own).swapaxes(0, 1) / doubt) ** 2).mean(axis=1)
        if is_rare and len(others) > 2:  # blur leaves a few level pixels of a mix
            colours = others[:-1, :, 0].T
            share, off = mix_of(own[:, :1, None], colours[..., None], colours[:, None])
            a, b = np.unravel_index(off.argmin(), off.shape)
            shows[b if share[a, b] > 0.5 else a] *= off[a, b] > ALIKE + self._noise / 2
        return shows

    def _prune(self) -> None:
        """Drop each paint for a commoner one, or make it flat, if that shows less than noise does.

        Noise is loud beside a strong edge, so a narrow shape has to differ more than a broad one.
        """
        shown, is_inner = self._shown.ravel(), self._inner().ravel()
        areas = np.bincount(shown, minlength=NONE + 1)[:NONE]
        kept: list[Ramp] = []
        renumbered, rare = np.full(NONE + 1, NONE, np.uint8), LEAST_MIX + self._open.sum() / 400
        for number in np.argsort(-areas, kind="stable")[: np.count_nonzero(areas)].tolist():
            where, ramp = (
                np.flatnonzero(shown == number)[:: 1 + areas[number] // 200],
                self.ramps[number],
            )
            points, ringing = (
                points_of(where, self._width),
                self.picture.ringing * self._contrast[where],
            )
            doubt = 1 + self._noise / 6 + ringing * np.where(is_inner[where], 1, 1.7)
            flat = Ramp.flat(np.median(own := ramp.at(points), axis=1))
            others = np.array([one.at(points) for one in (*kept, flat)])
            shows = self._changes(own, others, doubt, areas[number] < rare)
            renumbered[number] = new = np.append(shows[:-1], 1).argmin()
            if new == len(kept):
                kept.append(flat if shows[-1] < 1 or (self.picture.is_paper and not kept) else ramp)
        if kept and [len(one.stops) for one in kept] != [len(one.stops) for one in self.ramps]:
            self.ramps, self._shown = kept, renumbered[self._shown]
            self.shares.paint[:] = renumbered[self.shares.paint]
            self._unmix(self._open)

    def _correct_colours(self) -> None:
        """Take each flat colour from its calmest pixels, and gather back its smeared hue."""
        pure = np.bincount(self._shown[self._inner(2)], minlength=len(self.ramps))
        flats = [
            (k, ramp) for k, ramp in enumerate(self.ramps) if ramp.is_flat and pure[k] < 20_000
        ]
        if not flats:
            return
        calm, is_inner = spread_of(blurred(self._seen)).ravel(), self._inner().ravel()
        for number, ramp in flats:
            where = np.flatnonzero(self._shown == number)
            where = where[calm[where].argsort()[: 12 + len(where) // 4]]
            if np.count_nonzero(is_inner[where]) > 8:
                ramp.colours[:, 0] = np.median(self._flat[:, where], axis=1)
        self._unmix(self._open)
        if not (smeared := [(k, ramp) for k, ramp in flats if pure[k] < FEW_PURE]):
            return
        left = self._hue_left()
        for number, ramp in smeared:
            share = blurred(self.shares.of(number) / np.float32(255))
            weight = share**3 if pure[number] > FEW_PURE / 10 else blurred(share, 2)
            sure = np.vdot(share, weight) + 3 * pure[number] + 1
            ramp.colours[1:3, 0] += np.tensordot(left, weight) / sure
        self._unmix(self._open)
