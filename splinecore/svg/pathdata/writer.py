"""Curves to path data: absolute M, C, L and Z, with the digits each subpath needs.

Numbers are spelled by table, four characters to a 32-bit word. Unused places hold zero bytes,
which are deleted at the end.
"""

from __future__ import annotations

import numpy as np

from ...geometry import ragged
from ...geometry.curves import KINK, LINE, MOVE, Curves
from ...geometry.plane import dot
from ...geometry.ragged import Array

MOST_DECIMALS = 15
ARM_STEPS = 800  # rounding steps in the shortest handle, so that rounding turns it by under 0.2°
_NOISE = 1e-11  # a handle shorter than this share of its coordinates has no direction to keep
_BLOCK = 1 << 14  # points spelled at a time, to stay in the processor's cache


def _words(*texts: str) -> Array:
    return np.frombuffer("".join(text.ljust(4, "\0") for text in texts).encode(), np.uint32)


def _digit_tables() -> tuple[Array, Array, Array, Array]:
    """Return tables of digit groups. First halves omit outer zeros; second halves keep them."""
    digits = np.indices((10,) * 4, np.uint8).reshape(4, -1).T
    full = digits + np.uint8(48)
    leading = full * np.logical_or.accumulate(digits > 0, axis=1)
    trailing = full * np.logical_or.accumulate(digits[:, ::-1] > 0, axis=1)[:, ::-1]
    units = leading.copy()
    units[0, 3] = 48
    point = np.concatenate([trailing[:1000], full[:1000]])
    point[1:, 0], point[0, 0] = ord("."), 0
    tables = [*(np.concatenate([edge, full]) for edge in (leading, units, trailing)), point]
    high, low, tail, head = (np.ascontiguousarray(t).view(np.uint32).ravel() for t in tables)
    return high, low, head, tail


_POWERS = 10 ** np.arange(MOST_DECIMALS + 1, dtype=np.int64)  # the default may have 32 bits
_HIGH, _UNITS, _POINT, _TAIL = _digit_tables()
_LEADS = _words(" ", " M ", " C ", " L ")
_COMMA, _MINUS = _words(",", "\0\0\0-")
_ENDINGS = _words("", " Z", "\n", " Z\n")


def _spell(values: Array, decimals: Array) -> list[Array]:
    """Return the words of each number: its sign, then its digits."""
    size, scale = np.abs(values), _POWERS[decimals]
    whole = size.astype(np.int64)
    fraction = np.rint((size - whole) * scale).astype(np.int64)
    carry = fraction == scale
    whole += carry
    fraction[carry] = 0
    sign = _MINUS * ((values < 0) & ((whole | fraction) > 0))

    words: list[Array] = []
    for _ in range((len(str(whole.max())) + 3) // 4):
        rest = whole // 10000
        words.insert(0, (_HIGH if words else _UNITS)[whole - 10000 * (rest - (rest > 0))])
        whole = rest
    place = 10 ** (int(decimals.max()) // 4 * 4)
    fraction *= 1000 * place // scale
    table = _POINT
    while place:
        group = fraction // place
        fraction -= group * place
        words.append(table[group + len(table) // 2 * (fraction > 0)])
        table, place = _TAIL, place // 10000
    return [sign, *words]


def _text(points: Array, decimals: Array, leads: Array, endings: Array) -> bytes:
    x, y = _spell(points.real, decimals), _spell(points.imag, decimals)
    x[0] |= _LEADS[leads]
    y[0] |= _COMMA
    letters = np.stack([*x, *y, _ENDINGS[endings]], axis=1).view(np.uint8).ravel()
    return letters.tobytes().translate(None, b"\0")


def decimals_needed(curves: Curves, precision: Array, skew: Array) -> Array:
    """Return the decimals for each chain.

    No point may move by more than the chain's `precision`, and no handle may lose its direction
    under a transform that magnifies angles by `skew`.
    """
    p0, p1, p2, p3 = curves.cubics
    noise = _NOISE**2 * dot(p0, p0)
    squares = [dot(arm, arm) for arm in (p1 - p0, p3 - p2)]
    shortest = np.minimum(*(np.where(square > noise, square, np.inf) for square in squares))
    arm = np.sqrt(np.minimum.reduceat(shortest, curves.starts[:-1]))
    step = np.minimum(precision * np.sqrt(2), arm / (ARM_STEPS * skew))
    return np.clip(np.ceil(-np.log10(step)), 0, MOST_DECIMALS).astype(np.intp)


def _drawn_by_z(curves: Curves) -> Array:
    last = curves.starts[1:][curves.closed & (curves.counts > 1)] - 1
    return last[curves.kinds[last] == LINE]


def write_paths(curves: Curves, path: Array, decimals: Array) -> list[str]:
    """Return one text for each run of chains that have the same `path`."""
    written = np.ones((len(curves.kinds), 4), bool)
    written[:, 0] = False
    written[curves.starts[:-1], 0] = True
    written[curves.kinds == LINE, 1:3] = False
    written[curves.kinds == MOVE, 1:] = False
    written[_drawn_by_z(curves), 3] = False
    leads = np.zeros(written.shape, np.uint8)
    leads[:, 0], leads[:, 1], leads[:, 3] = 1, 2, 3 * (curves.kinds == LINE)
    points, leads = curves.cubics.T[written], leads[written]

    counts = ragged.count_true(written.ravel(), 4 * curves.starts)
    decimals = np.repeat(decimals.astype(np.uint8), counts)
    endings = np.zeros(len(points), np.uint8)
    endings[np.cumsum(counts) - 1] = curves.closed + 2 * (np.diff(path, append=-1) != 0)
    blocks = (slice(first, first + _BLOCK) for first in range(0, len(points), _BLOCK))
    text = b"".join(_text(points[b], decimals[b], leads[b], endings[b]) for b in blocks)
    return text[1:-1].decode().split("\n ") if text else []


def node_types(curves: Curves, path: Array) -> list[str]:
    """Return `sodipodi:nodetypes` for each text: a letter per node, and one per closed subpath."""
    p0, p1, p2, p3 = curves.cubics
    lines, before = curves.kinds == LINE, curves.before
    smooth = (curves.turns() < KINK) & (p1 != p0) & (p2 != p3)[before] & ~(lines & lines[before])
    smooth[curves.starts[:-1][~curves.closed]] = False
    smooth = np.insert(smooth, curves.starts[1:], smooth[curves.starts[:-1]])
    letters = np.where(smooth, ord("s"), ord("c")).astype(np.uint8)
    letters[np.repeat(curves.kinds[curves.starts[:-1]] == MOVE, curves.counts + 1)] = 0
    closing = _drawn_by_z(curves)
    closing = closing[p0[closing] == p3[closing]]  # the node tool shows no node for an empty Z
    letters[closing + curves.chain[closing]] = 0
    ends = (curves.starts[1:] + np.arange(1, len(curves) + 1))[np.diff(path, append=-1) != 0]
    return np.insert(letters, ends, 32).tobytes().replace(b"\0", b"").decode().split(" ")[:-1]
