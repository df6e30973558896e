"""Move nodes, turn them and set their handles, all together, to bring cubics closer to the track.

This is damped Gauss–Newton on the distances across the curve. Each cubic's two handle lengths
are eliminated, which leaves three unknowns at each node, coupled to its neighbours' alone: its
slide along the curve, its offset across it, and its turn.
"""

from __future__ import annotations

import numpy as np

from ..geometry.plane import ROUNDOFF, dot, left_of, norm, unit
from ..geometry.ragged import Array
from ..geometry.track import Track, quantized
from ..maths.linear import diagonal, eliminate, inverse, substitute, times
from ..proof.sampling import (
    Cubic,
    blocks,
    clamp,
    effects,
    first_guess,
    handle_shares,
    pairs,
    sample,
)
from .nodes import (
    END,
    EVEN_HANDLES,
    FREE,
    LOCKED,
    LONGEST_HANDLE,
    ON_LINE,
    SEAM,
    SHORTEST_HANDLE,
    Nodes,
)

NEAR_LIMIT = 0.6  # tolerances: larger misses weigh steeply more, which pulls the worst ones in
LARGEST_EXCESS = 6.0  # the value of (miss / NEAR_LIMIT)² at which the weight stops growing
STIFFER = 4.0  # the steep term's curvature, relative to its slope
FURTHEST_NODE = 0.93  # tolerances that a node may lie from the track
DAMPING = 0.01
SWEEPS = 2  # block Jacobi sweeps over the nodes in each step
SWEEP_SHARE = 0.85  # the share of a sweep's correction to apply; at 1, neighbours oscillate

# The most that one step may do.
LARGEST_SLIDE = 0.15  # share of the length of the shorter cubic at the node
LARGEST_TURN = 0.3  # radians
LARGEST_GROWTH = 0.2  # the change in a handle's length, as a share of its cubic's size

# Rows and columns of a cubic's equations, after those of its two handle lengths.
_START, _END, _RIGHT = slice(2, 5), slice(5, 8), 8

_FREEDOM = np.zeros((3, LOCKED + 1), bool)  # (unknown, role)
_FREEDOM[:, [FREE, SEAM]] = _FREEDOM[2, END] = _FREEDOM[0, ON_LINE] = True


class _SampledCubics:
    """A block of cubics. Their track is sampled only once, since the nodes slide little."""

    def __init__(self, track: Track, nodes: Nodes, tail: Array, count: int, dtype: type) -> None:
        self.tail, self.dtype, self.origin = tail, dtype, nodes.point[tail]
        length = nodes.s[tail + 1] - nodes.s[tail]
        self.points, self.share = sample(track, nodes.s[tail], length, self.origin, count, dtype)
        self.t: Array | None = None  # each sample's latest parameter on its cubic

    def equations(self, nodes: Nodes, sizes: Array, steep: float) -> tuple[Array, Array]:
        """Return each cubic's (8, 9) normal equations, and its samples' misses."""
        tail, head, dtype = self.tail, self.tail + 1, self.dtype
        start = nodes.point[tail]
        given: Array = np.array([nodes.ahead[tail], nodes.behind[tail], sizes], dtype)
        vectors = nodes.direction[tail], nodes.direction[head], nodes.point[head] - start
        d0, d1, end, shift = pairs(np.array([*vectors, self.origin - start]), dtype).swapaxes(0, 1)
        a, b, size = given
        cubic, points = Cubic(a * d0, end - b * d1, end), self.points + shift[:, None]
        if self.t is None:
            self.t = cubic.project(points, first_guess(self.share, a / size, b / size))
        self.t = t = cubic.project(points, self.t)
        tangent, miss = cubic.residuals(points, t)

        early, late = handle_shares(t)
        with_end = late + t * t * t
        with_start = 1 - with_end
        (along0, across0), (along1, across1) = effects(tangent, d0), effects(tangent, d1)
        excess = np.minimum(miss * miss * (1 / NEAR_LIMIT**2), LARGEST_EXCESS)
        excess *= excess * excess * steep
        weight = 1 + STIFFER * excess
        late, rows = -late, np.empty_like(t, shape=(9, *t.shape))
        for row, factors in zip(
            rows,
            (
                (early, along0),
                (late, along1),
                (with_start, along0),
                (with_start, across0),
                (a * early, across0),
                (with_end, along1),
                (with_end, across1),
                (b * late, across1),
                (miss, (1 + excess) / weight),
            ),
        ):
            np.multiply(*factors, out=row)
        system = np.einsum("isn,jsn->ijn", rows[:_RIGHT] * weight, rows)
        _steady(system, given[:2], size, EVEN_HANDLES * len(t) / size**2)
        return system, miss


def _steady(system: Array, handles: Array, size: Array, evenness: Array) -> None:
    """Add the damping and the pull towards even handles, so that every unknown is determined."""
    own, right = diagonal(system), system[:2, _RIGHT]
    own *= 1 + DAMPING
    right += evenness * (size / 3 - handles)
    # A handle that pushes against its limit is held still in this step.
    stuck = np.where(
        right < 0, handles <= 1.01 * SHORTEST_HANDLE * size, handles >= 0.99 * LONGEST_HANDLE * size
    )
    own[:2] += evenness
    own[:2][stuck] *= 1e3
    own[2:] += DAMPING
    own[2::3] += 10 * evenness  # these rows are the slides along the curve


class _Mesh:
    """The chosen cubics and their nodes, each numbered from zero. A ring's seam is one node."""

    def __init__(self, nodes: Nodes, tail: Array) -> None:
        self.seams = np.flatnonzero(nodes.role == SEAM).reshape(-1, 2).T
        same = np.arange(len(nodes))
        same[self.seams[1]] = self.seams[0]
        used = np.zeros(len(nodes), bool)
        used[tail] = used[same[tail + 1]] = True
        index, none = np.flatnonzero(used), len(tail)  # `none` numbers a dummy cubic
        leaving, arriving = np.full((2, len(nodes)), none)
        leaving[tail] = arriving[same[tail + 1]] = np.arange(len(tail))
        role, surrounded = nodes.role[index], np.maximum(leaving, arriving)[index] < none
        free = _FREEDOM[:, role] & (surrounded | (role > SEAM))
        moves = free.any(axis=0)
        self.nodes, self.free = index[moves], free.compress(moves, axis=1)
        self.leaving, self.arriving = leaving[self.nodes], arriving[self.nodes]
        # All the nodes that stay share one number, after those of the others.
        self.start, self.end = np.full((2, none + 1), len(self.nodes))
        self.start[self.leaving] = self.end[self.arriving] = np.arange(len(self.nodes))
        self.start[none] = self.end[none] = len(self.nodes)
        self.after, self.before = self.end[self.leaving], self.start[self.arriving]

    def solve(self, system: Array) -> Array:
        """Return the (3, nodes + 1) slides, offsets and turns. The last column is zero."""
        out, into = (
            system[rows, 2:].take(cubics, 2)
            for rows, cubics in ((_START, self.leaving), (_END, self.arriving))
        )
        free, right = self.free, out[:, -1] + into[:, -1]
        own = (out[:, :3] + into[:, 3:6]) * (free[:, None] & free)
        diagonal(own)[:] += ~free
        response = inverse(own) * (free * np.float32(SWEEP_SHARE))
        step = np.zeros((3, len(self.nodes) + 1), np.float32)
        step[:, :-1] = times(response, right)
        for _ in range(SWEEPS):
            pull = right - times(out[:, 3:6], step.take(self.after, 1))
            pull -= times(into[:, :3], step.take(self.before, 1))
            step *= 1 - SWEEP_SHARE
            step[:, :-1] += times(response, pull)
        return step.astype(float)


def _move(track: Track, nodes: Nodes, index: Array, step: Array, room: Array) -> None:
    """Move the nodes, and the places on the track that they stand for."""
    direction, s, leaves_track = nodes.direction[index], nodes.s[index], nodes.role[index] <= SEAM
    normal = left_of(direction)
    point = nodes.point[index] + step[0] * direction + step[1] * normal
    slide = quantized(step[0])
    slide += dot(point - track.at(s + slide), direction) * leaves_track
    s += quantized(clamp(slide, -2 * room, 2 * room))
    nodes.s[index] = s = clamp(s, nodes.low[index], nodes.high[index])
    anchor = track.at(s)
    offset = (point - anchor) * leaves_track
    nodes.point[index] = anchor + offset * (FURTHEST_NODE / np.maximum(norm(offset), FURTHEST_NODE))
    nodes.direction[index] = unit(direction + step[2] * normal)


def _step_nodes(track: Track, nodes: Nodes, tail: Array, mesh: _Mesh, step: Array) -> None:
    """Limit `step` to what is safe, in place, and move the nodes by it."""
    lengths = np.concatenate([nodes.s[tail + 1] - nodes.s[tail], [np.inf]])
    room = LARGEST_SLIDE * np.minimum(lengths[mesh.leaving], lengths[mesh.arriving]) + ROUNDOFF
    step /= np.maximum(1, np.maximum(np.abs(step[0]) / room, np.abs(step[2]) / LARGEST_TURN))
    s = nodes.s[mesh.nodes]
    clamp(step[0], nodes.low[mesh.nodes] - s, nodes.high[mesh.nodes] - s)
    first, twin = mesh.seams
    lap = nodes.s[twin] - nodes.s[first]
    _move(track, nodes, mesh.nodes, step, room)
    nodes.s[twin], nodes.point[twin] = nodes.s[first] + lap, nodes.point[first]
    nodes.direction[twin] = nodes.direction[first]


def relax(
    track: Track, nodes: Nodes, tail: Array, samples: int, steepness: tuple[float, ...]
) -> Array:
    """Improve the cubics that start at `tail`, in place, with one step for each steepness.

    Nodes that also belong to other cubics stay as they are. Returns each cubic's worst miss before
    the last step.
    """
    worst = np.zeros(len(tail))
    if not len(tail):
        return worst
    mesh, system = _Mesh(nodes, tail), np.zeros((8, 9, len(tail) + 1), np.float32)
    sampled = [
        (index, _SampledCubics(track, nodes, tail[index], samples, dtype))
        for index, dtype in blocks(nodes.s[tail + 1] - nodes.s[tail])
    ]
    size = nodes.span_sizes(tail, tail + 1)
    for turn, steep in enumerate(steepness, 1):
        for index, block in sampled:
            equations, miss = block.equations(nodes, size[index], steep)
            eliminate(equations, 2)
            first, last = index[0], index[-1] + 1  # a slice is much faster than an index array
            system[:, :, slice(first, last) if last - first == len(index) else index] = equations
            if turn == len(steepness):
                worst[index] = np.abs(miss).max(axis=0)
        step = mesh.solve(system)
        _step_nodes(track, nodes, tail, mesh, step[:, :-1])
        solution = np.concatenate(
            [np.zeros((2, len(tail))), step.take(mesh.start[:-1], 1), step.take(mesh.end[:-1], 1)]
        )
        substitute(system[:, :, :-1], solution, 2)
        size = nodes.span_sizes(tail, tail + 1)
        handles = clamp(solution[:2], -LARGEST_GROWTH * size, LARGEST_GROWTH * size)
        handles += nodes.ahead[tail], nodes.behind[tail]
        clamp(handles, SHORTEST_HANDLE * size, LONGEST_HANDLE * size)
        nodes.ahead[tail], nodes.behind[tail] = handles
    return worst
