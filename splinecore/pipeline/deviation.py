"""The largest distance between paths and their smoothed forms, for the report."""

import numpy as np

from ..batch import ragged
from ..batch.curves import Curves
from ..batch.flatten import edge_counts, flatten
from ..batch.plane import norm, segment_distance
from ..batch.ragged import Array

ACCURACY = 0.005  # of the answer
_FIRST_FLATNESS = 1e-3  # of a chain's size
_FINEST_FLATNESS = 1e-6  # a smaller deviation is reported as none
_BLOCK = 1 << 12  # points at a time


class _Polylines:
    def __init__(self, curves: Curves, flatness: Array) -> None:
        self.points, self.starts, _ = flatten(curves, edge_counts(curves, flatness))
        self.arc = np.append(0, np.cumsum(norm(np.diff(self.points))))

    def nearest(self, points: Array, chain: Array) -> tuple[Array, Array]:
        """Return each point's distance from its chain, and the edge that is nearest.

        Ranges of edges are halved, and dropped once their arc is too short to come nearer.
        """
        distance, edge = np.full(len(points), np.inf), np.zeros(len(points), np.intp)
        for first in range(0, len(points), _BLOCK):
            which = np.arange(first, min(first + _BLOCK, len(points)))
            low, high = self.starts[chain[which]], self.starts[chain[which] + 1] - 1
            while len(which):
                middle = (low + high) // 2
                found = self.to_edges(points[which], middle)
                groups = np.append(np.flatnonzero(np.diff(which, prepend=-1)), len(which))
                best = ragged.argmax(-found, groups)
                best = best[found[best] < distance[which[best]]]
                distance[which[best]], edge[which[best]] = found[best], middle[best]
                which = np.repeat(which, 2)
                low, high = (
                    np.column_stack(pair).ravel() for pair in ((low, middle + 1), (middle, high))
                )
                ends = norm(points[which] - self.points[low]) + norm(
                    points[which] - self.points[high]
                )
                may = (high > low) & (ends - (self.arc[high] - self.arc[low]) < 2 * distance[which])
                which, low, high = which[may], low[may], high[may]
        return distance, edge

    def to_edges(self, points: Array, edge: Array) -> Array:
        start = self.points[edge]
        return segment_distance(points - start, self.points[edge + 1] - start)


def _one_way(source: _Polylines, target: _Polylines, floor: float) -> float:
    """Halve the source's edges for as long as a point on them could be the farthest."""
    chain = ragged.owners(np.diff(source.starts))
    distance, near = target.nearest(source.points, chain)
    farthest = max(floor, distance.max())
    tail = np.flatnonzero(np.diff(chain) == 0)
    both = ragged.windows(tail, 2)
    ends, near, chain = source.points[both], near[both], chain[tail]
    while len(chain):
        # The distance to one edge is convex, so along a line it is largest at an end.
        bound = target.to_edges(ends[:, None], near[None]).max(axis=0).min(axis=0)
        open_ = bound > farthest * (1 + ACCURACY)
        ends, near, chain = ends[:, open_], near[:, open_], chain[open_]
        middle = ends.mean(axis=0)
        distance, edge = target.nearest(middle, chain)
        farthest = distance.max(initial=farthest)
        ends = np.concatenate([[ends[0], middle], [middle, ends[1]]], axis=1)
        near, chain = np.concatenate([[near[0], edge], [edge, near[1]]], axis=1), np.tile(chain, 2)
    return float(farthest)


def largest_deviation(before: Curves, after: Curves) -> float:
    """Return the two-sided Hausdorff distance between chains of the same number, at its largest."""
    sizes = np.maximum(np.maximum(before.sizes(), after.sizes()), 1e-60)
    floor, flatness = _FINEST_FLATNESS * sizes.max(), _FIRST_FLATNESS * sizes
    while True:
        old, new = _Polylines(before, flatness), _Polylines(after, flatness)
        deviation = _one_way(new, old, _one_way(old, new, floor))
        needed = max(ACCURACY * deviation, floor)
        if flatness.max() <= needed:
            return deviation if deviation > floor else 0.0
        flatness = np.minimum(flatness, needed / 2)
