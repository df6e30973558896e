"""What selected nodes stand for: the stretches between them, or corners in their own right."""

from dataclasses import replace

import numpy as np

from ...geometry.curves import ARC_PART, SAME_NODE_PX
from ...geometry.plane import norm
from ...geometry.ragged import Array
from ...methods import Method
from ...options import Settings
from ...topology.paths import Paths, node_names
from .door import Door


def _three_in_a_row(paths: Paths) -> bool:
    """Say whether two edges that have some length follow each other in a selected stretch."""
    curves = paths.curves
    edges = (curves.kinds != ARC_PART) & (norm(curves.cubics[3] - curves.cubics[0]) > SAME_NODE_PX)
    cut = curves.cut(paths.active != paths.active[curves.before])
    return bool((np.bincount(cut.pieces.chain, (edges & paths.active)[cut.order]) > 1).any())


def with_selection(
    paths: Paths, ends: Array, method: Method, settings: Settings, door: Door
) -> Paths:
    """`ends` are the marks of `selected_ends`.

    Scripts count on a stretch keeping the corners at its ends, so flags pick single corners only
    where they give no stretch to round, to join or to clear of specks.
    """
    starts, stops, begins = ends
    paths = replace(paths, active=starts & stops)
    for_stretches = settings.join or settings.specks
    if not method.by_corner or for_stretches or (not door.menu and _three_in_a_row(paths)):
        return paths
    curves, picked = paths.curves, starts & begins
    # A ring without a Z has its seam at both ends. On other open paths neither is a corner.
    picked[curves.starts[:-1]] |= stops[curves.starts[1:] - 1]
    return replace(paths, picked=node_names(paths)[picked])
