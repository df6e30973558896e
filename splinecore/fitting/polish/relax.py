"""Move nodes, turn them and set their handles, all together, to bring cubics closer to the track.

This is damped Gauss–Newton on the distances across the curve. Each cubic's two handle lengths
are eliminated, which leaves three unknowns at each node, coupled to its neighbours' alone: its
slide along the curve, its offset across it, and its turn.
"""

import numpy as np

from ...batch.plane import dot, from_xy, norm, unit
from ...batch.ragged import Array
from ...maths.elimination import eliminate, inverse, substitute, times
from ..model.nodes import END, FREE, LOCKED, ON_LINE, SEAM, Nodes
from ..model.sampling import Cubic, blocks, effects, first_guess, handle_shares, pairs, sample
from ..model.track import Track, quantized
from ..search.spans import EVEN_HANDLES, LONGEST_HANDLE, SHORTEST_HANDLE

NEAR_LIMIT = 0.6  # misses beyond this weigh steeply more, which draws the worst ones in
STIFFER = 4.0  # the steep term's curvature, relative to its slope
FURTHEST_NODE = 0.93  # from the track
DAMPING = 0.01
SWEEPS = 6  # of block Jacobi over the nodes
SWEEP_SHARE = 0.85  # of each sweep's correction; all of it would make neighbours oscillate

# The most that one step may do.
LARGEST_SLIDE = 0.15  # of the shorter cubic at the node
LARGEST_TURN = 0.3  # radians
LARGEST_GROWTH = 0.2  # of a handle, in sizes of its cubic

# Rows and columns of a cubic's equations, after those of its two handle lengths.
_START, _END, _RIGHT = slice(2, 5), slice(5, 8), 8

_FREEDOM = np.zeros((3, LOCKED + 1), bool)  # (unknown, role)
_FREEDOM[:, [FREE, SEAM]] = _FREEDOM[2, END] = _FREEDOM[0, ON_LINE] = True


def _equations(
    track: Track, nodes: Nodes, tail: Array, dtype: type, samples: int, steep: float
) -> Array:
    """Return each cubic's (8, 9) normal equations."""
    head = tail + 1
    length = nodes.s[head] - nodes.s[tail]
    points, share = sample(track, nodes.s[tail], length, nodes.point[tail], samples, dtype)
    a, b, size = np.array(
        [nodes.ahead[tail], nodes.behind[tail], nodes.span_sizes(tail, head)], dtype
    )
    d0, d1 = pairs(nodes.direction[tail], dtype), pairs(nodes.direction[head], dtype)
    end = pairs(nodes.point[head] - nodes.point[tail], dtype)
    cubic = Cubic(a * d0, end - b * d1, end)
    t = cubic.project(points, cubic.project(points, first_guess(share, a / size, b / size)))
    tangent, miss, _ = cubic.residuals(points, t)

    early, late = handle_shares(t)
    with_end = late + t * t * t
    with_start = 1 - with_end
    (along0, across0), (along1, across1) = effects(tangent, d0), effects(tangent, d1)
    rows = np.empty_like(t, shape=(9, *t.shape))
    rows[0], rows[1] = early * along0, -late * along1
    rows[2], rows[3], rows[4] = with_start * along0, with_start * across0, a * early * across0
    rows[5], rows[6], rows[7] = with_end * along1, with_end * across1, -b * late * across1
    excess = np.minimum(miss * miss * (1 / NEAR_LIMIT**2), 6)
    excess *= excess * excess * steep
    weight = 1 + STIFFER * excess
    rows[_RIGHT] = miss * (1 + excess) / weight
    system = np.einsum("isn,jsn->ijn", rows[:_RIGHT] * weight, rows)
    _steady(system, (a, b), size, EVEN_HANDLES * samples / size**2)
    return system


def _steady(system: Array, handles: tuple[Array, Array], size: Array, evenness: Array) -> None:
    """Add the damping and the pull towards even handles, so that every unknown is determined."""
    diagonal = np.arange(_RIGHT)
    system[diagonal, diagonal] *= 1 + DAMPING
    for k, handle in enumerate(handles):
        system[k, _RIGHT] += evenness * (size / 3 - handle)
        # A handle at its limit that wants to go on stays out of this step.
        shortest, longest = (
            handle <= 1.01 * SHORTEST_HANDLE * size,
            handle >= 0.99 * LONGEST_HANDLE * size,
        )
        stuck = np.where(system[k, _RIGHT] < 0, shortest, longest)
        system[k, k] = (system[k, k] + evenness) * (1 + 1e3 * stuck)
    slides, others = [2, 5], [3, 4, 6, 7]
    system[slides, slides] += 10 * evenness
    system[others, others] += DAMPING


class _Mesh:
    """The chosen cubics and their nodes, each numbered from zero. A ring's seam is one node."""

    def __init__(self, nodes: Nodes, tail: Array) -> None:
        self.seams = np.flatnonzero(nodes.role == SEAM).reshape(-1, 2).T
        same = np.arange(len(nodes))
        same[self.seams[1]] = self.seams[0]
        used = np.zeros(len(nodes), bool)
        used[tail] = used[same[tail + 1]] = True
        self.nodes, number = np.flatnonzero(used), np.cumsum(used) - 1
        self.start, self.end = number[tail], number[same[tail + 1]]
        none = len(tail)  # the number of a blank cubic
        self.leaving, self.arriving = np.full((2, len(self.nodes)), none)
        self.leaving[self.start] = self.arriving[self.end] = np.arange(len(tail))
        role = nodes.role[self.nodes]
        surrounded = np.maximum(self.leaving, self.arriving) < none
        self.free = _FREEDOM[:, role] & (surrounded | (role > SEAM))
        self.after = np.append(self.end, 0)[self.leaving]
        self.before = np.append(self.start, 0)[self.arriving]

    def solve(self, system: Array) -> Array:
        """Return the (3, nodes) steps."""
        out, into = (
            system[rows, 2:].take(cubics, 2)
            for rows, cubics in ((_START, self.leaving), (_END, self.arriving))
        )
        free, right = self.free, out[:, -1] + into[:, -1]
        own = (out[:, :3] + into[:, 3:6]) * (free[:, None] & free)
        own[range(3), range(3)] += ~free
        response = inverse(own) * (free * np.float32(SWEEP_SHARE))
        step = times(response, right)
        for _ in range(SWEEPS):
            pull = right - times(out[:, 3:6], step.take(self.after, 1))
            pull -= times(into[:, :3], step.take(self.before, 1))
            step *= 1 - SWEEP_SHARE
            step += times(response, pull)
        return step.astype(float)


def _move(track: Track, nodes: Nodes, index: Array, step: Array, room: Array) -> None:
    """Move the nodes, and the places on the track that they stand for."""
    direction, s, leaves_track = nodes.direction[index], nodes.s[index], nodes.role[index] <= SEAM
    normal = from_xy(-direction.imag, direction.real)
    point = nodes.point[index] + step[0] * direction + step[1] * normal
    slide = quantized(step[0])
    slide += dot(point - track.at(s + slide), direction) * leaves_track
    s += quantized(np.clip(slide, -2 * room, 2 * room))
    nodes.s[index] = s = np.clip(s, nodes.low[index], nodes.high[index])
    anchor = track.at(s)
    offset = (point - anchor) * leaves_track
    nodes.point[index] = anchor + offset * (FURTHEST_NODE / np.maximum(norm(offset), FURTHEST_NODE))
    nodes.direction[index] = unit(direction + step[2] * normal)


def _step_nodes(track: Track, nodes: Nodes, tail: Array, mesh: _Mesh, step: Array) -> None:
    """Cut `step` down to what is safe, in place, and take it."""
    lengths = np.append(nodes.s[tail + 1] - nodes.s[tail], np.inf)
    room = LARGEST_SLIDE * np.minimum(lengths[mesh.leaving], lengths[mesh.arriving]) + 1e-9
    step /= np.maximum(1, np.maximum(np.abs(step[0]) / room, np.abs(step[2]) / LARGEST_TURN))
    s = nodes.s[mesh.nodes]
    step[0] = np.clip(step[0], nodes.low[mesh.nodes] - s, nodes.high[mesh.nodes] - s)
    first, twin = mesh.seams
    lap, moves = nodes.s[twin] - nodes.s[first], mesh.free.any(axis=0)
    _move(track, nodes, mesh.nodes[moves], step[:, moves], room[moves])
    nodes.s[twin], nodes.point[twin] = nodes.s[first] + lap, nodes.point[first]
    nodes.direction[twin] = nodes.direction[first]


def relax(
    track: Track, nodes: Nodes, tail: Array, samples: int, steepness: tuple[float, ...]
) -> None:
    """Improve the cubics that start at `tail`, in place, with one step for each steepness.

    Nodes that also belong to other cubics stay as they are.
    """
    if not len(tail):
        return
    mesh, system = _Mesh(nodes, tail), np.zeros((8, 9, len(tail) + 1), np.float32)
    for steep in steepness:
        for block, dtype in blocks(nodes.s[tail + 1] - nodes.s[tail]):
            equations = _equations(track, nodes, tail[block], dtype, samples, steep)
            eliminate(equations, 2)
            first, last = block[0], block[-1] + 1  # a slice is much the quicker
            system[:, :, slice(first, last) if last - first == len(block) else block] = equations
        step = mesh.solve(system)
        _step_nodes(track, nodes, tail, mesh, step)
        solution = np.concatenate(
            [np.zeros((2, len(tail))), step[:, mesh.start], step[:, mesh.end]]
        )
        substitute(system[:, :, :-1], solution, 2)
        size = nodes.span_sizes(tail, tail + 1)
        for handles, change in zip((nodes.ahead, nodes.behind), solution):
            grown = handles[tail] + np.clip(change, -LARGEST_GROWTH * size, LARGEST_GROWTH * size)
            handles[tail] = np.clip(grown, SHORTEST_HANDLE * size, LONGEST_HANDLE * size)
