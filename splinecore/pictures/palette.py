"""The paints that a user asks for: all that the picture shows, flat ones, a count or a list."""

from __future__ import annotations

from typing import Any, NamedTuple, Sequence

import numpy as np

from ..geometry import ragged
from ..geometry.ragged import Array
from ..options import Settings
from ..paints.flat import Flat
from ..paints.gradient import Gradient
from .exposure import Exposure, exposed, reduced
from .pixels import beside, blurred, from_premultiplied, length, nearest, points_of, to_rgba, varies
from .ramps import Ramp, colours_at
from .raster import Raster
from .reading import Reading
from .regions import parts
from .shares import Shares, unmix

POSTER = 8  # colours that a photograph gets
POSTER_PIXELS, POSTER_OUTLINE = 250_000, 12_000  # the most at which a photograph is read
SAMPLES = 40_000  # pixels that stand for the others
BANDED = 10.0  # the noise that a gradient is to its bands
SEAMLESS = 5.0  # paints that differ by less along their border are parts of one shape


class Painting(NamedTuple):
    picture: Exposure
    ramps: list[Ramp]
    shares: Shares
    is_poster: bool = False

    def _points(self, number: int) -> Array:
        """Return some of the places where a paint lies, or else any one."""
        where = np.flatnonzero(self.shares.paint[0] == number)
        some = where[:: 1 + len(where) // 2000] if len(where) else np.zeros(1, int)
        return points_of(some, self.shares.paint.shape[2])

    def usual_colours(self) -> Array:
        """Return each paint's (paints, 4) mean colour where it lies."""
        ramps = enumerate(self.ramps)
        every = (one.colours if one.is_flat else one.at(self._points(k)) for k, one in ramps)
        return np.array([colours.mean(axis=1) for colours in every], float)

    def paint(self, number: int) -> Flat | Gradient:
        ramp = self.ramps[number]
        rgba = to_rgba(ramp.colours.T / self.picture.trust)
        if ramp.is_flat:
            return Flat(rgba[0])
        # A stop that can hardly be seen has no hue of its own.
        seen = rgba[:, 3] >= rgba[:, 3].max() / 8
        for channel in rgba.T[:3]:
            channel[:] = np.interp(ramp.stops, ramp.stops[seen], channel[seen])
        start, along, across = ramp.axes()
        if across is None:  # its handles belong on its shape
            start += 1j * along * ((self._points(number).mean() - start) / along).imag
        offsets = ramp.stops - ramp.stops[0] * (across is None)
        return Gradient(start, along, across, offsets / offsets[-1], rgba)

    def with_colours(self, palette: Array, number: Array) -> Painting:
        """Give each paint the flat colour with this number."""
        return self._replace(
            ramps=[*map(Ramp.flat, palette)], shares=self.shares.renumbered(number)
        )

    def margin(self) -> int | None:
        """Return the paint that a tight crop has cut away, which still tints much of the frame."""
        first, second, share = map(_frame, (*self.shares.paint[:2], self.shares.share[0]))
        tints = np.bincount(second, share < 245)
        ground, tinted = int(tints.argmax()), tints.max()
        return ground if tinted > max((first != ground).sum() / 2, len(first) / 10) else None

    def surrounding(self) -> int:
        """Return the paint that has three of the picture's corners, or else most of its frame."""
        if (margin := self.margin()) is not None:
            return margin
        paint = self.shares.paint[0]
        corners = np.bincount(paint[[0, 0, -1, -1], [0, -1, 0, -1]])
        return int((corners if corners.max() > 2 else np.bincount(_frame(paint))).argmax())

    def shapes(self) -> Array:
        """Number the paints from 0, alike where they run into each other without an edge."""
        paint, count = self.shares.paint[0], len(self.ramps)
        where = np.flatnonzero(varies(paint))
        own, others = paint.ravel()[where], beside(paint[None], where)[0]
        points, ease = points_of(where, paint.shape[1]), np.zeros(count * count)
        for other in others:
            step = length(
                colours_at(self.ramps, own, points) - colours_at(self.ramps, other, points)
            )
            ease += np.bincount(own.astype(np.intp) * count + other, SEAMLESS - step, count * count)
        a, b = np.divmod(np.flatnonzero(ease > 10 * SEAMLESS), count)
        is_flat = np.array([ramp.is_flat for ramp in self.ramps])
        shaded = ~(is_flat[a] & is_flat[b])
        return parts(count, a[shaded], b[shaded])

    def left_out(self, background: str | Sequence[int]) -> Array:
        """Mark the paints that `--background` leaves out."""
        if background == "keep":
            return np.zeros(len(self.ramps), bool)
        shape, colours = self.shapes(), self.usual_colours()
        if background == "drop":
            return shape == shape[self.surrounding()]
        off = length((colours - _typed([background], self.picture)).T)
        return shape == shape[np.where(colours[:, 3] > 0, off, np.inf).argmin()]


def _frame(plane: Array) -> Array:
    return np.concatenate([*plane[[0, -1]], *plane.T[[0, -1]]])


def _typed(colours: Sequence[Any], picture: Exposure) -> Array:
    return from_premultiplied(np.array([[(*rgb, 255) for rgb in colours]]))[:, 0].T * picture.trust


def _split(pixels: Array, count: int) -> Array:
    """Halve the colour with the widest spread until there are enough. Then refine by k-means."""
    samples = pixels.reshape(4, -1)[:, :: 1 + 2 * (pixels[0].size // (2 * SAMPLES))]
    is_clear = samples[3] < 64
    groups = [samples := samples[:, ~is_clear | is_clear.all()]]
    for _ in range(count - 1):
        spreads = np.array([group.var(axis=1) * group.shape[1] for group in groups])
        widest, channel = divmod(int(spreads.argmax()), 4)
        above = groups[widest][channel] > groups[widest][channel].mean()
        if above.any() and not above.all():
            groups[widest : widest + 1] = groups[widest][:, above], groups[widest][:, ~above]
    colours = np.array([group.mean(axis=1) for group in groups])
    for _ in range(8):
        number = nearest(samples, colours)
        colours = np.array([samples[:, number == k].mean(axis=1) for k in ragged.distinct(number)])
    return colours


def _banded(picture: Exposure, colours: Array, palette: Array) -> Painting:
    """Paint each pixel in the palette's nearest to its colour, or leave it clear."""
    palette = np.array([*map(picture.snapped, palette), np.zeros(4)], np.float32)
    ramps, shown = [Ramp.flat(colour) for colour in palette], nearest(colours, palette)
    shares = Shares.whole(shown)
    unmix(picture.pixels, ramps, shown, max(picture.noise, BANDED), varies(shown), shares)
    return Painting(picture, ramps, shares)


def _poster(raster: Raster, picture: Exposure, palette: Array) -> Painting:
    """Paint a photograph at a size at which it has few outlines."""
    factor = max(1, (raster.size[0] * raster.size[1] / POSTER_PIXELS) ** 0.5)
    for _ in range(4):
        pixels = raster.pixels(reduced(raster.size, factor)) * picture.trust[:, None, None]
        painting = _banded(picture._replace(pixels=pixels), blurred(pixels), palette)
        if (excess := painting.shares.outline() / POSTER_OUTLINE) <= 1:
            break
        factor *= 1.1 * excess**0.6
    return painting._replace(is_poster=True)


def _flattened(painting: Painting) -> Painting:
    """Give each shape its mean colour."""
    shape, areas = painting.shapes(), painting.shares.areas(len(painting.ramps)) + 1e-6
    sums = [np.bincount(shape, areas * channel) for channel in painting.usual_colours().T]
    return painting.with_colours((sums / np.bincount(shape, areas)).T, shape)


def _fewer(painting: Painting, count: int) -> Painting:
    """Drop the colours that would be missed least. The transparent one stays, uncounted."""
    every, areas = painting.usual_colours(), painting.shares.areas(len(painting.ramps)) + 1
    colours = every
    while (colours[:, 3] > 0).sum() > count:
        apart = length(colours.T[:, None] - colours.T[..., None])
        np.fill_diagonal(apart, np.inf)
        # A small dot of its own hue is missed more than a large patch of a second black.
        least = np.where(colours[:, 3] > 0, areas**0.3 * apart.min(axis=1) ** 2, np.inf).argmin()
        areas[apart[least].argmin()] += areas[least]
        colours, areas = np.delete(colours, least, 0), np.delete(areas, least)
    return painting.with_colours(colours, nearest(every.T, colours))


def _as_ink(painting: Painting) -> Painting:
    """Take all colours that stand out from the surrounding one for the commonest of them."""
    colours, paper = painting.usual_colours(), painting.surrounding()
    contrast = length((colours - colours[paper]).T)
    is_ink = contrast > contrast.max() / 5
    ink = (painting.shares.areas(len(colours)) * is_ink).argmax()
    return painting.with_colours(colours[[paper, ink]], is_ink)


def _as_squares(picture: Exposure) -> Painting:
    pixels = picture.pixels.reshape(4, -1)
    key = 256 ** np.arange(4, dtype=np.int64) @ np.rint(pixels).astype(np.int64)
    _, first, number = np.unique(key, return_index=True, return_inverse=True)
    ramps = [Ramp.flat(colour) for colour in pixels[:, first].T]
    return Painting(picture, ramps, Shares.whole(number.reshape(picture.pixels.shape[1:])))


def chosen(raster: Raster, settings: Settings) -> Painting:
    picture, asked = exposed(raster), settings.colours
    typed = _typed(asked, picture) if isinstance(asked, tuple) else None
    count = asked if isinstance(asked, (int, float)) and asked > 1 else 0
    if picture.is_blocks:
        painting = _as_squares(picture)
    elif (reading := Reading(picture)).is_scene():
        palette = _split(picture.pixels, int(count) or POSTER) if typed is None else typed
        painting = _poster(raster, picture, palette)
    else:
        reading.complete()
        painting = Painting(reading.picture, reading.ramps, reading.shares)
    if asked == "auto" and settings.fills == "auto":
        return painting
    flat = _flattened(painting)
    colours = flat.usual_colours()
    if typed is not None:
        palette = np.vstack([typed, np.zeros(4)])
        number = nearest(colours.T * 255 / colours[:, 3].clip(1), typed)
        return flat.with_colours(palette, np.where(colours[:, 3] > 64, number, len(typed)))
    has_gradient = not all(ramp.is_flat for ramp in painting.ramps)
    if count > np.count_nonzero(colours[:, 3]) and has_gradient and settings.fills == "auto":
        paint = painting.shares.paint[0]
        points = points_of(np.arange(paint.size), paint.shape[1])
        every = colours_at(painting.ramps, paint.ravel(), points).reshape(picture.pixels.shape)
        return _banded(picture, every, _split(every, int(count)))
    return _as_ink(flat) if asked == 1 else _fewer(flat, int(count)) if count else flat
