"""The segments of a result that meet where their source did not."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from functools import cached_property

import numpy as np

from ...geometry import ragged
from ...geometry.capsules import Budget, Capsules, Forest
from ...geometry.curves import LINE, Curves
from ...geometry.grid import labels, near_marked
from ...geometry.ragged import Array
from ..borders import CELL
from .contact import Segments
from .jumps import ResultParts, jumped

# The clearance is the gap that keeps rounding from joining two lines. It is the lesser of these.
CLEARANCE_PX = 0.004
CLEARANCE_TOLERANCES = 0.008

TOUCHING = 0.5  # share of the clearance: source lines that are closer count as touching already
TANGLE = 100  # old crossings: two runs with more, or a run with itself, are not searched further
CROWD, CROWD_SHARE = 5000, 0.1  # old crossings allowed in a group: a base, plus some per segment
_JUDGED_AT_ONCE = 1 << 10
_LARGE = 4096  # segments from which it pays to search only the chains near the suspects
_FEW = 0.25  # the largest share of suspect segments at which that pays


def _distinct(pairs: Array) -> Array:
    key = pairs.min(axis=0).astype(np.int64) << 32 | pairs.max(axis=0)
    return pairs[:, np.unique(key, return_index=True)[1]]


class Search:
    """Finds new crossings between runs of one group, in results that match the source's chains."""

    def __init__(self, source: Curves, group: Array, in_ring: Array, tolerance: Array) -> None:
        self.source, self.group, self.in_ring = source, group, in_ring
        self.clearance = np.minimum(CLEARANCE_PX, CLEARANCE_TOLERANCES * tolerance)
        self.budget = Budget(len(source.kinds))
        ends = labels(np.append(source.first_points, source.last_points), CELL).reshape(2, -1)
        self.ends = -1 - np.where(source.closed, ends.size + np.arange(len(source)), ends)
        self.tangles = np.zeros(0, np.int64)
        self.room = CROWD + CROWD_SHARE * np.bincount(group, source.counts)
        self.crowded = np.zeros(len(self.room), bool)  # groups whose runs are only self-tested
        self.dense = False  # whether lines lie so close that they are searched in thin parts

    @cached_property
    def before(self) -> Segments:
        return Segments(self.source, self.clearance, self.ends)

    @cached_property
    def turning(self) -> Array:
        """The source's total turn up to each segment. A curve or a new chain counts as π."""
        turns = self.source.turns()
        bent = self.source.kinds != LINE
        turns[bent | np.roll(bent, 1)] = turns[self.source.starts[:-1]] = np.pi
        return np.cumsum(turns)

    @property
    def gave_up(self) -> bool:
        return self.budget.spent or bool(self.crowded.any())

    def _key(self, a: Array, b: Array) -> Array:
        """Number pairs of runs, in either order."""
        return np.minimum(a, b).astype(np.int64) * len(self.source) + np.maximum(a, b)

    def _surroundings(self, result: Curves, segments: Array) -> tuple[Array, Array]:
        """Return the source segments behind each segment and its neighbours, and their count.

        An old crossing slides along a little, and may end up in the next segment.
        """
        source, chain = self.source, result.chain[segments]
        first, size, closed = source.starts[chain], source.counts[chain], source.closed[chain]
        begin = result.placed[0, result.before[segments]].astype(np.intp)
        counts = np.ceil(result.placed[1, result.after[segments]]).astype(np.intp) - begin
        counts = np.where(closed & (counts <= 0), counts + size, counts)
        counts = np.where(closed & (result.counts[chain] <= 3), size, np.clip(counts, 1, size))
        along = ragged.ranges(begin - first, counts) % np.repeat(size, counts)
        return np.repeat(first, counts) + along, counts

    def _met_before(self, result: Curves, pairs: Array) -> Array:
        segments, index = np.unique(pairs.ravel(), return_inverse=True)
        one, other = index.reshape(2, -1)
        behind, counts = self._surroundings(result, segments)
        forest, owner = Forest(self.before.capsules.take(behind)), ragged.owners(counts)
        roots = forest.grow(np.arange(len(behind)), counts, in_a_row=True)
        looped = owner[self.before.loops(behind)]
        met = [looped.astype(np.int64) * (len(segments) + 1)]
        reach = TOUCHING * self.before.clearance[behind]
        least, most = (forest.gathered(self.turning[behind], f) for f in (np.minimum, np.maximum))

        def turns_back(a: Array, b: Array) -> Array:
            """A stretch that turns by less than a right angle in all cannot meet itself."""
            return np.maximum(most[a], most[b]) - np.minimum(least[a], least[b]) > np.pi / 2

        for leaves in forest.near((roots[one], roots[other]), reach, self.budget, turns_back):
            leaves = leaves[:, np.not_equal(*behind[leaves])]
            a, b = owner[leaves[:, self.before.meet(behind[leaves], TOUCHING, self.budget)]]
            met.append(a.astype(np.int64) * len(segments) + b)
        return np.isin(one.astype(np.int64) * len(segments) + other, np.concatenate(met))

    def _crossed(self, result: Curves, parts: ResultParts, suspect: Array, budget: Budget) -> Array:
        """Return (2, m) segments that newly meet, of which at least one is suspect."""
        after = Segments(result, self.clearance, self.ends)
        watched = np.isin(self.group, self.group[result.chain[suspect]])
        if len(suspect) >= _LARGE and suspect.mean() <= _FEW:
            watched &= result.have(near_marked(result.cubics, suspect, self.clearance.max()))
        chains = np.flatnonzero(watched)
        leaves, segment = parts.curves.take(chains), parts.segment[parts.curves.segments_of(chains)]
        forest = Forest(Capsules.of(leaves))
        roots = forest.plant(leaves.counts, self.group[chains], parts.thin)
        holds_suspect = forest.gathered(suspect[segment], np.logical_or)
        run = forest.gathered(result.chain[segment], lambda a, b: np.where(a == b, a, -1))
        group = forest.gathered(self.group[result.chain[segment]], np.maximum)

        def wanted(a: Array, b: Array) -> Array:
            marks = holds_suspect[a] | holds_suspect[b]
            if len(self.tangles):
                marks &= ~np.isin(self._key(run[a], run[b]), self.tangles)
            if self.crowded.any():
                marks &= ~self.crowded[group[a]] | (a == b) | ((run[a] == run[b]) & (run[a] >= 0))
            return marks

        def meetings() -> Iterator[Array]:
            looped = np.flatnonzero(suspect)
            found = np.tile(looped[after.loops(looped)], (2, 1))
            for near in forest.near((roots, roots), after.clearance[segment], budget, wanted):
                near = near.compress(np.not_equal(*segment[near]), axis=1)
                meet = after.meet(segment[near], 1, budget, leaves.cubics.take(near, axis=1))
                found = np.append(found, _distinct(segment[near[:, meet]]), axis=1)
                if found.shape[1] >= _JUDGED_AT_ONCE:
                    yield found
                    found = found[:, :0]
            yield found

        new, room = [np.zeros((2, 0), np.intp)], self.room.copy()
        counted: Counter[int] = Counter()
        for met in meetings():
            # Judging a few at a time reveals a tangle before all of its crossings are judged.
            while (met := self._untangled(result, met)).size and not self.budget.spent:
                some, met = met[:, :_JUDGED_AT_ONCE], met[:, _JUDGED_AT_ONCE:]
                known = self._met_before(result, some)
                new.append(some[:, ~known])
                self._count_old(result.chain[some[:, known]], counted, room)
            if self.budget.spent:
                break
        return np.concatenate(new, axis=1)

    def _count_old(self, runs: Array, counted: Counter[int], room: Array) -> None:
        a, b = runs
        keys = self._key(a, b).tolist()
        counted.update(keys)
        tangled = [key for key in set(keys) if counted[key] > TANGLE]
        self.tangles = np.append(self.tangles, np.array(tangled, np.int64))
        np.subtract.at(room, self.group[a[a != b]], 1)
        self.crowded |= room < 0

    def _untangled(self, result: Curves, pairs: Array) -> Array:
        a, b = result.chain[pairs]
        left = np.isin(self._key(a, b), self.tangles) | (self.crowded[self.group[a]] & (a != b))
        return pairs[:, ~left]

    def _offenders(self, result: Curves, suspect: Array, budget: Budget) -> Array:
        parts = ResultParts.of(self.source, result, self.clearance, self.dense)
        pairs = self._untangled(result, self._crossed(result, parts, suspect, budget))
        # A group is looked at for jumps once nothing in it crosses, whatever the others do.
        settled = ~np.isin(self.group, self.group[result.chain[pairs[0]]])
        settled &= np.isin(self.group, self.group[result.chain[suspect]])
        watched = self.in_ring & settled & ~self.crowded[self.group] & (not budget.spent)
        jumps = jumped(self.source, result, parts, self.group, watched, self.clearance, budget)
        if (jumps := self._untangled(result, jumps)).size:
            pairs = np.append(pairs, jumps[:, ~self._met_before(result, jumps)], axis=1)
        return pairs

    def offenders(self, result: Curves, suspect: Array) -> Array:
        """Return (2, m) segments that cross anew, or else have changed sides."""
        if not self.dense:
            first_try = Budget.first_try(len(suspect), int(suspect.sum()))
            pairs = self._offenders(result, suspect, first_try)
            if not first_try.spent:
                return pairs
            self.dense = True
        return self._offenders(result, suspect, self.budget)
