"""No ring loses half of its area, however coarse the tolerance."""

from __future__ import annotations

import numpy as np

from ..fit.promise import keep_promise
from ..geometry.curves import Curves
from ..geometry.places import is_as_drawn
from ..geometry.plane import norm
from ..geometry.ragged import Array
from ..proof.tolerances import ring_widths
from .borders.cutting import with_ends_at
from .borders.edges import Edges

KEPT = 0.52  # a half, and room for rounding
TIGHTER = (1.5, 0.45, 0.0)  # ring widths, tried as the tolerance; at last the ring is as it came


def with_areas_kept(edges: Edges, drawn: Curves, tolerance: Array) -> Curves:
    """Refit the edges of the rings that have shrunk. `drawn` has a chain for each edge."""
    rings = edges.cut.whole
    if not rings.closed.any():
        return drawn
    area, width = rings.areas(), ring_widths(rings)
    for share in TIGHTER:
        shrunk = edges.whole(drawn).areas() * np.sign(area) < KEPT * np.abs(area)
        pieces = np.flatnonzero((shrunk & (width < np.inf))[edges.cut.parent])
        if not len(pieces):
            break
        tighter = np.full(len(drawn), np.inf)
        np.minimum.at(tighter, edges.twin[pieces], share * width[edges.cut.parent[pieces]])

        # The junctions stay where the neighbours now have them.
        source = edges.curves
        ends = np.where(source.closed, source.end_points, drawn.end_points)
        moved = norm(ends - source.end_points).max(axis=0)
        source, back = with_ends_at(source, ends), tighter < np.inf
        if share:
            suspect = back[drawn.chain] & ~is_as_drawn(source, drawn)
            own = np.minimum(tighter, np.maximum(tolerance - moved, tolerance / 8))
            drawn = keep_promise(source, drawn, suspect, own[drawn.chain], blunt=suspect)
            back &= drawn.counts > source.counts
        drawn = drawn.replaced(np.flatnonzero(back), source.take(np.flatnonzero(back)))
    return drawn
