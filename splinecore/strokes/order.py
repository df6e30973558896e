"""An order and a direction for the strokes that keep a plotter's travel short."""

from __future__ import annotations

import numpy as np

from ..geometry import ragged
from ..geometry.curves import Curves
from ..geometry.ragged import Array

BLOCK = 2000  # strokes, side by side, among which the nearest is sought: so the time is linear


def for_plotter(curves: Curves, shape: Array, is_stroke: Array) -> Curves:
    """Return the chains shape by shape. Each is the nearest to where the last one ended."""
    ends, here, order, backwards = curves.end_points, 0j, [], []
    chains = np.lexsort((ends[0].real, shape))
    cuts = ragged.distinct(ragged.starts_of(shape[chains]), np.arange(0, len(shape), BLOCK))
    for block in np.split(chains, cuts[1:-1]):
        left = ends[:, block]
        for _ in block:
            end, chain = divmod(int(np.abs(left - here).argmin()), len(block))
            here, left[:, chain] = left[1 - end, chain], np.inf
            order.append(block[chain])
            backwards.append(end == 1)
    return curves.take(np.array(order)).reversed(np.array(backwards) & is_stroke[order])
