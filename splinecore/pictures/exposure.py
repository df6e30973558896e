"""Bring a picture to what the later stages expect: crisp edges, on evenly lit paper."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..geometry import ragged
from ..geometry.ragged import Array
from .light import evenly_lit
from .pixels import TRUST, blurred, length, over_square, roughness, spread_of
from .raster import Raster

MOST_PIXELS = 4_000_000  # a larger picture is read smaller, which bounds time and memory
CRISP, SOFT = 2.0, 3.3  # widths of an edge, in pixels: a sharp one's, and the most that is read
GRADIENT = 1 / 16  # of the picture: the widest edge
LEAST_SIDE = 24  # pixels: reducing a picture further would leave nothing to read
SPRITE = 48  # squares along a picture, up to which each of them was meant
FEW_SHADES = 32  # a picture with no more has no greys at its edges
DITHERED, DITHER = 100, 12.0  # the most shades of a dithered picture, and the noise left of that
SEAM = 185  # the least opacity of a seam
ALIKE = 4.0  # colours this close are one, even without noise
EDGE = 40.0  # the least contrast of an edge, for measuring the noise beside it
QUIET = 6.0  # compression that is quieter on the whole is still this loud at corners
MILD, RIPPLED = 4.0, 0.2  # the least noise, and the share of the pixels that have to show it
SHADOW = 0.2, 0.04  # of its brightness, by which paper varies: if it was evened, and if not
ROUNDING, LOUDEST = 1.55, 40.0  # less than the one is no noise, and more than the other is detail
HALO = 0.03, 0.35  # of an edge's contrast: the least and the most that is usual for a halo
RINGING = 0.05  # even without halos
CLEAR = 8.0  # of 255: what is this nearly clear or opaque was meant to be


class Exposure(NamedTuple):
    pixels: Array  # each channel is multiplied by the trust in it
    edge_width: float
    noise: float = 0.0  # how much neighbours of one colour differ, near an edge
    trust: Array = np.ones(4, np.float32)
    ringing: float = 0.0  # of an edge's contrast, by which the colours beside it may be off
    shadow: float = 0.0  # of the paper's brightness, by which it may still vary
    is_paper: bool = False  # it has grain far from any edge, or its light was uneven
    is_rough: bool = False  # its edges are frayed, as a pencil's are
    is_blocks: bool = False  # squares without greys are the design itself, as in a QR code

    def snapped(self, colour: Array, is_thin: bool = False) -> Array:
        """Thin ink on a clear ground is opaque, though it fills no pixel."""
        if colour[3] < CLEAR:
            return 0 * colour
        if length(colour[:3]) < 0.7 * min(self.noise, QUIET):  # noise cannot darken black
            colour = colour * np.array([0, 0, 0, 1])
        return colour * 255 / colour[3] if is_thin or colour[3] > 255 - CLEAR else colour


def reduced(size: tuple[int, int], factor: float) -> tuple[int, int]:
    return max(1, round(size[0] / factor)), max(1, round(size[1] / factor))


def _edge_width(pixels: Array) -> float:
    """Compression blurs hue, so take the sharpest channel in which there is much to see."""
    spread = pixels[:, ::3, ::3].std(axis=(1, 2))
    telling = (k for k in {int(spread.argmax()), 0} if spread[k] >= spread.max() / 8)
    return min(_width_in(pixels[k]) for k in telling)


def _width_in(channel: Array) -> float:
    """Return over how many pixels the strong edges rise, where they are crossed squarely."""
    skip = 1 + channel.size // 500_000
    steps = np.concatenate([np.diff(lines[::skip]).ravel() for lines in (channel, channel.T)])
    if not steps.any():
        return 0.0
    firsts = np.append(0, np.flatnonzero(np.diff(np.sign(steps))) + 1)
    rise, energy = np.add.reduceat(steps, firsts) ** 2, np.add.reduceat(steps**2, firsts)
    # A rise that takes much of the picture is a gradient.
    widest = max(max(channel.shape) * GRADIENT, 2 * SOFT)
    strong = (rise > rise.max() / 6) & (rise < energy * widest)
    return float(np.quantile(rise[strong] / energy[strong], 0.3)) if strong.any() else CRISP


def _block_size(pixels: Array) -> float:
    """Return by how much a picture was enlarged, if that was done by repeating its pixels."""
    sizes = []
    for axis, other in ((1, 2), (2, 1)):
        changes = np.flatnonzero(np.diff(pixels, axis=axis).any(axis=(0, other))) + 1
        gaps = np.diff(changes)
        if len(gaps) < 8 or gaps.min() < 2:
            return 1.0
        single = gaps[gaps <= gaps.min() + 1]
        sizes.append(single.mean() if 2 * len(single) > len(gaps) else 1.0)
    return float(min(sizes))


def _shades(pixels: Array) -> int:
    return len(ragged.distinct(np.rint(np.tensordot([16, 7, 3, 16], pixels, 1))))


def _is_dithered(pixels: Array) -> bool:
    """Tell whether a few colours alternate in many places, and so vanish in a slight blur."""
    if _shades(pixels[:, ::3, ::3]) > DITHERED or _shades(pixels) < 3:
        return False
    spread = spread_of(pixels)
    busy = spread > 2 * DITHER
    vanishes = busy & (spread_of(blurred(pixels)) < spread / 4)
    # The middle of a thin line vanishes too, but not its sides.
    vanishes &= over_square(np.add, vanishes.view(np.uint8)) > 3
    return bool(4 * vanishes.sum() > busy.sum())


def _without_seams(pixels: Array) -> Array:
    """Where two shapes abut, most programs leave a line that is up to a quarter transparent."""
    opacity = pixels[3]
    if opacity.min() == 255:
        return pixels
    closed = over_square(np.minimum, over_square(np.maximum, opacity))
    return pixels * np.where((closed == 255) & (opacity > SEAM), 255 / opacity.clip(1), 1)


def _at_scale_of_blur(raster: Raster) -> Exposure:
    """Make the picture smaller until its edges are crisp. That also averages noise away."""
    factor = max(1.0, (raster.size[0] * raster.size[1] / MOST_PIXELS) ** 0.5)
    most = max(factor, min(raster.size) / LEAST_SIDE)
    pixels = raster.pixels(reduced(raster.size, factor))
    for _ in range(3):  # noise hides the width of an edge, until some of it has gone
        width = _edge_width(pixels)
        more = width / CRISP if width > SOFT else _block_size(pixels)
        is_sprite = max(raster.size) <= SPRITE * more
        if width < 1.05 and (more > 1 or is_sprite) and _shades(pixels) <= FEW_SHADES:
            return Exposure(pixels, width, is_blocks=more > 2.5 or is_sprite)
        if more == 1 or factor == most:
            break
        factor = min(factor * more, most)
        pixels = raster.pixels(reduced(raster.size, factor))
    return Exposure(pixels, width)


def _noise(pixels: Array) -> float:
    """Compression is loudest beside edges, so listen a few pixels away from them."""
    bend, slope = roughness(pixels * TRUST[:, None, None])
    edges = over_square(np.maximum, 2 * slope > max(EDGE, slope.max() / 2))
    near = over_square(np.maximum, edges, 2) & ~edges
    noise = float(np.median(bend[near] if near.any() else bend))
    if noise > ROUNDING:
        return min(max(noise, min(2 * noise, QUIET)), LOUDEST)
    # Mild compression shows only as ripples, beyond the reach of a halo.
    level = over_square(np.maximum, near) & ~over_square(np.maximum, edges | (slope > QUIET))
    return MILD * (np.count_nonzero(bend[level] > ROUNDING) > RIPPLED * np.count_nonzero(level))


def _has_grain(bright: Array) -> bool:
    """Tell paper from a drawn ground: it is the palest, it is common, and it is nowhere smooth."""
    is_pale = bright > 0.9 * np.quantile(bright[::3, ::3], 0.95)
    return bool(is_pale.mean() > 0.4 and np.median(roughness(bright[None])[0][is_pale]) > ROUNDING)


def _without_halos(pixels: Array) -> tuple[Array, float]:
    """Level the overshoot that sharpening leaves beside each edge. Return its usual share too.

    An outline lies on one side of an edge. A halo lies on both, where there is room for it.
    """
    high, low = (over_square(pick, pixels, 2) for pick in (np.maximum, np.minimum))
    is_high, contrast = 2 * pixels > high + low, length(high - low)

    def plateau(reach: int) -> Array:
        opened = over_square(np.maximum, over_square(np.minimum, pixels, reach), reach)
        closed = over_square(np.minimum, over_square(np.maximum, pixels, reach), reach)
        return np.where(is_high, opened, closed)

    level = plateau(1)
    # A thin line stands out as a halo does, but has no plateau beside it.
    is_broad = length(level - plateau(2)) < contrast / 6
    part = length(pixels - level) / (contrast + 1)
    is_edge = (spread_of(pixels) > np.maximum(EDGE, 0.8 * contrast)) & (low[3] > 250)
    lightest, darkest = (over_square(pick, level[0], 2) for pick in (np.maximum, np.minimum))
    sides = []
    for side, has_room in ((is_high[0], lightest < 245), (~is_high[0], darkest > 10)):
        telling = is_edge & has_room & over_square(np.minimum, is_broad | ~side)
        if telling.sum() > is_edge.sum() / 8 and (is_edge & has_room).sum() > is_edge.sum() / 3:
            sides.append(np.median(over_square(np.maximum, part * side)[telling]))
    if not HALO[0] < (usual := float(min(sides, default=0))) < HALO[1]:
        return pixels, 0
    most = 0.15 + 1.5 * usual
    return np.where(part < np.where(is_broad, most, min(most, 0.3)), level, pixels), usual


def exposed(raster: Raster) -> Exposure:
    picture = _at_scale_of_blur(raster)
    if picture.is_blocks:
        return picture
    pixels, width, noise = _without_seams(picture.pixels), picture.edge_width, 0.0
    if _is_dithered(pixels):
        pixels = (2 * blurred(pixels) + pixels) / 3
        width, noise = _edge_width(pixels), DITHER
    even = evenly_lit(pixels)
    pixels = pixels if even is None else even
    heard = _noise(pixels)
    # What has clear parts is no JPEG, so a faint noise in it is detail.
    noise = max(noise, heard * (heard > QUIET or pixels[3].min() > 250))
    # Strips of a large picture tell well enough whether it has halos.
    strips = pixels[:, np.arange(pixels.shape[1]) % (32 * (1 + pixels[0].size // 200_000)) < 32]
    halo = 0.0
    if not noise and _without_halos(strips)[1]:
        pixels, halo = _without_halos(pixels)
    ringing = RINGING + 0.8 * halo + 0.005 * min(noise, QUIET)
    is_paper = even is not None or (noise > 0 and _has_grain(pixels[0]))
    trust, shadow = TRUST if noise else TRUST**0.25, SHADOW[even is None] * is_paper
    return Exposure(pixels * trust[:, None, None], width, noise, trust, ringing, shadow, is_paper)
