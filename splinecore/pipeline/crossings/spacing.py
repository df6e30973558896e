"""How far apart lines lie where many run side by side: an area, over their length within it."""

import numpy as np

from ...batch import ragged
from ...batch.curves import Curves
from ...batch.flatten import point_at
from ...batch.plane import from_xy, norm
from ...batch.ragged import Array

SAMPLES_PER_CELL = 3
MOST_SAMPLES = 500_000  # and one for each segment


def spacing(curves: Curves, cell: float) -> Array:
    """Return the least for each segment, in square cells of this size, or more if they are many."""
    lengths = norm(np.diff(curves.cubics, axis=0)).sum(axis=0)
    lengths = (lengths + norm(curves.cubics[3] - curves.cubics[0])) / 2
    cell = max(cell, SAMPLES_PER_CELL * lengths.sum() / MOST_SAMPLES)
    counts = 1 + (lengths * (SAMPLES_PER_CELL / cell)).astype(np.intp)
    segment = ragged.owners(counts)
    t = (ragged.ranges(0, counts) + 0.5) / counts[segment]
    points = (point_at(curves.cubics.take(segment, axis=1), t) - curves.cubics[0, 0]) / cell
    square = np.unique(from_xy(np.rint(points.real), np.rint(points.imag)), return_inverse=True)[1]
    within = np.bincount(square, (lengths / counts)[segment])[square]
    return cell * cell / np.maximum(np.maximum.reduceat(within, ragged.offsets(counts)[:-1]), cell)
