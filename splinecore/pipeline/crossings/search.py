"""The segments of a result that meet where their source did not."""

import numpy as np

from ...batch import ragged
from ...batch.capsules import Budget, Forest
from ...batch.curves import Curves
from ...batch.points import labels
from ...batch.ragged import Array
from ..borders import CELL
from .contact import Segments
from .sides import jumped

TOUCHING = 0.5  # of the clearance; rounding alone can close a smaller gap in the source
TANGLE = 100  # old crossings; two runs that have more, or one with itself, are left as they come
_JUDGED_AT_ONCE = 1 << 10


class Search:
    """Results have a chain for each of the numbered source's. Only runs of one group count."""

    def __init__(self, source: Curves, group: Array, in_ring: Array, clearance: Array) -> None:
        self.source, self.group, self.in_ring, self.clearance = source, group, in_ring, clearance
        self.budget = Budget(len(source.kinds))
        ends = labels(np.append(source.first_points, source.last_points), CELL).reshape(2, -1)
        self.ends = -1 - np.where(source.closed, ends.size + np.arange(len(source)), ends)
        self.before = Segments(source, clearance, self.ends)
        self.tangles = np.zeros(0, np.int64)

    def _key(self, a: Array, b: Array) -> Array:
        """Number pairs of runs, in either order."""
        return np.minimum(a, b).astype(np.int64) * len(self.source) + np.maximum(a, b)

    def _surroundings(self, result: Curves, segments: Array) -> tuple[Array, Array]:
        """Return the source behind these segments and their neighbours, and how much each has.

        An old crossing slides along a little, and may end up in the next segment.
        """
        source, chain = self.source, result.chain[segments]
        after = ragged.neighbours(result.starts, result.closed)[1]
        first, size, closed = source.starts[chain], source.counts[chain], source.closed[chain]
        begin = result.placed[0, result.before[segments]].astype(np.intp)
        counts = np.ceil(result.placed[1, after[segments]]).astype(np.intp) - begin
        counts = np.where(closed & (counts <= 0), counts + size, counts)
        counts = np.where(closed & (result.counts[chain] <= 3), size, np.clip(counts, 1, size))
        along = ragged.ranges(begin - first, counts) % np.repeat(size, counts)
        return np.repeat(first, counts) + along, counts

    def _met_before(self, result: Curves, pairs: Array) -> Array:
        segments, index = np.unique(pairs.ravel(), return_inverse=True)
        one, other = index.reshape(2, -1)
        behind, counts = self._surroundings(result, segments)
        forest, owner = Forest(self.before.capsules.take(behind)), ragged.owners(counts)
        roots = forest.grow(np.arange(len(behind)), counts)
        looped = owner[self.before.loops(behind)]
        met = [looped.astype(np.int64) * (len(segments) + 1)]
        reach = TOUCHING * self.before.clearance[behind]
        for leaves in forest.near((roots[one], roots[other]), reach, self.budget):
            leaves = leaves[:, np.not_equal(*behind[leaves])]
            a, b = owner[leaves[:, self.before.meet(behind[leaves], TOUCHING, self.budget)]]
            met.append(a.astype(np.int64) * len(segments) + b)
        return np.isin(one.astype(np.int64) * len(segments) + other, np.concatenate(met))

    def _crossed(self, result: Curves, suspect: Array) -> Array:
        """Return (2, m) segments that newly meet, of which at least one is suspect."""
        after = Segments(result, self.clearance, self.ends)
        forest = Forest(after.capsules)
        roots = forest.plant(result.counts, self.group)
        holds_suspect = forest.gathered(suspect, np.logical_or)
        run = forest.gathered(result.chain, lambda a, b: np.where(a == b, a, -1))

        def wanted(a: Array, b: Array) -> Array:
            marks = holds_suspect[a] | holds_suspect[b]
            if len(self.tangles):
                marks &= ~np.isin(self._key(run[a], run[b]), self.tangles)
            return marks

        looped = np.flatnonzero(suspect)
        waiting = [np.tile(looped[after.loops(looped)], (2, 1))]
        new, old = [waiting[0][:, :0]], np.zeros(0, np.int64)
        candidates = forest.near((roots, roots), after.clearance, self.budget, wanted)
        while waiting:
            met = waiting.pop()
            while (met := met[:, wanted(*met)]).size and not self.budget.spent:
                some, met = met[:, :_JUDGED_AT_ONCE], met[:, _JUDGED_AT_ONCE:]
                known = self._met_before(result, some)
                new.append(some[:, ~known])
                old = np.append(old, self._key(*run[some[:, known]]))
                self.budget.left -= len(old) // 20
                keys, counts = np.unique(old, return_counts=True)
                self.tangles = np.union1d(self.tangles, keys[counts > TANGLE])
            if (pairs := next(candidates, None)) is not None:
                waiting.append(pairs[:, after.meet(pairs, 1, self.budget)])
        return np.concatenate(new, axis=1)

    def _untangled(self, result: Curves, pairs: Array) -> Array:
        return pairs[:, ~np.isin(self._key(*result.chain[pairs]), self.tangles)]

    def offenders(self, result: Curves, suspect: Array) -> Array:
        """Return (2, m) segments that cross anew, or else have changed sides."""
        pairs = self._untangled(result, self._crossed(result, suspect))
        # A group is looked at for jumps once nothing in it crosses, whatever the others do.
        settled = ~np.isin(self.group, self.group[result.chain[pairs[0]]])
        settled &= np.isin(self.group, self.group[result.chain[suspect]])
        jumps = jumped(
            self.source, result, self.group, self.in_ring & settled, self.clearance, self.budget
        )
        if (jumps := self._untangled(result, jumps)).size:
            pairs = np.append(pairs, jumps[:, ~self._met_before(result, jumps)], axis=1)
        return pairs
