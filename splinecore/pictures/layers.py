"""From a picture to its layers: a colour each, and polygons round what it covers."""

from __future__ import annotations

from typing import NamedTuple, Tuple

import numpy as np

from ..errors import InputError
from ..geometry import ragged
from ..geometry.plane import bounds
from ..geometry.ragged import Array
from ..options import Settings
from .contours import Contours, Rings
from .exposure import exposed, reduced
from .network import FINE
from .palette import ALIKE, Palette, find_palette
from .pixels import TRUST, length, mix_of, to_rgba
from .raster import Raster
from .regions import OUTSIDE, Cells, Regions
from .shares import find_shares
from .stack import stacked

MOST_OUTLINE = 400_000  # pixels of borders in one picture, which bounds the time
POSTER_PIXELS, POSTER_OUTLINE = 250_000, 12_000  # the most at which a photograph is read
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
    colours: Array  # (layers, 4) RGBA from 0 to 255, the lowest first
    rings: list[Rings]
    specks: int  # regions that `--specks` removed
    is_poster: bool


class _Reading(NamedTuple):
    shares: Array
    palette: Palette
    is_blocks: bool


def _contrasts(colours: Array) -> Array:
    """Return how far apart each two colours are. OUTSIDE has a row and a column too."""
    every = np.zeros((4, OUTSIDE + 1), np.float32)
    every[:, : len(colours)] = colours.T
    return length(every[:, None] - every[..., None])


def _cleaned(regions: Regions, palette: Palette) -> Regions:
    """Remove what noise alone could have made: specks, and fringes of a third colour."""
    contrasts, seen = _contrasts(palette.colours * TRUST), (palette.colours * TRUST).T
    for _ in range(3):  # each round may leave smaller ones behind
        own, other, sides = regions.borders()
        count, area = len(regions.area), regions.area / FINE**2
        inner, kinds = regions.colour[other] != OUTSIDE, len(palette.colours)
        own, around, sides = own[inner], regions.colour[other[inner]], sides[inner]
        border = np.bincount(own, sides, count).clip(1)
        beside = np.bincount(own * kinds + around, sides / border[own], count * kinds)
        beside = beside.reshape(count, kinds)  # each colour's share of a region's border
        # A speck need only be mistaken for one of the colours that lie along it.
        contrast = np.where(beside > 0.2, contrasts[regions.colour, :kinds], 1e3)
        drowned = contrast.min(axis=1) * np.sqrt(area) < SPECK * palette.noise
        width = 2 * area * FINE / border
        a, b = beside.argsort(axis=1)[:, -2:].T
        odd = mix_of(seen.take(regions.colour, axis=1, mode="clip"), seen[:, a], seen[:, b])[1]
        is_fringe = (beside.max(axis=1) < 0.8) & (width < LEAST_WIDTH)
        is_fringe &= odd * width < FRINGE * (ALIKE + palette.noise)
        largest = np.zeros(OUTSIDE + 1)
        np.maximum.at(largest, regions.colour, area)
        unwanted = (
            drowned | is_fringe | (area < LEAST_AREA) | (largest[regions.colour] < LEAST_PATCH)
        )
        before, regions = regions, regions.absorbing(unwanted, contrast.argmin(axis=1))
        if regions is before:
            break
    return regions


def _sizes(regions: Regions) -> Array:
    """Return the width and height of each region, in pixels, as a complex number."""
    order = regions.own.argsort()
    row, column = np.divmod(regions.cell[order], regions.width)
    low, high = bounds(column + 1j * row, ragged.offsets(np.bincount(regions.own)))
    return (high - low + 1 + 1j) / FINE


def _surrounding(regions: Regions) -> int:
    """Return the colour that has most of the picture's frame."""
    along_frame = regions.own[regions.colour[regions.other] == OUTSIDE]
    return int(np.bincount(regions.colour[along_frame]).argmax())


def _shaken(palette: Palette) -> Array:
    """Return how far noise moves a border, in pixels, for each pair of colours."""
    return SHAKEN * palette.noise / np.maximum(_contrasts(palette.colours * TRUST**1.5), 1)


def _least_grain(reading: _Reading) -> float:
    shares, (_, noise, _), is_blocks = reading
    has_greys = np.count_nonzero((shares > 32) & (shares < 224)) > _outline(shares) / 20
    if is_blocks or (has_greys and not noise):
        return GRAIN
    # A large scan shows the fibres of its paper.
    return max(GRAIN if has_greys else STAIRS, FIBRES * float(np.hypot(*shares.shape[1:])))


def _with_grain(rings: Rings, least: float, at_junctions: float) -> Rings:
    grain = np.maximum(np.hypot(rings.grain, least), at_junctions * (rings.name < 0))
    return rings._replace(grain=np.minimum(grain, COARSEST))


def _as_ink(shares: Array, colours: Array) -> tuple[Array, Array]:
    """Take all colours that stand out from the surrounding one for the commonest of them."""
    frame = np.hstack([shares[:, 0], shares[:, -1], shares[:, :, 0], shares[:, :, -1]])
    paper = frame.sum(axis=1).argmax()
    contrast = length((colours - colours[paper]).T)
    is_ink = contrast > contrast.max() / 5
    ink = (shares.sum(axis=(1, 2), dtype=np.int64) * is_ink).argmax()
    share = shares[is_ink].sum(axis=0, dtype=np.uint16).clip(0, 255).astype(np.uint8)
    return np.stack([255 - share, share]), colours[[paper, ink]]


def _outline(shares: Array) -> int:
    """Return how many sides of pixels part two colours."""
    colour = shares.argmax(axis=0).astype(np.uint8)
    return int(np.count_nonzero(np.diff(colour)) + np.count_nonzero(np.diff(colour.T)))


def _poster(raster: Raster, palette: Palette) -> Array:
    """Return the shares of a photograph, at a size at which it has few outlines."""
    factor = max(1, (raster.size[0] * raster.size[1] / POSTER_PIXELS) ** 0.5)
    for _ in range(4):
        pixels = raster.pixels(reduced(raster.size, factor))
        shares = find_shares(pixels, palette.colours, palette.noise)
        if (excess := _outline(shares) / POSTER_OUTLINE) <= 1:
            break
        factor *= 1.1 * excess**0.6
    return shares


def _read(raster: Raster, settings: Settings) -> _Reading:
    picture = exposed(raster)
    count = None if settings.colours in ("auto", 1) else int(settings.colours)
    palette = find_palette(picture, count)
    if len(palette.colours) < 2:
        raise InputError("the picture is blank")
    if palette.is_poster:
        shares = _poster(raster, palette)
    else:
        shares = find_shares(picture.pixels, palette.colours, palette.noise)
    if settings.colours == 1:
        shares, colours = _as_ink(shares, palette.colours)
        palette = palette._replace(colours=colours)
    if _outline(shares) > MOST_OUTLINE:
        raise InputError(
            f"the picture has over {MOST_OUTLINE:,} pixels of outline; crop it, or make it smaller"
        )
    return _Reading(shares, palette, picture.is_blocks)


def find_layers(raster: Raster, window: Window, specks: float, settings: Settings) -> Layers:
    """`window` and the size of `specks` are given in the raster's own pixels."""
    shares, palette, is_blocks = reading = _read(raster, settings)
    size = shares.shape[2], shares.shape[1]
    x, y = size[0] / raster.size[0], size[1] / raster.size[1]
    low, high = (complex(corner.real * x, corner.imag * y) for corner in window)
    rows, columns = (
        slice(round(a * FINE), max(round(b * FINE), round(a * FINE) + 1))
        for a, b in ((low.imag, high.imag), (low.real, high.real))
    )
    cells = Cells.of(shares, sharpen=not is_blocks)
    regions = _cleaned(Regions(cells.colour[rows, columns]), palette)
    before = len(regions.area)
    if specks:
        sizes = _sizes(regions)
        regions = regions.absorbing(np.maximum(sizes.real / x, sizes.imag / y) < specks)
    removed = before - len(regions.area)
    if len(regions.area) < 3:
        raise InputError("the picture is blank" + ", but for specks" * bool(removed))

    rgba, background = to_rgba(palette.colours), _surrounding(regions)
    present = np.bincount(regions.colour, regions.area)[: len(rgba)] * (rgba[:, 3] > 0)
    painted = [k for k in np.argsort(-present, kind="stable") if present[k] and k != background]
    if present[background] and settings.background == "keep" and settings.colours != 1:
        painted.insert(0, background)
    if not painted:
        raise InputError("the picture is blank, but for its background")
    layers = stacked(regions, palette.colours, painted, settings.layers == "tiles")
    contours = Contours(regions, cells.lead[rows, columns], (low, high), _shaken(palette))
    rings = [contours.around(covered) for covered in layers.values()]
    least = _least_grain(reading), SMEARED * (palette.noise > 0)
    rings = [_with_grain(one, *least) for one in rings]
    return Layers(size, rgba[list(layers)], rings, removed, palette.is_poster)
