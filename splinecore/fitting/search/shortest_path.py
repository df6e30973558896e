"""The cheapest way through the candidates: a shortest path over spans that fit."""

from collections.abc import Iterator

import numpy as np

from ...batch import ragged
from ...batch.plane import from_xy, unit
from ...batch.ragged import Array
from ..model.nodes import END, FREE, Nodes
from ..model.track import Track
from .candidates import Candidates
from .spans import fit_spans

GIVE_UP = 1.5  # times the limit: longer spans from that candidate are not tried
RISK = 0.6  # what a span at the limit costs beyond itself, as it may have to be split
_UNIT_COST = 1 << 12  # costs are whole numbers, so that ties fall alike in any batch


def _ladder(fineness: int) -> Iterator[tuple[int, int]]:
    """Yield how many candidates a span passes, and the grid of candidates that it starts on."""
    step = 1
    while True:
        grid = 1 << max(0, (step // fineness).bit_length() - 1)
        yield step, grid
        step += grid


def _try_spans(
    track: Track, candidates: Candidates, limit: float, fineness: int
) -> tuple[Array, Array, Array]:
    """Return the tail, head and fit of spans from each candidate, ever longer until they fail."""
    nodes, opens, closes = candidates
    starts = ragged.offsets(np.bincount(nodes.stretch))
    last_opener = starts[:-1] + ragged.count_true(opens, starts) - 1
    first_closer = starts[1:] - ragged.count_true(closes, starts)
    rank = np.maximum(np.arange(len(nodes)) - last_opener[nodes.stretch], 0)
    alive = np.flatnonzero(~closes)
    tails, heads, fits = [alive[:0]], [alive[:0]], [np.zeros((5, 0))]
    for step, grid in _ladder(fineness):
        alive = alive[rank[alive] % grid == 0]
        if not len(alive):
            break
        stretch = nodes.stretch[alive]
        goal = np.minimum(last_opener[stretch] + rank[alive] + step, first_closer[stretch])
        arrives = goal == first_closer[stretch]
        counts = np.where(arrives, starts[stretch + 1] - goal, 1)
        tail, head = np.repeat(alive, counts), ragged.ranges(goal, counts)
        fit = fit_spans(track, nodes, tail, head)
        fit[0, nodes.s[head] == nodes.s[tail]] = 1e3  # two lines need a curve between them
        usable = (fit[0] <= limit) | (step == 1)
        tails.append(tail[usable])
        heads.append(head[usable])
        fits.append(fit[:, usable])
        alive = alive[~arrives & (fit[0, ragged.offsets(counts)[:-1]] <= GIVE_UP * limit)]
    return np.concatenate(tails), np.concatenate(heads), np.concatenate(fits, axis=1)


def _cheapest(candidates: Candidates, tail: Array, head: Array, cost: Array) -> tuple[Array, Array]:
    """Return the chosen nodes, and the span that arrives at each, or −1."""
    nodes, opens, closes = candidates
    order = np.argsort(tail, kind="stable")
    best = np.where(opens, 0, 1 << 60).tolist()
    arrival = [-1] * len(nodes)
    for span, i, j, price in zip(
        *(a.tolist() for a in (order, tail[order], head[order], cost[order]))
    ):
        total = best[i] + price
        if total < best[j]:
            best[j], arrival[j] = total, span
    starts = ragged.offsets(np.bincount(nodes.stretch))
    tails, chosen = tail.tolist(), []
    for node in ragged.argmax(np.where(closes, -np.array(best), -(1 << 61)), starts).tolist():
        chosen.append(node)
        while arrival[node] >= 0:
            node = tails[arrival[node]]
            chosen.append(node)
    index = np.sort(chosen)
    return index, np.array(arrival)[index]


def choose_nodes(track: Track, candidates: Candidates, limit: float, fineness: int) -> Nodes:
    """Return few nodes whose spans miss the track by about `limit` at most, with their handles.

    A long span starts on a grid of candidates, of which it passes at least `fineness` steps.
    """
    tail, head, fit = _try_spans(track, candidates, limit, fineness)
    share = np.minimum(fit[0] / limit, 1e3)
    cost = 1 + RISK * np.minimum(share, 1) ** 3 + np.log(np.maximum(share, 1))
    index, arrival = _cheapest(candidates, tail, head, (cost * _UNIT_COST).astype(np.int64))
    nodes = candidates.nodes.take(index)
    tail = np.flatnonzero(nodes.leads())
    _, nodes.ahead[tail], nodes.behind[tail], leave, arrive = fit[:, arrival[tail + 1]]
    slope = np.zeros(len(nodes))
    slope[tail] += leave
    slope[tail + 1] += arrive
    slope *= np.where(nodes.role == END, 1, np.where(nodes.role == FREE, 0.5, 0))
    d = nodes.direction
    nodes.direction = unit(d + slope * from_xy(-d.imag, d.real))
    return nodes
