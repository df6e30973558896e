"""Steffen's monotone cubic (1990): between two nodes, no coordinate overshoots."""

import numpy as np

from ..geometry.curves import Curves
from ..geometry.plane import from_xy, norm
from ..geometry.polygons import Polygons
from ..geometry.ragged import Array
from ..options import Settings


def _ordered(runs: Polygons, steps: Array) -> Array:
    """Mark the nodes of the runs whose steps all have one sign."""
    firsts = runs.starts[:-1]
    rising, falling = np.minimum.reduceat(steps, firsts) > 0, np.maximum.reduceat(steps, firsts) < 0
    return np.repeat(rising | falling, runs.counts)


def _slope(s0: Array, s1: Array, h0: Array, h1: Array) -> Array:
    parabola = (s0 * h1 + s1 * h0) / (h0 + h1)
    smallest = np.minimum(np.minimum(np.abs(s0), np.abs(s1)), np.abs(parabola) / 2)
    return (np.sign(s0) + np.sign(s1)) * smallest


def monotone(runs: Polygons, settings: Settings) -> Curves:
    into, out = runs.edges
    along_x, along_y = _ordered(runs, out.real), _ordered(runs, out.imag)
    h0, h1 = (
        np.abs(np.where(along_x, edge.real, np.where(along_y, edge.imag, norm(edge))))
        for edge in (into, out)
    )
    slope = from_xy(
        _slope(into.real / h0, out.real / h1, h0, h1), _slope(into.imag / h0, out.imag / h1, h0, h1)
    )
    return runs.with_ends(slope * (h0 / 3), slope * (h1 / 3), settings.ends)
