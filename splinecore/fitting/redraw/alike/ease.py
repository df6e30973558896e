"""Fit the free curves at the ends of a stretch again, once those ends have been moved."""

import numpy as np

from ....batch.flatten import point_at
from ....batch.plane import cross, norm, unit
from ....batch.ragged import Array
from ...model.laps import Laps
from ...reading.features import Features
from ...symmetry.copy.impose import as_cut
from ...symmetry.copy.stretch import Stretch
from .limits import STIFF

_T = np.linspace(0, 1, 9)[1:-1, None]
_BASIS = np.array([3 * _T * (1 - _T) ** 2, 3 * _T**2 * (1 - _T)])


def _eased(laps: Laps, chain: Array, cubics: Array, places: Array) -> Array:
    """Return the (2, m) handles, with the lengths that follow the laps most closely."""
    arms, points = cubics[1:3] - cubics[::3], point_at(cubics[:, None], _T)
    share = places[0] + (places[1] - places[0]) * _T
    for _ in range(3):
        share += laps.slide(chain, share, points)
    way = unit(point_at(cubics[:, None], _T + 0.01) - points)
    rows, miss = cross(way, arms[:, None]) * _BASIS, cross(way, laps.at(chain, share) - points)
    system = (rows[:, None] * rows).sum(axis=2).T
    system += (STIFF * norm(arms).sum(axis=0) ** 2 + 1e-100)[:, None, None] * np.eye(2)
    growth = np.linalg.solve(system, (rows * miss).sum(axis=1).T[..., None])[..., 0].T
    return cubics[::3] + arms * np.clip(1 + growth, 0.7, 1.3)


def eased(laps: Laps, stretch: Stretch, chains: Array) -> tuple[Stretch, Array]:
    """A way to `Finish` stretches. Lines and circular arcs stay what they are."""
    curves, seen, ends = stretch.curves, Features(stretch.curves), np.unique(stretch.ends)
    if len(free := ends[(~seen.straight & (seen.arc_curvature == 0))[ends]]):
        chain, places = chains[curves.chain[free]], curves.placed[:, free]
        curves.cubics[1:3, free] = _eased(laps, chain, curves.cubics[:, free], places)
    return as_cut(stretch, laps.slack[chains])
