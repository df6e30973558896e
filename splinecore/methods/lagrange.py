"""The one polynomial through all nodes at equal steps; a trigonometric one for a closed run."""

from __future__ import annotations

import numpy as np

from ..fit.convert import Pieces, convert, too_fine
from ..geometry import ragged
from ..geometry.curves import Curves
from ..geometry.polygons import Polygons
from ..geometry.ragged import Array
from ..maths.bernstein import bernstein
from ..options import Settings

WAVE_DEGREE = 15  # follows half a period of a sine to rounding


def _polynomial_basis(count: int) -> Array:
    """Return (nodes, degree + 1, edges): each node's share in each edge's Bézier points.

    Multiplying out the linear factors edge by edge cancels nothing, since none changes sign there.
    """
    node, edge = np.arange(count)[:, None, None], np.arange(count - 1)
    basis = np.ones((count, 1, count - 1))
    for degree in range(1, count):
        other = (node + degree) % count
        rising = (np.arange(1, degree + 1) / degree)[:, None]
        at_start, at_end = (edge - other) / (node - other), (edge + 1 - other) / (node - other)
        basis = np.pad(basis * rising[::-1] * at_start, ((0, 0), (0, 1), (0, 0))) + np.pad(
            basis * rising * at_end, ((0, 0), (1, 0), (0, 0))
        )
    return basis


def _trigonometric_basis(count: int) -> Array:
    """The same for a ring, by matching the Dirichlet kernel at Chebyshev points."""
    t = (1 - np.cos(np.linspace(0, np.pi, WAVE_DEGREE + 1))) / 2
    phase = np.arange(count) + t[:, None] - np.arange(count)[:, None, None]
    frequencies = np.fft.fftfreq(count)
    kernel = np.cos(2 * np.pi * phase[..., None] * frequencies).mean(axis=-1)
    return np.linalg.solve(bernstein(WAVE_DEGREE, t), kernel)


def check(runs: Polygons, settings: Settings) -> dict[int, str]:
    degrees = np.where(runs.closed, WAVE_DEGREE, runs.counts - 1)
    return too_fine(runs, degrees, False)


def lagrange(runs: Polygons, settings: Settings) -> Curves:
    groups = []
    for count, closed in set(zip(runs.counts.tolist(), runs.closed.tolist())):
        run = np.flatnonzero((runs.counts == count) & (runs.closed == closed))
        nodes = runs.points[ragged.windows(runs.starts[run], count)]
        basis = _trigonometric_basis(count) if closed else _polynomial_basis(count)
        points = np.zeros((basis.shape[1], len(run), basis.shape[2]), complex)
        for share, offset in zip(basis, nodes - nodes[0]):
            points += share[:, None] * offset[:, None]
        points += nodes[0, :, None]
        points[0], points[-1] = (
            ends.T[:, : basis.shape[2]] for ends in (nodes, np.roll(nodes, -1, 0))
        )
        edges = basis.shape[2]
        span = ragged.windows(np.tile(np.arange(float(edges)), len(run)), 2)
        groups.append(Pieces(points.reshape(len(points), -1), None, np.repeat(run, edges), span))
    return convert(groups, runs, keep_joints=True)
