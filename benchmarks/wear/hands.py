"""An outline as a hand would go over it."""

from __future__ import annotations

import numpy as np
from numpy.random import Generator
from scipy.ndimage import gaussian_filter1d

from ..judge import Outline
from .shapes import evenly, noise, points, polyline


def _astray(outline: Outline, rng: Generator, spacing: float, *strays: tuple) -> np.ndarray:
    """Each of the `strays` says how far the points stray, and for how many px in one direction."""
    z = evenly(points(outline.cubics), spacing)
    offsets = sum(far * noise(rng, len(z), slow / spacing) for far, slow in strays)
    return z + offsets - outline.closed * np.linspace(0, offsets[-1] - offsets[0], len(z))


def jittered(outline: Outline, rng: Generator, spacing: float, far: float, slow: float) -> Outline:
    """Points at even steps, as a tablet or a satellite receiver records them."""
    return polyline(_astray(outline, rng, spacing, (far, slow)), outline.closed)


def moved(outline: Outline, rng: Generator, pace: float, drift: tuple, tremor: float) -> Outline:
    """Where a hand is at equal times. It drifts, trembles, and slows down in bends."""
    z = _astray(outline, rng, 0.25, drift, (tremor, 0.5))
    way = np.gradient(gaussian_filter1d(z, 8, mode="nearest"))
    bend = gaussian_filter1d(np.abs(np.gradient(way / (np.abs(way) + 1e-9))), 8)
    bend[[0, -1]] += 3 * (not outline.closed)
    slowness = np.cbrt(1 + 300 * gaussian_filter1d(bend, 4)) ** rng.uniform(0.5, 1.5)
    time = np.cumsum(slowness * np.exp(0.3 * noise(rng, len(z), 60).real))
    count = max(round(len(z) / 4 / pace), 10)
    times = np.arange(count + 1.0)
    times[1:-1] += rng.choice([0, 0.15, 0.4]) * rng.uniform(-1, 1, count - 1)
    return polyline(np.interp(time[0] + times * np.ptp(time) / count, time, z), outline.closed)
