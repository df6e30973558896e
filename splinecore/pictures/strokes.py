"""What lies between a picture's solid patches: edges, and marks that are too thin to be flat.

A single pixel cannot tell thin grey ink from thinner black, nor, in a JPEG, what hue it has.
A whole letter can.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..geometry.ragged import Array
from .pixels import TRUST, blurred, dot, length, nearest, over_square, spread_of, varies
from .regions import Regions

PURE = 8.0  # a pixel this near a colour is no mix, even without noise
SMEAR = 2  # pixels over which compression spreads hue

# What a mark shows of its ink.
FULL = 0.72, 1.15  # the share, where a broad one is thickest
FAINT = 0.2  # and the least in a thin one
BROAD = 1.4  # times the squared width of a hairline, as the picture's blur shows one
PALED = 0.3  # of its contrast, that a thin one loses to each pixel of blur

# What marks need to bring in a new colour.
SURE = 20.0  # noises: the contrast of each, times the root of its area
NEW_HUE = 12.0  # their distance from what the others explain, even without noise
LEAST_INK = 12.0  # their pixels,
DUST = 2e-4  # and for each noise this share of all strokes, since dust lies everywhere


class Strokes(NamedTuple):
    """Connected pixels that belong to no solid patch. The number of colours stands for none."""

    solid: Array  # (height, width) the colour of each flat pixel
    pure: Array  # and of each that is no mix
    number: Array  # the stroke that it lies in or near, from 1; or 0
    touches: Array  # (strokes, colours)


def find_strokes(pixels: Array, palette: Array, noise: float) -> Strokes:
    trust = np.sqrt(TRUST)  # compression spares the hue of a patch
    seen, colours, none = pixels * trust[:, None, None], palette * trust, len(palette)
    calm = blurred(seen) if noise else seen
    closest, off = nearest(calm, colours)
    is_near = off <= PURE + noise / 2
    solid = np.where(is_near & ~varies(closest), closest, none)
    # A gradient lies between two colours, but is no edge. Nor is its rim.
    is_shade = ~is_near & (spread_of(calm, 2) < 2 * PURE + noise / 2)
    is_shade = ~is_near & over_square(np.maximum, is_shade, 4) & (off < 3 * PURE + noise / 2)
    is_pure = (solid == closest) & (length(seen - calm) <= PURE + noise)

    # A solid patch reaches as far as the pixels have its colour.
    near, off = nearest(seen, colours)
    near[off > PURE + noise] = none
    patch = Regions(near).numbers()
    is_solid = np.bincount(patch.ravel(), (solid == near).ravel()) > 0
    ground = np.where(is_solid[patch], near, none)
    own = Regions((ground == none).view(np.uint8)).numbers() * (ground == none)
    number = np.where(own, own, over_square(np.maximum, own, SMEAR))
    touches = np.zeros((own.max() + 1, none + 1), bool)
    touches[number, ground] = True
    # Surroundings overlap, so a stroke also looks round itself.
    for colour in range(none):
        touches[own[over_square(np.maximum, ground == colour)], colour] = True
    return Strokes(solid, np.where(is_pure | is_shade, closest, none), number, touches[:, :-1])


class Marks:
    """The strokes that lie on one colour, their ground. Arrays are (marks,) or (4, marks)."""

    def __init__(self, pixels: Array, palette: Array, noise: float, strokes: Strokes) -> None:
        self._strokes, self._noise = strokes, noise
        self._numbers = np.flatnonzero(strokes.touches[1:].sum(axis=1) == 1) + 1
        self._ground = palette[strokes.touches[self._numbers].argmax(axis=1)].T
        mark = np.full(len(strokes.touches), -1)
        mark[self._numbers] = np.arange(len(self._numbers))
        mark = mark[strokes.number]
        rows, columns = np.nonzero(mark[:-1, :-1] >= 0)
        mark, here, trust = mark[rows, columns], pixels[:, rows, columns], TRUST[:, None]

        def total(values: Array) -> Array:
            return np.bincount(mark, values, len(self._numbers)) + 1e-9

        # Smear moves hue about and keeps its sum, so the sum tells which way the ink lies.
        away = here - self._ground[:, mark]
        way = np.array([total(channel) for channel in away])
        way /= length(way * trust)
        depth = dot(away * trust**2, way[:, mark]).clip(0)
        peak = total(depth**9) / total(depth**8)  # near the greatest, and steadier
        self._ink, self._area = way * peak, total(depth) / peak

        kept = total(depth * dot(away[1:3], way[1:3, mark])) / total(depth**2)
        smeared = (1 - kept / (dot(way[1:3], way[1:3]) + 1e-9)).clip(0, 0.5)
        astray = total(depth * length((away - depth * way[:, mark]) * trust)) / total(depth)
        self._is_plain = astray < PURE / 2 + noise * (0.5 + smeared)  # it has one colour
        self._is_plain &= peak > np.maximum(2 * (PURE + noise), SURE * noise / self._area**0.5)

        steps = pixels[:, rows + 1, columns] - here, pixels[:, rows, columns + 1] - here
        down, across = (total(length(step * trust) ** 2) for step in steps)
        # A level or upright hairline may lie between two pixels all along, and so look broader.
        one_way = ((down - across) / (down + across)) ** 2
        self._breadth = total(depth**2) / (down + across) / (1 + 2 * one_way)

    def _misfits(self, colours: Array, least: Array | float) -> tuple[Array, Array]:
        """Return (colours, marks): how far each mark lies from a share of each colour, and that."""
        way, ink = colours.T[..., None] - self._ground[:, None], self._ink[:, None]
        share = np.clip(dot(way, ink) / (dot(way, way) + 1e-6), least, FULL[1])
        return length(ink - share * way), share

    def likely(self, palette: Array) -> Array:
        """Return (strokes, colours): those that a stroke touches, and the one that a mark is of."""
        likely, (misfit, share) = self._strokes.touches.copy(), self._misfits(palette, FAINT)
        likely[self._numbers, (misfit + 2 * PURE * np.abs(1 - share)).argmin(axis=0)] = True
        return likely

    def new_colours(self, palette: Array, edge_width: float) -> list[Array]:
        """Return the colours of the marks that no colour of the palette explains."""
        hairline = 0.25 + max(edge_width, 1.5) ** 2 / (2 * np.pi)
        is_broad = self._breadth > BROAD * hairline
        least = np.where(is_broad, FULL[0], FAINT)
        depth = np.where(is_broad, 1, 1 + PALED * np.clip(edge_width - 1.5, 0, 1.5))
        found, colour, waiting = [], self._ground + self._ink, self._is_plain.copy()
        misfit = self._misfits(palette, least)[0].min(axis=0)
        enough = LEAST_INK + self._noise * (2 + DUST * np.count_nonzero(self._strokes.number))
        for _ in range(8):
            odd = (misfit - NEW_HUE) * np.sqrt(self._area) * waiting
            if not (odd > 0).any():
                break
            first = odd.argmax()
            alike = waiting & (length(colour - colour[:, first, None]) < 2 * misfit[first])
            alike &= self._misfits(colour[None, :, first], least)[0][0] < misfit
            alike[first], weight = True, self._area * alike
            waiting &= ~alike
            # Clipped ringing takes from a hue in proportion to it.
            hue = length(self._ink[1:3]) @ weight / weight.sum()
            doubt = self._noise * (3 / weight.sum() ** 0.5 + hue / 80)
            if weight.sum() >= enough and misfit @ weight / weight.sum() > NEW_HUE + doubt:
                found.append((self._ground + depth * self._ink) @ weight / weight.sum())
                misfit = np.minimum(misfit, self._misfits(found[-1][None], least)[0][0])
        return found
