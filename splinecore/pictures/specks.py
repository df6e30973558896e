"""Regions that noise alone could have made: specks, fringes of a third colour, and crumbs."""

from __future__ import annotations

from typing import Callable

import numpy as np

from ..geometry import ragged
from ..geometry.graphs import pair_numbers
from ..geometry.ragged import Array
from .exposure import ALIKE, Exposure
from .network import FINE
from .pixels import length, mix_of
from .regions import OUTSIDE, Regions

LEAST_AREA = 1.0  # square pixels: a smaller region is a speck, even without noise
LEAST_PATCH = 4.0  # and a colour that has no larger region is none
FRAYED = 6.0  # square pixels: a speck of pencil
SPECK = 10.0  # noises: the least contrast of a region, times the root of its area
LEAST_WIDTH = 0.9  # pixels: a thinner region between two other colours is their fringe,
FRINGE = 2.0  # unless its width times its distance from their mix exceeds so many noises

Colours = Callable[[Array, Array], Array]  # the (4, n) colours of some paints at some cells


def _needless(regions: Regions, colours: Colours, picture: Exposure) -> tuple[Array, Array]:
    """Mark the regions that can go, and return the paint that each could be mistaken for."""
    own, other, sides, cell = regions.borders()
    paint, count, area = regions.colour.astype(int), len(regions.area), regions.area / FINE**2
    sides = np.where(paint[other] == OUTSIDE, 1e-3, sides)
    border, pair = np.bincount(own, sides), pair_numbers(own, paint[other])
    part = np.bincount(pair, sides)[pair] / border[own]  # its paint's share of the border
    here, there = colours(paint[own], cell), colours(paint[other], cell)
    contrast, width = length(here - there), 2 * area * FINE / border
    liked = paint[other[ragged.argmin_by(own, np.where(part > 0.2, contrast, 1e3 - part))]]

    a = ragged.argmin_by(own, -part)
    b = ragged.argmin_by(own, -part * (pair != pair[a][own]))
    odd = width * mix_of(here[:, a], there[:, a], there[:, b])[1]
    is_fringe = (part[a] < 0.8) & (width < LEAST_WIDTH) & (odd < FRINGE * (ALIKE + picture.noise))

    # A gradient may be like a region at one end only, so the two are compared all round it.
    lies, cells = regions.own[::3], regions.cell[::3]
    change = length(colours(paint[lies], cells) - colours(liked[lies], cells))
    change = np.bincount(lies, change, count) / np.bincount(lies, minlength=count).clip(1)
    ringing = 2 * picture.ringing * np.bincount(own, contrast * sides) / border
    doubt = np.maximum(
        ringing * np.minimum(1, 2 / width) ** 2, SPECK * (picture.noise + 1) / area**0.5
    )
    largest = np.zeros(OUTSIDE + 1)
    np.maximum.at(largest, paint, area)
    is_tiny = (area < (FRAYED if picture.is_rough else LEAST_AREA)) | (largest[paint] < LEAST_PATCH)
    return is_fringe | is_tiny | (change < doubt), liked


def without_specks(regions: Regions, colours: Colours, picture: Exposure) -> Regions:
    for turn in range(4):  # each round may leave smaller ones behind
        needless, liked = _needless(regions, colours, picture)
        # What is left of a heap of specks goes to any neighbour.
        liked = np.where(regions.area < turn * LEAST_AREA * FINE**2, -1, liked)
        before, regions = regions, regions.absorbing(needless, liked)
        if regions is before:
            break
    return regions
