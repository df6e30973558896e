"""Which spans between candidates might serve, found with few fits.

A part of a span that fits is taken to fit too. So a few long spans are tried first, and the
others only where those do not vouch for them.
"""

from collections.abc import Callable, Iterator

import numpy as np

from ...batch import ragged
from ...batch.ragged import Array
from ..model.nodes import ON_LINE, Nodes
from ..model.track import Track
from .candidates import Candidates
from .spans import fit_spans

# Longer spans from a candidate are not tried once one is past the limit,
THOROUGH_GIVE_UP = 1.5  # or in a thorough search, past this many times the limit
VOUCHES = 0.8  # of the limit: a span with a smaller error vouches for its parts
FIRST_SCOUT = 8  # candidates that it passes; each further one passes twice as many
FEW_SPANS = 2000
_LEVELS = 1 << 10  # of error, packed into one number with the head of a scout

_Errors = Callable[[Array, Array], Array]


class _Ranks:
    """The candidates of each stretch, counted from its last opener."""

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
    """Return what gives the errors of spans. Few are fitted in one go, as each call costs time."""
    index = np.arange(len(nodes))
    later = ranks.end - index - 1
    if later.sum(dtype=np.int64) > FEW_SPANS:
        return lambda tail, head: fit_spans(track, nodes, tail, head)[0]
    known = fit_spans(track, nodes, ragged.owners(later), ragged.ranges(index + 1, later))[0]
    first = ragged.offsets(later)[:-1] - index - 1
    return lambda tail, head: known[first[tail] + head]


def _ladder(fineness: int, longest: int) -> Iterator[tuple[int, int]]:
    """Yield how many candidates a span passes, and the grid of candidates that it starts on."""
    step = 1
    while step <= 2 * longest:
        grid = 1 << max(0, (step // fineness).bit_length() - 1)
        yield step, grid
        step += grid


def _scout(
    errors: _Errors, candidates: Candidates, ranks: _Ranks, limit: float
) -> tuple[Array, Array]:
    """Return how far from each candidate spans are vouched for, and with what error."""
    index = np.arange(len(ranks.rank))
    packed = index.astype(np.int64) * _LEVELS
    tail, step = np.flatnonzero(~candidates.closes & (index >= ranks.opener)), FIRST_SCOUT
    while len(tail := tail[ranks.rank[tail] % (step // 2) == 0]):  # at last each reaches its end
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
    fitted = thorough | (nodes.role == ON_LINE)  # where to leave a line is worth a real fit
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
        error = np.where(step <= room, vouched[tail] * np.sqrt(step / (room + 1e-9)), limit)
        tried = ((head > reach[tail]) & (step > 1)) | fitted[tail] | fitted[head]
        error[tried] = errors(tail[tried], head[tried])
        error[nodes.s[head] == nodes.s[tail]] = 1e3  # two lines need a curve between them
        needless = ~tried & (2 * step < room)
        usable = ((error <= limit) & ~needless) | (step == 1)
        found.append((tail[usable], head[usable], error[usable]))
        alive = alive[~arrives & (error[ragged.offsets(counts)[:-1]] <= give_up)]
    tail, head, error = map(np.concatenate, zip(*found))
    return tail, head, error
