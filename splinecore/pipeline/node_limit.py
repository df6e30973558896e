"""The closest result that has no more than a given number of nodes.

The count falls roughly as a power of the tolerance, so the search draws straight lines through
the logarithms of both. It does not fall strictly, so only results that were seen are trusted.
Where it hardly falls at all, the nodes are in small shapes, and those then have to give way.
"""

from __future__ import annotations

import math
from typing import Callable, NamedTuple

import numpy as np

from ..geometry import ragged
from ..geometry.cubics import polygon_lengths
from ..geometry.curves import LINE, Curves
from ..geometry.plane import NO_LENGTH, ROUNDOFF, TINY
from ..geometry.ragged import Array
from ..methods.outlines import Tolerances
from ..options import NodeLimit
from ..proof.tolerances import COARSEST, own_tolerances
from ..topology.paths import Paths
from .outcome import Outcome

ENOUGH = 0.9  # of the limit: a result with as many nodes ends the search,
NEAR = math.log(1.12)  # if its tolerance is this near to the least that would do
AIM = 0.965
FLAT_SLOPE = -0.25  # from here on, a coarser tolerance costs more than it saves
YIELDING = 6  # the power of the tolerance with which small shapes then give way
USUAL_LENGTH = 25  # of a fitted segment, in tolerances
USUAL_OFFSET = 5  # of the least vertex that is kept, from its neighbours' chord
USUAL_SLOPE = -0.6  # of the logarithm of the count, against that of the tolerance
SOARING = 2  # times the limit
LARGEST_STEP = math.log(16)
NARROWEST = math.log(1.003)  # tolerances as close as this are one
FINEST = 1e-8  # of the largest shape's size
FINEST_FOR_CURVES = 1e-6  # which cost more to follow, the finer the tolerance
# Closer than both of these, a fit gains nothing that can be seen, and is slow: it has to follow the
# rounding of the coordinates. So only a selection that is quick anyway goes on to use up its limit.
INVISIBLE_PX, INVISIBLE_SHARE = 0.01, 1e-4
QUICK_SELECTION = 5000  # segments
MOST_TRIALS = 16
SMALL_SELECTION = 1000  # segments; trials are so quick here that the search takes no short cut
CLOSE = math.log(1.4)  # tolerances as close as this can be shared out among the shapes
SLOW_SELECTION = 200_000  # segments
PILOT = 5000  # segments, on which a selection is tried first,
PILOT_PIECE = 250  # in pieces of at most this many,
PILOT_STRIDE = 12  # if it has at least so many times as many,
FEWEST_IN_PIECE = 4  # and the limit leaves each piece this many nodes

Attempt = Callable[[Paths, Tolerances, NodeLimit], Outcome]


class _Trial(NamedTuple):
    level: float  # the logarithm of the tolerance
    nodes: float  # infinite if a path was refused
    outcome: Outcome
    yielding: float = 1


def _slope(one: _Trial, other: _Trial) -> float:
    return math.log(one.nodes / other.nodes) / (one.level - other.level)


def _first_guess(curves: Curves, most: int) -> tuple[float, float]:
    """Return a tolerance, and the logarithm of the factor by which it may well be out."""
    lengths = polygon_lengths(curves.cubics)
    guess = float(lengths.sum()) / most / USUAL_LENGTH
    if not len(lengths) / 8 < most < (curves.kinds == LINE).sum():
        return guess, LARGEST_STEP / 2
    # A limit that keeps so many of the vertices is met when about as many stand out as corners.
    before = lengths[curves.before]
    offsets = curves.turns() * lengths * before / (lengths + before + TINY)
    standing_out = float(np.partition(offsets, -most)[-most]) / USUAL_OFFSET
    return (standing_out, CLOSE) if standing_out > guess / 1e4 else (guess, LARGEST_STEP)


class _LimitSearch:
    def __init__(
        self, attempt: Callable[[Array, NodeLimit], Outcome], curves: Curves, most: int
    ) -> None:
        self.attempt, self.curves, self.most = attempt, curves, most
        self.trials: list[_Trial] = []
        self.slope = USUAL_SLOPE
        self.knee = math.inf  # the level past which small shapes give way

    @property
    def _is_quick(self) -> bool:
        return len(self.curves.kinds) <= SMALL_SELECTION

    def _try(self, level: float, px: Array) -> None:
        yielding = math.exp(YIELDING * max(level - self.knee, 0))
        outcome = self.attempt(px, NodeLimit(self.most, False, yielding, self.most))
        nodes = math.inf if outcome.refused else int(outcome.nodes_written().sum())
        self.trials.append(_Trial(level, nodes, outcome, yielding))

    def _enough(self, nodes: float) -> bool:
        return ENOUGH * self.most <= nodes <= self.most

    def _bracket(self) -> tuple[_Trial | None, _Trial | None]:
        """Return the finest trial within the limit, after the one just below it."""
        low = None
        for trial in sorted(self.trials, key=lambda trial: trial.level):
            if trial.nodes <= self.most:
                return low, trial
            low = trial
        return low, None

    def _next_level(self, low: _Trial | None, high: _Trial | None, doubt: float) -> float:
        aim, last, slope = AIM * self.most, self.trials[-1], self.slope
        if low and high:
            share = math.log(aim / high.nodes) / math.log(low.nodes / high.nodes)
            # A count that soars somewhere in between says less than the trend of the coarser ones.
            coarser = [t for t in self.trials if t.level > high.level and t.nodes < high.nodes]
            if coarser and low.nodes > SOARING * self.most:
                trend = _slope(high, min(coarser, key=lambda trial: trial.level))
                step = math.log(aim / high.nodes) / trend
                share = max(share, min(step / (low.level - high.level), 0.5))
            return high.level + (low.level - high.level) * min(max(share, 0.1), 0.9)
        if math.isinf(last.nodes):
            return last.level + LARGEST_STEP
        if len(self.trials) > 1 and math.isfinite((other := self.trials[-2]).nodes):
            slope = _slope(last, other)
        if not high and slope > FLAT_SLOPE:
            return self._past_the_knee() if last.level < self.knee else math.inf
        step = math.log(aim / last.nodes) / min(slope, -0.01)
        largest = min(doubt * 2 ** (len(self.trials) - 1), LARGEST_STEP)
        return last.level + min(max(step, -largest), largest)

    def _past_the_knee(self) -> float:
        """Go back to the trial after which the count hardly fell, and let small shapes yield."""
        fewest = min(self.trials, key=lambda t: math.log(t.nodes) - FLAT_SLOPE * t.level)
        self.knee = fewest.level
        self.trials = [trial for trial in self.trials if trial.level < self.knee] + [fewest]
        px = np.full(len(self.curves), math.exp(self.knee))
        is_held = own_tolerances(self.curves, px) < px
        return self.knee + 2 * NEAR if is_held.any() or self._is_quick else math.inf

    def _share_out(self, low: _Trial, high: _Trial) -> bool:
        """Where the count leaps past the limit, give some shapes the finer tolerance."""
        gain = low.outcome.nodes_written() - high.outcome.nodes_written()
        order = np.argsort(gain, kind="stable")
        finer = order[high.nodes + np.cumsum(gain[order]) <= (1 + AIM) / 2 * self.most]
        if not self._enough(high.nodes + gain[finer].sum()):
            return False
        px = np.full(len(gain), math.exp(high.level))
        px[finer] = math.exp(low.level)
        self._try(high.level, px)
        return self._enough(self.trials[-1].nodes)

    def _settled(self, low: _Trial, high: _Trial) -> bool:
        """Whether the search is over, although no one tolerance has given enough nodes."""
        width = high.level - low.level
        if width > LARGEST_STEP and len(self.curves.kinds) > SLOW_SELECTION:
            return True  # the tolerances between reach from line to line, and are slow to mend
        return width < CLOSE and (self._share_out(low, high) or width < NARROWEST)

    def _near_the_least(self, high: _Trial) -> bool:
        """Say whether the nodes to spare would buy only a slightly finer tolerance."""
        others = [t for t in self.trials if abs(t.level - high.level) > NARROWEST]
        nearest = min(others, key=lambda t: abs(t.level - high.level), default=None)
        slope = _slope(high, nearest) if nearest and math.isfinite(nearest.nodes) else self.slope
        return math.log(self.most / high.nodes) <= -slope * NEAR

    def advice(self) -> tuple[float, float]:
        """Return the level that would meet the aim, and the slope there."""
        aim = AIM * self.most
        if not (counted := [trial for trial in self.trials if math.isfinite(trial.nodes)]):
            return self.trials[-1].level, USUAL_SLOPE
        near, *others = sorted(counted, key=lambda trial: abs(math.log(trial.nodes / aim)))
        other = next((t for t in others if abs(t.level - near.level) > NARROWEST), None)
        slope = min(_slope(near, other) if other else 0, USUAL_SLOPE)
        if all(trial.nodes < ENOUGH * self.most for trial in counted):
            return min(trial.level for trial in counted), slope
        return near.level + min(math.log(aim / near.nodes) / slope, CLOSE), slope

    def best(self, least: float, size: float, pilot: _LimitSearch | None = None) -> _Trial:
        if pilot:
            pilot.best(least, size)
            level, self.slope = pilot.advice()
            guess, doubt = math.exp(level), 2 * CLOSE
        else:
            guess, doubt = _first_guess(self.curves, self.most)
        level, finest, loosest = np.log(np.maximum([guess, least, COARSEST * size], NO_LENGTH))
        for _ in range(MOST_TRIALS):
            if level > loosest:
                self.knee = min(self.knee, loosest)
            level = min(max(level, finest), loosest + LARGEST_STEP / 2)
            if any(abs(level - trial.level) < ROUNDOFF for trial in self.trials):
                break
            self._try(level, np.full(len(self.curves), math.exp(level)))
            low, high = self._bracket()
            width = high.level - low.level if low and high else math.inf
            if high and self._enough(high.nodes):
                if width < NEAR:
                    break
                if not self._is_quick and self._near_the_least(high):
                    break
                level = high.level - min(width, LARGEST_STEP) / 2
            elif low and high and self._settled(low, high):
                break
            else:
                level = self._next_level(low, high, doubt)
        return min(self.trials, key=lambda t: (max(t.nodes, self.most), t.level, -t.nodes))


def _pilot(attempt: Attempt, source: Paths, most: int) -> _LimitSearch | None:
    """Return a search on an even sample, for its share of the limit, to say where to begin."""
    curves, segments = source.curves, len(source.active)
    stride = segments // PILOT
    if stride < PILOT_STRIDE or most * PILOT_PIECE < FEWEST_IN_PIECE * segments:
        return None
    long = (curves.counts > PILOT_PIECE)[curves.chain]
    cut = curves.cut(long & (ragged.ranges(0, curves.counts) % PILOT_PIECE == 0))
    chosen = np.arange(stride // 2, len(cut.pieces), stride)
    sample = Paths.of(cut.pieces.take(chosen), np.arange(len(chosen)))
    ends = cut.pinned()[chosen].sum()  # each cut costs about a node and a half
    share = int(most * len(sample.active) / segments + 1.5 * ends) + 1
    return _LimitSearch(
        lambda px, limit: attempt(sample, Tolerances(px, None, sample.path), limit),
        sample.curves,
        share,
    )


def _finest(curves: Curves, size: float) -> float:
    """Return the least tolerance that is worth trying."""
    least = size * (FINEST if (curves.kinds == LINE).all() else FINEST_FOR_CURVES)
    if len(curves.kinds) <= QUICK_SELECTION:
        return least
    return max(least, min(INVISIBLE_PX, INVISIBLE_SHARE * size))


def within_node_limit(
    attempt: Attempt, source: Paths, first: Tolerances, limit: NodeLimit, present: int
) -> Outcome:
    """`attempt` smooths the paths, which came with `present` nodes, at the tolerances given."""
    curves = source.curves
    most = limit.of(present)
    size = float(curves.sizes().max(initial=0))
    if present <= most:
        taken, unbounded = ragged.distinct(source.path), np.full(len(curves), np.inf)
        said = f"The selection has only {present:,} nodes, so it was left as it is."
        return Outcome(source, curves, taken[:0], taken, {}, unbounded, warnings=(said,))

    def at(px: Array, own: NodeLimit) -> Outcome:
        return attempt(source, first._replace(px=np.minimum(px, COARSEST * size or math.inf)), own)

    search = _LimitSearch(at, curves, most)
    level, nodes, outcome, yielding = search.best(
        _finest(curves, size), size, _pilot(attempt, source, most)
    )
    if most < nodes < math.inf:  # so that trial was left unfinished
        px = np.full(len(curves), math.exp(level))
        outcome = search.attempt(px, NodeLimit(most, False, yielding))
        nodes = int(outcome.nodes_written().sum())
    used = min(math.exp(level), COARSEST * size or math.inf)
    outcome = outcome._replace(tolerance=np.full(len(curves), used))
    if nodes <= most or outcome.refused or not len(outcome.taken):
        return outcome
    said = f"The limit of {most:,} cannot be reached: {nodes:,} nodes are the fewest possible."
    return outcome._replace(notices=(*outcome.notices, said))
