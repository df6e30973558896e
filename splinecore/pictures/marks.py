"""The inks of lines and dots that are too thin to be calm.

One pixel cannot tell thin grey ink from thinner black, nor, in a JPEG, what hue it has. A whole
letter can.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..geometry import ragged
from ..geometry.ragged import Array
from .exposure import ALIKE, Exposure
from .pixels import NONE, length, mix_of, mix_of_three
from .ramps import Ramp, colours_at

ODD = 9.0  # a pixel this far from its painted colour is unexplained, even without noise
FULL, FAINT = 0.8, 0.1  # the least share of its ink in a level pixel, and in any other
BLACK = 0.55  # the least share of a hairline that is taken for black, and not for grey
WASHED = 0.45  # of a thin stroke's hue, that compression may spread over the ground
SEEN, SURE = 2.8, 4.0  # times what is odd, over the root of its pixels: for any ink, and a new one
_BLACK = np.array([0.0, 0, 0, 255])


class Marks(NamedTuple):
    """Unexplained pixels, or a typical one of each patch. They lie along the last axis."""

    points: Array
    colour: Array  # (4, n)
    paints: Array  # (2, n) on which it lies
    sides: Array  # (2, 4, n) their colours
    is_full: Array  # it is level, and so no mix
    depth: Array  # how far it is from being explained
    odd: Array  # how far noise alone may take it

    def take(self, which: Array) -> Marks:
        return Marks(*(values[..., which] for values in self))

    def misfit(self, ink: Array) -> tuple[Array, Array]:
        """Return how far each lies from a mix of this ink with its sides, and the ink's share."""
        (*_, share), off = mix_of_three(self.colour, self.sides[0], self.sides[1], ink)
        for side in self.sides:
            part, less = mix_of(self.colour, side, ink)
            share, off = np.where(less < off + 1, part, share), np.minimum(off, less)
        lacking = (np.where(self.is_full, FULL, FAINT) - share).clip(0)
        return np.hypot(off, lacking * length(ink - self.sides[0])), share


def _strongest(pixels: Marks, patch: Array, noise: float) -> tuple[Marks, Array]:
    """Return each patch's strongest colour, and how many of its pixels show that."""
    starts = ragged.starts_of(patch)
    peak = pixels.take(ragged.argmax(pixels.depth, starts))
    alike = length(pixels.colour - peak.colour[:, patch]) < peak.depth[patch] / 3 + noise
    count = np.bincount(patch, alike)
    is_broad = np.bincount(patch, alike & pixels.is_full) > count / 4
    # Thin ink shows its own colour only where it is thickest.
    weight = (pixels.depth / peak.depth[patch]) ** np.where(pixels.is_full, 1, 6)
    weight *= alike & (pixels.is_full | ~is_broad[patch])
    mean = np.add.reduceat(pixels.colour * weight, starts[:-1], 1) / np.bincount(patch, weight)
    typical = pixels.take(ragged.argmax(-length(pixels.colour - mean[:, patch]), starts))
    return typical._replace(colour=mean, is_full=is_broad, depth=peak.depth), count


def _is_black(mark: Marks, pixels: Marks, noise: float) -> bool:
    """A hairline shows less than its ink. So it is black, if that explains it."""
    (off,), (share,) = mark.misfit(_BLACK[:, None])
    off = min(off, np.median(pixels.misfit(_BLACK[:, None])[0]))
    return bool(not mark.is_full[0] and off < (ALIKE if noise else ODD) and share > BLACK)


def _inks(pixels: Marks, patch: Array, ramps: list[Ramp], picture: Exposure) -> Array:
    """Return the paint of each patch, or NONE. Paints that are missing are added to `ramps`."""
    marks, count = _strongest(pixels, patch, picture.noise)
    depth, noise = marks.depth, picture.noise
    chosen, least, misfit = np.full(len(depth), NONE), np.full(len(depth), np.inf), depth.copy()
    # Noise evens out over all marks of one colour, so their hue counts in full.
    kind = np.unique(64 ** np.arange(4) @ np.rint(marks.colour / 32), return_inverse=True)[1]
    allowed = ALIKE + (ODD + 1.5 * noise) / np.bincount(kind, count)[kind] ** 0.5
    allowed += picture.ringing * depth * np.where(marks.is_full, 0.5, 0.15)
    trust = picture.trust[:, None] ** bool(noise)
    whole = marks._replace(colour=marks.colour / trust, sides=marks.sides / trust)
    washes = np.outer([0, WASHED / 2, WASHED] if noise else [0], [0, 1, 1, 0])[..., None]
    weight = depth * count**0.5 / marks.odd
    waiting = (weight > SURE) & (count >= 3)
    for number in range(NONE - 1):
        if number == len(ramps):
            if not (waiting := waiting & (misfit > allowed)).any():
                break
            first = marks.take(best := (waiting * depth * count**0.25).argmax()[None])
            alike = waiting & (length(marks.colour - first.colour) < allowed + noise)
            first.colour[:, 0] = marks.colour @ (count * alike) / (count @ alike)
            # Where hue is smeared, a dark ink that nearly serves is likelier than black.
            may_be_black = not noise or chosen[best[0]] == NONE
            is_black = may_be_black and _is_black(first, pixels.take(alike[patch]), noise)
            colour = _BLACK.copy() if is_black else first.colour[:, 0]
            ramps.append(
                Ramp.flat(picture.snapped(colour, not first.is_full[0] or colour[3] > 170))
            )
            waiting &= ~alike
        ink = ramps[number].at(marks.points) / trust
        offs, shares = zip(*(whole.misfit(ink + wash * (whole.sides[0] - ink)) for wash in washes))
        off = np.min(offs, axis=0)
        # A serif is of its letter's ink, unless it differs by far.
        touches = np.bincount(patch, (pixels.paints == number).any(axis=0)) > 0
        off = (off - (ODD + noise) * (touches & ~marks.is_full & (shares[0] > 0.3))).clip(0)
        cost = off + ODD * (1 - shares[0]) + ODD * ~touches
        wins = (cost < least) & (off < np.minimum(0.7 * depth, allowed + 2 * ODD + noise))
        chosen[wins], least[wins], misfit[wins] = number, cost[wins], off[wins]
    return np.where(weight > SEEN, chosen, NONE)


def inks_of(pixels: Marks, patch: Array, ramps: list[Ramp], picture: Exposure) -> Array:
    """Return each pixel's ink, or NONE. The pixels lie patch by patch."""
    inks, rest = np.full(len(patch), NONE), np.arange(len(patch))
    for _ in range(3):  # a patch may hold several inks, of which the strongest is taken first
        if not len(rest):
            break
        some, own = pixels.take(rest), np.unique(patch[rest], return_inverse=True)[1]
        ink = _inks(some, own, ramps, picture)[own]
        pixels.paints[1, rest] = ink  # which is what the rest of the patch now touches
        misfit = some.misfit(colours_at(ramps, ink, some.points))[0]
        ink[misfit > np.minimum(some.depth / 2, ODD + picture.noise + 0.15 * some.depth)] = NONE
        inks[rest], rest = ink, rest[(ink == NONE) & (np.bincount(own, ink != NONE) > 0)[own]]
    return inks
