"""The nodes of a fit, and the candidates that they are chosen from.

A stretch is the curved part of a run between its ends and its lines. The nodes of a stretch are
joined by cubics, and the stretches of a run by lines.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..geometry import ragged
from ..geometry.curves import CURVE, LINE, Curves, straight
from ..geometry.plane import norm
from ..geometry.ragged import Array
from ..geometry.track import Track
from ..proof.distance import span_bounds

# What a node may do.
FREE = 0  # move and turn
SEAM = 1  # the same, with its twin: the first and last node of a ring are one
END = 2  # turn
ON_LINE = 3  # slide along its line
LOCKED = 4


@dataclass
class Nodes:
    """All arrays are (nodes,), in order along the track."""

    s: Array  # the place on the track that the node stands for
    point: Array
    direction: Array  # of unit length
    role: Array
    run: Array
    stretch: Array
    low: Array  # limits of s
    high: Array
    ahead: Array  # handle lengths of the cubic that starts here: at this node,
    behind: Array  # and at the next
    error: Array  # that cubic's distance from the track
    tries: Array  # how often it has failed since it was made

    @classmethod
    def along(cls, track: Track, s: Array, run: Array, stretch: Array) -> Nodes:
        """Return nodes at these places, free unless the track knows its own tangents."""
        point, direction = track.pose(s, run)
        role = np.full(len(s), FREE if track.tangents is None else LOCKED)
        back, on = track.reach(s, run)
        blank = (np.zeros(len(s)) for _ in range(4))
        return cls(s, point, direction, role, run, stretch, s - back, s + on, *blank)

    def __len__(self) -> int:
        return len(self.s)

    def take(self, index: Array) -> Nodes:
        return Nodes(*(column[index] for column in vars(self).values()))

    def extended(self, other: Nodes) -> Nodes:
        return Nodes(*map(np.concatenate, zip(vars(self).values(), vars(other).values())))

    def with_inserted(self, before: Array, other: Nodes) -> Nodes:
        order = np.insert(np.arange(len(self)), before, len(self) + np.arange(len(other)))
        return self.extended(other).take(order)

    def leads(self) -> Array:
        """Mark the nodes at which a cubic starts."""
        return np.concatenate([self.stretch[1:], [-1]]) == self.stretch

    def span_sizes(self, tail: Array, head: Array) -> Array:
        """Return the lengths that handles are measured by: never zero, nor under the chord."""
        chord = norm(self.point[head] - self.point[tail])
        return np.maximum(self.s[head] - self.s[tail], chord) + 1e-3

    def cubics(self, tail: Array, points: Array | None = None, scale: Array | float = 1.0) -> Array:
        """Return the (4, m) control points of the cubics that start at the `tail` nodes."""
        points = self.point if points is None else points
        start, end = points[tail], points[tail + 1]
        ahead = self.direction[tail] * (self.ahead[tail] * scale)
        behind = self.direction[tail + 1] * (self.behind[tail] * scale)
        return np.stack([start, start + ahead, end - behind, end])

    def on_page(self, track: Track, page: Array, tolerance: Array, place: Array) -> Curves:
        """Return one chain per run. `page` has the points that the track was made from."""
        # Going by offsets from the track keeps ends and level lines exactly where they were.
        scale = tolerance[self.run]
        offset = (self.point - track.at(self.s)) * scale
        points = np.interp(self.s, track.s, page[track.source]) + offset
        seams = np.flatnonzero(self.role == SEAM)
        points[seams[1::2]] = points[seams[::2]]
        starts = ragged.offsets(np.bincount(self.run))
        closed_by_line = track.closed & (self.role[starts[:-1]] != SEAM)
        tail = np.delete(np.arange(len(self)), starts[1:][~closed_by_line] - 1)
        head = ragged.neighbours(starts, track.closed)[1][tail]
        cubics = straight(points[tail], points[head])
        curved = self.leads()[tail]
        cubics[:, curved] = self.cubics(tail[curved], points, scale[tail[curved]])
        kinds = np.where(curved, CURVE, LINE).astype(np.int8)
        starts = ragged.offsets(np.diff(starts) - ~closed_by_line)
        return Curves(cubics, kinds, starts, track.closed, place[np.stack([tail, head])])


def deviations(track: Track, nodes: Nodes, tail: Array) -> Array:
    """Return (2, cubics): the bound for the cubics at `tail`, and the s at which it is reached."""
    return span_bounds(track, nodes.cubics(tail), nodes.s[tail], nodes.s[tail + 1])
