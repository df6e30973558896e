"""A small network that reads, from the shares round a pixel, where in that pixel the edges lie.

`tools/train_network.py` makes its weights.
"""

from __future__ import annotations

from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ..geometry.ragged import Array
from .pixels import over_square, padded, varies

FINE = 4  # cells along a pixel
REACH = 5  # pixels that the network sees to each side
TRACE = 40  # of 255: a smaller share, far from any larger one, is noise
PATCHES_AT_ONCE = 4096
WEIGHTS = Path(__file__).with_name("network.npz")


def _poses(x: Array, y: Array) -> tuple[Array, Array]:
    """Return (8, n) points in each way that a square can lie; see `Patches.pose`."""
    ways = [(a * sx, b * sy) for a, b in ((x, y), (y, x)) for sy in (1, -1) for sx in (1, -1)]
    return np.array([way[0] for way in ways]), np.array([way[1] for way in ways])


_ROW, _COLUMN = np.mgrid[-REACH : REACH + 1, -REACH : REACH + 1].reshape(2, -1)
_IN_DISC = np.hypot(_ROW, _COLUMN) < REACH + 0.5
_X, _Y = _poses(_COLUMN[_IN_DISC], _ROW[_IN_DISC])
_NEAR = np.exp(-(_X[0] ** 2 + _Y[0] ** 2) / 4)
_MOMENTS = (_NEAR * np.stack([_X[0] ** 0, _X[0], _Y[0]])).T
_CELL_X, _CELL_Y = _poses(*(np.mgrid[:FINE, :FINE].reshape(2, -1)[::-1] - (FINE - 1) / 2))
_CELLS = ((_CELL_Y + (FINE - 1) / 2) * FINE + _CELL_X + (FINE - 1) / 2).astype(np.intp)


class Patches(NamedTuple):
    """The shares round some pixels, each turned, mirrored and inverted into one standard pose.

    So the network has a sixteenth as much to learn, and treats both sides of an edge alike.
    """

    values: Array  # (n, pixels of the disc) from −1 to 1
    pose: Array  # (n,) 1 if mirrored in x, plus 2 if in y, plus 4 if x and y are swapped
    sign: Array  # (n, 1) −1 if inverted

    @classmethod
    def at(cls, around: Array, rows: Array, columns: Array) -> Patches:
        """`around` is one colour's shares, padded by REACH."""
        width = around.shape[1]
        middle, steps = ((rows + REACH) * width + columns + REACH)[:, None], _Y * width + _X
        mass, x, y = ((around.take(middle + steps[0]) - 127.5) @ _MOMENTS).T
        sign = np.where(mass < 0, -1, 1).astype(np.float32)
        pose = (x * sign < 0) + 2 * (y * sign < 0) + 4 * (np.abs(y) > np.abs(x))
        values = around.take(middle + steps[pose]).astype(np.float32) / 127.5 - 1
        return cls(values * sign[:, None], pose, sign[:, None])

    def posed(self, cells: Array) -> Array:
        """Bring (n, FINE²) values from −1 to 1 into the patches' pose."""
        return np.take_along_axis(cells, _CELLS[self.pose], 1) * self.sign

    def unposed(self, cells: Array) -> Array:
        return np.take_along_axis(cells, _CELLS.argsort()[self.pose], 1) * self.sign


@lru_cache(maxsize=None)
def _layers() -> list[Array]:
    """Return each layer's weights, with its biases as the last row."""
    with np.load(WEIGHTS, allow_pickle=False) as stored:
        return [stored[name].astype(np.float32) for name in sorted(stored.files)]


def near_edges(share: Array) -> Array:
    """Mark the pixels in which an edge of this colour may lie."""
    contrast = over_square(np.maximum, share) - over_square(np.minimum, share)
    is_mix = (share > TRACE) & (share < 255 - TRACE) & (contrast > TRACE)
    return is_mix | varies(share > 127)


def sharpened(share: Array, rows: Array, columns: Array) -> Array:
    """Return the colour's shares, from 0 to 255, of the (n, FINE²) cells of these pixels."""
    around, cells = padded(share, REACH), np.empty((len(rows), FINE * FINE), np.uint8)
    *hidden, last = _layers()
    for first in range(0, len(rows), PATCHES_AT_ONCE):
        some = slice(first, first + PATCHES_AT_ONCE)
        patches = Patches.at(around, rows[some], columns[some])
        values = patches.values
        for layer in hidden:
            values = values @ layer[:-1]
            values += layer[-1]
            np.maximum(values, 0, out=values)
        cells[some] = np.rint(
            127.5 + 127.5 * patches.unposed(np.tanh(values @ last[:-1] + last[-1]))
        )
    return cells
