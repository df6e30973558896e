"""The cheapest description of each chain as lines and bends: a shortest path through its cuts."""

from __future__ import annotations

import numpy as np

from ..geometry import ragged
from ..geometry.columns import Columns
from ..geometry.ragged import Array
from ..geometry.simplify import douglas_peucker
from ..geometry.track import end_mask
from . import prices
from .samples import Samples
from .sketch import BEND, LINE, Sketch

_WHOLE = 1024  # costs are whole numbers, so that ties fall alike in any batch


class _Spans(Columns):
    chain: Array
    low: Array
    high: Array
    kind: Array

    def starts(self) -> Array:
        return ragged.starts_of(self.chain)


def _first_parts(samples: Samples) -> _Spans:
    """Cut the chains at the vertices of a close polygon, and halfway along its long edges."""
    smooth = samples.smoothed(samples.points, 2) * (1 / prices.CUT)
    key = douglas_peucker(smooth, end_mask(samples.starts), 1)
    key[samples.starts[1:] - 1] = False
    keys = np.append(np.flatnonzero(key), len(key))
    cuts = ragged.distinct(keys, (keys[:-1] + keys[1:])[np.diff(keys) >= 6] >> 1)
    low = samples.position[cuts[:-1]]
    return _Spans(samples.chain[cuts[:-1]], low, low + np.diff(cuts), 0 * low)


def _offers(samples: Samples, parts: _Spans) -> list[Array]:
    """Return the first part, last part, kind and cost of the spans that are worth a try."""
    middles, own = samples.moments(parts.chain, parts.low, parts.high)
    stops = np.append(np.diff(parts.chain) != 0, True)
    first = last = np.arange(len(stops))
    middle, sums, found = middles, own, []
    for step in range(prices.REACH):
        as_line = np.minimum(sums.level_error() + prices.LEVEL, sums.line_error() + prices.LINE)
        cost = np.minimum(as_line, sums.circle_error() + prices.ARC)
        # A span grows for as long as it is about as good as any known way of cutting it.
        if step == 0:
            single = in_pieces = cost
        else:
            in_pieces = np.minimum(cost, in_pieces + single[last])
        best = np.flatnonzero(cost <= in_pieces + prices.REACH / _WHOLE)  # others cannot be chosen
        found.append([a[best] for a in (first, last, np.where(cost < as_line, BEND, LINE), cost)])
        going = np.flatnonzero(
            (cost < in_pieces + 1) & (cost < 4 * prices.ARC + sums.n / 5) & ~stops[last]
        )
        if not len(going):
            break
        first, last, in_pieces = first[going], last[going] + 1, in_pieces[going]
        move, sums = sums.take(going).merged(own.take(last), middles[last] - middle[going])
        middle = middle[going] + move
    return [np.concatenate(column) for column in zip(*found)]


def _cheapest(parts: _Spans, first: Array, last: Array, kind: Array, cost: Array) -> _Spans:
    """No offer passes the end of a chain, so one path through all chains serves each."""
    order = np.argsort(first, kind="stable")
    whole = (np.minimum(cost, 1e9) * _WHOLE).astype(np.int64)
    totals, arrival = [0] + [1 << 62] * len(parts.low), [0] * (len(parts.low) + 1)
    for offer, i, j, price in zip(
        *(a.tolist() for a in (order, first[order], last[order] + 1, whole[order]))
    ):
        price += totals[i]
        if price < totals[j]:
            totals[j], arrival[j] = price, offer
    chosen, cut, tails = [], len(parts.low), first[arrival].tolist()
    while cut:
        chosen.append(arrival[cut])
        cut = tails[cut]
    spans = np.array(chosen[::-1])
    return parts.take(first[spans])._replace(high=parts.high[last[spans]], kind=kind[spans])


def _turned(samples: Samples, spans: _Spans) -> _Spans:
    """Start each ring at its longest span but the first and last, so that those two may join."""
    starts = spans.starts()
    first, counts, length = starts[:-1], np.diff(starts), spans.high - spans.low
    length[starts[1:] - 1], length[first] = 1, 0
    shift = (ragged.argmax(length, starts) - first) * samples.closed[spans.chain[first]]
    lap, place = np.divmod(ragged.ranges(shift, counts), np.repeat(counts, counts))
    turned = spans.take(np.repeat(first, counts) + place)
    lap *= samples.steps[turned.chain]
    return turned._replace(low=turned.low + lap, high=turned.high + lap)


def describe(samples: Samples) -> Sketch:
    """A span takes in few parts, so each round takes the last one's spans for its parts."""
    parts, settled = _first_parts(samples), []
    for left in reversed(range(prices.ROUNDS)):
        spans = _cheapest(parts, *_offers(samples, parts))
        counts = np.diff(spans.starts())
        shrinks = np.repeat((counts < np.diff(parts.starts())) & (left > 0), counts)
        settled.append(spans.take(~shrinks))
        if not shrinks.any():
            break
        parts = _turned(samples, spans.take(shrinks))
    spans = _Spans(*map(np.concatenate, zip(*settled)))
    return Sketch.of(samples, *spans.take(np.argsort(spans.chain, kind="stable")))
