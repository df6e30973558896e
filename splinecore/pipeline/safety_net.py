"""The last check: each subpath is there, finite, and where its source was.

It shares nothing with the proof, and does not trust places. Two shapes that are within a distance
of each other also reach equally far in every direction, to within that distance. A curve reaches
at least as far as its nodes, and no further than its handles, so a sound result always passes.
"""

from __future__ import annotations

import numpy as np

from ..geometry.curves import ARC_PART, LINE, Curves
from ..geometry.places import divided
from ..geometry.plane import dot
from ..geometry.ragged import Array
from ..methods import Method
from ..proof.tolerances import TIP
from .outcome import Outcome

CAUGHT = "its result failed the last check, which is a fault of Smooth Path; please report it"
PARTS = 4  # of each curve, which brings its handles close to it
LEEWAY_PX = 0.02  # for nodes that count as one, and so have become one
LEAST_SIZE = 0.05  # of what it had, for a subpath that is fitted
_AXES = np.array([1, 1j, (1 + 1j) * 0.5**0.5, (1 - 1j) * 0.5**0.5])


def _reach(points: Array, starts: Array, axes: Array) -> Array:
    """Return (2 × axes, chains): how far the (k, segments) points go each way along each axis."""
    rows = []
    for axis in axes:
        along = dot(points, axis)
        rows.append(np.maximum.reduceat(along.max(axis=0), starts[:-1]))
        rows.append(-np.minimum.reduceat(along.min(axis=0), starts[:-1]))
    return np.array(rows)


def _least_and_most(curves: Curves, method: Method) -> tuple[Array, Array]:
    if method.refits:
        curves = divided(curves, np.where(curves.kinds == LINE, 1, PARTS))
    axes = _AXES if method.refits else _AXES[:2]
    return _reach(curves.cubics[::3], curves.starts, axes), _reach(
        curves.cubics, curves.starts, axes
    )


def _size(reach: Array) -> Array:
    return np.maximum(reach[0] + reach[1], reach[2] + reach[3])


def _sound(source: Curves, result: Curves, tolerance: Array, weld: Array, method: Method) -> Array:
    if method.through_nodes:  # only the ends of an arc are nodes
        points = source.cubics[::3].copy()
        for end, inside in enumerate((source.kinds, source.kinds[source.after])):
            points[end] = np.where(
                inside == ARC_PART, source.first_points[source.chain], points[end]
            )
        falls_short = _reach(points, source.starts, _AXES[:2])
        falls_short -= _reach(result.cubics[::3], result.starts, _AXES[:2])
        return falls_short.max(axis=0) <= LEEWAY_PX

    (old_least, old_most), (new_least, new_most) = (
        _least_and_most(c, method) for c in (source, result)
    )
    size = _size(old_least)
    allowed = np.where(np.isfinite(tolerance), tolerance, _size(old_most) / 2)
    allowed = allowed * (TIP if method.reads_wear else 1) + weld + LEEWAY_PX
    sound = (new_least - old_most <= allowed).all(axis=0)
    if method.refits:
        sound &= (old_least - new_most <= allowed).all(axis=0)
    return sound & ((_size(new_most) > LEAST_SIZE * size * method.refits) | (size <= LEEWAY_PX))


def caught(outcome: Outcome, method: Method) -> dict[int, str]:
    """Return the paths that must stay as they came, each with the cause."""
    source, result = outcome.source, outcome.curves
    if not len(source.path):
        return {}
    sound = np.zeros(len(source.path), bool)
    if len(result) == len(sound) and result.counts.all():
        came = source.curves if source.unwelded is None else source.unwelded
        with np.errstate(all="ignore"):
            sound = _sound(came, result, outcome.tolerance, source.weld_lengths, method)
        sound[result.chain[~np.isfinite(result.cubics).all(axis=0)]] = False
    return dict.fromkeys(source.path[~sound].tolist(), CAUGHT)
