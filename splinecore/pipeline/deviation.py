"""How far the results are from their sources, for the report, in linear time."""

from __future__ import annotations

import numpy as np

from ..geometry.curves import Curves
from ..geometry.places import is_as_drawn, stood_for
from ..geometry.plane import NO_LENGTH, norm
from ..proof.hausdorff import ACCURACY, hausdorff
from .outcome import Outcome

EXACT_SEGMENTS = 700  # the true distance can take quadratic time, so only so many get it
REFINED = 100  # of the segments with the highest bounds, which are measured truly
LEAST_BULGE, USUAL_BULGE = 1e-6, 0.02  # of a segment's size


def _bound(source: Curves, result: Curves, tolerance: float) -> float:
    """Measure each segment only against the stretch that it stands for."""
    from ..proof.distance import segment_bounds  # small drawings do without

    segments = np.flatnonzero(~is_as_drawn(source, result))
    if not len(segments):
        return 0.0
    before = stood_for(source, result, segments)
    after = result.pick(segments, np.arange(len(segments) + 1), before.closed)
    moves = norm(after.first_points - before.first_points)  # a dot may move with its junction
    sizes = np.maximum(np.maximum(before.sizes(), after.sizes()), moves + NO_LENGTH)
    scale = np.clip(tolerance, LEAST_BULGE * sizes, USUAL_BULGE * sizes)
    bounds = segment_bounds(before, after.cubics, scale)
    order = np.argsort(-bounds)
    worst, rest = order[:REFINED], order[REFINED:]
    # A stretch of very many nodes keeps its bound.
    small = before.counts[worst] <= EXACT_SEGMENTS
    worst, rest = worst[small], np.append(rest, worst[~small])
    measured = hausdorff(before.take(worst), after.take(worst)) if len(worst) else 0.0
    return float(bounds[rest].max(initial=min(measured * (1 + 2 * ACCURACY), bounds.max())))


def deviation(outcome: Outcome) -> tuple[float, bool]:
    """Return the largest distance in px, and whether that is exact or an upper bound."""
    if outcome.runs is None:
        return 0.0, True
    source, result = outcome.runs
    if len(source.kinds) + len(result.kinds) <= EXACT_SEGMENTS:
        return hausdorff(outcome.source.curves, outcome.curves), True
    return _bound(source, result, np.median(outcome.tolerance)), False
