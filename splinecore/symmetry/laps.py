"""Outlines as polylines. Copies are equally long, so equal shares of their laps correspond."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from ..geometry import ragged
from ..geometry.curves import Curves
from ..geometry.places import stretches
from ..geometry.plane import TINY, clip, dot, norm
from ..geometry.polylines import Polyline, edge_counts
from ..geometry.ragged import Array

FEWEST_EDGES = 48  # the fewest edges in a lap, so that sums over its vertices are accurate
FLAT = 0.25  # slacks by which a lap may lie off the curves that it stands for
_SURPLUS = 1e-3  # edges: a count that is only this far over a whole number is rounded down


def wrapped(share: Array) -> Array:
    """Return a difference of shares the short way round."""
    return share - np.rint(share)


class Laps(Polyline):
    """Outlines with a `slack` in px for each. If they are thinned out, `finer` has all points."""

    def __init__(
        self, points: Array, starts: Array, closed: Array, slack: Array, finer: Laps | None = None
    ) -> None:
        super().__init__(points, starts, closed)
        self.slack, self.finer = slack, finer

    @classmethod
    def along(cls, source: Curves, slack: Array, fewest: int = FEWEST_EDGES) -> Laps:
        chord = norm(source.cubics[3] - source.cubics[0])
        even = np.ceil(chord * (fewest / (source.sums(chord) + TINY))[source.chain] - _SURPLUS)
        return cls.of(source, np.maximum(edge_counts(source, FLAT * slack), even), slack)

    @cached_property
    def weight(self) -> Array:
        """The length that each vertex stands for."""
        return (self.edge_lengths + np.roll(self.edge_lengths, 1)) / 2

    @cached_property
    def middle(self) -> Array:
        return self.sums(self.points * self.weight) / self.length

    @cached_property
    def radius(self) -> Array:
        """Each chain's root mean square distance from its middle."""
        away = self.points - self.middle[self.chain]
        return np.sqrt(self.sums(dot(away, away) * self.weight) / self.length)

    @cached_property
    def outermost(self) -> Array:
        away = self.points - self.middle[self.chain]
        return ragged.argmax(dot(away, away), self.starts)

    def moved(self, shift: Array, finer: Laps | None = None) -> Laps:
        return type(self)(self.points + shift, self.starts, self.closed, self.slack, finer)

    def behind(self, chain: Array, shares: Array) -> Curves:
        """Return the source between each of the (2, m) pairs of shares."""
        return stretches(self.source, chain, self.places(chain, shares), False)

    def are_round(self) -> Array:
        """Mark the chains that are circles, to within their slack."""
        off = np.abs(norm(self.points - self.middle[self.chain]) - self.radius[self.chain])
        return ragged.count_true(off > self.slack[self.chain], self.starts) == 0


class EvenLaps(Laps):
    """Laps whose edges all have the same share of their chain, so finding one needs no search."""

    @cached_property
    def share(self) -> Array:
        return ragged.ranges(0, self.counts) / (self.counts - 1)[self.chain]

    def edge_at(self, chain: Array, share: Array) -> tuple[Array, Array]:
        edges = (self.counts - 1.0)[chain]
        position = clip(share - np.floor(share) * self.closed[chain], 0, 1) * edges
        whole = np.minimum(np.floor(position), edges - 1)
        return self.starts[chain] + whole.astype(np.intp), position - whole
