"""Each corner becomes a circular arc, tangent to both its sides. The rest does not move.

Corners share the side between them. But a sharp corner that is short of room does not share with
slight ones: those are rounded first, and its arc then rolls on over theirs.
"""

from __future__ import annotations

import numpy as np

from ...geometry.curves import Curves
from ...geometry.ragged import Array
from ...options import Settings
from ..outlines import Outlines
from .find import FULL, Rolling, find_fillets
from .nodes import Nodes, read_nodes, slight_beside
from .shapes import reshaped
from .splice import NONE, Draft, spliced

LEAST_SIZE = 0.1  # of a run: a needle stays as it is, rather than shrink to the circle within it


def _rounded(source: Curves, nodes: Nodes, now: Array) -> Draft:
    """Each level of the recursion has turns of at most half the size, so there are few."""
    every = np.arange(len(now))
    draft = Draft(source, every, np.full_like(every, NONE))
    if not now.any():
        return draft
    fillets = find_fillets(draft, nodes, now)
    shared = np.zeros((3, len(now)))
    shared[:, fillets.node] = fillets.state
    cramped = now & (nodes.corner == every) & (shared[2] < FULL * nodes.radius)
    if cramped.any() and (slight := slight_beside(source, nodes, cramped)).any():
        draft = _rounded(source, nodes, now & slight)
        fillets = find_fillets(draft, nodes, now & ~slight, Rolling(slight, shared))
    return spliced(draft, fillets) if len(fillets.node) else draft


def fillet(runs: Outlines, settings: Settings, picked: Array | None = None) -> Curves:
    """`picked` marks the only nodes to round, among the segments that the places count."""
    curves = runs.curves
    if picked is not None:
        picked = picked[curves.placed[0].astype(np.intp)]
    nodes = read_nodes(curves, settings, picked)
    draft = _rounded(curves, nodes, nodes.wanted)
    result = reshaped(draft.curves, draft.arc, curves.cubics[0], settings.corner_shape)
    lost = np.flatnonzero(result.sizes() < LEAST_SIZE * curves.sizes())
    return result.replaced(lost, curves.take(lost)) if len(lost) else result
