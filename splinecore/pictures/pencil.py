"""A pencil's grey and grainy lines, as if they had been gone over in ink."""

from __future__ import annotations

import numpy as np

from ..geometry.ragged import Array
from .exposure import reduced
from .pixels import blurred, length, over_square, to_rgba
from .raster import Raster
from .regions import Regions

PIXELS = 2_000_000  # the most at which a picture is read for this
UNEVEN = 0.025  # a pencil line is usually so much paler than the darkest spot close by
ONE_HUE = 40.0  # of 255, within which all its hues lie
CLEAR, FAINT = 5.0, 0.22  # a line is darker than so many noises, and this share of a usual one
DUST = 5.0  # pixels: a smaller fleck or hole is grain


def _darkness(pixels: Array) -> Array:
    """Return the share of the paper's light that is missing."""
    bright, side = pixels[0] + 255 - pixels[3], 1 + max(pixels.shape) // 100
    paper = blurred(bright)[::side, ::side]
    paper = blurred(over_square(np.minimum, over_square(np.maximum, paper, 8), 8), 2)
    paper = paper.repeat(side, 0).repeat(side, 1)[: len(bright), : bright.shape[1]]
    return (dark := 1 - bright / np.maximum(paper, 1)) - np.median(dark[::3, ::3])


def _sides(mask: Array) -> int:
    return int(np.count_nonzero(np.diff(mask)) + np.count_nonzero(np.diff(mask.T))) + 1


def _noise(dark: Array) -> float:
    return float(np.median(np.abs(dark[::3, ::3])))


def _ink(soft: Array, reach: int, usual: float) -> Array:
    """Ink is what is over half as dark as the darkest nearby, once the grain no longer frays it."""
    for _ in range(4):
        half = blurred(over_square(np.maximum, soft, reach), reach) / 2
        level = np.maximum(half.clip(FAINT * usual, usual / 2), CLEAR * _noise(soft))
        if _sides((softer := blurred(soft)) > level) > 0.97 * _sides(soft > level):
            break
        soft = softer
    # A faint patch is a smudge, unless it is part of a darker line.
    patch = Regions((soft > level).view(np.uint8)).numbers()
    is_line = np.bincount(patch.ravel(), (soft > 1.6 * level).ravel()) > 0
    return np.clip(soft / level - 0.5, 0, 1) * over_square(np.maximum, is_line[patch])


def inked(raster: Raster) -> tuple[Raster, Array, float] | None:
    """Return the lines in black, the pencil's colour, and the share of their width that it has."""
    factor = max(1, (raster.size[0] * raster.size[1] / PIXELS) ** 0.5)
    soft = blurred(dark := _darkness(pixels := raster.pixels(reduced(raster.size, factor))))
    strong = soft > max(np.quantile(soft, 0.998) / 2, CLEAR * _noise(soft), 0.02)
    width = 2.5 * strong.sum() / _sides(strong)
    # On clean paper, a hairline is uneven only by how it lies among the pixels.
    if not (0 if _noise(soft) > 1e-3 else 5) < width < 40:
        return None
    top, around = (over_square(np.maximum, soft, 1 + int(k * width))[strong] for k in (0.3, 2))
    hue = pixels[1:3, strong] / soft[strong]
    mixed = np.quantile(length(hue - np.median(hue, axis=1)[:, None]), 0.95)
    if np.median(1 - top / around) < UNEVEN or mixed > ONE_HUE:
        return None
    ink = _ink(blurred(dark, 2 + int((width / 6) ** 2)), 1 + int(width / 4), np.median(top))
    core = (ink > 0.5) & (soft > 0.9 * over_square(np.maximum, soft))
    # The blur has broadened the lines. The pen is to put down as much lead as the pencil did.
    weight = dark[ink > 0].sum() / (ink.sum() * np.median(dark[core]) + 1e-9)
    return Raster(1 - ink), to_rgba(np.median(pixels[:, core], axis=1)[None])[0], weight
