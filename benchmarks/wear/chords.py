"""Polygons whose nodes lie on the curves that they stand for. Each function returns path data."""

from __future__ import annotations

import numpy as np
from numpy.random import Generator

from ..judge import Outline, Shape, are_straight, basis, turns
from .shapes import points, polyline, spelled


def _sagging(cubic: np.ndarray, sag: float, way: int) -> np.ndarray:
    """Return the parameters at which one of three common flatteners cuts a cubic."""
    chord = cubic[3] - cubic[0]
    bow = 0.75 * np.abs(((cubic[1:3] - cubic[0]) * np.exp(-1j * np.angle(chord))).imag).max()
    if way < 2 or bow < 1e-3:
        bound = bow if way == 0 or bow < 1e-3 else 0.75 * np.abs(np.diff(cubic, 2)).max()
        return np.linspace(0, 1, int(np.sqrt(bound / sag)) + 1, endpoint=False)
    t = np.array([0.0, 1.0])
    for _ in range(8):
        start, end, *inner = (basis(t[:-1] + k * np.diff(t)) @ cubic for k in (0, 1, 0.3, 0.7))
        off = np.abs(((inner - start) * np.exp(-1j * np.angle(end - start))).imag).max(axis=0)
        t = np.union1d(t, (t[:-1] + np.diff(t) / 2)[off > sag])
    return t[:-1]


def exported(shape: Shape, rng: Generator) -> str:
    """Chords that stray by a set distance, as programs for cutters and plans export them."""
    sag, way, lines = 2 ** rng.uniform(-5.5, -0.7), rng.integers(3), []
    for cubics, closed in shape:
        nodes = [basis(_sagging(cubic, sag, way)) @ cubic for cubic in cubics]
        lines.append(polyline(np.concatenate([*nodes, cubics[-1, 3:]]), closed))
    return spelled(lines, rng.integers(2, 5))


def clicked(shape: Shape, rng: Generator) -> str:
    """A few points along each curve, as a mouse places them: unevenly, and not quite on it."""
    turn, slip, lines = rng.uniform(0.1, 0.6), rng.uniform(0, 0.03), []
    for cubics, closed in shape:
        outline, nodes = Outline(cubics, closed), []
        straight = are_straight(cubics)
        ends = (turns(outline)[closed:] > 1) | straight[1:] | straight[:-1]
        for run in np.split(cubics, 1 + np.flatnonzero(ends)):
            z = points(run)
            bend = np.abs(np.diff(np.unwrap(np.angle(np.diff(z)))))
            even = np.cumsum(np.append([0, 0], np.sqrt(bend * np.abs(np.diff(z))[1:]) + 1e-9))
            steps = np.cumsum(rng.uniform(0.75, 1.25, int(bend.sum() / turn) + 1))
            inner = np.interp(steps[:-1] / steps[-1] * even[-1], even, z)
            astray = rng.normal(size=(len(inner), 2)) @ [1, 1j] * slip * turn
            nodes += [z[:1], inner + astray * np.abs(np.diff(inner, prepend=z[0]))]
        lines.append(polyline(np.concatenate([*nodes, cubics[-1, 3:]]), closed))
    return spelled(lines)


def sampled(shape: Shape, rng: Generator) -> str:
    """A curve at equal steps of its parameter, as a plot has it, or at uneven ones."""
    ((cubics, closed),) = shape
    z, count = points(cubics), int(12 * 2 ** rng.uniform(0, 2.3))
    steps = np.append(0, np.cumsum(1 + rng.choice([0, 0, 0.5]) * rng.uniform(-1, 1, count)))
    z = np.interp(steps / steps[-1], np.linspace(0, 1, len(z)), z)
    return spelled(
        [polyline(z, closed)], int(rng.choice([1, 2, 3, 3])) if np.ptp(z.real) > 150 else 3
    )
