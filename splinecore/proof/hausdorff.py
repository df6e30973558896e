"""The largest distance between two sets of chains."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from ..geometry import ragged
from ..geometry.curves import Curves
from ..geometry.plane import NO_LENGTH, norm, segment_distance
from ..geometry.polylines import Polyline
from ..geometry.ragged import Array

ACCURACY = 0.005  # the relative error allowed in the distance
_FIRST_FLATNESS = 1e-3  # the first flattening error, as a share of a chain's size
_FINEST_FLATNESS = 1e-6  # share of the largest chain's size: a smaller distance is reported as zero
_FLATNESS_OF_REACH = 0.05
_MOST_HALVINGS = 64  # more than a float has digits
_BLOCK = 1 << 12  # points at a time


class _Searched(Polyline):
    """A polyline that finds nearest points by bisection, as all of it may have to be searched."""

    @cached_property
    def arc(self) -> Array:
        return np.append(0, np.cumsum(self.edge_lengths))

    def near(
        self, points: Array, chain: Array, hints: Array, close_enough: float
    ) -> tuple[Array, Array]:
        """Return a distance and an edge for each point: the nearest, or one that is close enough.

        The edges between a point's two `hints` are tried first, which usually ends the search.
        """
        found = np.full(len(points), np.inf), np.zeros(len(points), np.intp)
        self._search(points, np.arange(len(points)), hints.min(axis=0), hints.max(axis=0), *found)
        far = np.flatnonzero(found[0] > close_enough)
        self._search(points, far, self.starts[chain[far]], self.starts[chain[far] + 1] - 2, *found)
        return found

    def _search(
        self, points: Array, chosen: Array, first: Array, last: Array, distance: Array, edge: Array
    ) -> None:
        """Improve the chosen points' `distance` and `edge` with the edges from first to last.

        Ranges of edges are halved, and dropped once their arc is too short to come nearer.
        """
        for start in range(0, len(chosen), _BLOCK):
            block = slice(start, start + _BLOCK)
            which, low, high = chosen[block], first[block], last[block] + 1
            while len(which):
                middle = (low + high) >> 1
                found = self.to_edges(points[which], middle)
                groups = ragged.starts_of(which)
                best = ragged.argmax(-found, groups)
                best = best[found[best] < distance[which[best]]]
                distance[which[best]], edge[which[best]] = found[best], middle[best]
                low, high = (
                    np.column_stack(pair).ravel() for pair in ((low, middle + 1), (middle, high))
                )
                left = np.flatnonzero(high > low)
                which, low, high = which[left >> 1], low[left], high[left]
                here = points[which]
                ends = norm(here - self.points[low]) + norm(here - self.points[high])
                may = ends - (self.arc[high] - self.arc[low]) < 2 * distance[which]
                which, low, high = which[may], low[may], high[may]

    def to_edges(self, points: Array, edge: Array) -> Array:
        return segment_distance(points - self.points[edge], self.edges[edge])


def _halves(ends: Array, middle: Array) -> Array:
    return np.concatenate([[ends[0], middle], [middle, ends[1]]], axis=1)


def _farthest_vertex(source: _Searched, target: _Searched, floor: float) -> tuple[float, Array]:
    """Return the largest distance of a source vertex, and a near target edge for every one.

    Vertices are taken from coarse to fine, so that each has the edges of two others as hints.
    """
    near, farthest = np.zeros(len(source.points), np.intp), floor
    ends = np.stack([source.starts[:-1], source.starts[1:] - 1])
    vertex = ends.ravel()
    hints = np.concatenate([target.starts[:-1], target.starts[1:] - 2])[None]
    while len(vertex):
        points, chain = source.points[vertex], source.chain[vertex]
        distance, near[vertex] = target.near(points, chain, hints, farthest)
        farthest = distance.max(initial=farthest)
        ends = ends[:, ends[1] - ends[0] > 1]
        vertex, hints = ends.sum(axis=0) >> 1, near[ends]
        ends = _halves(ends, vertex)
    return farthest, near


def _one_way(source: _Searched, target: _Searched, floor: float) -> float:
    """Halve the source's edges for as long as a point on them could be the farthest."""
    farthest, near = _farthest_vertex(source, target, floor)
    both = ragged.windows(source.tails, 2)
    ends, near, chain = source.points[both], near[both], source.chain[source.tails]
    for _ in range(_MOST_HALVINGS):
        if not len(chain):
            break
        # The distance to one edge is convex, so along a line it is largest at an end.
        bound = target.to_edges(ends[:, None], near[None]).max(axis=0).min(axis=0)
        open_ = bound > farthest * (1 + ACCURACY)
        ends, near, chain = ends[:, open_], near[:, open_], chain[open_]
        middle = ends.mean(axis=0)
        distance, edge = target.near(middle, chain, near, farthest)
        farthest = distance.max(initial=farthest)
        ends, near, chain = _halves(ends, middle), _halves(near, edge), np.tile(chain, 2)
    return float(farthest)


def hausdorff(before: Curves, after: Curves) -> float:
    """Return the largest two-sided Hausdorff distance between corresponding chains."""
    sizes = np.maximum(np.maximum(before.sizes(), after.sizes()), NO_LENGTH)
    floor, flatness = _FINEST_FLATNESS * sizes.max(), _FIRST_FLATNESS * sizes
    for _ in range(_MOST_HALVINGS):
        old, new = _Searched.within(before, flatness), _Searched.within(after, flatness)
        deviation = _one_way(new, old, _one_way(old, new, floor))
        needed = max(ACCURACY * deviation, floor)
        if flatness.max() <= needed:
            break
        flatness = np.minimum(flatness, needed / 2)
    return deviation if deviation > floor else 0.0


def stay_within(before: Curves, after: Curves, reach: Array) -> Array:
    """Mark the pairs of corresponding chains that stay within their `reach` of each other."""
    old, new = (_Searched.within(curves, _FLATNESS_OF_REACH * reach) for curves in (before, after))
    strays = np.zeros(len(before), bool)
    for one, other in ((old, new), (new, old)):
        hints = other.starts[one.chain][None]
        distance, _ = other.near(one.points, one.chain, hints, reach.min())
        strays[one.chain[distance > reach[one.chain]]] = True
    return ~strays
