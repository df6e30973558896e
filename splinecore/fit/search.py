"""The cheapest way through the candidates: a shortest path over spans that fit.

Any part of a span that fits is assumed to fit too: the span vouches for it. So a few long spans,
the scouts, are fitted first, and other spans only where no scout vouches for them.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Callable

import numpy as np

from ..geometry import ragged
from ..geometry.plane import ROUNDOFF, left_of, unit
from ..geometry.ragged import Array
from ..geometry.track import Track
from .candidates import Candidates
from .nodes import END, FREE, ON_LINE, Nodes, fit_spans

# A search stops lengthening a span once its error passes the limit.
THOROUGH_GIVE_UP = 1.5  # a thorough search goes on up to this many times the limit
VOUCHES = 0.8  # share of the limit: a span with a smaller error vouches for its parts
FIRST_SCOUT = 8  # candidates that the first scout spans; each later one spans twice as many
FEW_SPANS = 2000  # up to this many possible spans are all fitted in one call
_LEVELS = 1 << 10  # steps in which a scout's error is packed into one integer with its head

_Errors = Callable[[Array, Array], Array]

HOPELESS = 1e3  # the error, in limits, at which the cost of a span stops growing
RISK = 0.6  # the extra cost, in nodes, of a span at the limit, since it may have to be split
_UNIT_COST = 1 << 12  # the cost of a node; integer costs break ties alike in any batch
_UNREACHED = np.int64(1 << 60)
_MOST_RANKS = 255  # ranks are capped to fit in a byte, because bytes sort in linear time
_ENOUGH_STRETCHES = 30  # with fewer stretches left, a plain loop is faster than arrays


class _Ranks:
    """Each candidate's rank in its stretch, counted from the last one that may open it."""

    def __init__(self, candidates: Candidates) -> None:
        nodes, opens, closes = candidates
        starts = ragged.offsets(np.bincount(nodes.stretch))
        self.opener = (starts[:-1] + ragged.count_true(opens, starts) - 1)[nodes.stretch]
        self.closer = (starts[1:] - ragged.count_true(closes, starts))[nodes.stretch]
        self.end = starts[1:][nodes.stretch]
        self.rank = np.maximum(np.arange(len(nodes)) - self.opener, 0)

    def goal(self, tail: Array, step: int) -> Array:
        return np.minimum(self.opener[tail] + self.rank[tail] + step, self.closer[tail])


def _errors(track: Track, nodes: Nodes, ranks: _Ranks) -> _Errors:
    """Return a function for the errors of spans. If they are few, all are fitted up front."""
    index = np.arange(len(nodes))
    later = ranks.end - index - 1
    if later.sum(dtype=np.int64) > FEW_SPANS:
        return lambda tail, head: fit_spans(track, nodes, tail, head)[0]
    known = fit_spans(track, nodes, ragged.owners(later), ragged.ranges(index + 1, later))[0]
    first = ragged.offsets(later)[:-1] - index - 1
    return lambda tail, head: known[first[tail] + head]


def _ladder(fineness: int, longest: int) -> Iterator[tuple[int, int]]:
    """Yield growing span lengths, each with the spacing of its starts, both in candidates."""
    step = 1
    while step <= 2 * longest:
        grid = 1 << max(0, (step // fineness).bit_length() - 1)
        yield step, grid
        step += grid


def _scout(
    errors: _Errors, candidates: Candidates, ranks: _Ranks, limit: float
) -> tuple[Array, Array]:
    """Return the furthest head that a scout vouches for from each candidate, and its error."""
    index = np.arange(len(ranks.rank))
    packed = index.astype(np.int64) * _LEVELS
    tail, step = np.flatnonzero(~candidates.closes & (index >= ranks.opener)), FIRST_SCOUT
    while len(tail := tail[ranks.rank[tail] % (step // 2) == 0]):  # ends as scouts run out
        head = ranks.goal(tail, step)
        share = errors(tail, head) / limit
        good = share < VOUCHES
        tail, head = tail[good], head[good]
        packed[tail] = head.astype(np.int64) * _LEVELS + (share[good] * _LEVELS).astype(np.int64)
        tail, step = tail[head < ranks.closer[tail]], 2 * step
    reach, level = np.divmod(np.maximum.accumulate(packed), _LEVELS)
    return reach.astype(np.intp), level * (limit / _LEVELS)


def try_spans(
    track: Track, candidates: Candidates, limit: float, fineness: int, thorough: bool
) -> tuple[Array, Array, Array]:
    """Return the tail, head and error of spans from each candidate, ever longer until they fail.

    A `thorough` search takes no span on trust, for results that nothing will polish.
    """
    nodes, ranks = candidates.nodes, _Ranks(candidates)
    errors = _errors(track, nodes, ranks)
    reach, vouched = np.arange(len(nodes)), np.zeros(len(nodes))
    if not thorough:
        reach, vouched = _scout(errors, candidates, ranks, limit)
    fitted = thorough | (nodes.role == ON_LINE)  # spans that meet a line are always fitted
    give_up = (THOROUGH_GIVE_UP if thorough else 1) * limit
    alive = np.flatnonzero(~candidates.closes)
    found = [(alive[:0], alive[:0], np.zeros(0))]
    for step, grid in _ladder(fineness, len(nodes)):
        alive = alive[ranks.rank[alive] % grid == 0]
        if not len(alive):
            break
        goal = ranks.goal(alive, step)
        arrives = goal == ranks.closer[alive]
        counts = np.where(arrives, ranks.end[alive] - goal, 1)
        tail, head = np.repeat(alive, counts), ragged.ranges(goal, counts)
        room = reach[tail] - tail
        error = np.where(step <= room, vouched[tail] * np.sqrt(step / (room + ROUNDOFF)), limit)
        tried = ((head > reach[tail]) & (step > 1)) | fitted[tail] | fitted[head]
        error[tried] = errors(tail[tried], head[tried])
        error[nodes.s[head] == nodes.s[tail]] = HOPELESS  # two lines need a curve between them
        needless = ~tried & (2 * step < room)
        usable = ((error <= limit) & ~needless) | (step == 1)
        found.append((tail[usable], head[usable], error[usable]))
        alive = alive[~arrives & (error[ragged.offsets(counts)[:-1]] <= give_up)]
    tail, head, error = map(np.concatenate, zip(*found))
    return tail, head, error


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
    ways_in = ragged.starts_of(head)
    ranks = np.searchsorted(
        rank[order[ways_in[:-1]]].clip(0, _MOST_RANKS), np.arange(1, _MOST_RANKS + 1)
    )
    for first, last in zip(ranks.tolist(), ranks[1:].tolist()):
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
        while node >= 0:  # this ends, since each node comes from an earlier one
            chosen.append(node)
            node = came_from[node]
    return np.sort(chosen)


def choose_nodes(
    track: Track, candidates: Candidates, limit: float, fineness: int, thorough: bool = False
) -> Nodes:
    """Return few nodes whose spans miss the track by about `limit` at most, with their handles.

    Long spans start only at every nth candidate, with n at most their length over `fineness`.
    """
    tail, head, error = try_spans(track, candidates, limit, fineness, thorough)
    share = np.minimum(error / limit, HOPELESS)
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
    nodes.direction = unit(nodes.direction + slope * left_of(nodes.direction))
    return nodes
