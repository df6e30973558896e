"""Strokes as lines and cubics. Lengths are still in grains, and places are positions."""

from dataclasses import replace

import numpy as np

from ....batch import ragged
from ....batch.curves import LINE, Curves, straight
from ....batch.plane import turn
from ....batch.ragged import Array
from ...proof.promise import NEAR
from ...trace import Ends, trace, trace_between
from ..describe.samples import Samples
from ..describe.spans import PRICE, Spans
from ..rounds import CIRCLE, ELLIPSE, LEVEL_ELLIPSE, WIDEST_ARC, Rings, arcs
from .strokes import Strokes

OVAL_PRICES = {CIRCLE: -2.0, LEVEL_ELLIPSE: 2.0, ELLIPSE: 4.0}  # designers draw many circles
EASE = 5  # samples beside a line that a free curve may ignore, to leave it smoothly
OVAL_NOISES = 1.25  # an oval that stays this near, in the mean, need not beat the spans
OVAL_SPANS = 8  # a short ring with more is not tried


def draw_ovals(samples: Samples, spans: Spans, drawn_up: Array) -> list[tuple[Array, Curves]]:
    """Return the chains that are circles or ellipses with their curves, if there are any."""
    starts = spans.starts()
    chains = np.flatnonzero(
        drawn_up & samples.closed & (np.diff(starts) <= OVAL_SPANS + samples.steps / 100)
    )
    if not len(chains):
        return []
    index, owner, groups = samples.between(chains, 0 * chains, samples.counts[chains])
    rings = Rings(samples.points[index], groups, samples.spacing[chains][owner])
    as_spans = np.add.reduceat(spans.cost, starts[:-1])
    to_beat = np.maximum(as_spans, OVAL_NOISES**2 * samples.steps * samples.spacing)[chains]
    best, ovals = to_beat, None
    for kind, prices in OVAL_PRICES.items():
        tried = rings.ovals(kind)
        cost = tried.error / samples.noise[chains] ** 2 + PRICE * prices
        better = (cost < best) & (tried.worst < NEAR * samples.tolerance[chains])
        ovals, best = tried.where(better, ovals or tried), np.where(better, cost, best)
    if ovals is None or not (found := best < to_beat).any():
        return []
    drawn = ovals.take(found).curves()
    chain = chains[found][drawn.chain]
    begin = samples.place_of(chain, 0 * chain, samples.counts[chain], drawn.cubics[0])
    end = np.roll(begin.reshape(-1, 4), -1, axis=1).ravel()
    return [(chains[found], replace(drawn, places=np.array([begin, end])))]


def _polylines(points: Array, positions: Array, counts: Array, closed: bool) -> Curves:
    """`counts` has the vertices of each; a ring ends on its first."""
    ends = ragged.windows(ragged.ranges(ragged.offsets(counts)[:-1], counts - 1), 2)
    return Curves.of(
        straight(*points[ends]), counts - 1, np.full(len(counts), closed), LINE, positions[ends]
    )


def draw_free_rings(samples: Samples, chains: Array, smooth: Array, aim: Array) -> Curves:
    counts = samples.counts[chains] + 1
    index = samples.between(chains, 0 * chains, counts)[0]
    return trace(
        _polylines(smooth[index], ragged.ranges(0, counts) * 1.0, counts, True), aim[chains]
    )


def _free_curves(
    strokes: Strokes, free: Array, points: Array, positions: Array, smooth: Array, aim: Array
) -> Curves:
    sketch, chain = strokes.sketch, strokes.chain[free]
    # The samples beside a corner are blurred, and those beside a line's end lie off it.
    ease = np.minimum(EASE, (positions[1] - positions[0]) / 8) * strokes.flows[:, free]
    low = np.maximum(np.ceil(positions[0] + 1), strokes.low[free] + ease[0]).astype(np.intp)
    high = np.minimum(np.floor(positions[1]), strokes.high[free] - ease[1]).astype(np.intp)
    high = np.maximum(high, low)
    index, _, starts = sketch.samples.between(chain, low, high)
    places = np.column_stack([starts[:-1], starts[1:]]).ravel()
    vertices = np.insert(smooth[index], places, points.T.ravel())
    along = np.insert(ragged.ranges(low, high - low) * 1.0, places, positions.T.ravel())
    ends = Ends(points, strokes.line_directions(free))
    return trace_between(_polylines(vertices, along, high - low + 2, False), aim[chain], ends)


def _sweeps(strokes: Strokes, round_: Array, points: Array, positions: Array) -> Array:
    """Return the angle that each arc turns by, or zero where its ends have gone wrong."""
    circles = strokes.sketch.shapes.take(strokes.first[round_])
    angle = turn(points[0] - circles.centre, points[1] - circles.centre)
    length = (positions[1] - positions[0]) * strokes.sketch.samples.spacing[strokes.chain[round_]]
    angle += 2 * np.pi * np.rint((length * circles.curvature - angle) / (2 * np.pi))
    return angle * ((angle * circles.curvature > 0) & (np.abs(angle) < WIDEST_ARC))


def draw_strokes(strokes: Strokes, circular: Array, smooth: Array, aim: Array) -> Curves:
    points, positions = strokes.nodes(circular)
    ones, round_ = np.ones(len(circular), np.intp), np.flatnonzero(circular)
    drawn = Curves.of(straight(*points), ones, ones == 0, LINE, positions)
    sweep = _sweeps(strokes, round_, points[:, round_], positions[:, round_])
    if len(round_ := round_[sweep != 0]):
        curves = arcs(points[:, round_], strokes.line_directions(round_), sweep[sweep != 0])
        begin, end = positions[:, round_[curves.chain]]
        shares = ragged.windows(ragged.ranges(0, curves.counts), 2) / curves.counts[curves.chain]
        drawn = drawn.replaced(round_, replace(curves, places=begin + (end - begin) * shares))
    if len(free := np.setdiff1d(np.flatnonzero(~strokes.straight), round_)):
        curves = _free_curves(strokes, free, points[:, free], positions[:, free], smooth, aim)
        drawn = drawn.replaced(free, curves)
    return replace(drawn, starts=drawn.starts[strokes.starts], closed=strokes.closed)
