"""The nodes of a fit, and the candidates that they are chosen from.

A stretch is the curved part of a run between its ends and its lines. The nodes of a stretch are
joined by cubics, and the stretches of a run by lines.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..geometry import ragged
from ..geometry.cubics import straight
from ..geometry.curves import CURVE, LINE, Curves
from ..geometry.plane import norm
from ..geometry.ragged import Array
from ..geometry.track import Track
from ..maths.linear import diagonal, eliminate, substitute
from ..proof.distance import span_bounds
from ..proof.sampling import Cubic, blocks, clamp, effects, handle_shares, pairs, sample

# A node's role says how it may change.
FREE = 0  # it may move and turn
SEAM = 1  # it may move and turn with its twin, as the first and last node of a ring are one
END = 2  # it may only turn
ON_LINE = 3  # it may only slide along its line
LOCKED = 4  # it may not change

SHORTEST_HANDLE = 0.08  # share of the span's size; a shorter handle looks like a kink
LONGEST_HANDLE = 0.85  # share of the span's size; a longer handle can make a loop
EVEN_HANDLES = 3.0  # the weight that pulls handles to a third of the span, to keep curves fair

SAMPLES = 10
FINAL_SAMPLES = 12  # samples per span where tangents are known, as nothing polishes those fits
STEPS = 2
LARGEST_STEP = 0.3  # the most that a handle changes in one step, as a share of the span's size
LEAST_SPAN = 1e-3  # tolerances added to a span's size, so that it is never zero
TURN_COST = 2.0  # the weight of a node's turn in the error, as the next span has to follow it


# The cost of turning a node of each role, per sample and square radian.
_TURN_STIFFNESS = np.full(LOCKED + 1, 10.0)
_TURN_STIFFNESS[END], _TURN_STIFFNESS[ON_LINE:] = 0.01, 1e4


@dataclass
class Nodes:
    """Nodes in order along a track. All arrays are (nodes,)."""

    s: Array  # the place on the track that the node stands for
    point: Array
    direction: Array  # of unit length
    role: Array
    run: Array
    stretch: Array
    low: Array  # the least s to which the node may slide
    high: Array  # the greatest s to which it may slide
    ahead: Array  # the length of the first handle of the cubic that starts here
    behind: Array  # the length of that cubic's second handle, at the next node
    error: Array  # the distance from the track of the cubic that starts here
    tries: Array  # how often that cubic has failed the proof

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
        """Return the sizes that handles are measured by: the longer of arc and chord."""
        chord = norm(self.point[head] - self.point[tail])
        return np.maximum(self.s[head] - self.s[tail], chord) + LEAST_SPAN

    def cubics(self, tail: Array, points: Array | None = None, scale: Array | float = 1.0) -> Array:
        """Return the (4, m) control points of the cubics that start at the `tail` nodes."""
        points = self.point if points is None else points
        start, end = points[tail], points[tail + 1]
        ahead = self.direction[tail] * (self.ahead[tail] * scale)
        behind = self.direction[tail + 1] * (self.behind[tail] * scale)
        return np.stack([start, start + ahead, end - behind, end])

    def on_page(self, track: Track, page: Array, tolerance: Array, place: Array) -> Curves:
        """Return one chain per run. `page` has the points that the track was made from."""
        # Offsets from the track are added to the page, so that ends and level lines stay exact.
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


def _fit_block(track: Track, nodes: Nodes, tail: Array, head: Array, dtype: type) -> Array:
    """Do `fit_spans` for one block. The unknowns are each handle's two components."""
    unknowns, samples = (4, SAMPLES) if track.tangents is None else (2, FINAL_SAMPLES)
    length = nodes.s[head] - nodes.s[tail]
    points, t = sample(track, nodes.s[tail], length, nodes.point[tail], samples, dtype)
    end = pairs(nodes.point[head] - nodes.point[tail], dtype)
    size: Array = nodes.span_sizes(tail, head).astype(dtype)
    d0, d1 = pairs(nodes.direction[tail], dtype), pairs(nodes.direction[head], dtype)
    n0, n1 = np.array([-d0[1], d0[0]]), np.array([-d1[1], d1[0]])
    turning = _TURN_STIFFNESS.astype(dtype)[nodes.role[np.array([tail, head])]]
    at_rest = np.array([size / 3, size / 3, 0 * size, 0 * size])
    handles, stiffness = at_rest.copy(), (EVEN_HANDLES * samples / size[None] ** 2).repeat(4, 0)

    def curve() -> Cubic:
        a, b, c, d = handles
        return Cubic(a * d0 + c * n0, end - b * d1 + d * n1, end)

    cubic = curve()
    rows: Array = np.empty((unknowns + 1, *t.shape), dtype)
    for _ in range(STEPS):
        t = cubic.project(points, t)
        tangent, rows[-1] = cubic.residuals(points, t)
        early, late = handle_shares(t)
        (along0, across0), (along1, across1) = effects(tangent, d0), effects(tangent, d1)
        rows[0], rows[1] = early * along0, -late * along1
        if unknowns == 4:
            rows[2], rows[3] = early * across0, late * across1
        system = np.einsum("isn,jsn->ijn", rows[:-1], rows)
        stiffness[2:] = turning * samples / handles[:2] ** 2
        system[:, -1] += (stiffness * (at_rest - handles))[:unknowns]
        diagonal(system)[:] = diagonal(system) * 1.001 + stiffness[:unknowns]
        eliminate(system, unknowns)
        step = np.empty_like(handles[:unknowns])
        substitute(system, step, unknowns)
        handles[:unknowns] += clamp(step, -LARGEST_STEP * size, LARGEST_STEP * size)
        clamp(handles[:2], SHORTEST_HANDLE * size, LONGEST_HANDLE * size)
        cubic = curve()
    x, y = cubic.miss(points, cubic.project(points, cubic.project(points, t)))[0]
    slopes = handles[2:] / handles[:2]
    squares = (x * x + y * y).max(axis=0) + TURN_COST * (turning * slopes**2).sum(axis=0)
    return np.array([np.sqrt(squares), *handles[:2], slopes[0], -slopes[1]])


def fit_spans(track: Track, nodes: Nodes, tail: Array, head: Array) -> Array:
    """Fit a cubic from each `tail` node to its `head`.

    Returns (5, spans): the error, the two handle lengths, and the tangent of the angle by which
    each end would like to turn.
    """
    result = np.empty((5, len(tail)))
    for block, dtype in blocks(nodes.s[head] - nodes.s[tail]):
        result[:, block] = _fit_block(track, nodes, tail[block], head[block], dtype)
    return result
