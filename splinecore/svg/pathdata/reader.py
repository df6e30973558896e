"""Path data to curves: the whole SVG grammar, for all paths at once."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...geometry import ragged
from ...geometry.cubics import straight
from ...geometry.curves import CURVE, LINE, MOVE, Curves
from ...geometry.plane import from_xy, norm
from ...geometry.ragged import Array
from .. import limits
from .arcs import read_arcs
from .tokens import ARITY, BOUNDARY, Tokens, tokenize

M, L, H, V, C, S, Q, T, A, Z = b"MLHVCSQTAZ"
SIGNIFICANT_DIGITS = 13  # digits kept of a sum of relative steps; the rest is rounding noise
_LEAST_REACH = 1e-100  # the floor for a path's largest coordinate, so that it has a logarithm
_NEGLIGIBLE = 1e-30  # an arc with a smaller radius or chord is read as a line


class Parsed(NamedTuple):
    curves: Curves  # one chain per subpath
    path: Array  # (chains,) the text that each came from
    faults: dict[int, tuple[int, str]]  # the faulty paths, as in `Tokens.faults`


class _Steps(NamedTuple):
    """One row per moveto, segment and closepath, with implicit commands written out."""

    op: Array  # upper-case letter
    relative: Array
    last: Array  # index after its last number
    path: Array


def _steps(tokens: Tokens) -> _Steps:
    letters, arity = tokens.letters, ARITY[tokens.letters]
    ops = letters & ~np.uint8(32)
    repeats = tokens.counts // np.maximum(arity, 1)
    repeats[(ops == Z) & (np.roll(ops, 1) != Z)] = 1
    following = np.roll(ops, -1)
    reopens = (ops == Z) & (following != M) & (following != Z) & (following != BOUNDARY)
    repeats += reopens  # drawing after Z gets a moveto of its own
    limits.enforce(repeats.sum(), limits.NODES, "the number of nodes")
    command, starts = ragged.owners(repeats), ragged.offsets(repeats)
    op = np.where(ops == M, L, ops)[command]
    op[starts[:-1][ops == M]] = op[starts[1:][reopens] - 1] = M
    relative = ((letters != ops) | (ops == Z))[command]
    relative[starts[:-1][(ops == M) & (np.roll(ops, 1) == BOUNDARY)]] = False
    path = (np.cumsum(ops == BOUNDARY) - 1)[command]
    return _Steps(op, relative, np.cumsum(arity[command]), path)


def _accumulate(values: Array, factor: Array, parent: Array) -> Array:
    """Solve x = values + factor × x[parent], by pointer jumping. Factors are 0 or ±1."""
    values, factor, parent = values.copy(), factor.astype(np.int8), parent.copy()
    pending = np.flatnonzero(factor)
    while len(pending):
        above = parent[pending]
        values[pending] += factor[pending] * values[above]
        factor[pending] *= factor[above]
        parent[pending] = parent[above]
        pending = pending[factor[pending] != 0]
    return values


def _end_points(steps: _Steps, values: Array) -> Array:
    op, index = steps.op, np.arange(len(steps.op))
    numberless = np.diff(steps.last, prepend=0) == 0
    parent = np.where(op == Z, np.maximum.accumulate(np.where(op == M, index, 0)), index - 1)
    x, y = values[steps.last - 2 + (op == H)], values[steps.last - 1]
    same_x, same_y = numberless | (op == V), numberless | (op == H)
    x[same_x], y[same_y] = 0, 0
    return from_xy(
        _accumulate(x, steps.relative | same_x, parent),
        _accumulate(y, steps.relative | same_y, parent),
    )


def _add_handles(cubics: Array, steps: _Steps, values: Array) -> None:
    """Set the inner control points of the C, S, Q and T steps."""
    op, start, end = steps.op, cubics[0], cubics[3]

    def given(rows: Array, back: int) -> Array:
        at = steps.last[rows] - back
        return from_xy(values[at], values[at + 1]) + start[rows] * steps.relative[rows]

    rows = np.flatnonzero((op == C) | (op == S))
    cubics[2, rows] = given(rows, 4)
    rows = np.flatnonzero(op == C)
    cubics[1, rows] = given(rows, 6)
    rows = np.flatnonzero(op == S)
    mirrors = (op[rows - 1] == C) | (op[rows - 1] == S)
    cubics[1, rows] = start[rows] + (start[rows] - cubics[2, rows - 1]) * mirrors

    rows = np.flatnonzero((op == Q) | (op == T))
    mirrors = (op[rows] == T) & ((op[rows - 1] == Q) | (op[rows - 1] == T))
    control = start[rows] * (1 + mirrors)
    control[op[rows] == Q] = given(rows[op[rows] == Q], 4)
    control = _accumulate(control, -1 * mirrors, np.arange(len(rows)) - 1)
    cubics[1, rows] = start[rows] + (control - start[rows]) * (2 / 3)
    cubics[2, rows] = end[rows] + (control - end[rows]) * (2 / 3)


def _without_noise(points: Array, steps: _Steps) -> Array:
    """Round sums back to the decimals they stand for, so relative data reads as absolute does."""
    summed = steps.relative & (np.diff(steps.last, prepend=0) > 0)
    if not summed.any():
        return points
    firsts = np.flatnonzero(np.diff(steps.path, prepend=-1))
    counts = np.diff(firsts, append=len(summed))
    reach = np.maximum.reduceat(np.maximum(np.abs(points.real), np.abs(points.imag)), firsts)
    decimals = SIGNIFICANT_DIGITS - np.ceil(np.log10(np.maximum(reach, _LEAST_REACH)))
    scale = np.repeat(10.0 ** np.maximum(decimals, 0), counts)
    rounded = from_xy(np.rint(points.real * scale) / scale, np.rint(points.imag * scale) / scale)
    return np.where(np.repeat(np.logical_or.reduceat(summed, firsts), counts), rounded, points)


def read_paths(
    texts: Sequence[str],
    scales: Array | float = 1.0,
    as_in_editor: Array | bool = False,
    accuracy: float = 1.0,
) -> Parsed:
    """Read path data. The other arguments are for each path's arcs: see `read_arcs`."""
    tokens = tokenize(texts)
    steps, values = _steps(tokens), tokens.values
    op = steps.op
    end = _without_noise(_end_points(steps, values), steps)
    start = np.where(op == M, end, np.roll(end, 1))
    cubics = straight(start, end)
    _add_handles(cubics, steps, values)
    kinds = np.where((op == C) | (op == S) | (op == Q) | (op == T), CURVE, LINE).astype(np.int8)

    starts = np.append(np.flatnonzero(op == M), len(op))
    closed, rows = op[starts[1:] - 1] == Z, np.diff(starts)
    counts = np.ones(len(op), np.intp)  # segments made by each step
    counts[starts[:-1]] = rows - closed == 1
    kinds[starts[:-1]] = MOVE
    closing = starts[1:][closed] - 1
    counts[closing] = start[closing] != end[closing]

    arcs = np.flatnonzero(op == A)
    shape = values[steps.last[arcs] - np.arange(7, 2, -1)[:, None]]
    bent = np.minimum(np.abs(shape[:2]).min(axis=0), norm(end[arcs] - start[arcs])) > _NEGLIGIBLE
    arcs, shape = arcs[bent], shape[:, bent]
    scale, edited = (
        np.broadcast_to(v, len(texts))[steps.path[arcs]] for v in (scales, as_in_editor)
    )
    parts, part_kinds, counts[arcs] = read_arcs(
        start[arcs], end[arcs], shape, scale, edited, accuracy
    )

    firsts, step = ragged.offsets(counts), ragged.owners(counts)
    cubics, kinds = cubics.take(step, axis=1), kinds[step]
    places = ragged.ranges(firsts[arcs], counts[arcs])
    cubics[:, places], kinds[places] = parts, part_kinds
    curves = Curves(cubics, kinds, firsts[starts], closed)
    return Parsed(curves, steps.path[starts[:-1]], tokens.faults)
