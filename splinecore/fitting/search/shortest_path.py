"""The cheapest way through the candidates: a shortest path over spans that fit."""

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


def _cheapest(candidates: Candidates, tail: Array, head: Array, cost: Array) -> Array:
    """Return the chosen nodes."""
    nodes, opens, closes = candidates
    order = np.argsort(tail, kind="stable")
    best, previous = np.where(opens, 0, _UNREACHED).tolist(), [-1] * len(nodes)
    for i, j, price in zip(*(column[order].tolist() for column in (tail, head, cost))):
        total = best[i] + price
        if total < best[j]:
            best[j], previous[j] = total, i
    starts, chosen = ragged.offsets(np.bincount(nodes.stretch)), []
    totals = np.where(closes, np.array(best, np.int64), 2 * _UNREACHED)
    for node in ragged.argmax(-totals, starts).tolist():
        while node >= 0:  # each comes before the last
            chosen.append(node)
            node = previous[node]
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
