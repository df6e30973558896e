"""The best cubic between two nodes that stay where they are, by Gauss–Newton."""

import numpy as np

from ..geometry.ragged import Array
from ..geometry.track import Track
from ..maths.linear import diagonal, eliminate, substitute
from ..proof.sampling import Cubic, blocks, clamp, effects, handle_shares, pairs, sample
from .nodes import END, LOCKED, ON_LINE, Nodes

SHORTEST_HANDLE = 0.08  # of the span's size; less looks like a kink
LONGEST_HANDLE = 0.85  # more can loop
EVEN_HANDLES = 3.0  # the pull towards a third of the span's size, which keeps curves fair

SAMPLES = 10
FINAL_SAMPLES = 12  # where the tangents are known, as nothing polishes those cubics
STEPS = 2
LARGEST_STEP = 0.3  # of the span's size
TURN_COST = 2.0  # a turn counts as error too, since the neighbouring span has to follow it


# By role: the cost, per sample and square radian, of leaving a node's direction.
_TURN_STIFFNESS = np.full(LOCKED + 1, 10.0)
_TURN_STIFFNESS[END], _TURN_STIFFNESS[ON_LINE:] = 0.01, 1e4


def _fit_block(track: Track, nodes: Nodes, tail: Array, head: Array, dtype: type) -> Array:
    """The unknowns are each handle's reach along its node's direction, and then across it."""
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
