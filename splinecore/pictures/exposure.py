"""Bring a picture to what the later stages expect: crisp edges, on evenly lit paper."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..geometry import ragged
from ..geometry.ragged import Array
from .pixels import blurred, over_square, padded, spread_of, to_rgba
from .raster import Raster
from .regions import Regions

MOST_PIXELS = 4_000_000  # a larger picture is read smaller, which bounds time and memory
CRISP, SOFT = 2.0, 3.3  # widths of an edge, in pixels: a sharp one's, and the most that is read
LEAST_SIDE = 24  # pixels: reducing a picture further would leave nothing to read
FEW_SHADES = 16  # a picture with no more has no greys at its edges
DITHERED, DITHER = 100, 12.0  # the most shades of a dithered picture, and the noise left of that
SEAM = 185  # the least opacity of a seam
TILES = 96  # along the longer side, in which the light is measured
GENTLE = 0.035  # of the brightness: light changes by less from one tile to the next
UNEVEN = 0.05  # and by more over the whole paper, if it needs evening
CUT_OFF = 0.8  # of the paper's brightness, which paper beyond a band of ink has somewhere


class Exposure(NamedTuple):
    pixels: Array
    edge_width: float
    is_photographed: bool = False  # the light was uneven
    is_blocks: bool = False  # squares without greys are the design itself, as in a QR code
    least_noise: float = 0.0


def reduced(size: tuple[int, int], factor: float) -> tuple[int, int]:
    return max(1, round(size[0] / factor)), max(1, round(size[1] / factor))


def _edge_width(pixels: Array) -> float:
    """Return over how many pixels the strong edges rise, where they are crossed squarely."""
    channel = pixels[pixels[:, ::3, ::3].std(axis=(1, 2)).argmax()]
    skip = 1 + channel.size // 500_000
    steps = np.concatenate([np.diff(lines[::skip]).ravel() for lines in (channel, channel.T)])
    if not steps.any():
        return 0.0
    firsts = np.append(0, np.flatnonzero(np.diff(np.sign(steps))) + 1)
    rise, energy = np.add.reduceat(steps, firsts) ** 2, np.add.reduceat(steps**2, firsts)
    strong = rise > rise.max() / 6
    return float(np.quantile(rise[strong] / energy[strong], 0.3))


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
    return len(ragged.distinct(pixels[0] + pixels[3]))


def _is_dithered(pixels: Array) -> bool:
    """Tell whether a few colours alternate in many places, and so vanish in a slight blur."""
    if _shades(pixels[:, ::3, ::3]) > DITHERED or _shades(pixels) < 3:
        return False
    spread = spread_of(pixels)
    busy = spread > 2 * DITHER
    return bool(4 * np.count_nonzero(busy & (spread_of(blurred(pixels)) < spread / 4)) > busy.sum())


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
        if more > 1 and width < 1.05 and _shades(pixels) <= FEW_SHADES:
            return Exposure(pixels, width, is_blocks=more > 2.5)
        if more == 1 or factor == most:
            break
        factor = min(factor * more, most)
        pixels = raster.pixels(reduced(raster.size, factor))
    return Exposure(pixels, width)


def _edges_down(bright: Array) -> Array:
    """Mark the darker tile at each step down a column that is no change of light.

    The sides of an edge are level, and those of a step in a shadow slope as it does.
    """
    steps = np.diff(np.log(bright + 8), axis=0)
    beside = np.pad(steps, [(2, 2), (0, 0)], "edge")
    above, below = ((side * np.sign(steps)).clip(0) for side in (beside[:-4], beside[4:]))
    slope = np.sqrt(above * below)
    edges = np.pad(steps * (np.abs(steps) > GENTLE + 3 * slope), [(1, 1), (0, 0)], "constant")
    return (edges[:-1] < 0) | (edges[1:] > 0)


def _gentle_parts(bright: Array) -> Array:
    """Number from 1 the sets of tiles that no edge parts. The edges themselves get 0."""
    edges = _edges_down(bright) | _edges_down(bright.T).T
    return Regions(edges.view(np.uint8)).numbers() * ~edges


def _with_cut_off_parts(ground: Array, part: Array, bright: Array) -> Array:
    """Ink may cut the paper apart. Add the parts at the frame that are about as bright."""
    others = ragged.without(np.concatenate([*part[[0, -1]], *part.T[[0, -1]]]), part * ground)
    if not len(others):
        return ground
    as_bright = bright >= CUT_OFF * _spread(bright, ground)
    return ground | ragged.among(part, others[ragged.among(others, part[as_bright])])


def _sloping(paper: Array, stride: int) -> float:
    """Return the share of the tiles from which the paper grows brighter, or darker, thrice running.

    Light does that. A pale shape on the paper changes it only once or twice, at its edge.
    """
    count = 0
    for lines in (np.log(paper + 8), np.log(paper.T + 8)):
        steps = np.nan_to_num(lines[stride:] - lines[:-stride])
        way = np.sign(steps) * (np.abs(steps) > GENTLE / 12)
        thrice = way[: -2 * stride] + way[stride:-stride] + way[2 * stride :]
        count += int(np.count_nonzero(np.abs(thrice) == 3))
    return count / paper.size


def _spread(tiles: Array, known: Array) -> Array:
    """Give the other tiles what flows in smoothly from the known ones."""
    filled, reached = tiles * known, known
    for _ in range(2 * TILES):
        near = blurred(reached.astype(np.float32))
        filled = np.where(known, tiles, blurred(filled) / np.maximum(near, 1e-6))
        reached = near > 0
    return filled


def _stretch(tiles: int, side: int, pixels: int) -> Array:
    """Return the (tiles, pixels) weights that go in straight lines through the tiles' middles."""
    place = (np.arange(pixels) + 0.5) / side - 0.5
    first = np.clip(np.floor(place), 0, tiles - 2)
    tile = np.arange(tiles)[:, None]
    weights = (tile == first) * (1 + first - place) + (tile == first + 1) * (place - first)
    return weights.astype(np.float32)


def _evenly_lit(pixels: Array) -> Array | None:
    """Undo shadows and a lamp's falloff, if the paper between the strokes shows any."""
    height, width = pixels.shape[1:]
    side = max(4, -(-max(height, width) // TILES))
    rows, columns = height // side, width // side
    if min(rows, columns) < 6 or pixels[3].min() < 255:
        return None
    tiles = pixels[:, : rows * side, : columns * side].reshape(4, rows, side, columns, side)
    tiles = tiles.mean(axis=4).mean(axis=2)
    # Yellow is nearly as bright as paper, but not in its darkest channel.
    bright = to_rgba(tiles.reshape(4, -1).T)[:, :3].min(axis=1).reshape(rows, columns)
    # Strokes of a few tiles are closed over, so that the paper inside an outline counts too.
    closed = over_square(np.minimum, over_square(np.maximum, padded(bright, 2), 2), 2)[2:-2, 2:-2]
    part, is_bare = _gentle_parts(closed), bright >= (1 - GENTLE) * closed
    ground = part == np.bincount(part.ravel(), part.ravel() > 0).argmax()
    paper = ground & is_bare
    if paper.mean() < 0.2 or tiles[0][paper].mean() < 0.9 * tiles[0].mean():
        return None  # there is no paper, or it is darker than what is drawn on it
    dim, lit = np.quantile(tiles[0][paper], [0.02, 0.9])
    strides = (2, max(2, max(rows, columns) // 12))
    sloping = max(_sloping(np.where(ground, closed, np.nan), stride) for stride in strides)
    if lit - dim <= UNEVEN * lit or sloping * (lit - dim) < UNEVEN / 5 * lit:
        return None
    paper = _with_cut_off_parts(ground, part, closed) & is_bare
    light = (
        _stretch(rows, side, height).T @ _spread(tiles[:3], paper) @ _stretch(columns, side, width)
    )
    best = np.median(tiles[:3, paper & (tiles[0] >= lit)], axis=1)
    even, share = pixels.copy(), pixels[0] / np.maximum(light[0], lit / 8)
    even[0] = share * best[0]
    even[1:3] = (pixels[1:3] - share * light[1:]) * (best[0] / np.maximum(light[0], lit / 8))
    even[1:3] += share * best[1:, None, None]
    return even


def exposed(raster: Raster) -> Exposure:
    picture = _at_scale_of_blur(raster)
    pixels = _without_seams(picture.pixels)
    if not picture.is_blocks and _is_dithered(pixels):
        pixels = (2 * blurred(pixels) + pixels) / 3
        return Exposure(pixels, _edge_width(pixels), least_noise=DITHER)
    even = _evenly_lit(pixels)
    return picture._replace(
        pixels=pixels if even is None else even, is_photographed=even is not None
    )
