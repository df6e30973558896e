"""Uneven light on a photographed sheet of paper."""

from __future__ import annotations

import numpy as np

from ..geometry import ragged
from ..geometry.ragged import Array
from .pixels import blurred, over_square, padded, to_rgba
from .regions import Regions

TILES = 96  # along the longer side, in which the light is measured
GENTLE = 0.035  # of the brightness: light changes by less from one tile to the next
UNEVEN = 0.05  # and by more over the whole paper, if it needs evening
LEVEL = 0.35  # the most of the paper that has just one brightness
TINTED = 0.25  # of its brightness: the strongest hue of paper
CUT_OFF = 0.8  # of the paper's brightness, which paper beyond a band of ink has somewhere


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


def evenly_lit(pixels: Array) -> Array | None:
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
    best = np.median(tiles[:3, paper & (tiles[0] >= lit)], axis=1)
    is_level = (np.abs(tiles[0][paper] - lit) < 0.5).mean() > LEVEL
    if (
        is_level
        or np.hypot(*best[1:]) > TINTED * lit
        or (tiles[0] > 1.1 * tiles[0][paper].max()).mean() > 0.005
    ):
        return None  # it is a design: paper is pale, lighter than its ink, and nowhere quite level
    paper = _with_cut_off_parts(ground, part, closed) & is_bare
    light = (
        _stretch(rows, side, height).T @ _spread(tiles[:3], paper) @ _stretch(columns, side, width)
    )
    even, share = pixels.copy(), pixels[0] / np.maximum(light[0], lit / 8)
    even[0] = share * best[0]
    even[1:3] = (pixels[1:3] - share * light[1:]) * (best[0] / np.maximum(light[0], lit / 8))
    even[1:3] += share * best[1:, None, None]
    return even
