"""The fewest cubics that stay within a tolerance of paths as they are drawn."""

import numpy as np

from ..batch import ragged
from ..batch.curves import ARC_PART, KINK, LINE, Curves, straight
from ..batch.flatten import edge_counts, flatten
from ..batch.ragged import Array
from .model.simplify import run_ends
from .model.track import Track, end_mask, localized, ring_order
from .polish.prune import prune
from .polish.settle import settle
from .proof.enforce import enforce
from .reading.corners import find_corners
from .reading.lines import straight_runs
from .search.candidates import find_candidates
from .search.shortest_path import choose_nodes
from .tolerances import (
    LARGEST_SHAPE,
    MOST_VERTICES,
    ROUNDING,
    TOO_FINE,
    VERTICES_AT_ONCE,
    own_tolerances,
)

FLATNESS = 0.02  # the share of the tolerance spent on turning curves into polylines
FINENESS = 3  # of the search; more takes longer and saves under 2% of the nodes
HOPEFUL = 1.6  # spans that miss by this many tolerances mostly fit once their nodes may move


def too_fine(curves: Curves, tolerance: float) -> dict[int, str]:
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


def _trace(pieces: Curves, tolerance: Array) -> Curves:
    """Fit chains that have no corner inside."""
    page, starts, node = flatten(pieces, edge_counts(pieces, FLATNESS * tolerance))
    curved = pieces.kinds != LINE
    drawn_node = np.zeros(len(page), bool)  # a designer's nodes are good candidates
    drawn_node[node[(curved | curved[pieces.before]) & (pieces.kinds <= LINE)]] = True
    points = localized(page, starts, tolerance)
    order = ring_order(points, starts, pieces.closed)
    needed, shift = run_ends(points[order], end_mask(starts))
    spent = ROUNDING + np.maximum.reduceat(shift, starts[:-1])
    spent += FLATNESS * (ragged.count_true(curved, pieces.starts) > 0)
    tolerance = tolerance * (1 - spent)
    page, drawn_node = page[order[needed]], drawn_node[order[needed]]
    starts = ragged.offsets(ragged.count_true(needed, starts))
    points = localized(page, starts, tolerance)

    result = Curves.of(
        straight(pieces.first_points, pieces.last_points),
        np.ones(len(pieces), int),
        pieces.closed,
        LINE,
    )
    bent = np.flatnonzero(~straight_runs(points, starts))
    if not len(bent):
        return result
    counts = np.diff(starts)[bent]
    index = ragged.ranges(starts[bent], counts)
    track = Track.of(points[index], ragged.offsets(counts), pieces.closed[bent], drawn_node[index])
    nodes = enforce(
        track, settle(track, choose_nodes(track, find_candidates(track), HOPEFUL, FINENESS))
    )
    nodes = prune(track, nodes)
    return result.replaced(bent, nodes.on_page(track, page[index], tolerance[bent]))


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
    fitted = _trace(cut.pieces, tolerance[cut.parent])
    better = np.flatnonzero(~_no_worse(cut.pieces, fitted, angle))
    return cut.mend(cut.pieces.replaced(better, fitted.take(better)))


def fit_curves(curves: Curves, tolerance: float, corner_angle: float) -> Curves:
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
