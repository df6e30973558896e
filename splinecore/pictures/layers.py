"""From a picture to its layers: a colour each, and polygons round what it covers."""

from __future__ import annotations

from typing import NamedTuple, Tuple

import numpy as np

from ..errors import InputError
from ..geometry import ragged
from ..geometry.plane import bounds
from ..geometry.ragged import Array
from ..options import Settings
from ..paints.flat import Flat
from ..paints.gradient import Gradient
from .contours import Contours, Rings
from .exposure import Exposure
from .network import FINE
from .palette import Painting, chosen
from .pixels import length, points_of
from .ramps import colours_at
from .raster import Raster
from .regions import Cells, Regions
from .specks import Colours, without_specks
from .stack import stacked

MOST_OUTLINE = 500_000  # pixels of borders in one picture, which bounds the time
MOST_SHARED = 150_000  # of rings on which three colours meet, since those are redrawn all at once
GRAIN, STAIRS = 0.24, 0.5  # pixels: the wear of an outline that was read from greys, and without
FIBRES = 1 / 2500  # of its diagonal: the least wear of a picture with noise
SMEARED = 0.39  # pixels: that of a ring on which three colours meet, as noise mixes those up
SHAKEN = 1.5  # pixels more, where the noise is as strong as the contrast,
COARSEST = 0.9  # but never over this
MOST_REGIONS = 12_000  # a page of text has half as many, and a dithered picture more
TOO_MUCH = "the picture has over {:,} {}; crop it, or make it smaller"

Window = Tuple[complex, complex]  # the top left and bottom right corners of what shows


class Layers(NamedTuple):
    """Lengths are in the pixels in which the picture was read."""

    size: tuple[int, int]
    paints: list[Flat | Gradient]  # the lowest first
    rings: list[Rings]
    specks: int  # regions that `--specks` removed
    is_poster: bool

    @property
    def colours(self) -> Array:
        """The (layers, 4) RGBA from 0 to 255, of each paint or of its first stop."""
        return np.array([paint.rgba.ravel()[:4] for paint in self.paints])


def _sizes(regions: Regions) -> Array:
    """Return the width and height of each region, in pixels, as a complex number."""
    order = regions.own.argsort()
    row, column = np.divmod(regions.cell[order], regions.width)
    low, high = bounds(column + 1j * row, ragged.offsets(np.bincount(regions.own)))
    return (high - low + 1 + 1j) / FINE


def _shaken(regions: Regions, colours: Colours, picture: Exposure) -> Array:
    """Return how far noise moves each side, in pixels. Rounding moves one between like colours."""
    half = slice(len(regions.cell) >> 1)
    here, there = (regions.colour[side[half]] for side in (regions.own, regions.other))
    step = colours(here, regions.cell[half]) - colours(there, regions.cell[half])
    contrast = length(step * np.sqrt(picture.trust)[:, None]).clip(1)
    return np.tile(SHAKEN * max(picture.noise, 1) / contrast, 2)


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


def _cells(painting: Painting, window: Window, may_frame: bool) -> tuple[Cells, complex]:
    """Return the cells within the window, and where the first of them lies."""
    shares, count, sharpen = painting.shares, len(painting.ramps), not painting.picture.is_blocks
    if may_frame and (margin := painting.margin()) is not None:
        return Cells.of(shares.framed(margin), count, sharpen), -1 - 1j
    low, high = window
    rows, columns = (
        slice(round(a * FINE), max(round(b * FINE), round(a * FINE) + 1))
        for a, b in ((low.imag, high.imag), (low.real, high.real))
    )
    colour, lead = Cells.of(shares, count, sharpen)
    return Cells(colour[rows, columns], lead[rows, columns]), complex(
        columns.start, rows.start
    ) / FINE


def _layers(painting: Painting, regions: Regions, settings: Settings) -> dict[int, Array]:
    """Return the paints that are wanted, the lowest first, with the regions that each covers."""
    colours = painting.usual_colours() / painting.picture.trust
    present = np.bincount(regions.colour, regions.area)[: len(colours)] * (colours[:, 3] > 0)
    present[0 if settings.colours == 1 else painting.left_out(settings.background)] = 0
    present[painting.surrounding()] *= regions.area.sum()  # so that it comes first
    if not present.any():
        raise InputError("the picture is blank, but for its background")
    colours[:, 3] = [ramp.colours[3].min() for ramp in painting.ramps]
    painted = np.argsort(-present, kind="stable")[: np.count_nonzero(present)]
    return stacked(regions, colours, painted.tolist(), settings.layers == "tiles")


def find_layers(raster: Raster, window: Window, specks: float, settings: Settings) -> Layers:
    """`window` and the size of `specks` are given in the raster's own pixels."""
    picture, ramps, shares, is_poster = painting = chosen(raster, settings)
    if shares.outline() > MOST_OUTLINE:
        raise InputError(TOO_MUCH.format(MOST_OUTLINE, "pixels of outline"))
    size = shares.paint.shape[2], shares.paint.shape[1]
    x, y = size[0] / raster.size[0], size[1] / raster.size[1]
    may_frame = window == (0, complex(*raster.size)) and settings.layers != "tiles"
    low, high = (complex(corner.real * x, corner.imag * y) for corner in window)
    cells, origin = _cells(painting, (low, high), may_frame)
    regions = Regions(cells.colour)

    def colours(paints: Array, cells: Array) -> Array:
        return colours_at(ramps, paints, origin + points_of(cells, regions.width) / FINE)

    regions = regions if picture.is_blocks else without_specks(regions, colours, picture)
    before = len(regions.area)
    if specks:
        sizes = _sizes(regions)
        regions = regions.absorbing(np.maximum(sizes.real / x, sizes.imag / y) < specks)
    removed = before - len(regions.area)
    if len(regions.area) > MOST_REGIONS:
        raise InputError(TOO_MUCH.format(MOST_REGIONS, "separate patches"))
    if len(regions.area) < 3 and ramps[int(regions.colour[-1])].is_flat:
        raise InputError("the picture is blank" + ", but for specks" * bool(removed))

    layers = _layers(painting, regions, settings)
    contours = Contours(
        regions, cells.lead, origin, (low, high), _shaken(regions, colours, picture)
    )
    least = _least_grain(painting), SMEARED * (picture.noise > 0)
    rings = [contours.around(covered, picture.is_blocks) for covered in layers.values()]
    rings = [_with_grain(one, *least) for one in rings]
    if sum(one.counts[one.name < 0].sum() for one in rings) > FINE * MOST_SHARED:
        raise InputError(TOO_MUCH.format(MOST_SHARED, "pixels of outline on which colours meet"))
    return Layers(size, [painting.paint(k) for k in layers], rings, removed, is_poster)
