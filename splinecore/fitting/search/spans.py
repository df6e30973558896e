"""The best cubic between two nodes that stay where they are, by Gauss–Newton."""

import numpy as np

from ...batch.ragged import Array
from ...maths.elimination import eliminate, substitute
from ..model.nodes import END, ON_LINE, Nodes
from ..model.sampling import Cubic, blocks, clamp, effects, handle_shares, pairs, sample
from ..model.track import Track

SHORTEST_HANDLE = 0.08  # of the span's size; less looks like a kink
LONGEST_HANDLE = 0.85  # more can loop
EVEN_HANDLES = 3.0  # the pull towards a third of the span's size, which keeps curves fair

SAMPLES = 12
STEPS = 2
LARGEST_STEP = 0.3  # of the span's size
TURN_COST = 2.0  # a turn counts as error too, since the neighbouring span has to follow it


def _turn_stiffness(role: Array) -> Array:
    """Return the cost, per sample and square radian, of leaving a node's direction."""
    return np.where(role == END, 0.01, np.where(role >= ON_LINE, 1e4, 10.0))


def _fit_block(track: Track, nodes: Nodes, tail: Array, head: Array, dtype: type) -> Array:
    """The unknowns are each handle's reach along its node's direction, and then across it."""
    length = nodes.s[head] - nodes.s[tail]
    points, t = sample(track, nodes.s[tail], length, nodes.point[tail], SAMPLES, dtype)
    end = pairs(nodes.point[head] - nodes.point[tail], dtype)
    size: Array = nodes.span_sizes(tail, head).astype(dtype)
    d0, d1 = pairs(nodes.direction[tail], dtype), pairs(nodes.direction[head], dtype)
    n0, n1 = np.array([-d0[1], d0[0]]), np.array([-d1[1], d1[0]])
    turning = _turn_stiffness(nodes.role[np.array([tail, head])])
    unknowns = 4 if track.tangents is None else 2
    at_rest = np.array([size / 3, size / 3, 0 * size, 0 * size])
    handles, stiffness = at_rest.copy(), np.tile(EVEN_HANDLES * SAMPLES / size**2, (4, 1))

    def curve() -> Cubic:
        a, b, c, d = handles
        return Cubic(a * d0 + c * n0, end - b * d1 + d * n1, end)

    cubic, diagonal = curve(), np.arange(unknowns)
    rows: Array = np.empty((unknowns + 1, *t.shape), dtype)
    for _ in range(STEPS):
        t = cubic.project(points, t)
        tangent, rows[-1], _ = cubic.residuals(points, t)
        early, late = handle_shares(t)
        (along0, across0), (along1, across1) = effects(tangent, d0), effects(tangent, d1)
        rows[0], rows[1] = early * along0, -late * along1
        if unknowns == 4:
            rows[2], rows[3] = early * across0, late * across1
        system = np.einsum("isn,jsn->ijn", rows[:-1], rows)
        stiffness[2:] = turning * SAMPLES / handles[:2] ** 2
        system[diagonal, -1] += (stiffness * (at_rest - handles))[:unknowns]
        system[diagonal, diagonal] = system[diagonal, diagonal] * 1.001 + stiffness[:unknowns]
        eliminate(system, unknowns)
        step = np.empty_like(handles[:unknowns])
        substitute(system, step, unknowns)
        handles[:unknowns] += clamp(step, -LARGEST_STEP * size, LARGEST_STEP * size)
        clamp(handles[:2], SHORTEST_HANDLE * size, LONGEST_HANDLE * size)
        cubic = curve()
    t = cubic.project(points, cubic.project(points, t))
    slopes = handles[2:] / handles[:2]
    squares = cubic.residuals(points, t)[2].max(axis=0) + TURN_COST * (turning * slopes**2).sum(
        axis=0
    )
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
