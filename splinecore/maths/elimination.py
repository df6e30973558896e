"""Small linear systems, thousands at once: the system is the last axis of every array."""

import numpy as np

from ..batch.ragged import Array

_TWICE_ROUND = np.array([1, 2, 0, 1])  # the rows, or columns, that follow each of three


def diagonal(system: Array) -> Array:
    """Return a view, to write to, of the diagonals of (rows, columns, spans) systems."""
    return np.einsum("iin->in", system[:, : len(system)])


def eliminate(system: Array, pivots: int) -> None:
    """Gaussian elimination, in place, of the first unknowns of (rows, columns, spans) systems."""
    for k in range(pivots):
        system[k, k:] /= system[k, k].copy()
        system[k + 1 :, k + 1 :] -= system[k + 1 :, k, None] * system[k, k + 1 :]


def substitute(system: Array, solution: Array, pivots: int) -> None:
    """Fill in the eliminated unknowns, given the others. The last column is the right side."""
    for k in reversed(range(pivots)):
        solution[k] = system[k, -1] - (system[k, k + 1 : -1] * solution[k + 1 :]).sum(axis=0)


def inverse(m: Array) -> Array:
    """Invert (3, 3, n) matrices."""
    wrapped = m.take(_TWICE_ROUND, axis=0).take(_TWICE_ROUND, axis=1)
    cofactors = wrapped[:3, :3] * wrapped[1:, 1:] - wrapped[:3, 1:] * wrapped[1:, :3]
    return cofactors.transpose(1, 0, 2) / (m[0] * cofactors[0]).sum(axis=0)


def times(matrix: Array, vector: Array) -> Array:
    """Multiply (3, 3, n) matrices by (3, n) vectors."""
    return matrix[:, 0] * vector[0] + matrix[:, 1] * vector[1] + matrix[:, 2] * vector[2]
