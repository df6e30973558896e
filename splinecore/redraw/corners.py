"""Which joints are corners, and which short spans are only a corner's blur."""

from dataclasses import replace

import numpy as np

from . import prices
from .joints import judge_joints
from .manner import Manner
from .sketch import Sketch


def _without_blur(sketch: Sketch, manner: Manner, width: int) -> Sketch:
    """Drop short spans, `width` in a row, where the spans round them make a corner."""
    (before, after), sizes = sketch.neighbours, np.diff(sketch.starts)
    small = ~sketch.open_ends.any(axis=0) & (
        sketch.length < prices.SMALL * np.maximum(manner.blur, prices.MOST_BLUR)[sketch.chain]
    )
    small &= np.repeat(sizes, sizes) > width + 1
    last = np.arange(len(after)) if width == 1 else after
    gap = sketch.counts + sketch.counts[last] * (width - 1)
    first = np.flatnonzero(small & small[last])
    angle, _, apex = judge_joints(
        sketch, before[first], after[last[first]], gap[first], manner.blur
    )
    # Of rivals that lean on each other, the shortest goes.
    rank = np.full(len(after), np.inf)
    rank[first] = np.where(
        angle > manner.least_turn[sketch.chain[first]], gap[first] + first / len(after), np.inf
    )
    wins = rank[first] < np.inf
    for step in (before, after):
        for rival in (step, step[step])[:width]:
            wins &= rank[first] <= rank[rival[first]]
    first, low, high, stays = first[wins], sketch.low.copy(), sketch.high.copy(), rank == rank
    one, other = before[first], after[last[first]]
    low[other] += apex[wins] - high[one] - gap[first]
    high[one], stays[first], stays[last[first]] = apex[wins], False, False
    return replace(sketch, low=low, high=high).take(stays)


def sharpen(sketch: Sketch, manner: Manner) -> Sketch:
    for width in (1, 2, 1):
        sketch = _without_blur(sketch, manner, width)
    return sketch


def mark_corners(sketch: Sketch, manner: Manner) -> Sketch:
    before = sketch.neighbours[0]
    other, angle = np.flatnonzero(before != np.arange(len(before))), np.zeros(len(before))
    angle[other] = judge_joints(sketch, before[other], other, 0 * other, manner.blur).angle
    return replace(sketch, corner=angle * (angle > manner.least_turn[sketch.chain]))
