"""An order and a direction for the strokes that keep a plotter's travel short."""

from __future__ import annotations

import numpy as np

from ..geometry import ragged
from ..geometry.curves import Curves
from ..geometry.ragged import Array

BLOCK = 400  # strokes among which the nearest is sought, which keeps the time linear


def _in_strips(points: Array) -> Array:
    """Order the points down one strip and up the next, so that each block lies together."""
    strips = np.ceil((len(points) / BLOCK) ** 0.5)
    strip = np.floor(points.real.argsort().argsort() * strips / len(points))
    return np.lexsort((points.imag * (1 - 2 * (strip % 2)), strip))


def for_plotter(curves: Curves, shape: Array) -> tuple[Array, Array]:
    """Return the chains in order, and which to reverse. `shape` ascends, and keeps its place."""
    ends, order, backwards = curves.end_points, np.arange(len(shape)), np.zeros(len(shape), bool)
    starts = ragged.starts_of(shape)
    for first, stop in zip(starts[:-1], starts[1:]):
        chains = first + _in_strips(ends[0, first:stop])
        here = ends[:, chains].real.min() + 1j * ends[:, chains].imag.min()
        for done in range(0, len(chains), BLOCK):
            block = chains[done : done + BLOCK]
            left = ends[:, block]
            for place in range(first + done, first + done + len(block)):
                end, next_ = divmod(int(np.abs(left - here).argmin()), len(block))
                order[place], backwards[place], here = block[next_], end, left[1 - end, next_]
                left[:, next_] = np.inf
    return order, backwards
