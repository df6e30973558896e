"""Single nodes that were picked, for a method that changes corners one by one.

They are held by name and not by number, since preparing the paths may add nodes between them.
"""

import numpy as np

from ..batch import ragged
from ..batch.plane import norm
from ..batch.ragged import Array
from .records import Paths
from .runs import SAME_NODE_PX


def node_names(paths: Paths) -> Array:
    """Name each segment's start by its path, its point, and how often the path was there before."""
    points, path = paths.curves.cubics[0], paths.path[paths.curves.chain]
    rows = np.column_stack([path, points.real, points.imag, np.zeros(len(path))])
    order = np.lexsort(rows.T)
    firsts = np.flatnonzero(np.diff(rows[order], axis=0, prepend=np.nan).any(axis=1))
    rows[order, 3] = ragged.ranges(0, np.diff(firsts, append=len(rows)))
    return rows.view(f"V{rows.itemsize * 4}").ravel()


def picked_nodes(paths: Paths) -> tuple[Array | None, Array]:
    """Mark the segments that start at a picked node, if any were, and those that may change."""
    if paths.picked is None:
        return None, paths.active
    curves, picked = paths.curves, np.isin(node_names(paths), paths.picked)
    moves = norm(curves.cubics[1:] - curves.cubics[0]).max(axis=0) > SAME_NODE_PX
    repeats = curves.cut(moves[curves.before])  # nodes repeated in a row are one
    hits = ragged.count_true(picked[repeats.order], repeats.pieces.starts)
    picked[repeats.order] = hits[repeats.pieces.chain] > 0
    return picked, (ragged.count_true(picked, curves.starts) > 0)[curves.chain]
