"""The simplest description of each worn chain as lines and arcs.

One principle decides, here and in the later steps: a description costs its squared distance from
the samples, in units of the noise, plus a price for each number that it takes to state.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ....batch import ragged
from ....batch.plane import turn
from ....batch.ragged import Array
from ...model.simplify import douglas_peucker
from ..primitives import Moments
from .samples import Samples

GAP, LEVEL, LINE, ARC = range(4)  # kinds of span; a gap is what blur leaves of a corner
PRICE = 16.0  # of one number, in noise² × grains: noise stays alike for some 3.5 grains
NUMBERS = np.array([0, 1, 1.6, 2.3])  # by kind; a span shares its ends with its neighbours
GAP_COST = 10.0  # for each grain
LONGEST_GAP = 4.0  # grains
KEY_NOISES = 1.0  # spans end only where the smoothed chain leaves a polygon by this much
REACH = 20  # parts that one span may take in; the next round joins such spans
HOPELESS = 3.0  # times what noise alone would cost
ROUNDS = 4
FOLD = 2.6  # radians; no span passes a sharper turn, as a line fits both of its sides
_WHOLE = 64  # costs are whole numbers, so that ties fall alike in any batch


class Spans(NamedTuple):
    """In order along each chain, which they cover."""

    chain: Array
    low: Array  # the position of its first sample
    high: Array  # and of the next span's
    kind: Array
    cost: Array

    def take(self, index: Array) -> Spans:
        return Spans(*(column[index] for column in self))

    def starts(self) -> Array:
        return np.append(np.flatnonzero(np.diff(self.chain, prepend=-1)), len(self.chain))


def _first_parts(samples: Samples) -> tuple[Spans, Array]:
    """Cut the chains wherever a span might end. Also mark the samples at folds."""
    smooth, chain, position = (
        samples.smoothed(samples.points, 3, 1),
        samples.chain,
        samples.position,
    )
    back, on = (smooth[samples.index(chain, position + k)] for k in (-3, 3))
    sharpness = np.abs(turn(smooth - back, on - smooth))
    ends = (position == 0) | (position == samples.counts[chain] - 1)
    key = douglas_peucker(smooth * (1 / samples.noise[chain]), ends, KEY_NOISES)
    peak = (sharpness >= np.roll(sharpness, 1)) & (sharpness > np.roll(sharpness, -1))
    fold = (sharpness > FOLD) & peak & ~ends
    key[samples.starts[1:] - 1] = False
    keys = np.append(np.flatnonzero(key | fold), len(key))
    wide = np.diff(keys) >= 8
    cuts = np.union1d(keys, (keys[:-1] + keys[1:])[wide] >> 1)
    low = position[cuts[:-1]]
    return Spans(chain[cuts[:-1]], low, low + np.diff(cuts), 0 * low, 0.0 * low), fold


def _offers(samples: Samples, parts: Spans, fold: Array) -> list[Array]:
    """Return the first part, last part, kind and cost of the spans that are worth a try."""
    index, _, starts = samples.between(parts.chain, parts.low, parts.high)
    spacing, noise = samples.spacing[parts.chain], samples.noise[parts.chain]
    middles, own = Moments.of(samples.points[index], starts, samples.weights[index])
    stops = np.append((np.diff(parts.chain) != 0) | fold[index[starts[1:-1]]], True)
    first = last = np.arange(len(parts.low))
    middle, moments, found = middles, own, []
    for step in range(REACH):
        errors = np.array([moments.level_error(), moments.line_error(), moments.circle_error()])
        costs = errors * noise[first] ** -2 + PRICE * NUMBERS[LEVEL:, None]
        kind, cost = costs.argmin(axis=0) + LEVEL, costs.min(axis=0)
        length = (parts.high[last] - parts.low[first]) * spacing[first]
        short = np.flatnonzero(length <= LONGEST_GAP * 1.01)
        found.append([first, last, kind, cost])
        found.append(
            [first[short], last[short], np.full(len(short), GAP), GAP_COST * length[short]]
        )
        # A span grows for as long as it is about as good as any way of cutting it that is known.
        if step == 0:
            single = in_pieces = cost
        else:
            in_pieces = np.minimum(cost, in_pieces + single[last])
        hopeful = (cost < in_pieces + PRICE) & (cost < HOPELESS * (4 * PRICE + length))
        going = np.flatnonzero(hopeful & ~stops[last])
        if not len(going):
            break
        first, last, in_pieces = first[going], last[going] + 1, in_pieces[going]
        move, moments = moments.take(going).merged(own.take(last), middles[last] - middle[going])
        middle = middle[going] + move
    return [np.concatenate(column) for column in zip(*found)]


def _cheapest(parts: Spans, first: Array, last: Array, kind: Array, cost: Array) -> Spans:
    """Take the shortest path. State 2i is before part i, and 2i + 1 there after a gap too."""
    count, starts = len(parts.low), parts.starts()
    shift = np.repeat(np.arange(len(starts) - 1), np.diff(starts))  # a chain's end is a state too
    states = 2 * (np.arange(count) + shift)
    tail = np.concatenate([states[first] + (kind != GAP), states, states[starts[1:] - 1] + 2])
    head = np.concatenate([states[last] + 2 + (kind == GAP), tail[len(first) :] + 1])
    prices = np.append(
        (np.minimum(cost, 1e12) * _WHOLE).astype(np.int64), [0] * (len(tail) - len(first))
    )
    best, arrival = np.full(states[-1] + 4, 1 << 62, np.int64), [-1] * (states[-1] + 4)
    best[states[starts[:-1]]] = 0
    totals, order = best.tolist(), np.argsort(tail, kind="stable")
    for span, i, j, price in zip(
        *(a.tolist() for a in (order, tail[order], head[order], prices[order]))
    ):
        total = totals[i] + price
        if total < totals[j]:
            totals[j], arrival[j] = total, span
    chosen = []
    for state in (states[starts[1:] - 1] + 3).tolist():
        while (span := arrival[state]) >= 0:
            chosen.append(span)
            state = tail[span]
    spans = np.array(chosen)
    spans = spans[spans < len(first)]
    spans = spans[np.argsort(first[spans])]
    begin = first[spans]
    return Spans(
        parts.chain[begin], parts.low[begin], parts.high[last[spans]], kind[spans], cost[spans]
    )


def _turned(samples: Samples, spans: Spans) -> Spans:
    """Start each ring at its longest span but the first and last, so that those two may join."""
    starts = spans.starts()
    first, counts = starts[:-1], np.diff(starts)
    length = spans.high - spans.low
    length[first] = 0
    length[starts[1:] - 1] = np.minimum(length[starts[1:] - 1], 1)
    shift = (ragged.argmax(length, starts) - first) * samples.closed[spans.chain[first]]
    place = ragged.ranges(shift, counts)
    turned = spans.take(np.repeat(first, counts) + place % np.repeat(counts, counts))
    lap = samples.steps[turned.chain] * (place >= np.repeat(counts, counts))
    return turned._replace(low=turned.low + lap, high=turned.high + lap)


def describe(samples: Samples) -> Spans:
    parts, fold = _first_parts(samples)
    settled = []
    for done in range(ROUNDS):
        spans = _cheapest(parts, *_offers(samples, parts, fold))
        counts = np.diff(spans.starts())
        shrinks = np.repeat((counts < np.diff(parts.starts())) & (done < ROUNDS - 1), counts)
        settled.append(spans.take(~shrinks))
        if not shrinks.any():
            break
        parts = _turned(samples, spans.take(shrinks))
    spans = Spans(*map(np.concatenate, zip(*settled)))
    return spans.take(np.argsort(spans.chain, kind="stable"))
