"""How much of each pixel each colour covers."""

from __future__ import annotations

from itertools import combinations

import numpy as np

from ..geometry.ragged import Array
from .pixels import TRUST, blurred, length, mix_of, nearest, over_square, slopes
from .strokes import Marks, Strokes, find_strokes

CANDIDATES = 4  # colours that are tried in a pixel
NEARBY = 3  # pixels
FILLED = 180  # of 255
DROWNED = 4.0  # noises: closer colours cannot be told apart in one pixel
PIXELS_AT_ONCE = 100_000
# What a colour costs in a pixel, as an error:
ABSENCE = 0.2  # for each step by which it is missing nearby,
DOUBT = 2.5  # noises, where it has no solid patch nearby,
FOREIGN = 25.0  # and where the stroke as a whole speaks against it.


def _prices(seen: Array, palette: Array, noise: float, strokes: Strokes, likely: Array) -> Array:
    """Return how unlikely each colour is at each pixel, in quarters.

    The grey of an edge between black and white lies on a slope, so it is no sign of grey ink. And
    noise may give a pixel any colour, but not a solid patch of it.
    """
    slope, prices = slopes(seen), np.empty((len(palette), *seen.shape[1:]), np.uint8)
    for number, colour in enumerate(palette):
        price = ABSENCE * over_square(np.minimum, length(seen - colour[:, None, None]) + slope, 2)
        price += np.float32(DOUBT * noise) * ~over_square(
            np.maximum, strokes.solid == number, NEARBY
        )
        price = (
            np.minimum(price, 63 - FOREIGN) + np.float32(FOREIGN) * ~likely[strokes.number, number]
        )
        prices[number] = 4 * price
    return prices


def _best_mixes(seen: Array, colours: Array, price: Array) -> Array:
    """Return the (candidates, n) shares of the two that explain the (4, n) pixels best.

    `colours` is (candidates, 4, n), and `price` is what it costs to use each.
    """
    best, least = np.zeros_like(price), np.full(price.shape[1], np.inf, np.float32)
    for a, b in combinations(range(len(colours)), 2):
        share, off = mix_of(seen, colours[a], colours[b])
        cost = off**2 + price[a] + price[b]
        wins = np.flatnonzero(cost < least)
        least[wins], best[:, wins] = cost[wins], 0
        best[a, wins], best[b, wins] = 1 - share[wins], share[wins]
    return best


def _unmixed(pixels: Array, palette: Array, noise: float, strokes: Strokes, likely: Array) -> Array:
    pixels, palette = pixels * TRUST[:, None, None], palette * TRUST
    absence, pure = _prices(pixels, palette, noise, strokes, likely), strokes.pure
    shares = (pure.ravel() == np.arange(len(palette))[:, None]) * np.uint8(255)
    mixed = np.flatnonzero(pure == len(palette))
    for first in range(0, len(mixed), PIXELS_AT_ONCE):
        some = mixed[first : first + PIXELS_AT_ONCE]
        missing = absence.reshape(len(palette), -1)[:, some]
        tried = np.argsort(missing, axis=0, kind="stable")[:CANDIDATES]
        seen = pixels.reshape(4, -1)[:, some]
        closest = nearest(seen[:, None], palette)[0]
        tried[-1] = np.where((tried == closest).any(axis=0), tried[-1], closest)
        price = (np.float32(0.25) * np.take_along_axis(missing, tried, 0)) ** 2
        colours = palette[tried].transpose(0, 2, 1)
        shares[tried, some] = np.rint(255 * _best_mixes(seen, colours, price))
    return shares.reshape(absence.shape)


def painted(shares: Array, palette: Array) -> Array:
    """Return the pixels that these shares would give."""
    pixels = np.zeros((4, *shares.shape[1:]), np.float32)
    for share, colour in zip(shares, palette / np.float32(255)):
        pixels += colour[:, None, None] * share
    return pixels


def _settle(one: Array, other: Array) -> None:
    """Part two colours that noise confuses as the pixels nearby do that hold no third one."""
    both = one + other.astype(np.float32)
    weight = (both / 255) ** 8
    part = blurred(one * weight, 2) / (blurred(both * weight, 2) + 1e-20)
    one[:] = np.rint(both * part)
    other[:] = (both - one).clip(0, 255)


def share_of_ink(pixels: Array, paper: Array, ink: Array) -> Array:
    """Return the ink's share, from 0 to 255, of each pixel of a picture in two colours."""
    way = (ink - paper) * TRUST**2
    way *= 255 / (way @ (ink - paper))
    return np.rint(np.clip(np.tensordot(way, pixels, 1) - way @ paper, 0, 255)).astype(np.uint8)


def find_shares(pixels: Array, palette: Array, noise: float) -> Array:
    """Return (colours, height, width) shares, from 0 to 255, of two colours or more."""
    if len(palette) == 2:
        share = share_of_ink(pixels, *palette)
        return np.stack([255 - share, share])
    strokes = find_strokes(pixels, palette, noise)
    likely = Marks(pixels, palette, noise, strokes).likely(palette)
    shares = _unmixed(pixels, palette, noise, strokes, likely)
    # A colour that fills a pixel against the odds, as a thin outline does, is there after all.
    for number, share in enumerate(shares):
        likely[strokes.number[share > FILLED], number] = True
    # Compression keeps only the broad run of hue. Its detail is taken from the first reading.
    hue, pixels = painted(shares, palette)[1:3], pixels.copy()
    pixels[1:3] = hue + blurred(pixels[1:3] - hue, 2)
    shares = _unmixed(pixels, palette, noise, strokes, likely)
    for a, b in combinations(range(len(palette)), 2):
        if length(palette[a] - palette[b]) < DROWNED * noise:
            _settle(shares[a], shares[b])
    return shares
