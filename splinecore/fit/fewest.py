"""The fewest cubics that stay within a tolerance of paths as they are drawn."""

from __future__ import annotations

import numpy as np

from ..geometry import ragged
from ..geometry.curves import ARC_PART, KINK, Curves
from ..geometry.polylines import edge_counts
from ..geometry.ragged import Array
from ..proof.tolerances import (
    COARSEST,
    DESIGNED_SHAPE,
    FLATNESS,
    LARGEST_SHAPE,
    MOST_VERTICES,
    TOO_FINE,
    VERTICES_AT_ONCE,
    own_tolerances,
)
from .bends import find_designed
from .corners import read_corners
from .follow import trace
from .plain_arcs import with_plain_arcs
from .promise import conformed
from .round_corners import arcs_across, cut_out, roundable


def too_fine(curves: Curves, tolerance: Array) -> dict[int, str]:
    """Return the chains that cannot be fitted this closely in bounded time."""
    tolerances = own_tolerances(curves, tolerance)
    added = curves.sums(edge_counts(curves, FLATNESS * tolerances) - 1)
    costly = (added > MOST_VERTICES) | (curves.sizes() > LARGEST_SHAPE * tolerances)
    return dict.fromkeys(np.flatnonzero(costly).tolist(), TOO_FINE)


def _fit_pieces(pieces: Curves, tolerance: Array, angle: float, rounded: bool) -> Curves:
    """Fit chains that have no corner inside, but keep as drawn those that would gain nothing."""
    fitted = trace(pieces, tolerance)
    nodes = ragged.count_true(pieces.kinds != ARC_PART, pieces.starts)
    doubtful = np.flatnonzero(nodes <= fitted.counts)
    if not len(doubtful):
        return fitted
    drawn = pieces.take(doubtful)
    turns = drawn.turns()
    kinks = (turns > KINK) & (rounded | (turns <= angle))
    smooth = ~drawn.have(kinks)
    drawn = with_plain_arcs(drawn, tolerance[doubtful])
    kept = np.flatnonzero(smooth | ((drawn.counts < fitted.counts[doubtful]) & (not rounded)))
    return fitted.replaced(doubtful[kept], drawn.take(kept))


def _fit_rounded(curves: Curves, corners: Array, tolerance: Array) -> Curves:
    cut, gaps = cut_out(curves, corners & roundable(curves, tolerance), tolerance)
    pieces, own = cut.pieces, tolerance[cut.parent]
    rest = np.delete(np.arange(len(pieces)), gaps)
    pieces = pieces.replaced(rest, _fit_pieces(pieces.take(rest), own[rest], np.pi, True))
    if len(gaps):
        arcs = conformed(pieces.take(gaps), arcs_across(cut, pieces, gaps), own[gaps])
        pieces = pieces.replaced(gaps, arcs)
    return cut.mend(pieces)


def _fit_block(curves: Curves, tolerance: Array, angle: float, rounded: bool) -> Curves:
    corners = read_corners(curves, tolerance, angle)
    if rounded:
        return _fit_rounded(curves, corners, tolerance)
    cut = curves.cut(corners)
    return cut.mend(_fit_pieces(cut.pieces, tolerance[cut.parent], angle, rounded))


def usable_tolerances(curves: Curves, tolerance: Array, angle: float, yielding: float = 1) -> Array:
    """Return what each chain may use of its tolerance.

    Small and thin shapes get less than was asked for. `yielding` multiplies that smaller limit.
    """
    sizes = curves.sizes()
    own = own_tolerances(curves, tolerance)
    small = np.flatnonzero(tolerance > DESIGNED_SHAPE * sizes)
    if len(small):
        designed = small[find_designed(curves.take(small), angle)]
        own[designed] = np.minimum(own, DESIGNED_SHAPE * sizes)[designed]
    return np.minimum(np.minimum(tolerance, own * yielding), COARSEST * sizes)


def fit_curves(curves: Curves, tolerance: Array, corner_angle: float) -> Curves:
    """Fit chains that have no empty segments. A `corner_angle` of π rounds the corners too."""
    tolerances = usable_tolerances(curves, tolerance, corner_angle)
    return fit_within(curves, tolerances, corner_angle, False)


def fit_within(curves: Curves, tolerances: Array, corner_angle: float, rounded: bool) -> Curves:
    """Fit the chains to `tolerances` that `usable_tolerances` has already reduced."""
    rounded |= bool(corner_angle >= np.pi)
    work = curves.sums(edge_counts(curves, FLATNESS * tolerances))
    chains = np.arange(len(curves))
    return Curves.concatenate(
        [
            _fit_block(curves.take(chains[block]), tolerances[block], corner_angle, rounded)
            for block in ragged.slices(work, VERTICES_AT_ONCE)
        ]
    )
