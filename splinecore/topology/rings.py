"""Subpaths that end on their start without a Z. They are smoothed as rings."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..geometry.cubics import straight
from ..geometry.curves import LINE, Curves
from ..geometry.plane import bounds, norm
from ..geometry.ragged import Array

# Optimisers round relative coordinates, so the ends may miss each other: by the least of these.
GAP_PX = 0.01
GAP_SHARE = 1e-3  # of the subpath's size
GAP_TOLERANCES = 0.1


def ends_meet(curves: Curves, tolerance: Array | float = np.inf) -> Array:
    """Mark the open chains that end on their start."""
    gap = norm(curves.last_points - curves.first_points)
    meet = ~curves.closed & (curves.counts > 1) & (gap <= GAP_PX)
    if meet.any():
        low, high = bounds(curves.cubics[3], curves.starts)
        meet &= gap <= np.minimum(GAP_SHARE * norm(high - low), GAP_TOLERANCES * tolerance)
    return meet


def _with_ends_moved(curves: Curves, shift: Array, closed: Array) -> Curves:
    if not shift.any():
        return replace(curves, closed=closed)
    cubics, last = curves.cubics.copy(), curves.starts[1:][shift != 0] - 1
    cubics[2:, last] += shift[shift != 0]
    lines = last[curves.kinds[last] == LINE]
    cubics[:, lines] = straight(cubics[0, lines], cubics[3, lines])
    return replace(curves, cubics=cubics, closed=closed)


class Seams:
    def __init__(self, curves: Curves, rings: Array, mended: Array | bool = False) -> None:
        """The rings that are marked as `mended` are closed for good."""
        self.gap = (curves.last_points - curves.first_points) * rings
        self.closed = curves
        if rings.any():
            self.closed = _with_ends_moved(curves, -self.gap, curves.closed | rings)
            last = curves.starts[1:][self.gap != 0] - 1
            self.closed.cubics[3, last] = curves.first_points[self.gap != 0]
        self.rings, self._was_closed = rings & ~np.array(mended), curves.closed | (rings & mended)
        self.gap = self.gap * self.rings

    def reopened(self, result: Curves) -> Curves:
        return _with_ends_moved(result, self.gap, self._was_closed) if self.rings.any() else result
