"""Give an edge a node wherever a neighbour has one on it, so that both have the same edges."""

from __future__ import annotations

import numpy as np

from ...geometry.capsules import Budget, neighbours
from ...geometry.cubics import nearest_parameter, point_at
from ...geometry.curves import Curves
from ...geometry.places import with_nodes
from ...geometry.plane import norm
from ...geometry.ragged import Array
from .edges import CELL, Borders


def _nodes_on_edges(curves: Curves, budget: Budget) -> tuple[Array, Array, Array]:
    """Return segments, parameters and points, in order along the curves."""
    borders = Borders(curves)
    # An edge that is shared already has its neighbour's nodes.
    lone = np.flatnonzero((np.bincount(borders.edge)[borders.edge] == 1) & borders.solid)
    found = [(lone[:0], np.zeros(0), np.zeros(0, complex))]
    counts = np.unique(curves.chain[lone], return_counts=True)[1]
    if len(counts) > 1:
        edges = curves.pick(lone, np.append(0, np.cumsum(counts)), counts < 0)
        for pairs in neighbours(edges, 0 * counts, CELL, budget):
            edge, other = lone[pairs[:, np.not_equal(*edges.chain[pairs])]]
            edge, point = np.tile(edge, 2), curves.cubics[::3, other].ravel()
            cubics = curves.cubics.take(edge, axis=1)
            t = nearest_parameter(cubics, point)
            on = norm(point_at(cubics, t) - point) <= CELL
            on &= norm(cubics[::3] - point).min(axis=0) > 2 * CELL
            found.append((edge[on], t[on], point[on]))
    edge, t, point = map(np.concatenate, zip(*found))
    order = np.lexsort((t, edge))
    edge, t, point = edge[order], t[order], point[order]
    new = (np.diff(edge, prepend=-1) != 0) | (norm(point - np.roll(point, 1)) > CELL)
    return edge[new], t[new], point[new]


def with_junctions(curves: Curves, budget: Budget) -> tuple[Curves, Array]:
    """Also return the old segment that each new one is a part of."""
    edge, t, point = _nodes_on_edges(curves, budget)
    whole = np.sort(np.append(np.arange(len(curves.kinds)), edge))
    if not len(edge):
        return curves, whole
    curves, after = with_nodes(curves, edge, t)
    curves.cubics[0, after] = curves.cubics[3, after - 1] = point
    return curves.straightened(), whole
