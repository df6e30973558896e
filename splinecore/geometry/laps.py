"""Outlines as polylines, addressed by the share of a lap: a copy is as long as its model."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from . import ragged
from .plane import TINY, clip, dot, norm
from .ragged import Array

_STEP = 2.0**-30  # shares are binary fractions, so a chain's number does not round them


def _quantized(share: Array) -> Array:
    return np.rint(share * (1 / _STEP)) * _STEP


def wrapped(share: Array) -> Array:
    """Return a difference of shares the short way round."""
    return share - np.rint(share)


class Laps:
    """A ring ends on its first point. `closed` and `slack` have a value for each chain.

    If these are only some points of the outlines, `finer` has them all.
    """

    def __init__(
        self, points: Array, starts: Array, closed: Array, slack: Array, finer: Laps | None = None
    ) -> None:
        self.finer = finer
        self.points, self.starts, self.closed, self.slack = points, starts, closed, slack
        self.counts = np.diff(starts)
        self.edges = np.diff(points, append=0)
        self.edges[starts[1:] - 1] = 0

    @cached_property
    def chain(self) -> Array:
        return ragged.owners(self.counts)

    @cached_property
    def _steps(self) -> Array:
        return norm(self.edges)

    @cached_property
    def length(self) -> Array:
        return self.sums(self._steps) + TINY

    @cached_property
    def weight(self) -> Array:
        """The length that each vertex stands for."""
        return (self._steps + np.roll(self._steps, 1)) / 2

    @cached_property
    def middle(self) -> Array:
        return self.sums(self.points * self.weight) / self.length

    def sums(self, values: Array) -> Array:
        return np.add.reduceat(values, self.starts[:-1])

    def vertices(self, chains: Array) -> Array:
        return ragged.ranges(self.starts[chains], self.counts[chains])

    @cached_property
    def share(self) -> Array:
        steps = _quantized(self._steps / self.length[self.chain])
        passed = np.cumsum(steps) - steps
        passed -= passed[self.starts[:-1]][self.chain]
        return _quantized(passed / np.maximum(passed[self.starts[1:] - 1], _STEP)[self.chain])

    @cached_property
    def _keys(self) -> Array:
        return self.share + 2.0 * self.chain

    @cached_property
    def radius(self) -> Array:
        """Each chain's root mean square distance from its middle."""
        away = self.points - self.middle[self.chain]
        return np.sqrt(self.sums(dot(away, away) * self.weight) / self.length)

    @cached_property
    def outermost(self) -> Array:
        away = self.points - self.middle[self.chain]
        return ragged.argmax(dot(away, away), self.starts)

    @cached_property
    def directions(self) -> Array:
        return self.edges * (1 / np.maximum(self._steps, TINY))

    def edge_at(self, chain: Array, share: Array) -> tuple[Array, Array]:
        """Return the vertex at which the edge starts, and how far along that the share is."""
        share = _quantized(np.where(self.closed[chain], share - np.floor(share), clip(share, 0, 1)))
        edge = np.searchsorted(self._keys, share + 2.0 * chain, "right") - 1
        edge = np.minimum(edge, self.starts[chain + 1] - 2)
        begin = self.share[edge]
        return edge, (share - begin) / np.maximum(self.share[edge + 1] - begin, _STEP)

    def share_of(self, vertex: Array, edges: Array) -> Array:
        """Return the share that lies so many edges, whole or not, after each vertex."""
        whole = np.maximum(np.ceil(edges).astype(np.intp) - 1, 0)
        begin, end = self.share[vertex + whole], self.share[vertex + whole + 1]
        return begin + (edges - whole) * (end - begin)

    def at(self, chain: Array, share: Array) -> Array:
        edge, along = self.edge_at(chain, share)
        return self.points[edge] + self.edges[edge] * along

    def read(self, values: Array, chain: Array, share: Array) -> Array:
        """Interpolate a value of each vertex."""
        edge, along = self.edge_at(chain, share)
        return values[edge] + (values[edge + 1] - values[edge]) * along

    def moved(self, shift: Array, finer: Laps | None = None) -> Laps:
        return type(self)(self.points + shift, self.starts, self.closed, self.slack, finer)

    def slide(self, chain: Array, share: Array, points: Array) -> Array:
        """Return the share by which to go on to come abreast of the points."""
        edge, along = self.edge_at(chain, share)
        away = points - self.points[edge] - self.edges[edge] * along
        return dot(away, self.directions[edge]) / self.length[chain]

    def nearest(self, chain: Array, points: Array, guess: Array, reach: Array) -> Array:
        """Return the share nearest to each point, among the edges within `reach` of the guess."""
        edges, first = self.counts[chain] - 1, self.starts[chain]
        low, high = (self.edge_at(chain, guess + side)[0] for side in (-reach, reach))
        counts = np.where(reach < 0.25, (high - low) % edges + 1, edges)
        owner = ragged.owners(counts)
        edge = first[owner] + ragged.ranges(low - first, counts) % edges[owner]
        away, vector = points[owner] - self.points[edge], self.edges[edge]
        along = clip(dot(away, vector) / (dot(vector, vector) + TINY), 0, 1)
        best = ragged.argmax(-norm(away - vector * along), ragged.offsets(counts))
        begin = self.share[edge[best]]
        return begin + along[best] * (self.share[edge[best] + 1] - begin)


class EvenLaps(Laps):
    """Each edge of a chain has the same share, so that none has to be searched for."""

    @cached_property
    def share(self) -> Array:
        return ragged.ranges(0, self.counts) / (self.counts - 1)[self.chain]

    def edge_at(self, chain: Array, share: Array) -> tuple[Array, Array]:
        edges = (self.counts - 1.0)[chain]
        position = clip(share - np.floor(share) * self.closed[chain], 0, 1) * edges
        whole = np.minimum(np.floor(position), edges - 1)
        return self.starts[chain] + whole.astype(np.intp), position - whole
