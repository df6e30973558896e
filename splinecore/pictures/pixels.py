"""Pictures as arrays, and the filters that the stages share.

Pixels are (4, height, width) float32: brightness, two channels of hue, and opacity, all on a scale
of 255. The first three are multiplied by the opacity, so that an edge pixel is a plain weighted
mean of the colours that meet in it, the transparent one included. A palette is (colours, 4).
"""

from __future__ import annotations

import numpy as np

from ..geometry.ragged import Array

# JPEG's own axes, since it keeps brightness far better than hue.
_YCBCR = np.array(
    [[0.299, 0.587, 0.114], [-0.168736, -0.331264, 0.5], [0.5, -0.418688, -0.081312]], np.float32
)
TRUST = np.array([1, 0.4, 0.4, 1], np.float32)  # in each channel, where there is noise
NONE = 255  # in a map of paints


def from_premultiplied(rgba: Array) -> Array:
    """Take (height, width, 4) values whose colour is already multiplied by their opacity."""
    planes = np.moveaxis(rgba, 2, 0).astype(np.float32, order="C")
    planes[:3] = np.tensordot(_YCBCR, planes[:3], 1)
    return planes


def to_rgba(palette: Array) -> Array:
    opacity = palette[:, 3:]
    rgb = palette[:, :3] @ np.linalg.inv(_YCBCR).T * 255 / np.maximum(opacity, 1)
    return np.clip(np.rint(np.hstack([rgb, opacity])), 0, 255).astype(int)


def dot(a: Array, b: Array) -> Array:
    """Multiply vectors that lie along the first axis."""
    return np.einsum("i...,i...->...", a, b)


def length(vectors: Array) -> Array:
    return np.sqrt(dot(vectors, vectors))


def mix_of(colour: Array, a: Array, b: Array) -> tuple[Array, Array]:
    """Return the share of `b` in the mix with `a` that is nearest to a colour, and how near."""
    way, off = b - a, colour - a
    share = np.clip(dot(off, way) / (dot(way, way) + 1e-6), 0, 1)
    return share, length(off - share * way)


def mix_of_three(colour: Array, a: Array, b: Array, c: Array) -> tuple[Array, Array]:
    """Return the (3, n) shares of the mix that is nearest to a colour, and how near that is."""
    u, v, off = b - a, c - a, colour - a
    uu, uv, vv = dot(u, u) * 1.001 + 1, dot(u, v), dot(v, v) * 1.001 + 1  # they may lie in a line
    second, third = dot(off, u * vv - v * uv), dot(off, v * uu - u * uv)
    shares = np.array([uu * vv - uv**2 - second - third, second, third]).clip(0)
    shares /= shares.sum(axis=0)
    return shares, length(off - shares[1] * u - shares[2] * v)


def nearest(pixels: Array, palette: Array) -> Array:
    """Return the number of each pixel's nearest colour."""
    best, least = np.zeros(pixels.shape[1:], np.uint8), np.full(pixels.shape[1:], np.inf)
    for number, colour in enumerate(palette):
        distance = length((pixels.T - colour).T)
        best[distance < least] = number
        np.minimum(least, distance, out=least)
    return best


def points_of(where: Array, width: int) -> Array:
    """Return the middles of the pixels with these numbers, which count along the rows."""
    row, column = np.divmod(where, width)
    return column + 0.5 + 1j * (row + 0.5)


def padded(planes: Array, margin: int) -> Array:
    """Repeat the outermost rows and columns."""
    return np.pad(planes, [(0, 0)] * (planes.ndim - 2) + [(margin, margin)] * 2, "edge")


def over_square(pick: np.ufunc, planes: Array, reach: int = 1) -> Array:
    """Return the least, greatest or sum of what lies within `reach` rows and columns of a pixel."""
    planes = padded(planes, reach)
    for _ in range(reach):
        planes = pick(pick(planes[..., :-2], planes[..., 1:-1]), planes[..., 2:])
        planes = pick(pick(planes[..., :-2, :], planes[..., 1:-1, :]), planes[..., 2:, :])
    return planes


def blurred(planes: Array, reach: int = 1) -> Array:
    """Take the mean of 3 × 3 pixels, `reach` times over."""
    return over_square(np.add, planes, reach) / 9**reach


def spread_of(pixels: Array, reach: int = 1) -> Array:
    """Return how much the colours within `reach` of each pixel differ."""
    return length(over_square(np.maximum, pixels, reach) - over_square(np.minimum, pixels, reach))


def varies(values: Array) -> Array:
    """Mark the pixels that differ from one of their eight neighbours."""
    return over_square(np.maximum, values) != over_square(np.minimum, values)


def roughness(pixels: Array, reach: int = 1) -> tuple[Array, Array]:
    """Return how much the colour bends at each pixel, and how much it slopes."""
    around, (bend, slope) = padded(pixels, reach), np.zeros((2, *pixels.shape[1:]), np.float32)
    first, middle, last = slice(-2 * reach), slice(reach, -reach), slice(2 * reach, None)
    for before, after in (
        (around[:, middle, first], around[:, middle, last]),
        (around[:, first, middle], around[:, last, middle]),
    ):
        np.maximum(bend, length(before + after - 2 * pixels), out=bend)
        np.maximum(slope, length(after - before) / (2 * reach), out=slope)
    return bend, slope


def beside(planes: Array, where: Array) -> Array:
    """Return the (planes, 4, n) values left of some pixels, right of them, above and below."""
    (height, width), (row, column) = planes.shape[1:], np.divmod(where, planes.shape[2])
    steps = -1 * (column > 0), column < width - 1, -width * (row > 0), width * (row < height - 1)
    return planes.reshape(len(planes), -1).take(where + np.array(steps), axis=1)
