"""Find the rotational and mirror symmetry of shapes.

A shape's angular harmonics give cheap guesses: n-fold rotation leaves only every nth harmonic,
and a mirror lines up their phases. Each guess is then tested by laying the shape over its image.
"""

from __future__ import annotations

import numpy as np

from ..geometry import ragged
from ..geometry.plane import TINY, cross, heading, left_of, norm, times, unit
from ..geometry.ragged import Array
from .laps import Laps
from .limits import AUDIBLE, HARMONICS, MOST_AXES, MOST_HARMONICS, Strictness
from .moves import Symmetry
from .trial import held, tried


def _shapes(laps: Laps, first: Array, count: Array) -> Symmetry:
    """Return a record for each range of chains, with its centroid and no symmetry yet."""
    chains, starts = ragged.ranges(first, count), ragged.offsets(count)[:-1]
    length = laps.length[chains]
    centre = np.add.reduceat(laps.middle[chains] * length, starts) / np.add.reduceat(length, starts)
    return Symmetry(first, count, centre, np.ones_like(first), np.zeros(len(first)), first < 0)


def _harmonics(laps: Laps, groups: Symmetry, most: int) -> Array:
    """Return (most, shapes) harmonics, scaled so that noise alone gives a magnitude under 1."""
    low, high = laps.starts[groups.first], laps.starts[groups.first + groups.members]
    vertex, starts = ragged.ranges(low, high - low), ragged.offsets(high - low)[:-1]
    away = laps.points[vertex] - np.repeat(groups.centre, high - low)
    weight, way = laps.weight[vertex] * norm(away), unit(away)
    scale = np.add.reduceat(weight * laps.slack[laps.chain[vertex]], starts) * AUDIBLE + TINY
    term, found = away * weight, []
    for number in range(1, most + 1):
        found.append(np.add.reduceat(term, starts) / (scale * (2 + number)))
        term = times(term, way)
    return np.array(found)


def _first_to_hold(
    laps: Laps,
    groups: Symmetry,
    shape: Array,
    guesses: Symmetry,
    flip: bool,
    limits: Strictness,
) -> Symmetry:
    """Give each shape the first of its guesses that holds. The likeliest is tried alone first."""
    waiting = np.diff(shape, prepend=-1) != 0
    for _ in range(2):
        if not len(some := np.flatnonzero(waiting)):
            break
        fitted, holds = tried(laps, guesses.take(some), flip, limits)
        found, first = np.unique(shape[some][holds], return_index=True)
        groups = groups.replaced(found, fitted.take(holds).take(first))
        waiting = ~waiting & ~np.isin(shape, found)
    return groups


def _with_turns(
    laps: Laps, groups: Symmetry, harmonics: Array, round_: Array, limits: Strictness
) -> Symmetry:
    """Try the orders of rotation that the harmonics allow, from the highest down."""
    numbers = np.arange(1, len(harmonics) + 1)
    allowed = (numbers % numbers[:, None] != 0) @ (norm(harmonics) > 1) == 0
    # The order must divide the strongest harmonic, or a worn hexagon could pass as sevenfold.
    allowed &= ((norm(harmonics).argmax(axis=0) + 1) % numbers[:, None] == 0) | round_
    allowed[0] = allowed[limits.most_turns :] = False
    allowed[2:, held(laps, groups)] = False
    shape, index = np.nonzero(allowed[::-1].T)
    guesses = groups.take(shape)._replace(order=numbers[::-1][index])
    return _first_to_hold(laps, groups, shape, guesses, False, limits)


def _likely_axes(harmonics: Array, order: Array) -> tuple[Array, Array]:
    """Return shapes with the axes that all their harmonics allow, the likeliest first.

    The strongest harmonic proposes the axes. Those that a rotation maps together count as one.
    """
    numbers = np.arange(1, len(harmonics) + 1)[:, None]
    strongest = np.where(numbers % order == 0, norm(harmonics), -1).argmax(axis=0) + 1
    phase = np.angle(harmonics[strongest - 1, np.arange(len(order))])
    counts = ragged.quotient(strongest, order)
    shape = ragged.owners(counts)
    axis = (phase[shape] + np.pi * ragged.ranges(0, counts)) / strongest[shape]
    askew = cross(heading(numbers * axis), harmonics[:, shape]) ** 2
    likely = np.lexsort((askew.sum(axis=0), shape))
    likely = likely[askew.max(axis=0)[likely] <= 1]
    return shape[likely], axis[likely]


def _with_mirrors(laps: Laps, groups: Symmetry, harmonics: Array, limits: Strictness) -> Symmetry:
    shape, axis = _likely_axes(harmonics, groups.order)
    lone = held(laps, groups)
    chord = laps.points[laps.starts[groups.first + 1] - 1] - laps.points[laps.starts[groups.first]]
    axis = np.where(lone[shape], np.angle(left_of(chord))[shape], axis)
    rank = np.arange(len(shape)) - np.searchsorted(shape, shape)
    wanted = np.where(lone[shape], (rank == 0) & (groups.order[shape] == 1), rank < MOST_AXES)
    shape, axis = shape[wanted], axis[wanted]
    guesses = groups.take(shape)._replace(axis=axis, mirrored=shape >= 0)
    groups = _first_to_hold(laps, groups, shape, guesses, True, limits)
    # Of a shape's mirror axes, keep the one that is nearest to horizontal or vertical.
    axes = groups.axis + np.pi * np.arange(groups.order.max())[:, None] / groups.order
    best = np.abs(np.sin(2 * axes)).round(9).argmin(axis=0)
    return groups._replace(axis=axes[best, np.arange(len(best))])


def _are_concentric(laps: Laps, groups: Symmetry) -> Array:
    chains = groups.chains
    off = norm(laps.middle[chains] - np.repeat(groups.centre, groups.members))
    others = ~laps.are_round()[chains] | (off > laps.slack[chains])
    return ragged.count_true(others, ragged.offsets(groups.members)) == 0


def find_groups(laps: Laps, first: Array, count: Array, limits: Strictness) -> Symmetry:
    """Return the symmetries found among shapes, each of which is `count` chains from `first`."""
    if not len(first):
        return Symmetry(first, count, first * 0j, first, first * 0.0, first < 0)
    groups = _shapes(laps, first, count)
    ends = (laps.points[laps.starts[first]] + laps.points[laps.starts[first + 1] - 1]) / 2
    harmonics = _harmonics(laps, groups, HARMONICS)
    groups = groups._replace(centre=np.where(held(laps, groups), ends, groups.centre))
    silent = norm(harmonics).max(axis=0) <= 1
    round_ = silent & _are_concentric(laps, groups) if silent.any() else silent
    for mask, more in ((~silent | (round_ & limits.circles), False), (silent & ~round_, True)):
        if len(some := np.flatnonzero(mask)):
            part = groups.take(some)
            heard = (
                _harmonics(laps.finer or laps, part, MOST_HARMONICS) if more else harmonics[:, some]
            )
            part = _with_turns(laps, part, heard, round_[some], limits)
            part = _with_mirrors(laps, part, heard, limits)
            groups = groups.replaced(some, part)
    return groups.take(groups.size > 1)


def may_be_folded(laps: Laps) -> Array:
    """Mark the open chains whose middle is as far from one end as from the other."""
    first, last = norm(laps.points[np.array([laps.starts[:-1], laps.starts[1:] - 1])] - laps.middle)
    return np.abs(first - last) < laps.slack


def find_symmetry(
    laps: Laps, path: Array, limits: Strictness, alone: Array, together: Array
) -> Symmetry:
    """Find the symmetry of each chain marked `alone`, and of paths all marked `together`."""
    starts = ragged.starts_of(path)
    several = (np.diff(starts) > 1) & (ragged.count_true(~together, starts) == 0)
    chains = np.flatnonzero(alone)
    first = np.append(starts[:-1][several], chains)
    count = np.append(np.diff(starts)[several], np.ones_like(chains))
    return find_groups(laps, first, count, limits)
