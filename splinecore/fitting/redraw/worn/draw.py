"""Strokes as lines and cubics. Lengths are still in grains, and places are positions."""

from dataclasses import replace

import numpy as np

from ....batch import ragged
from ....batch.curves import LINE, Curves, straight
from ....batch.ragged import Array
from ...trace import Ends, trace, trace_between
from ..rounds import Rings, arcs
from .describe import PRICE, Spans
from .samples import Samples
from .strokes import Strokes

OVAL_NUMBERS = {3: -2.0, 4: 2.0, 5: 4.0}  # what a circle, a level ellipse and any ellipse cost
EASE = 5  # samples
OVAL_NOISES = 1.25  # or they need only stay this near, in the mean


def draw_ovals(samples: Samples, spans: Spans) -> tuple[Array, Curves]:
    """Return the chains that are circles or ellipses, and those."""
    starts = spans.starts()
    chains = np.flatnonzero(samples.closed & (np.diff(starts) <= 8 + samples.steps // 100))
    if not len(chains):
        return chains, samples.source.take(chains)
    index, owner, groups = samples.between(chains, 0 * chains, samples.counts[chains])
    rings = Rings(samples.points[index], groups, samples.spacing[chains][owner])
    noise, best = samples.noise[chains], np.add.reduceat(spans.cost, starts[:-1])[chains]
    best = np.maximum(best, OVAL_NOISES**2 * (samples.steps * samples.spacing)[chains])
    found, ovals = np.zeros(len(chains), bool), None
    for freedom, numbers in OVAL_NUMBERS.items():
        tried = rings.ovals(freedom)
        cost = tried.error / noise**2 + PRICE * numbers
        better = (cost < best) & (tried.worst < 0.9 * samples.tolerance[chains])
        ovals = tried.where(better, ovals or tried)
        best, found = np.where(better, cost, best), found | better
    assert ovals is not None
    position = (rings.passing(ovals.curves().cubics[0].reshape(-1, 4).T) - groups[:-1]).T[found]
    drawn, chain = ovals.take(found).curves(), np.repeat(chains[found], 4)
    if not found.any():
        return chains[found], drawn
    place = samples.place_of(
        chain, position.ravel(), position.ravel() + 1, drawn.cubics[0]
    ).reshape(-1, 4)
    return chains[found], replace(
        drawn, places=np.array([place.ravel(), np.roll(place, -1, 1).ravel()])
    )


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
    lines = strokes.first[np.array([strokes.before[free], strokes.after[free]])]
    ends = Ends(points, sketch.shapes.direction[lines] * strokes.flows[:, free])
    return trace_between(_polylines(vertices, along, high - low + 2, False), aim[chain], ends)


def draw_strokes(strokes: Strokes, smooth: Array, aim: Array) -> Curves:
    points, positions = strokes.nodes()
    ones = np.ones(len(strokes.first), np.intp)
    drawn = Curves.of(straight(*points), ones, ones == 0, LINE, positions)
    round_ = np.flatnonzero(strokes.circular)
    sweep = strokes.sweeps(round_, points, positions)
    sound = (sweep * strokes.sketch.shapes.curvature[strokes.first[round_]] > 0) & (
        np.abs(sweep) < 6.1
    )
    round_, sweep = round_[sound], sweep[sound]
    if len(round_):
        curves = arcs(points[0, round_], points[1, round_], sweep)
        begin, end = positions[:, round_[curves.chain]]
        shares = ragged.windows(ragged.ranges(0, curves.counts), 2) / curves.counts[curves.chain]
        drawn = drawn.replaced(round_, replace(curves, places=begin + (end - begin) * shares))
    if len(free := np.setdiff1d(np.flatnonzero(~strokes.straight), round_)):
        curves = _free_curves(strokes, free, points[:, free], positions[:, free], smooth, aim)
        drawn = drawn.replaced(free, curves)
    return replace(drawn, starts=drawn.starts[strokes.starts], closed=strokes.closed)
