"""A pencil's grey and grainy lines, as if they had been gone over in ink."""

from __future__ import annotations

import numpy as np

from ..geometry.ragged import Array
from .exposure import reduced
from .pixels import blurred, length, over_square, to_rgba
from .raster import Raster

PIXELS = 2_000_000  # the most at which a picture is read for this
WIDTH = 6  # pixels: a picture with broader lines is read smaller
CLEAR = 5.0  # times the paper's own noise, which the faintest line exceeds
UNEVEN = 0.05  # by which a pencil line is usually paler than it is close by


def _darkness(pixels: Array) -> tuple[Array, float]:
    """Return the share of the paper's light that is missing, and how much the bare paper varies."""
    bright, side = pixels[0] + 255 - pixels[3], 1 + max(pixels.shape) // 100
    paper = blurred(bright)[side // 2 :: side, side // 2 :: side]
    paper = blurred(over_square(np.minimum, over_square(np.maximum, paper, 6), 6), 2)
    paper = np.pad(paper, (0, 1), "edge").repeat(side, 0).repeat(side, 1)
    dark = 1 - bright / np.maximum(paper[: bright.shape[0], : bright.shape[1]], 1)
    dark -= np.median(dark)
    return dark, float(np.median(np.abs(blurred(dark)))) * 1.5


def inked(raster: Raster) -> tuple[Raster, Array | None]:
    """Return the picture in black and white, and its pencil's colour; or, if it has none, as it is."""
    factor = max(1, (raster.size[0] * raster.size[1] / PIXELS) ** 0.5)
    pixels = raster.pixels(reduced(raster.size, factor))
    dark, noise = _darkness(pixels)
    soft = blurred(dark)
    strong = soft > max(np.quantile(soft, 0.998) / 2, CLEAR * noise, 0.02)
    sides = np.count_nonzero(np.diff(strong)) + np.count_nonzero(np.diff(strong.T))
    width = 2.5 * strong.sum() / max(sides, 1)
    if not sides or width > 60:
        return raster, None
    soft = blurred(dark, max(1, round(1.5 * (width / 7) ** 2)))
    reach = max(2, round(0.7 * width))
    top, around = (over_square(np.maximum, soft, k) for k in (max(1, reach // 2), 3 * reach))
    uneven = np.median(1 - top[strong] / around[strong])
    hue = pixels[1:3, strong] / soft[strong].clip(0.01)
    mixed = np.quantile(length(hue - np.median(hue, axis=1)[:, None]), 0.95)
    if __import__('os').environ.get('DBG'): print(raster.size, f"{width=:.1f} {uneven=:.3f} {mixed=:.1f} {noise=:.4f} top {np.median(top[strong]):.2f}")
    if uneven < UNEVEN or mixed > 40:
        return raster, None
    # Ink is what is over half as dark as the darkest nearby.
    floor = max(CLEAR * noise, np.median(top[strong]) / 4)
    level = np.maximum(blurred(over_square(np.maximum, soft, reach), reach) / 2, floor)
    share = np.clip(soft / level - 0.5, 0, 1)
    colour = np.median(pixels[:, strong & (soft > 0.9 * top)], axis=1)
    return Raster(1 - share), to_rgba(colour[None])[0]
