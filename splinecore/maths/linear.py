"""Many linear systems at once: small ones along the last axis of arrays, and tridiagonal ones."""

from __future__ import annotations

import numpy as np

from ..geometry.ragged import Array

_TWICE_ROUND = np.array([1, 2, 0, 1])  # the two rows, or columns, that follow each of three

# If the diagonal is twice the rest of its row, k rounds of reduction leave an error below 2^−(2^k).
ROUNDS = 6


def diagonal(system: Array) -> Array:
    """Return a writable view of the diagonals of (rows, columns, spans) systems."""
    return np.einsum("iin->in", system[:, : len(system)])


def eliminate(system: Array, pivots: int) -> None:
    """Eliminate the first `pivots` unknowns of (rows, columns, spans) systems, in place."""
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


def solve_dominant(
    below: Array, diagonal: Array, above: Array, right: Array, neighbours: tuple[Array, Array]
) -> Array:
    """Solve below × x[before] + diagonal × x + above × x[after] = right by cyclic reduction.

    Each round substitutes the neighbours' equations, which doubles how far a row reaches.
    """
    before, after = neighbours
    for _ in range(ROUNDS):
        scale = 1 / diagonal
        below, above, right = below * scale, above * scale, right * scale
        diagonal = 1 - below * above[before] - above * below[after]
        right = right - below * right[before] - above * right[after]
        below, above = -below * below[before], -above * above[after]
        before, after = before[before], after[after]
    return right / diagonal
