"""Tiles: paths that have a border exactly in common, so that there is nothing to weld.

Each would be redrawn in its own way, and a step or a crack would open between them.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...geometry.capsules import Budget
from ...geometry.plane import norm
from ...geometry.points import labels
from ...geometry.ragged import Array
from ...redraw.wear.measure import measure_wear
from ..borders.edges import CELL, Borders
from ..borders.mid_edge import with_junctions
from ..paths import Paths

CHANCE = 6  # grains: on one grid of pixels, any two tracings may coincide for so long


def _in_common(name: Array, path: Array) -> Array:
    """Mark the names that another path has too."""
    one_owner = np.zeros(name.max(initial=0) + 1, np.intp)
    one_owner[name] = path
    return np.bincount(name, path != one_owner[name])[name] > 0


def with_tiles(paths: Paths, budget: Budget) -> Paths:
    """Mark the unwelded paths along a common border as tiled, if one of them is worn.

    Finished art hardly moves, and so needs no nodes at its junctions.
    """
    path, unwelded = paths.path[paths.curves.chain], ~paths.shares[paths.curves.chain]
    touches = _in_common(labels(paths.curves.cubics[0, unwelded], CELL), path[unwelded])
    chains = np.flatnonzero(np.isin(paths.path, path[unwelded][touches]))
    if not len(chains):
        return paths
    some = paths.take(chains)
    wear = measure_wear(some.curves, some.path)
    if not wear.is_worn.any():
        return paths
    curves, whole = with_junctions(some.curves, budget)
    borders, path = Borders(curves), some.path[curves.chain]
    common = _in_common(borders.edge, path) & borders.solid
    length = np.bincount(path, norm(curves.cubics[3] - curves.cubics[0]) * common)[some.path]
    worn = (wear.is_worn & (length > CHANCE * wear.grain))[curves.chain]
    tiled = np.unique(path[common & np.isin(borders.edge, borders.edge[worn])])
    tiles = np.flatnonzero(np.isin(some.path, tiled))
    some = replace(some, curves=curves, active=some.active[whole])
    return replace(paths.replaced(chains[tiles], some.take(tiles)), tiled=tiled)
