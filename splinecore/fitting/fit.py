"""The fewest cubics that stay within a tolerance of paths as they are drawn."""

import numpy as np

from ..batch import ragged
from ..batch.curves import ARC_PART, KINK, Curves
from ..batch.flatten import edge_counts, flatten
from ..batch.ragged import Array
from .model.track import Track, localized, ring_order
from .reading.corners import find_corners
from .tolerances import (
    FLATNESS,
    LARGEST_SHAPE,
    MOST_VERTICES,
    TOO_FINE,
    VERTICES_AT_ONCE,
    own_tolerances,
)
from .trace import trace


def too_fine(curves: Curves, tolerance: Array) -> dict[int, str]:
    """Return the chains that cannot be fitted this closely in bounded time."""
    tolerances = own_tolerances(curves, tolerance)
    added = np.add.reduceat(edge_counts(curves, FLATNESS * tolerances) - 1, curves.starts[:-1])
    costly = (added > MOST_VERTICES) | (curves.sizes() > LARGEST_SHAPE * tolerances)
    return dict.fromkeys(np.flatnonzero(costly).tolist(), TOO_FINE)


def _corners(curves: Curves, tolerance: Array, angle: float) -> Array:
    """Mark the segments that start at a corner."""
    page, starts, node = flatten(curves, edge_counts(curves, 5 * FLATNESS * tolerance))
    segment = np.full(len(page), -1)
    segment[node] = np.where(curves.turns() > max(angle / 2, KINK), np.arange(len(node)), -1)
    segment[starts[1:] - 1] = segment[starts[:-1]]
    points = localized(page, starts, tolerance)
    order = ring_order(points, starts, curves.closed)
    segment = segment[order]
    corners = np.zeros(len(node), bool)
    track = Track.of(points[order], starts, curves.closed)
    corners[segment[find_corners(track, segment >= 0, angle)]] = True
    return corners


def _no_worse(drawn: Curves, fitted: Curves, angle: float) -> Array:
    """Mark the chains that are smooth as they are drawn, in no more segments than the fit's."""
    turns = drawn.turns()
    kinks = ragged.count_true((turns > KINK) & (turns <= angle), drawn.starts)
    return (kinks == 0) & (
        ragged.count_true(drawn.kinds != ARC_PART, drawn.starts) <= fitted.counts
    )


def _fit_block(curves: Curves, tolerance: Array, angle: float) -> Curves:
    corners = (
        np.zeros(len(curves.kinds), bool) if angle >= np.pi else _corners(curves, tolerance, angle)
    )
    cut = curves.cut(corners)
    fitted = trace(cut.pieces, tolerance[cut.parent])
    better = np.flatnonzero(~_no_worse(cut.pieces, fitted, angle))
    return cut.mend(cut.pieces.replaced(better, fitted.take(better)))


def fit_curves(curves: Curves, tolerance: Array, corner_angle: float) -> Curves:
    """Fit chains that have no empty segments. A `corner_angle` of π keeps no corners."""
    tolerances = own_tolerances(curves, tolerance)
    work = np.add.reduceat(edge_counts(curves, FLATNESS * tolerances), curves.starts[:-1])
    chains = np.arange(len(curves))
    return Curves.concatenate(
        [
            _fit_block(curves.take(chains[block]), tolerances[block], corner_angle)
            for block in ragged.slices(work, VERTICES_AT_ONCE)
        ]
    )
