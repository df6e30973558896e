"""The methods, for programs that have points and no SVG."""

from __future__ import annotations

import warnings
from typing import Any

import numpy as np

from ..errors import InputError, SmoothingWarning
from ..geometry.cubics import straight
from ..geometry.curves import LINE, Curves
from ..geometry.plane import from_xy
from ..geometry.ragged import Array
from ..geometry.runs import Runs
from ..maths.inputs import ArrayLike, as_points, finite
from ..methods import METHODS as _TABLE
from ..methods import find_method
from ..methods.catmull_rom import with_gaps
from ..options import Settings
from ..pipeline.smoothing import smooth_paths
from ..topology.paths import Paths
from .checks import checked_settings, is_closed

METHODS: tuple[str, ...] = tuple(_TABLE)

LARGEST = 1e30  # the methods square and cube lengths
_OPTIONS = {"corners", "corner_angle", "hull", "crossings"}.union(
    *(row.options for row in _TABLE.values())
)


def _nodes(points: ArrayLike, least: int = 0) -> Array:
    nodes = from_xy(*as_points(points, least=least).T)
    if np.abs(nodes).max(initial=0) > LARGEST:
        raise InputError(f"points beyond {LARGEST:g} are too large")
    return nodes


def _polyline(points: ArrayLike, closed: bool) -> Curves:
    nodes = _nodes(points)
    nodes = np.append(nodes, nodes[:closed])
    moves = nodes[1:] != nodes[:-1]
    edges = straight(nodes[:-1][moves], nodes[1:][moves])
    return Curves.of(edges, np.array([moves.sum()]), np.array([closed]), LINE)


def _segments(curves: Curves) -> Array:
    return np.stack([curves.cubics.real.T, curves.cubics.imag.T], axis=-1)


def smooth(
    points: ArrayLike, method: str = "catmull-rom", *, closed: bool = False, **options: Any
) -> Array:
    """Return (segments, 4, 2) cubic Béziers for a polyline of (n, 2) points.

    The options are the command line's, with `_` for `-`. Fewer than three distinct points give
    their straight edges, if any.
    """
    settings = checked_settings(method, options, _OPTIONS)
    row, curves = find_method(settings.method), _polyline(points, is_closed(closed))
    if len(curves.kinds):
        row = row._replace(finds_rings=False)  # the caller has said whether it is one
        outcome = smooth_paths(Paths.of(curves, np.zeros(1, np.intp)), row, settings)
        for cause in outcome.refused.values():
            raise InputError(f"the polyline cannot be smoothed: {cause}")
        for notice in (*outcome.warnings, *outcome.notices):
            warnings.warn(notice, SmoothingWarning, stacklevel=2)
        curves = outcome.curves
    return _segments(curves)


def bessel_spline(
    points: ArrayLike,
    times: ArrayLike,
    *,
    closed: bool = False,
    tension: float = 0,
    ends: str = "natural",
) -> Array:
    """Return the Bessel–Overhauser cubics that pass the points at these times.

    A closed curve takes one more time, at which it is back at its first point.
    """
    nodes, times, closed = _nodes(points, least=3), finite(times, "times"), is_closed(closed)
    if times.shape != (len(nodes) + closed,):
        raise InputError(f"times must number {len(nodes) + closed}, not {times.size}")
    gaps = np.diff(times)
    if (gaps <= 0).any():
        raise InputError("times must increase")
    runs = Runs(
        nodes,
        np.array([0, len(nodes)]),
        np.array([closed]),
        np.array([False]),
        np.arange(len(nodes)),
        np.array([np.inf]),
        np.zeros((2, len(gaps))),
    )
    if closed:
        into, out = np.roll(gaps, 1), gaps
    else:  # phantom nodes lie half a gap beyond the ends
        into, out = np.append(gaps[0] / 2, gaps), np.append(gaps, gaps[-1] / 2)
    return _segments(with_gaps(runs, into, out, Settings(tension=tension, ends=ends)))
