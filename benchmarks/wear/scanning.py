"""A shape as a picture. Ink is 1, and paper is 0."""

from __future__ import annotations

import io
from typing import NamedTuple

import numpy as np
from PIL import Image
from scipy.ndimage import gaussian_filter

from ..judge import Outline, Shape
from .shapes import flattened

FINE = 5  # samples across a pixel


class Scanner(NamedTuple):
    pixel: float = 1.0  # px
    blur: float = 0.8  # pixels
    noise: float = 0.06  # of the contrast
    seed: int = 0


class Picture(NamedTuple):
    ink: np.ndarray
    corner: complex  # in pixels
    pixel: float  # px

    @property
    def photo(self) -> Image.Image:
        return Image.fromarray(np.uint8(255 - 255 * self.ink.clip(0, 1)))

    def placed(self, traced: Shape) -> Shape:
        """Return outlines in px, that were given in pixels of this picture."""
        return [Outline((z + self.corner) * self.pixel, closed) for z, closed in traced]

    def framed(self) -> Picture:
        """Leave bare paper all round, so that every contour is closed."""
        return self._replace(ink=np.pad(self.ink[1:-1, 1:-1], 1))

    def as_jpeg(self, quality: int) -> Picture:
        self.photo.save(jpeg := io.BytesIO(), "JPEG", quality=quality)
        return self._replace(ink=1 - np.asarray(Image.open(jpeg)) / 255)

    def enlarged(self, times: float, resampling: int) -> Picture:
        """The margin shrinks a little, so that both sides come to whole pixels."""
        size = np.array(self.ink.shape[::-1]) * times
        box = (0, 0, *(size.astype(int) / times))
        large = self.photo.resize(tuple(size.astype(int)), resampling, box)
        return Picture(1 - np.asarray(large) / 255, self.corner * times, self.pixel / times)


def coverage(shape: Shape, pixel: float) -> Picture:
    """Return the share of each pixel that is filled."""
    rings = [flattened(cubics, pixel / 200)[:-1] / pixel for cubics, _ in shape]
    a, b = np.concatenate(rings), np.concatenate([np.roll(ring, -1) for ring in rings])
    corner = complex(np.floor(a.real.min()) - 8, np.floor(a.imag.min()) - 8)
    a, b = (a - corner) * FINE - 0.5 - 0.5j, (b - corner) * FINE - 0.5 - 0.5j
    rows, columns = (int(v.max() / FINE) + 9 for v in (a.imag, a.real))
    low, high = (np.ceil(pick(a.imag, b.imag)).astype(int) for pick in (np.minimum, np.maximum))
    edge = np.repeat(np.arange(len(a)), high - low)
    row = np.arange(len(edge)) - np.repeat(np.cumsum(high - low) - high, high - low)
    x = a.real[edge] + (row - a.imag[edge]) * (b - a).real[edge] / (b - a).imag[edge]
    order = np.lexsort((x, row))
    # Along a row of samples, the outline starts and stops the fill in turn. (For `divmod`, see
    # `ragged.quotient`.)
    row, starts = np.divmod(row[order], FINE)[0], np.resize([1, -1], len(x))
    column, late = np.divmod(np.ceil(x[order]).astype(int), FINE)
    change = np.zeros((rows, columns), int)
    np.add.at(change, (row, column), starts * (FINE - late))
    np.add.at(change, (row, column + 1), starts * late)
    return Picture(change.cumsum(axis=1) / FINE**2, corner, pixel)


def scan(shape: Shape, scanner: Scanner, mottle: float = 1) -> Picture:
    """The noise is alike over about `mottle` pixels."""
    ink, corner, pixel = coverage(shape, scanner.pixel)
    grain = gaussian_filter(np.random.default_rng(scanner.seed).normal(size=ink.shape), mottle)
    ink = gaussian_filter(ink, scanner.blur) + grain * (scanner.noise / grain.std())
    return Picture(ink, corner, pixel).framed()
