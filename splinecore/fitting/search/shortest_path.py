"""The cheapest way through the candidates: a shortest path over spans that fit."""

import itertools

import numpy as np

from ...batch import ragged
from ...batch.plane import from_xy, unit
from ...batch.ragged import Array
from ..model.nodes import END, FREE, Nodes
from ..model.track import Track
from .candidates import Candidates
from .spans import fit_spans
from .trials import try_spans

RISK = 0.6  # what a span at the limit costs beyond itself, as it may have to be split
_UNIT_COST = 1 << 12  # costs are whole numbers, so that ties fall alike in any batch
_UNREACHED = np.int64(1 << 60)
_MOST_RANKS = 255  # as bytes, they sort in linear time
_ENOUGH_STRETCHES = 30


def _cheapest(candidates: Candidates, tail: Array, head: Array, cost: Array) -> Array:
    """Return the chosen nodes.

    The stretches advance side by side, a node at a time, for as long as enough of them are left.
    """
    nodes, opens, closes = candidates
    starts = ragged.offsets(np.bincount(nodes.stretch))
    best, previous = np.where(opens, 0, _UNREACHED), np.full(len(nodes), -1)
    rank = head - starts[nodes.stretch[head]]
    order = np.argsort(head.astype(np.int64) * len(nodes) + tail, kind="stable")
    order = order[np.argsort(np.minimum(rank[order], _MOST_RANKS).astype(np.uint8), kind="stable")]
    tail, head, cost, done = tail[order], head[order], cost[order], 0
    ways_in = np.append(np.flatnonzero(np.diff(head, prepend=-1)), len(head))
    ranks = np.searchsorted(
        rank[order[ways_in[:-1]]].clip(0, _MOST_RANKS), np.arange(1, _MOST_RANKS + 1)
    )
    for first, last in itertools.pairwise(ranks.tolist()):
        if last - first < _ENOUGH_STRETCHES:
            break
        spans = slice(done, ways_in[last])
        total = best[tail[spans]] + cost[spans]
        winner = ragged.argmax(-total, ways_in[first : last + 1] - done)
        winner = winner[total[winner] < best[head[spans][winner]]]
        reached, done = head[spans][winner], spans.stop
        best[reached], previous[reached] = total[winner], tail[spans][winner]

    least, came_from = best.tolist(), previous.tolist()
    for i, j, price in zip(*(column[done:].tolist() for column in (tail, head, cost))):
        if (through := least[i] + price) < least[j]:
            least[j], came_from[j] = through, i
    totals, chosen = np.where(closes, np.array(least, np.int64), 2 * _UNREACHED), []
    for node in ragged.argmax(-totals, starts).tolist():
        while node >= 0:  # each comes before the last
            chosen.append(node)
            node = came_from[node]
    return np.sort(chosen)


def choose_nodes(
    track: Track, candidates: Candidates, limit: float, fineness: int, thorough: bool = False
) -> Nodes:
    """Return few nodes whose spans miss the track by about `limit` at most, with their handles.

    A long span starts on a grid of candidates, of which it passes at least `fineness` steps.
    """
    tail, head, error = try_spans(track, candidates, limit, fineness, thorough)
    share = np.minimum(error / limit, 1e3)
    cost = 1 + RISK * np.minimum(share, 1) ** 3 + np.log(np.maximum(share, 1))
    index = _cheapest(candidates, tail, head, (cost * _UNIT_COST).astype(np.int64))
    nodes = candidates.nodes.take(index)
    tail = np.flatnonzero(nodes.leads())
    _, nodes.ahead[tail], nodes.behind[tail], leave, arrive = fit_spans(
        track, nodes, tail, tail + 1
    )
    slope = np.zeros(len(nodes))
    slope[tail] += leave
    slope[tail + 1] += arrive
    slope *= np.where(nodes.role == END, 1, np.where(nodes.role == FREE, 0.5, 0))
    d = nodes.direction
    nodes.direction = unit(d + slope * from_xy(-d.imag, d.real))
    return nodes
