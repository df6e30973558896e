"""Find the turns and the mirror of shapes.

The harmonics of a shape round its middle say cheaply what it might have: n turns silence all but
every nth, and a mirror lines up their phases. Only then is it laid over its image.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...batch import ragged
from ...batch.plane import TINY, cross, dot, from_xy, norm, unit
from ...batch.ragged import Array
from ..reading.circles import heading, left_of, times
from .images import Images, Overlay
from .laps import Laps
from .limits import AUDIBLE, HARMONICS, MOST_AXES, TILT, Strictness
from .moves import Groups


def _shapes(laps: Laps, first: Array, count: Array) -> Groups:
    """Return shapes that have no symmetry yet."""
    chains, starts = ragged.ranges(first, count), ragged.offsets(count)[:-1]
    length = laps.length[chains]
    centre = np.add.reduceat(laps.middle[chains] * length, starts) / np.add.reduceat(length, starts)
    return Groups(first, count, centre, np.ones_like(first), np.zeros(len(first)), first < 0)


def _harmonics(laps: Laps, groups: Groups, most: int) -> Array:
    """Return (most, shapes) harmonics, as multiples of what noise could make of each."""
    low, high = laps.starts[groups.first], laps.starts[groups.first + groups.count]
    vertex, starts = ragged.ranges(low, high - low), ragged.offsets(high - low)[:-1]
    away = laps.points[vertex] - np.repeat(groups.centre, high - low)
    weight, way = laps.weight[vertex] * norm(away), unit(away)
    scale = np.add.reduceat(weight * laps.slack[laps.chain[vertex]], starts) * AUDIBLE + TINY
    term, found = away * weight, []
    for number in range(1, most + 1):
        found.append(np.add.reduceat(term, starts) / (scale * (2 + number)))
        term = times(term, way)
    return np.array(found)


def _held(laps: Laps, groups: Groups) -> Array:
    """Mark the lone open lines. Their ends stay put, and leave a mirror or a turn no choice."""
    return ~laps.closed[groups.first] & (groups.count == 1)


class _Trial(NamedTuple):
    groups: Groups  # moved to where they fit best
    square: Array  # the mean square of the misses, in slacks
    holds: Array


def _step(groups: Groups, overlay: Overlay, weight: Array, shifts: Array, turns: bool) -> Groups:
    """Move the centres and turn the axes by one step of Gauss–Newton."""
    normal, moves = left_of(overlay.direction), overlay.moves
    pull = (normal - moves.inverse().of_vectors(normal)) * np.repeat(
        shifts, np.diff(overlay.firsts)
    )
    lever = 2 * cross(overlay.image - moves.centre, normal) * turns
    rows = np.array([pull.real, pull.imag, lever, dot(normal, overlay.miss)])
    system = np.add.reduceat(rows * (rows[:3, None] * weight), overlay.firsts[:-1], axis=2)
    system = system.transpose(2, 0, 1)
    # What the outline leaves open, such as the centre's place along a mirror, stays as it is.
    size = np.add.reduceat(
        weight * dot(overlay.image - moves.centre, overlay.image - moves.centre),
        overlay.firsts[:-1],
    )
    mass = np.add.reduceat(weight, overlay.firsts[:-1])
    ridge = (1e-4 * np.column_stack([mass, mass, size]) + 1e-100)[:, None] * np.eye(3)
    x, y, angle = np.linalg.solve(system[:, :, :3] + ridge, system[:, :, 3:])[..., 0].T
    return groups._replace(centre=groups.centre + from_xy(x, y), axis=groups.axis + angle)


def _tried(laps: Laps, groups: Groups, flip: bool, turns: bool, limits: Strictness) -> _Trial:
    """Try the least turn of each, or its mirror, which `turns` or keeps its angle."""
    free = ~_held(laps, groups)
    shifts = free & ((groups.order == 1) | (not flip))
    for _ in range(2):
        images = Images(laps, groups, groups.move(int(not flip), flip))
        overlay = Overlay(images)
        weight = laps.weight[overlay.vertex]
        stepped = _step(groups, overlay, weight, shifts, turns)
        groups = stepped._replace(axis=np.where(free, stepped.axis, groups.axis))
    starts, scale = overlay.firsts[:-1], 1 / laps.slack[images.chain][overlay.pair]
    off = norm(overlay.miss) * scale
    square = np.add.reduceat(off * off * weight, starts) / (np.add.reduceat(weight, starts) + TINY)
    lasting = np.abs(overlay.blurred(cross(overlay.direction, overlay.miss) * scale))
    worst = np.maximum.reduceat(np.maximum(off / limits.worst, lasting / limits.lasting), starts)
    if LOG is not None:
        LOG.append(
            (
                groups,
                flip,
                turns,
                np.sqrt(square),
                np.maximum.reduceat(lasting, starts),
                np.maximum.reduceat(off, starts),
            )
        )
    return _Trial(groups, square, images.one_to_one & (worst <= 1) & (square <= limits.usual**2))


LOG = None


def _with_turns(laps: Laps, groups: Groups, harmonics: Array, limits: Strictness) -> Groups:
    """Try the orders that the harmonics allow, from the highest down."""
    numbers = np.arange(1, len(harmonics) + 1)
    allowed = (numbers % numbers[:, None] != 0) @ (norm(harmonics) > 1) == 0
    allowed[0] = False
    allowed[2:, _held(laps, groups)] = False
    for _ in numbers:
        some = np.flatnonzero(allowed.any(axis=0))
        if not len(some):
            break
        order = len(numbers) - allowed[::-1, some].argmax(axis=0)
        trial = _tried(laps, groups.take(some)._replace(order=order), False, False, limits)
        groups = groups.replaced(some[trial.holds], trial.groups.take(trial.holds))
        allowed[order - 1, some] = allowed[:, some[trial.holds]] = False
    return groups


def _likely_axes(harmonics: Array, order: Array) -> tuple[Array, Array]:
    """Return shapes with the axes that all their harmonics allow, the likeliest first.

    The strongest harmonic proposes them. Axes that a turn relates count as one.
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


def _squared_up(laps: Laps, free: _Trial, limits: Strictness) -> _Trial:
    """Make an axis level, upright or diagonal where that fits about as well."""
    groups = free.groups
    step = np.pi / np.lcm(groups.order, 4)
    tilt = groups.axis - np.rint(groups.axis / step) * step
    near = np.abs(tilt) * laps.radius[groups.first] < laps.slack[groups.first]
    near = np.flatnonzero(near & (free.square <= limits.usual**2) & ~_held(laps, groups))
    if not len(near):
        return free
    level = _tried(laps, groups._replace(axis=groups.axis - tilt).take(near), True, False, limits)
    better = level.holds & (level.square <= free.square[near] + (2 * TILT) ** 2)
    holds = free.holds.copy()
    holds[near[better]] = True
    return _Trial(groups.replaced(near[better], level.groups.take(better)), free.square, holds)


def _with_mirrors(laps: Laps, groups: Groups, harmonics: Array, limits: Strictness) -> Groups:
    shape, axis = _likely_axes(harmonics, groups.order)
    held = _held(laps, groups)
    chord = laps.points[laps.starts[groups.first + 1] - 1] - laps.points[laps.starts[groups.first]]
    axis = np.where(held[shape], np.angle(left_of(chord))[shape], axis)
    rank = np.arange(len(shape)) - np.searchsorted(shape, shape)
    for turn in range(MOST_AXES):
        now = (rank == turn) & ~(groups.mirrored | (held & (groups.order + turn > 1)))[shape]
        if not len(some := shape[now]):
            break
        guess = groups.take(some)._replace(axis=axis[now], mirrored=some >= 0)
        trial = _squared_up(laps, _tried(laps, guess, True, True, limits), limits)
        groups = groups.replaced(some[trial.holds], trial.groups.take(trial.holds))
    # Of a shape's mirrors, name the one that is nearest to level or upright.
    axes = groups.axis + np.pi * np.arange(groups.order.max())[:, None] / groups.order
    best = np.abs(np.sin(2 * axes)).round(9).argmin(axis=0)
    return groups._replace(axis=axes[best, np.arange(len(best))])


def find_groups(laps: Laps, first: Array, count: Array, limits: Strictness) -> Groups:
    """Return the symmetry of those of these ranges of chains that have any."""
    if not len(first):
        return Groups(first, count, first * 0j, first, first * 0.0, first < 0)
    groups = _shapes(laps, first, count)
    ends = (laps.points[laps.starts[first]] + laps.points[laps.starts[first + 1] - 1]) / 2
    harmonics = _harmonics(laps, groups, HARMONICS)
    groups = groups._replace(centre=np.where(_held(laps, groups), ends, groups.centre))
    silent = (norm(harmonics) <= 1).all(axis=0)
    if (
        limits.most_turns <= HARMONICS
    ):  # a ring in which no more is to be heard is left to be a circle
        groups, harmonics = groups.take(~silent | (count > 1)), harmonics[:, ~silent | (count > 1)]
        silent = groups.mirrored
    for some, more in ((np.flatnonzero(~silent), False), (np.flatnonzero(silent), True)):
        if len(some):
            part = groups.take(some)
            heard = _harmonics(laps, part, limits.most_turns) if more else harmonics[:, some]
            part = _with_mirrors(laps, _with_turns(laps, part, heard, limits), heard, limits)
            groups = groups.replaced(some, part)
    return groups.take(groups.size > 1)


def refitted(laps: Laps, groups: Groups, limits: Strictness) -> Groups:
    """Move the centres, and the axes that are slanted, to suit outlines that are much the same."""
    quarters = groups.axis * np.lcm(groups.order, 4) / np.pi
    slanted = np.abs(quarters - np.rint(quarters)) > 1e-9
    for mask, flip, turns in (
        (groups.order > 1, False, False),
        (groups.mirrored & slanted, True, True),
        (groups.mirrored & ~slanted & (groups.order == 1), True, False),
    ):
        if len(some := np.flatnonzero(mask)):
            groups = groups.replaced(
                some, _tried(laps, groups.take(some), flip, turns, limits).groups
            )
    return groups


class Symmetry(NamedTuple):
    whole: Groups  # of paths that have several chains
    own: Groups  # of single chains


def find_symmetry(
    laps: Laps, path: Array, limits: Strictness, alone: Array, together: Array
) -> Symmetry:
    """Look at the chains marked `alone`, and at the paths whose chains are all marked `together`."""
    starts = np.append(np.flatnonzero(np.diff(path, prepend=-1)), len(path))
    several = (np.diff(starts) > 1) & (ragged.count_true(~together, starts) == 0)
    chains = np.flatnonzero(alone)
    return Symmetry(
        find_groups(laps, starts[:-1][several], np.diff(starts)[several], limits),
        find_groups(laps, chains, np.ones_like(chains), limits),
    )
