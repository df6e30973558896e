"""Move nodes, turn them and set their handles, all together, to bring cubics closer to the track.

This is damped Gauss–Newton on the distances across the curve. Each cubic's two handle lengths
are eliminated, which leaves three unknowns at each node, coupled to its neighbours' alone.
"""

import numpy as np

from ..batch.plane import dot, from_xy, norm, unit
from ..batch.ragged import Array
from . import spans
from .nodes import END, FREE, LOCKED, ON_LINE, SEAM, Nodes
from .spans import Cubic, effects, pairs
from .track import Track, quantized

NEAR_LIMIT = 0.6  # misses beyond this weigh steeply more, which draws the worst ones in
STIFFER = 4.0  # the steep term's curvature, relative to its slope
FURTHEST_NODE = 0.93  # from the track
SWEEPS = 6
DAMPING = 0.01
LARGEST_SLIDE = 0.15  # of the shorter cubic at the node, per step
LARGEST_TURN = 0.3  # radians per step

# Whether each role may slide along the curve, move across it, and turn.
_FREEDOM = np.zeros((3, LOCKED + 1), bool)
_FREEDOM[:, [FREE, SEAM]] = _FREEDOM[2, END] = _FREEDOM[0, ON_LINE] = True


def _sizes(nodes: Nodes, tail: Array) -> Array:
    chord = norm(nodes.point[tail + 1] - nodes.point[tail])
    return np.maximum(nodes.s[tail + 1] - nodes.s[tail], chord) + 1e-3


def _linearized(
    track: Track, nodes: Nodes, tail: Array, dtype: type, samples: int, steep: float
) -> Array:
    """Return (8, 9, spans) normal equations with the handle lengths eliminated.

    The unknowns are the two handle lengths, then slide, offset and turn at each end.
    """
    head = tail + 1
    length = nodes.s[head] - nodes.s[tail]
    points, share = spans.sample(track, nodes.s[tail], length, nodes.point[tail], samples, dtype)
    a, b, size = (
        v.astype(dtype) for v in (nodes.ahead[tail], nodes.behind[tail], _sizes(nodes, tail))
    )
    d0, d1 = pairs(nodes.direction[tail], dtype), pairs(nodes.direction[head], dtype)
    end = pairs(nodes.point[head] - nodes.point[tail], dtype)
    cubic = Cubic(a * d0, end - b * d1, end)
    t = cubic.project(points, cubic.project(points, spans.first_guess(share, a / size, b / size)))
    rows = np.empty((9, *t.shape), dtype)
    tangent, across, _ = cubic.residuals(points, t)

    middle = 3 * t * (1 - t)
    late = middle * t
    early = middle - late
    towards_end = late + t * t * t
    towards_start = 1 - towards_end
    (along0, across0), (along1, across1) = effects(tangent, d0), effects(tangent, d1)
    rows[0], rows[1] = early * along0, -late * along1
    rows[2], rows[3], rows[4] = towards_start * along0, towards_start * across0, a * early * across0
    rows[5], rows[6], rows[7] = towards_end * along1, towards_end * across1, -b * late * across1
    excess = np.minimum(across * across * (1 / NEAR_LIMIT**2), 6)
    excess *= excess * excess * steep
    weight = 1 + STIFFER * excess
    rows[8] = across * (1 + excess) / weight
    system = np.einsum("isn,jsn->ijn", rows[:8] * weight, rows)

    evenness = spans.EVEN_HANDLES * samples / size**2
    for k, handle in enumerate((a, b)):
        system[k, 8] += evenness * (size / 3 - handle)
        # A handle at its limit that wants to go on stays out of this step.
        stuck = np.where(
            system[k, 8] < 0,
            handle <= 1.01 * spans.SHORTEST_HANDLE * size,
            handle >= 0.99 * spans.LONGEST_HANDLE * size,
        )
        system[k, k] = (system[k, k] * (1 + DAMPING) + evenness) * (1 + 1e3 * stuck)
    diagonal = np.arange(2, 8)
    system[diagonal, diagonal] *= 1 + DAMPING
    system[[2, 5], [2, 5]] += 10 * evenness
    system[[3, 6, 4, 7], [3, 6, 4, 7]] += 0.01
    spans.eliminate(system, 2)
    return system


def _inverse(m: Array) -> Array:
    """Invert (3, 3, n) matrices."""
    i, j = np.array([1, 2, 0]), np.array([2, 0, 1])
    cofactors = m[i][:, i] * m[j][:, j] - m[i][:, j] * m[j][:, i]
    return cofactors.transpose(1, 0, 2) / (m[0] * cofactors[0]).sum(axis=0)


def _apply(matrix: Array, vector: Array) -> Array:
    return matrix[:, 0] * vector[0] + matrix[:, 1] * vector[1] + matrix[:, 2] * vector[2]


def _solve_nodes(
    system: Array, leaving: Array, arriving: Array, free: Array
) -> tuple[Array, Array]:
    """Return the (3, nodes) steps by block Jacobi sweeps.

    `leaving` and `arriving` give each node's cubics; the system's last one is a blank for none.
    """
    out, into = system[2:5].take(leaving, axis=2), system[5:8].take(arriving, axis=2)
    diagonal = (out[:, 2:5] + into[:, 5:8]) * (free[:, None] & free[None]) + np.eye(3)[
        ..., None
    ] * ~free
    inverse = _inverse(diagonal) * free[None]
    right = out[:, 8] + into[:, 8]
    return inverse, right, out[:, 5:8], into[:, 2:5]


def relax(
    track: Track, nodes: Nodes, tail: Array, samples: int, steepness: tuple[float, ...]
) -> None:
    """Improve the cubics that start at `tail`, in place, with one step for each steepness.

    Nodes that also belong to other cubics stay as they are.
    """
    if not len(tail):
        return
    same = np.arange(len(nodes))
    seams = np.flatnonzero(nodes.role == SEAM)
    same[seams[1::2]] = seams[::2]
    moving = np.union1d(tail, same[tail + 1])
    start, end = np.searchsorted(moving, tail), np.searchsorted(moving, same[tail + 1])
    leaving, arriving = np.full((2, len(moving)), len(tail))
    leaving[start] = arriving[end] = np.arange(len(tail))
    following, preceding = np.append(end, 0)[leaving], np.append(start, 0)[arriving]
    role = nodes.role[moving]
    free = _FREEDOM[:, role] & ((role > SEAM) | (np.maximum(leaving, arriving) < len(tail)))

    system = np.zeros((8, 9, len(tail) + 1))
    for steep in steepness:
        size = _sizes(nodes, tail)
        for block, dtype in spans.blocks(size):
            system[:, :, block] = _linearized(track, nodes, tail[block], dtype, samples, steep)
        inverse, right, onward, backward = _solve_nodes(system, leaving, arriving, free)
        step = 0.7 * _apply(inverse, right)
        for _ in range(SWEEPS):
            pull = _apply(onward, step[:, following]) + _apply(backward, step[:, preceding])
            step += 0.85 * (_apply(inverse, right - pull) - step)
        room = np.append(nodes.s[tail + 1] - nodes.s[tail], np.inf)
        room = LARGEST_SLIDE * np.minimum(room[leaving], room[arriving]) + 1e-9
        step /= np.maximum(1, np.maximum(np.abs(step[0]) / room, np.abs(step[2]) / LARGEST_TURN))
        s = nodes.s[moving]
        step[0] = np.clip(step[0], nodes.low[moving] - s, nodes.high[moving] - s)

        solution = np.concatenate([np.zeros((2, len(tail))), step[:, start], step[:, end]])
        spans.substitute(system[:, :, :-1], solution, 2)
        lap = nodes.s[seams[1::2]] - nodes.s[seams[::2]]
        moves = free.any(axis=0)
        _move(track, nodes, moving[moves], step[:, moves], room[moves])
        nodes.s[seams[1::2]] = nodes.s[seams[::2]] + lap
        nodes.point[seams[1::2]] = nodes.point[seams[::2]]
        nodes.direction[seams[1::2]] = nodes.direction[seams[::2]]
        size = _sizes(nodes, tail)
        for handles, change in zip((nodes.ahead, nodes.behind), solution):
            grown = handles[tail] + np.clip(change, -0.2 * size, 0.2 * size)
            handles[tail] = np.clip(
                grown, spans.SHORTEST_HANDLE * size, spans.LONGEST_HANDLE * size
            )


def _move(track: Track, nodes: Nodes, index: Array, step: Array, room: Array) -> None:
    direction, s, role = nodes.direction[index], nodes.s[index], nodes.role[index]
    normal = from_xy(-direction.imag, direction.real)
    point = nodes.point[index] + step[0] * direction + step[1] * normal
    slide = quantized(step[0])
    slide += dot(point - track.at(s + slide), direction) * (role <= SEAM)
    s = np.clip(
        s + quantized(np.clip(slide, -2 * room, 2 * room)), nodes.low[index], nodes.high[index]
    )
    anchor = track.at(s)
    offset = (point - anchor) * (role <= SEAM)
    nodes.s[index] = s
    nodes.point[index] = anchor + offset * (FURTHEST_NODE / np.maximum(norm(offset), FURTHEST_NODE))
    nodes.direction[index] = unit(direction + step[2] * normal)
