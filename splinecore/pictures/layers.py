"""From a picture to its layers: a colour each, and polygons round what it covers."""

from __future__ import annotations

from typing import NamedTuple, Tuple

import numpy as np

from ..errors import InputError
from ..geometry import ragged
from ..geometry.graphs import pair_numbers
from ..geometry.plane import bounds
from ..geometry.ragged import Array
from ..options import Settings
from ..paints.flat import Flat
from ..paints.gradient import Gradient
from .contours import Contours, Rings
from .exposure import Exposure, exposed
from .network import FINE
from .palette import Painting, chosen
from .pixels import length, mix_of, points_of
from .ramps import colours_at
from .raster import Raster
from .reading import ALIKE
from .regions import OUTSIDE, Cells, Regions
from .stack import stacked

MOST_OUTLINE = 400_000  # pixels of borders in one picture, which bounds the time
GRAIN, STAIRS = 0.24, 0.5  # pixels: the wear of an outline that was read from greys, and without
FIBRES = 1 / 2500  # of its diagonal: the least wear of a picture with noise
SMEARED = 0.45  # pixels: that of a ring on which three colours meet, as noise mixes those up
SHAKEN = 1.5  # pixels more, where the noise is as strong as the contrast,
COARSEST = 0.9  # but never over this
LEAST_AREA = 1.0  # square pixels: a smaller region is a speck, even without noise
LEAST_PATCH = 4.0  # and a colour that has no larger region is none
SPECK = 10.0  # noises: the least contrast of a region, times the root of its area
LEAST_WIDTH = 0.9  # pixels: a thinner region between two other colours is their fringe,
FRINGE = 2.0  # unless its width times its distance from their mix exceeds so many noises

Window = Tuple[complex, complex]  # the top left and bottom right corners of what shows


class Layers(NamedTuple):
    """Lengths are in the pixels in which the picture was read."""

    size: tuple[int, int]
    paints: list[Flat | Gradient]  # the lowest first
    rings: list[Rings]
    specks: int  # regions that `--specks` removed
    is_poster: bool


def _points(regions: Regions, cells: Array, origin: complex) -> Array:
    return origin + points_of(cells, regions.width) / FINE


def _colours(
    painting: Painting, regions: Regions, which: Array, cells: Array, origin: complex
) -> Array:
    """Return the (4, n) colours that some regions have at these cells."""
    return colours_at(painting.ramps, regions.colour[which], _points(regions, cells, origin))


def _cleaned(regions: Regions, painting: Painting, origin: complex) -> Regions:
    """Remove what noise alone could have made: specks, and fringes of a third colour."""
    noise = painting.picture.noise
    for turn in range(4):  # each round may leave smaller ones behind
        own, other, sides, cell = regions.borders()
        count, area = len(regions.area), regions.area / FINE**2
        inner = regions.colour[other] != OUTSIDE
        own, other, sides, cell = own[inner], other[inner], sides[inner], cell[inner]
        border = np.bincount(own, sides, count).clip(1)
        pair = pair_numbers(own, regions.colour[other])
        part = np.bincount(pair, sides)[pair] / border[own]  # its colour's share of the border
        here, there = (_colours(painting, regions, side, cell, origin) for side in (own, other))
        # A speck need only be mistaken for one of the colours that lie along it.
        contrast = np.where(part > 0.2, length(here - there), 1e3)
        like, a = ragged.argmin_by(own, contrast), ragged.argmin_by(own, -part)
        has, first = own[a], np.zeros(count, int)
        first[has] = pair[a]
        b = ragged.argmin_by(own, -part * (pair != first[own]))
        width, odd = (
            (2 * area * FINE / border)[has],
            mix_of(here[:, a], there[:, a], there[:, b])[1],
        )
        is_fringe = (
            (part[a] < 0.8) & (width < LEAST_WIDTH) & (odd * width < FRINGE * (ALIKE + noise))
        )
        largest, liked = np.zeros(OUTSIDE + 1), np.full(count, -1)
        np.maximum.at(largest, regions.colour, area)
        unwanted = (area < LEAST_AREA) | (largest[regions.colour] < LEAST_PATCH)
        liked[has] = regions.colour[other[like]]
        # Ringing puts the colour of a narrow region in doubt, all along it.
        some = slice(None, None, 1 + 2 * (len(regions.own) > 100))
        lies, points = regions.own[some], _points(regions, regions.cell[some], origin)
        change = length(
            colours_at(painting.ramps, regions.colour[lies], points)
            - colours_at(painting.ramps, liked[lies], points)
        )
        change = (np.bincount(lies, change, count) / np.bincount(lies, minlength=count).clip(1))[
            has
        ]
        strength = np.bincount(own, length(here - there) * sides, count)[has] / border[has]
        doubt = 2 * painting.picture.ringing * strength * np.minimum(1, 2 / width) ** 2
        unwanted[has] |= is_fringe | (
            change < np.maximum(doubt, SPECK * (noise + 1) / np.sqrt(area[has]))
        )
        liked[
            area < LEAST_AREA * turn
        ] = -1  # what is left of a heap of specks goes to any neighbour
        before, regions = regions, regions.absorbing(unwanted, liked)
        if regions is before:
            break
    return regions


def _sizes(regions: Regions) -> Array:
    """Return the width and height of each region, in pixels, as a complex number."""
    order = regions.own.argsort()
    row, column = np.divmod(regions.cell[order], regions.width)
    low, high = bounds(column + 1j * row, ragged.offsets(np.bincount(regions.own)))
    return (high - low + 1 + 1j) / FINE


def _shaken(regions: Regions, painting: Painting, origin: complex) -> Array:
    """Return how far noise moves each side, in pixels. Rounding moves one between like colours."""
    half = slice(len(regions.cell) >> 1)
    here, there = (
        _colours(painting, regions, side[half], regions.cell[half], origin)
        for side in (regions.own, regions.other)
    )
    contrast = length((here - there) * np.sqrt(painting.picture.trust)[:, None])
    return np.tile(SHAKEN * max(painting.picture.noise, 1) / np.maximum(contrast, 1), 2)


def _least_grain(painting: Painting) -> float:
    shares, picture = painting.shares, painting.picture
    has_greys = np.count_nonzero(shares.share[0] < 224) > shares.outline() / 40
    has_greys &= not picture.is_rough
    if has_greys and not picture.noise:
        return GRAIN
    # A large scan shows the fibres of its paper.
    return max(GRAIN if has_greys else STAIRS, FIBRES * float(np.hypot(*shares.paint.shape[1:])))


def _with_grain(rings: Rings, least: float, at_junctions: float) -> Rings:
    grain = np.maximum(np.hypot(rings.grain, least), at_junctions * (rings.name < 0))
    return rings._replace(grain=np.minimum(grain, COARSEST))


def find_layers(raster: Raster, window: Window, specks: float, settings: Settings) -> Layers:
    """`window` and the size of `specks` are given in the raster's own pixels."""
    painting = chosen(raster, settings)
    picture, shares, count = painting.picture, painting.shares, len(painting.ramps)
    if shares.outline() > MOST_OUTLINE:
        raise InputError(
            f"the picture has over {MOST_OUTLINE:,} pixels of outline; crop it, or make it smaller"
        )
    size = shares.paint.shape[2], shares.paint.shape[1]
    x, y = size[0] / raster.size[0], size[1] / raster.size[1]
    low, high = (complex(corner.real * x, corner.imag * y) for corner in window)
    rows, columns = (
        slice(round(a * FINE), max(round(b * FINE), round(a * FINE) + 1))
        for a, b in ((low.imag, high.imag), (low.real, high.real))
    )
    origin = complex(columns.start, rows.start) / FINE
    if (
        window == (0, complex(*raster.size))
        and settings.layers != "tiles"
        and (margin := painting.margin()) is not None
    ):
        shares, rows, columns, origin = shares.framed(margin), slice(None), slice(None), -1 - 1j
    cells = Cells.of(shares, count, sharpen=not picture.is_blocks)
    regions = Regions(cells.colour[rows, columns])
    regions = regions if picture.is_blocks else _cleaned(regions, painting, origin)
    before = len(regions.area)
    if specks:
        sizes = _sizes(regions)
        regions = regions.absorbing(np.maximum(sizes.real / x, sizes.imag / y) < specks)
    removed = before - len(regions.area)
    present = np.bincount(regions.colour, regions.area)[:count]
    if len(regions.area) < 3 and painting.ramps[present.argmax()].is_flat:
        raise InputError("the picture is blank" + ", but for specks" * bool(removed))

    colours = painting.usual_colours() / picture.trust
    left_out = (
        np.arange(count) == 0 if settings.colours == 1 else painting.left_out(settings.background)
    )
    painted = [
        k
        for k in np.lexsort((-present, np.arange(count) != painting.surrounding()))
        if present[k] and colours[k, 3] and not left_out[k]
    ]
    if not painted:
        raise InputError("the picture is blank, but for its background")
    colours[:, 3] = [ramp.colours[3].min() for ramp in painting.ramps]
    layers = stacked(regions, colours, painted, settings.layers == "tiles")
    contours = Contours(
        regions, cells.lead[rows, columns], origin, (low, high), _shaken(regions, painting, origin)
    )
    least = _least_grain(painting), SMEARED * (picture.noise > 0)
    rings = [
        _with_grain(contours.around(covered, picture.is_blocks), *least)
        for covered in layers.values()
    ]
    return Layers(size, [painting.paint(k) for k in layers], rings, removed, painting.is_poster)
