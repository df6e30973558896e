"""How much of each pixel each paint covers."""

from __future__ import annotations

from itertools import combinations
from typing import NamedTuple, Sequence

import numpy as np

from ..geometry.ragged import Array
from .pixels import NONE, TRUST, dot, length, mix_of_three, points_of
from .ramps import Ramp, colours_at

CANDIDATES = 4  # paints that are tried in a pixel
NEARBY = 3  # pixels, within which they have to show
PIXELS_AT_ONCE = 50_000

_AROUND = np.add.outer(1j * np.arange(-NEARBY, NEARBY + 1), np.arange(-NEARBY, NEARBY + 1)).ravel()
_AROUND = _AROUND[np.abs(_AROUND).argsort(kind="stable")]
_VOTES = np.exp(-(np.abs(_AROUND) ** 2) / 5).astype(np.float32)


class Shares(NamedTuple):
    """Each pixel is a mix of up to three paints, the one with the largest share first."""

    paint: Array  # (3, height, width) uint8
    share: Array  # (3, height, width) uint8, which add up to 255

    @classmethod
    def whole(cls, paint: Array) -> Shares:
        share = np.zeros((3, *paint.shape), np.uint8)
        share[0] = 255
        return cls(np.stack([paint.astype(np.uint8)] * 3), share)

    @classmethod
    def of_ink(cls, share: Array) -> Shares:
        """Take the shares of paint 1 on paint 0."""
        is_ink, most = (share > 127).view(np.uint8), np.maximum(share, 255 - share)
        return cls(np.stack([is_ink, 1 - is_ink, is_ink]), np.stack([most, 255 - most, 0 * most]))

    def of(self, paint: int, box: tuple[slice, ...] = np.s_[:, :, :]) -> Array:
        return (self.share[box] * (self.paint[box] == paint)).sum(axis=0, dtype=np.uint8)

    def renumbered(self, number: Array) -> Shares:
        """Give each paint another number, which several may share."""
        paint, share = number.astype(np.uint8)[self.paint], self.share.copy()
        for a, b in combinations(range(3), 2):
            moved = share[b] * (paint[a] == paint[b])
            share[a] += moved
            share[b] -= moved
        swap = share[1] > share[0]
        paint[:2, swap], share[:2, swap] = paint[1::-1, swap], share[1::-1, swap]
        return Shares(paint, share)

    def framed(self, paint: int) -> Shares:
        """Add a margin of one pixel."""
        framed = Shares.whole(np.full(np.add(self.paint.shape[1:], 2), paint, np.uint8))
        framed.paint[:, 1:-1, 1:-1], framed.share[:, 1:-1, 1:-1] = self
        return framed

    def areas(self, count: int) -> Array:
        return np.bincount(self.paint.ravel(), self.share.ravel(), count) / 255

    def outline(self) -> int:
        """Return how many sides of pixels part two paints."""
        return sum(int(np.count_nonzero(np.diff(self.paint[0], axis=axis))) for axis in (0, 1))


def _candidates(around: Array) -> tuple[Array, Array, Array]:
    """Return the (CANDIDATES, n) nearest paints or NONE, their distances, and their votes."""
    every, found = np.arange(len(around)), []
    for _ in range(CANDIDATES):
        first = (around != NONE).argmax(axis=1)
        paint = around[every, first]
        same = around == paint[:, None]
        found.append((paint, np.abs(_AROUND)[first], same.astype(np.float32) @ _VOTES))
        around |= same * np.uint8(NONE)
    paint, distance, votes = map(np.array, zip(*found))
    return paint, distance, votes


def _mixes(seen: Array, colours: Array, price: Array, votes: Array, noise: float) -> Array:
    """Return the (CANDIDATES, n) shares that explain the pixels best, for their paints' price."""
    best, doubt = np.zeros(price.shape, np.float32), (5 + 1.2 * noise) ** 2
    best[0], least = 1, np.full(price.shape[1], np.inf)
    for a, b in combinations(range(CANDIDATES), 2):
        some = np.flatnonzero(np.isfinite(price[b]))
        way, off = colours[b][:, some] - colours[a][:, some], seen[:, some] - colours[a][:, some]
        # Paints that noise confuses are parted as the pixels nearby are.
        usual, square = votes[b, some] / (votes[a, some] + votes[b, some]), dot(way, way)
        usual, pull = np.clip(3.5 * usual - 1.25, 0, 1), doubt**2 / (doubt + square)
        share = np.clip((dot(off, way) + pull * usual) / (square + pull), 0, 1)
        cost = length(off - share * way) ** 2 + price[a, some] + price[b, some]
        wins = cost < least[some]
        some, share = some[wins], share[wins]
        least[some], best[:, some] = cost[wins], 0
        best[a, some], best[b, some] = 1 - share, share
    some = np.flatnonzero(np.isfinite(price[2]))
    shares, off = mix_of_three(seen[:, some], *colours[:3, :, some])
    wins = off**2 + price[:3, some].sum(axis=0) + 2 * doubt < least[some]
    best[:3, some[wins]], best[3:, some[wins]] = shares[:, wins], 0
    return best


def unmix(
    seen: Array, ramps: Sequence[Ramp], shown: Array, noise: float, mask: Array, into: Shares
) -> Array:
    """Read the marked pixels as mixes of the paints that are shown nearby.

    Return the (4, n) colours that those mixes have.
    """
    where = np.flatnonzero(mask)
    width, painted = shown.shape[1], np.empty((4, len(where)), np.float32)
    framed = np.pad(shown, NEARBY, constant_values=NONE)
    steps = ((_AROUND.imag + NEARBY) * framed.shape[1] + _AROUND.real + NEARBY).astype(np.intp)
    for first in range(0, len(where), PIXELS_AT_ONCE):
        some = where[first : first + PIXELS_AT_ONCE]
        (row, column), points = np.divmod(some, width), points_of(some, width)
        here = seen.reshape(4, -1)[:, some]
        around = framed.take((row * framed.shape[1] + column)[:, None] + steps)
        paint, distance, votes = _candidates(around)
        price = np.where(paint == NONE, np.inf, ((2 + noise / 2) * distance) ** 2)
        paint[0, paint[0] == NONE] = 0
        colours = np.array([colours_at(ramps, one, points) for one in paint])
        shares = _mixes(here, colours, price, votes, noise)
        painted[:, first : first + PIXELS_AT_ONCE] = dot(shares[:, None], colours)
        order = np.argsort(-shares, axis=0, kind="stable")[:3]
        paint = np.take_along_axis(np.where(paint == NONE, paint[0], paint), order, 0)
        share = (255 * np.take_along_axis(shares, order, 0) + 0.49).astype(np.uint8)
        share[0] = 255 - share[1] - share[2]
        into.paint[:, row, column], into.share[:, row, column] = paint, share
    return painted


def share_of_ink(pixels: Array, paper: Array, ink: Array, trust: Array = TRUST) -> Array:
    """Return the ink's share, from 0 to 255, of each pixel of a picture in two colours."""
    way = (ink - paper) * trust**2
    way *= 255 / (way @ (ink - paper) + 1e-9)
    return np.rint(np.clip(np.tensordot(way, pixels, 1) - way @ paper, 0, 255)).astype(np.uint8)
