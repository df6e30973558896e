"""The curves among the lines: their points without the noise, and the lines that belong to them."""

import numpy as np

from ....batch import ragged
from ....batch.ragged import Array
from ...model.nodes import END, Nodes
from ...model.track import Track, localized
from ...polish.relax import relax
from ...proof.distance import deviations
from ...search.spans import fit_spans
from ..describe.sketch import Sketch
from ..describe.spans import ARC
from .joints import SHORTEST_LINE
from .manner import level_lines

SURE_LINE = 350.0  # noises: no fair curve stays straight for so long
ONE_CUBIC = 1.6  # noises: if a cubic follows a line and its bends this closely, it is no line
ONE_CUBIC_RULED = 0.5  # the same in a drawing of lines,
LEVEL_DOUBT = 0.5  # and the share of that for a level line, which is likelier to be meant


def denoised(sketch: Sketch) -> Array:
    """Return the samples moved onto their spans, with the broad part of what those missed."""
    samples = sketch.samples
    index, span, _ = samples.between(sketch.chain, sketch.low, sketch.high)
    points, calm = samples.points.copy(), np.zeros(len(samples.points))
    points[index] = sketch.shapes.take(span).foot(points[index])
    position = ragged.ranges(sketch.low, sketch.high - sketch.low)
    calm[index] = ~(sketch.corner[span] & (position - sketch.low[span] < 3)) & ~(
        sketch.corner[sketch.after[span]] & (sketch.high[span] - position <= 3)
    )
    missed = samples.smoothed(samples.smoothed((samples.points - points) * calm, 2, 1), 6, 3)
    return points + (samples.smoothed(points, 2, 1) - points) * calm + missed


def _one_cubic_errors(sketch: Sketch, lines: Array, smooth: Array) -> Array:
    """Return how far, in noises, one cubic is from each line with the bends at its ends."""
    samples, turning = sketch.samples, sketch.length * np.abs(sketch.shapes.curvature)
    taken = np.where(turning > 1.75, 0.5, 1) * np.where(sketch.straight, 0.3, 1)
    extent = (np.minimum(taken * (sketch.high - sketch.low), 1e9)).astype(np.intp)
    own = sketch.high[lines] - sketch.low[lines]
    before, after = (
        np.minimum(extent[side[lines]], 2 * own) for side in (sketch.before, sketch.after)
    )
    low = sketch.low[lines] + np.where((sketch.corner | sketch.opens)[lines], 0, -before)
    high = sketch.high[lines] + np.where(
        (sketch.corner[sketch.after] | sketch.ends)[lines], 0, after
    )
    index, _, starts = samples.between(sketch.chain[lines], low, np.maximum(high, low + 3))
    points = localized(smooth[index], starts, ONE_CUBIC * sketch.noise[lines])
    track, run = (
        Track.of(points, starts, np.zeros(len(lines), bool)),
        np.repeat(np.arange(len(lines)), 2),
    )
    ends = np.column_stack(track.lap).ravel()
    nodes, tail = Nodes.along(track, track.s[ends], run, run), 2 * np.arange(len(lines))
    nodes.role[:], nodes.low, nodes.high = END, nodes.s.copy(), nodes.s.copy()
    _, nodes.ahead[tail], nodes.behind[tail], _, _ = fit_spans(track, nodes, tail, tail + 1)
    relax(track, nodes, tail, 20, (0.0, 0.0, 0.0, 0.0))
    return deviations(track, nodes, tail)[0] * ONE_CUBIC


def unbend_false_lines(sketch: Sketch, smooth: Array, by_hand: Array) -> None:
    """Give to the curves each line that is only a flat part of one."""
    length, hard = sketch.length / sketch.noise, sketch.corner | sketch.opens
    doubt = by_hand[sketch.chain]
    flowing = sketch.straight & ~(hard & (sketch.corner[sketch.after] | sketch.ends))
    shortest = np.where(
        flowing, SHORTEST_LINE + 2 * SURE_LINE * doubt**3, 2 * SHORTEST_LINE * doubt
    )
    false = sketch.straight & (
        length < np.where(level_lines(sketch) & ~flowing, shortest / 2, shortest)
    )
    doubtful = np.flatnonzero(flowing & ~false & (length < SURE_LINE))
    if len(doubtful):
        allowed = ONE_CUBIC_RULED * np.where(level_lines(sketch), LEVEL_DOUBT, 1)
        allowed = (allowed + (ONE_CUBIC - allowed) * doubt)[doubtful]
        false[doubtful] = _one_cubic_errors(sketch, doubtful, smooth) < allowed
    # Two lines cannot flow into each other.
    lines = sketch.straight & ~false
    other = np.flatnonzero(lines & lines[sketch.before] & ~hard)
    one = sketch.before[other]
    false[np.where(length[one] < length[other], one, other)] = True
    sketch.kind[false] = ARC
    sketch.refit(np.flatnonzero(false & (length > 0)))
