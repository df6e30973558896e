"""Curves flattened to measured polylines, with nearest points and places on the curves.

Two kinds build on this one. A `Track` measures only the progress that jitter leaves, which a fit
needs, and symmetry's `Laps` add the middle and the radius of each outline.
"""

from __future__ import annotations

from functools import cached_property
from typing import Any, TypeVar

import numpy as np

from . import ragged
from .cubics import point_at
from .curves import LINE, Curves
from .places import between
from .plane import TINY, along_edges, clip, dot, norm
from .ragged import Array

_SHARE_STEP = 2.0**-30  # shares are multiples of this, so adding a chain's number is exact
_EDGE_STEP = 2.0**-20  # fractions of an edge are multiples of this, so adding its number is exact
_Self = TypeVar("_Self", bound="Polyline")


def edge_counts(curves: Curves, flatness: Array) -> Array:
    """Return how many equal steps keep each segment within its chain's `flatness` of the chords.

    A chord strays by at most step² × max|B″|/8, and |B″| is at most 6 second differences.
    The counts are floats, as a tiny flatness can ask for more than an integer holds.
    """
    counts = np.ones(len(curves.kinds))
    bent = np.flatnonzero(curves.kinds != LINE)
    second = norm(np.diff(curves.cubics[:, bent], 2, axis=0)).max(axis=0)
    counts[bent] = np.maximum(1, np.ceil(np.sqrt(0.75 * second / flatness[curves.chain[bent]])))
    return counts


def flatten(curves: Curves, counts: Array) -> tuple[Array, Array, Array]:
    """Return the vertices, each chain's `starts` among them, and each segment's first vertex.

    Every chain ends on its last point, so a closed one repeats its first.
    """
    counts = counts.astype(np.intp)
    firsts = ragged.offsets(counts)
    points = np.repeat(curves.cubics[0], counts)
    if len(points) > len(counts):
        step = ragged.ranges(0, counts)
        inner = np.flatnonzero(step)
        segment = ragged.owners(counts - 1)
        points[inner] = point_at(curves.cubics.take(segment, axis=1), step[inner] / counts[segment])
    ends = firsts[curves.starts]
    points = np.insert(points, ends[1:], curves.last_points)
    return points, ends + np.arange(len(ends)), firsts[:-1] + curves.chain


def _quantized(share: Array) -> Array:
    return np.rint(share * (1 / _SHARE_STEP)) * _SHARE_STEP


class Polyline:
    """Chains of straight edges. Edge i starts at vertex i, and a ring repeats its first vertex.

    A point on a chain is given as an edge and the fraction `along` it, or as a share of its length.
    """

    source: Curves  # the flattened curves; only `of` sets this, `steps` and `nodes`
    steps: Array  # (segments,) the number of edges in each segment
    nodes: Array  # (segments,) the first vertex of each segment

    def __init__(self, points: Array, starts: Array, closed: Array) -> None:
        self.points, self.starts, self.closed, self.counts = points, starts, closed, np.diff(starts)

    @classmethod
    def of(cls: type[_Self], curves: Curves, steps: Array, *more: Any) -> _Self:
        points, starts, nodes = flatten(curves, steps)
        line = cls(points, starts, curves.closed, *more)
        line.source, line.steps, line.nodes = curves, steps, nodes
        return line

    @classmethod
    def within(cls: type[_Self], curves: Curves, flatness: Array) -> _Self:
        return cls.of(curves, edge_counts(curves, flatness))

    @cached_property
    def chain(self) -> Array:
        return ragged.owners(self.counts)

    @cached_property
    def tails(self) -> Array:
        """The vertices at which an edge starts: all but the last of each chain."""
        return np.delete(np.arange(len(self.points)), self.starts[1:] - 1)

    @cached_property
    def edges(self) -> Array:
        edges = np.diff(self.points, append=0)
        edges[self.starts[1:] - 1] = 0
        return edges

    @cached_property
    def edge_lengths(self) -> Array:
        return norm(self.edges)

    @cached_property
    def directions(self) -> Array:
        return self.edges * (1 / np.maximum(self.edge_lengths, TINY))

    @cached_property
    def length(self) -> Array:
        return self.sums(self.edge_lengths) + TINY

    @cached_property
    def share(self) -> Array:
        steps = _quantized(self.edge_lengths / self.length[self.chain])
        passed = np.cumsum(steps) - steps
        passed -= passed[self.starts[:-1]][self.chain]
        return _quantized(passed / np.maximum(passed[self.starts[1:] - 1], _SHARE_STEP)[self.chain])

    @cached_property
    def _keys(self) -> Array:
        return self.share + 2.0 * self.chain

    def sums(self, values: Array) -> Array:
        return np.add.reduceat(values, self.starts[:-1])

    def vertices(self, chains: Array) -> Array:
        return ragged.ranges(self.starts[chains], self.counts[chains])

    def edge_at(self, chain: Array, share: Array) -> tuple[Array, Array]:
        """Return the edge at each share of a chain's length, and the fraction along that edge."""
        share = _quantized(np.where(self.closed[chain], share - np.floor(share), clip(share, 0, 1)))
        edge = np.searchsorted(self._keys, share + 2.0 * chain, "right") - 1
        edge = np.minimum(edge, self.starts[chain + 1] - 2)
        begin = self.share[edge]
        return edge, (share - begin) / np.maximum(self.share[edge + 1] - begin, _SHARE_STEP)

    def share_at(self, edge: Array, along: Array) -> Array:
        return self.share[edge] + along * (self.share[edge + 1] - self.share[edge])

    def at(self, chain: Array, share: Array) -> Array:
        edge, along = self.edge_at(chain, share)
        return self.points[edge] + self.edges[edge] * along

    def read(self, values: Array, chain: Array, share: Array) -> Array:
        """Interpolate values that are given per vertex, at these shares."""
        edge, along = self.edge_at(chain, share)
        return values[edge] + (values[edge + 1] - values[edge]) * along

    def slide(self, chain: Array, share: Array, points: Array) -> Array:
        """Return the change of share that projects each point onto the edge at its share."""
        edge, along = self.edge_at(chain, share)
        away = points - self.points[edge] - self.edges[edge] * along
        return dot(away, self.directions[edge]) / self.length[chain]

    def nearest_edge(
        self, chain: Array, points: Array, near: tuple[Array, Array] | None = None
    ) -> tuple[Array, Array]:
        """Return the edge and fraction nearest to each point. `near` is a (share, reach) limit."""
        edges, first = self.counts[chain] - 1, self.starts[chain]
        low, counts = first, edges
        if near:
            guess, reach = near
            low, high = (self.edge_at(chain, guess + side)[0] for side in (-reach, reach))
            counts = np.where(reach < 0.25, (high - low) % edges + 1, edges)
        owner = ragged.owners(counts)
        edge = first[owner] + ragged.ranges(low - first, counts) % edges[owner]
        away, vector = points[owner] - self.points[edge], self.edges[edge]
        along = along_edges(away, vector)
        best = ragged.argmax(-norm(away - vector * along), ragged.offsets(counts))
        return edge[best], along[best]

    def nearest(
        self, chain: Array, points: Array, near: tuple[Array, Array] | None = None
    ) -> Array:
        """Return the point that `nearest_edge` finds, as a share of its chain's length."""
        return self.share_at(*self.nearest_edge(chain, points, near))

    def place_at(self, edge: Array, along: Array) -> Array:
        """Return the places that the source has at these points."""
        position = edge + np.floor(along / _EDGE_STEP) * _EDGE_STEP
        segment = np.searchsorted(self.nodes, position, "right") - 1
        t = (position - self.nodes[segment]) / self.steps[segment]
        return between(self.source.placed[:, segment], t)

    def places(self, chain: Array, shares: Array) -> Array:
        return self.place_at(*self.edge_at(chain, shares))

    def shares(self, chain: Array, places: Array) -> Array:
        """Convert places into shares, undoing `places`. The source must be numbered."""
        segment = np.minimum(places.astype(np.intp), self.source.starts[chain + 1] - 1)
        edges = (places - segment) * self.steps[segment]
        whole = np.maximum(np.ceil(edges).astype(np.intp) - 1, 0)
        return self.share_at(self.nodes[segment] + whole, edges - whole)
