"""The convex hull of each path's points."""

from __future__ import annotations

import numpy as np

from ..geometry.cubics import straight
from ..geometry.curves import ARC_PART, LINE, Curves
from ..geometry.ragged import Array
from ..maths.hull import hull_of


def hulls(curves: Curves, path: Array) -> tuple[Array, Curves]:
    """Return the paths whose nodes have a hull with some area, and those hulls."""
    is_node = curves.kinds != ARC_PART
    points = np.append(curves.cubics[0, is_node], curves.last_points)
    owner = np.append(path[curves.chain[is_node]], path)
    order = np.argsort(owner, kind="stable")
    paths, firsts = np.unique(owner[order], return_index=True)
    rings = [hull_of(nodes) for nodes in np.split(points[order], firsts[1:])]
    sizes = np.array([len(ring) for ring in rings])
    solid = sizes >= 3
    start = np.concatenate(rings)[np.repeat(solid, sizes)]
    polygons = Curves.of(
        np.tile(start, (4, 1)), sizes[solid], np.ones(solid.sum(), bool), LINE
    ).welded()
    polygons.cubics[:] = straight(start, polygons.cubics[3])
    return paths[solid], polygons
