"""Statistics of groups that lie end to end in one array."""

import numpy as np

from ...batch import ragged
from ...batch.ragged import Array


def share(mask: Array, starts: Array) -> Array:
    return ragged.count_true(mask, starts) / np.maximum(np.diff(starts), 1)


def quantile(values: Array, mask: Array, starts: Array, rank: float) -> Array:
    """Return a quantile of each group's marked values, none negative; zero if it has none."""
    counts = ragged.count_true(mask, starts)
    # Positive floats sort as their bits do, so one sort of whole numbers orders every group.
    bits = (values[mask].view(np.int64) >> 25) + (ragged.owners(counts).astype(np.int64) << 38)
    bits = np.append(np.sort(bits), 0)[ragged.offsets(counts)[:-1] + (counts * rank).astype(int)]
    return ((bits & ((1 << 38) - 1)) << 25).view(float) * (counts > 0)
