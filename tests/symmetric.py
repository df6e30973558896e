"""Seeded symmetric shapes, and how far a result is from being symmetric."""

import numpy as np
from support import polyline

from benchmarks import judge

MIDDLE = 100 + 100j


def data(z, closed=True):
    return polyline(np.column_stack([z.real, z.imag]).round(4), closed)


def rosette(seed, order, mirrored, angle=0.0, points=240):
    """Return a smooth ring about MIDDLE with just these turns, and maybe a mirror at `angle`."""
    rng, count = np.random.default_rng(seed), points // (2 * order) * 2 * order
    t = 2 * np.pi * np.arange(count) / count
    waves = order * np.array([[1], [2]]) if order > 1 else np.array([[2], [3]])
    phases = np.array([[0], [0 if mirrored else 1.3]])
    heights = rng.uniform(0.8, 1.2, (2, 1)) * [[9], [5]] * min(1, 4 / order)
    return MIDDLE + (45 + (heights * np.cos(waves * t + phases)).sum(0)) * np.exp(1j * (t + angle))


def controls(shape):
    return np.concatenate([outline.cubics for outline in shape]).ravel()


def turn_error(shape, order):
    """Return how far a turn takes any node or handle from every other."""
    z = controls(shape) - controls(shape).mean()
    return judge.hausdorff(z, z * np.exp(2j * np.pi / order))


def mirror_error(shape, angle):
    """The same for the mirror at this angle."""
    z = controls(shape) - controls(shape).mean()
    return judge.hausdorff(z, z.conj() * np.exp(2j * angle))


def least_mirror_error(shape):
    """The same for the best mirror, which takes the outermost point to one as far out."""
    z = controls(shape) - controls(shape).mean()
    outer = z[np.abs(z) > np.abs(z).max() - 0.01]
    return min(mirror_error(shape, np.angle(outer[0] * other) / 2) for other in outer)
