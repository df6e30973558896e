"""Many tridiagonal systems at once, open or cyclic, in linear time."""

from ..batch.ragged import Array

# With a diagonal twice the rest of its row, k rounds leave a coupling below 2^−(2^k).
ROUNDS = 6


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
