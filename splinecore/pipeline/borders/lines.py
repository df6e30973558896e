"""The point at which several lines come nearest to crossing."""

import numpy as np

from ...batch.plane import dot
from ...batch.ragged import Array


def nearest_to_lines(
    group: Array, normal: Array, offset: Array, weight: Array, staying: float
) -> Array:
    """Return a point for each group of lines, by least squares. The origin weighs `staying`.

    A line is the points z with normal · z = offset, and its normal has unit length.
    """

    def sums(values: Array) -> Array:
        return np.bincount(group, values.real) + 1j * np.bincount(group, values.imag)

    pull, odd = sums(weight * offset * normal), sums(weight * normal**2) / 2
    even = np.bincount(group, weight) / 2 + staying
    return (even * pull - odd * pull.conj()) / (even**2 - dot(odd, odd))
