"""The last check: each subpath is there, finite, and where its source was.

It shares nothing with the proof, and does not trust places. Two shapes that are within a distance
of each other also reach equally far in every direction, to within that distance. A curve reaches
at least as far as its nodes, and no further than its handles, so a sound result always passes.
"""

from __future__ import annotations

from functools import partial
from typing import NamedTuple

import numpy as np

from ..geometry.cubics import part_of, rough_lengths
from ..geometry.curves import ARC_PART, LINE, Curves
from ..geometry.plane import TINY, dot, norm
from ..geometry.ragged import Array
from ..methods import Family, Method
from ..options import Settings
from ..proof.tolerances import TIP
from .outcome import Outcome
from .runs import between_nodes

CAUGHT = "its result failed the last check, which is a fault of Smooth Path; please report it"
PARTS = 4  # of each curve, which brings its handles close to it
LEEWAY_PX = 0.02  # for nodes that count as one, and so have become one
SWING = 6  # times a subpath's size: no handle of a curve through its nodes lies further out
ROLLING = 9  # radii, for which the arc in a corner may roll on over slight turns
_AXES = np.array([1, 1j, (1 + 1j) * 0.5**0.5, (1 - 1j) * 0.5**0.5])


def _reach(points: Array, starts: Array, axes: Array) -> Array:
    """Return (2 × axes, chains): how far the (k, segments) points go each way along each axis."""
    rows = []
    for axis in axes:
        along = dot(points, axis)
        rows.append(np.maximum.reduceat(along.max(axis=0), starts[:-1]))
        rows.append(-np.minimum.reduceat(along.min(axis=0), starts[:-1]))
    return np.array(rows)


class _Extent(NamedTuple):
    """Both are (2 × axes, chains). The curves reach somewhere between the two."""

    least: Array
    most: Array

    @classmethod
    def of(cls, curves: Curves, closely: bool) -> _Extent:
        axes, starts = _AXES if closely else _AXES[:2], curves.starts
        # One part of each curve at a time, which bounds the memory.
        steps = np.linspace(0, 1, PARTS + 1)[:, None]
        parts = map(partial(part_of, curves.cubics), steps[:-1], steps[1:])
        reaches = [
            [_reach(points, starts, axes) for points in (cubics[::3], cubics)]
            for cubics in (parts if closely and (curves.kinds != LINE).any() else [curves.cubics])
        ]
        return cls(*np.max(reaches, axis=0))


class _Leeway(NamedTuple):
    """How a result may differ from its source. Lengths are in px, for each chain."""

    short: Array | float  # of the source's reach
    beyond: Array | float
    least_size: float  # as a share of the source's


def _size(reach: Array) -> Array:
    return np.maximum(reach[0] + reach[1], reach[2] + reach[3])


def _of_fillet(source: Curves, size: Array, settings: Settings) -> _Leeway:
    """An arc cuts a corner back by its radius over the sine of half its angle, or rolls on."""
    radius = settings.radius_for(source.sizes())
    # The turns at the ends of an edge too short to see are one corner.
    turns, short = source.turns(), rough_lengths(source.cubics) < size[source.chain] / 100
    turns = np.minimum(turns + np.pi * short, np.pi)
    sine = np.cos(np.maximum.reduceat(turns, source.starts[:-1]) / 2)
    # An arc may bulge past a side that bends more tightly, and a hollow one past its corner.
    beyond = (
        np.minimum(radius, size) / 2 if settings.corner_shape == "round" else radius / (sine + TINY)
    )
    return _Leeway(radius * np.maximum(2 / (sine + TINY), ROLLING), beyond, 1 / 4)


def _leeway(
    source: Curves, size: Array, outcome: Outcome, method: Method, settings: Settings
) -> _Leeway:
    if method.family in Family.REFIT:
        allowed = np.where(np.isfinite(outcome.tolerance), outcome.tolerance, size / 2)
        allowed = (
            allowed * (TIP if method.family is Family.REDRAW else 1) + outcome.source.weld_lengths
        )
        return _Leeway(allowed, allowed, 1 / 20)
    if method.family is Family.CORNERS:
        return _of_fillet(source, size, settings)
    if method.family is not Family.NEAR:  # only a polynomial may swing without bound
        return _Leeway(0, SWING * size if method.keeps_nodes else np.inf, 0)
    # A curve near the nodes is a mean of as many neighbours as its degree.
    edge = np.maximum.reduceat(norm(source.cubics[3] - source.cubics[0]), source.starts[:-1])
    degree = settings.degree + 1 if "degree" in method.options else source.counts
    return _Leeway(
        degree * edge + outcome.tolerance, outcome.tolerance + edge * outcome.source.shares, 0
    )


def _sound(source: Curves, outcome: Outcome, method: Method, settings: Settings) -> Array:
    is_spline = method.family in Family.SPLINE
    old, new = (_Extent.of(curves, not is_spline) for curves in (source, outcome.curves))
    if is_spline and (source.kinds == ARC_PART).any():
        old = old._replace(least=_Extent.of(between_nodes(source), False).least)
    if (
        is_spline and method.family is not Family.NEAR
    ):  # its nodes must reach, and its handles stay near
        new = _Extent(new.most, new.least)
    size = _size(old.least)
    short, beyond, least_size = _leeway(source, _size(old.most), outcome, method, settings)
    sound = (new.least - old.most <= beyond + LEEWAY_PX).all(axis=0)
    sound &= (old.least - new.most <= short + LEEWAY_PX).all(axis=0)
    if is_spline and "knots" not in method.options:
        moves = norm(outcome.curves.end_points - source.end_points).max(axis=0)
        sound &= source.closed | (moves <= LEEWAY_PX)
    return sound & ((_size(new.most) > least_size * size) | (size <= LEEWAY_PX))


def caught(outcome: Outcome, method: Method, settings: Settings) -> dict[int, str]:
    """Return the paths that must stay as they came, each with the cause."""
    source, result = outcome.source, outcome.curves
    if not len(source.path):
        return {}
    sound = np.zeros(len(source.path), bool)
    if len(result) == len(sound) and result.counts.all():
        came = source.curves if source.unwelded is None else source.unwelded
        with np.errstate(all="ignore"):
            sound = _sound(came, outcome, method, settings)
        sound[result.chain[~np.isfinite(result.cubics).all(axis=0)]] = False
    return dict.fromkeys(source.path[~sound].tolist(), CAUGHT)
