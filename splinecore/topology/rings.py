"""Rules for rings: which subpaths count as closed, and how much area they have to keep.

A subpath that ends on its start without a Z is smoothed as a ring. No ring loses half of its area,
however coarse the tolerance. Nor does a shape that only its fill closes.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..geometry.curves import Curves
from ..geometry.places import is_as_drawn
from ..geometry.plane import bounds, norm
from ..geometry.ragged import Array
from ..proof.tolerances import ring_widths
from .edges import Edges

# Optimisers round relative coordinates, so a ring's ends may be apart by the least of these three.
GAP_PX = 0.01
GAP_SHARE = 1e-3  # share of the subpath's size
GAP_TOLERANCES = 0.1

KEPT = 0.52  # the least share of its area that a ring keeps: a half, plus room for rounding
TIGHTER = (1.5, 0.45, 0.0)  # tolerances to try in turn, in ring widths; 0 restores the source


def ends_meet(curves: Curves, tolerance: Array | float = np.inf) -> Array:
    """Mark the open chains that end on their start."""
    gap = norm(curves.last_points - curves.first_points)
    meet = ~curves.closed & (curves.counts > 1) & (gap <= GAP_PX)
    if meet.any():
        low, high = bounds(curves.cubics[3], curves.starts)
        meet &= gap <= np.minimum(GAP_SHARE * norm(high - low), GAP_TOLERANCES * tolerance)
    return meet


class Seams:
    """Closes rings that lack a Z, as `closed`, and opens their results again afterwards."""

    def __init__(self, curves: Curves, rings: Array, mended: Array | bool = False) -> None:
        """Close the chains marked in `rings`. Those also marked `mended` are never reopened."""
        gap = (curves.last_points - curves.first_points) * rings
        self.closed = replace(curves, closed=curves.closed | rings) if rings.any() else curves
        if gap.any():
            ends = np.where(rings, curves.first_points, curves.end_points)
            self.closed = self.closed.with_ends_at(ends)
        self.rings, self._was_closed = rings & ~np.array(mended), curves.closed | (rings & mended)
        self.gap = gap * self.rings

    def reopened(self, result: Curves) -> Curves:
        if self.gap.any():
            result = result.with_ends_at(result.end_points + np.outer([0, 1], self.gap))
        return replace(result, closed=self._was_closed) if self.rings.any() else result


def with_areas_kept(edges: Edges, drawn: Curves, tolerance: Array) -> Curves:
    """Refit the edges of the rings that have shrunk. `drawn` has a chain for each edge."""
    rings = edges.cut.whole
    if not (rings.closed | edges.filled).any():
        return drawn
    area, width = rings.areas(), ring_widths(rings, edges.filled)
    for share in TIGHTER:
        shrunk = edges.whole(drawn).areas() * np.sign(area) < KEPT * np.abs(area)
        pieces = np.flatnonzero((shrunk & (width < np.inf))[edges.cut.parent])
        if not len(pieces):
            break
        from ..fit.promise import keep_promise  # only some runs need it

        tighter = np.full(len(drawn), np.inf)
        np.minimum.at(tighter, edges.twin[pieces], share * width[edges.cut.parent[pieces]])

        # The junctions stay where the neighbours now have them.
        ends = np.where(edges.curves.closed, edges.curves.end_points, drawn.end_points)
        (source, left), back = edges.moved_to(ends, tolerance), tighter < np.inf
        if share:
            suspect = back[drawn.chain] & ~is_as_drawn(source, drawn)
            own = np.minimum(tighter, left)
            drawn = keep_promise(source, drawn, suspect, own[drawn.chain], blunt=suspect)
            back &= drawn.counts > source.counts
        drawn = drawn.replaced(np.flatnonzero(back), source.take(np.flatnonzero(back)))
    return drawn
