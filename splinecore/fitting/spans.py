"""Thousands of cubics at once, each measured against samples of its own part of the track.

Arrays have the span as their last axis, and x and y as their first where they hold points.
Single precision is twice as fast, and enough to steer by: `check` has the last word.
"""

from collections.abc import Iterator

import numpy as np

from ..batch.plane import norm
from ..batch.ragged import Array
from .nodes import END, ON_LINE, Nodes
from .track import Track, quantized

BLOCK = 1024  # spans at a time, to stay in the processor's cache
SINGLE_PRECISION_REACH = 2e4  # tolerances
SHORTEST_HANDLE = 0.08  # of the span's length; less looks like a kink
LONGEST_HANDLE = 0.85  # more can loop
EVEN_HANDLES = 3.0  # pull towards handles of a third of the span, where the samples do not care

SAMPLES = 12
STEPS = 2
TURN_COST = 2.0  # a turn counts as error too, since the neighbouring span has to follow it
TURN_STIFFNESS = 10.0  # per sample and square radian, against leaving the track's direction


def blocks(lengths: Array) -> Iterator[tuple[Array, type]]:
    """Yield indices of spans, and the type to compute them in."""
    long = lengths > SINGLE_PRECISION_REACH
    for index, dtype in ((np.flatnonzero(~long), np.float32), (np.flatnonzero(long), np.float64)):
        for first in range(0, len(index), BLOCK):
            block = index[first : first + BLOCK]
            # numpy would sum a lone span's samples in another order.
            yield (block if len(block) > 1 else np.repeat(block, 2)), dtype


def pairs(z: Array, dtype: type) -> Array:
    return np.array([z.real, z.imag], dtype)


def sample(
    track: Track, begin: Array, length: Array, origin: Array, count: int, dtype: type
) -> tuple[Array, Array]:
    """Return (2, count, spans) points from `origin`, and how far along the span each lies.

    They are evenly spread. On a drawn path they move to a key vertex nearby, where errors peak.
    """
    s = begin[:, None] + quantized(length[:, None] * ((np.arange(count) + 0.5) / count))
    if track.tangents is None:
        key = track.nearest_key(s)
        s = np.where(np.abs(key - s) < length[:, None] * (0.499 / count), key, s)
    share = (s - begin[:, None]) / np.maximum(length, 1e-9)[:, None]
    return pairs((track.at(s) - origin[:, None]).T, dtype), share.T.astype(dtype, order="C")


def first_guess(share: Array, ahead: Array, behind: Array) -> Array:
    """Return t at which a cubic has gone `share` of its way, from its handles' share of that."""
    c1 = 3 * ahead
    c3 = c1 + 3 * behind - 2
    c2 = 1 - c1 - c3
    t = share
    for _ in range(2):
        speed = np.maximum(c1 + t * (2 * c2 + t * (3 * c3)), 0.4)
        t = t + (share - t * (c1 + t * (c2 + t * c3))) / speed
    return t


class Cubic:
    """Cubics that start at the origin, given by (2, spans) control points."""

    def __init__(self, p1: Array, p2: Array, p3: Array) -> None:
        self.c1 = (3 * p1)[:, None]
        self.c2 = (3 * (p2 - 2 * p1))[:, None]
        self.c3 = (p3 + 3 * (p1 - p2))[:, None]

    def miss(self, points: Array, t: Array) -> tuple[Array, Array]:
        """Return the points as seen from the curve at t, and the curve's velocity there."""
        top = self.c3 * t
        middle = top + self.c2
        offset = middle * t
        offset += self.c1
        top += middle
        top *= t
        top += offset
        offset *= t
        return np.subtract(points, offset, out=offset), top

    def project(self, points: Array, t: Array) -> Array:
        """Return t moved one Newton step towards the nearest places."""
        miss, velocity = self.miss(points, t)
        miss *= velocity
        velocity *= velocity
        step = (miss[0] + miss[1]) / (velocity[0] + velocity[1] + 1e-12)
        return _clamp(t + _clamp(step, -0.2, 0.2), 0, 1)

    def residuals(self, points: Array, t: Array) -> tuple[Array, Array, Array]:
        """Return the unit tangents, the signed distances across them, and the whole distances²."""
        miss, tangent = self.miss(points, t)
        tangent /= np.sqrt(tangent[0] * tangent[0] + tangent[1] * tangent[1] + 1e-12)
        across = tangent[0] * miss[1] - tangent[1] * miss[0]
        miss *= miss
        return tangent, across, miss[0] + miss[1]


def _clamp(values: Array, low: float | Array, high: float | Array) -> Array:
    return np.minimum(np.maximum(values, low, out=values), high, out=values)


def effects(tangent: Array, direction: Array) -> tuple[Array, Array]:
    """Return how much of a move along, and across, `direction` goes across the curve."""
    along = tangent[0] * direction[1] - tangent[1] * direction[0]
    return along, tangent[0] * direction[0] + tangent[1] * direction[1]


def eliminate(system: Array, pivots: int) -> None:
    """Gaussian elimination, in place, of the first unknowns of (rows, columns, spans) systems."""
    for k in range(pivots):
        system[k, k:] /= system[k, k].copy()
        system[k + 1 :, k + 1 :] -= system[k + 1 :, k, None] * system[k, k + 1 :]


def substitute(system: Array, solution: Array, pivots: int) -> None:
    """Fill in the eliminated unknowns, given the others. The last column is the right side."""
    for k in reversed(range(pivots)):
        solution[k] = system[k, -1] - (system[k, k + 1 : -1] * solution[k + 1 :]).sum(axis=0)


def _fit_block(track: Track, nodes: Nodes, tail: Array, head: Array, dtype: type) -> Array:
    length = nodes.s[head] - nodes.s[tail]
    points, share = sample(track, nodes.s[tail], length, nodes.point[tail], SAMPLES, dtype)
    chord = nodes.point[head] - nodes.point[tail]
    end, size = pairs(chord, dtype), np.maximum(length, norm(chord)).astype(dtype) + 1e-3
    d0, d1 = pairs(nodes.direction[tail], dtype), pairs(nodes.direction[head], dtype)
    n0, n1 = np.array([-d0[1], d0[0]]), np.array([-d1[1], d1[0]])

    # Unknowns: each handle's reach along its node's direction, then across it.
    unknowns = 4 if track.tangents is None else 2
    rest = np.zeros((4, len(tail)), dtype)
    rest[:2] = size / 3
    handles = rest.copy()
    role = nodes.role[np.array([tail, head])]
    turning = np.where(role == END, 0.01, np.where(role >= ON_LINE, 1e4, TURN_STIFFNESS))
    stiffness = np.empty_like(rest)
    stiffness[:2] = EVEN_HANDLES * SAMPLES / size**2

    def curve() -> Cubic:
        a, b, c, d = handles
        return Cubic(a * d0 + c * n0, end - b * d1 + d * n1, end)

    t, cubic, diagonal = share, curve(), np.arange(unknowns)
    rows = np.empty((unknowns + 1, *t.shape), dtype)
    for _ in range(STEPS):
        t = cubic.project(points, t)
        tangent, rows[-1], _ = cubic.residuals(points, t)
        middle = 3 * t * (1 - t)
        late = middle * t
        early = middle - late
        (along0, across0), (along1, across1) = effects(tangent, d0), effects(tangent, d1)
        rows[0], rows[1] = early * along0, -late * along1
        if unknowns == 4:
            rows[2], rows[3] = early * across0, late * across1
        system = np.einsum("isn,jsn->ijn", rows[:-1], rows)
        stiffness[2:] = turning * SAMPLES / handles[:2] ** 2
        system[diagonal, -1] += (stiffness * (rest - handles))[:unknowns]
        system[diagonal, diagonal] = system[diagonal, diagonal] * 1.001 + stiffness[:unknowns]
        eliminate(system, unknowns)
        step = np.empty((unknowns, len(tail)), dtype)
        substitute(system, step, unknowns)
        handles[:unknowns] += _clamp(step, -0.3 * size, 0.3 * size)
        _clamp(handles[:2], SHORTEST_HANDLE * size, LONGEST_HANDLE * size)
        cubic = curve()
    t = cubic.project(points, cubic.project(points, t))
    squares = cubic.residuals(points, t)[2].max(axis=0)
    angles = handles[2:] / handles[:2]
    squares += TURN_COST * (turning * angles**2).sum(axis=0)
    return np.array([np.sqrt(squares), *handles[:2], angles[0], -angles[1]])


def fit_spans(track: Track, nodes: Nodes, tail: Array, head: Array) -> Array:
    """Fit a cubic from each `tail` node to its `head`.

    Returns (5, spans): the error, the two handle lengths, and the tangent of the angle by which
    each end would like to turn.
    """
    result = np.empty((5, len(tail)))
    for block, dtype in blocks(nodes.s[head] - nodes.s[tail]):
        result[:, block] = _fit_block(track, nodes, tail[block], head[block], dtype)
    return result
