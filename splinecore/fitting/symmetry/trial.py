"""Lay shapes over their images, move them to fit best, and say whether the rest is noise."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...batch import ragged
from ...batch.plane import TINY, cross, dot, from_xy, norm
from ...batch.ragged import Array
from ..model.laps import Laps
from ..reading.circles import left_of
from . import limits as L
from .images import Images, Overlay
from .limits import TILT, Strictness
from .moves import Groups

_RIDGE = 1e-6  # keeps what an outline leaves open, such as the centre's place along a mirror


class Trial(NamedTuple):
    groups: Groups
    holds: Array


def held(laps: Laps, groups: Groups) -> Array:
    """Mark the lone open lines. Their ends stay put, and leave a mirror or a turn no choice."""
    return ~laps.closed[groups.first] & (groups.members == 1)


def tilts(groups: Groups, axis: Array) -> Array:
    """Return the least angle that keeps one of its mirrors from being level or diagonal."""
    step = np.pi / np.where(groups.order > 2, np.lcm(groups.order, 2), 4)
    return axis - np.rint(axis / step) * step


class _Fit:
    """One step of Gauss–Newton. The unknowns are the centre's x and y and the axis's angle."""

    def __init__(self, laps: Laps, groups: Groups, flip: bool) -> None:
        self.images = Images(laps, groups, groups.move(int(not flip), flip))
        self.overlay = overlay = Overlay(self.images)
        self.counts, self.slack = np.diff(overlay.firsts), laps.slack[laps.chain[overlay.vertex]]
        weight = laps.weight[overlay.vertex]
        self.weight = weight / self.spread(self.sums(weight) + TINY)
        free, normal = ~held(laps, groups), left_of(overlay.direction)
        shifts = self.spread(free & ((groups.order == 1) | (not flip)))
        pull = (normal - overlay.moves.inverse().of_vectors(normal)) * shifts
        arm = overlay.image - overlay.moves.centre
        lever = 2 * cross(arm, normal) * self.spread(free & flip)
        self.rows = np.array([pull.real, pull.imag, lever, dot(normal, overlay.miss)]) / self.slack
        self.system = np.array(
            [self.sums(self.rows * (row * self.weight)) for row in self.rows[:3]]
        ).transpose(2, 0, 1)
        mass, size = (self.sums(self.weight * v / self.slack**2) for v in (1, dot(arm, arm)))
        self.system[:, :, :3] += (_RIDGE * np.column_stack([mass, mass, size]) + 1e-100)[
            :, None
        ] * np.eye(3)

    def sums(self, values: Array) -> Array:
        return np.add.reduceat(values, self.overlay.firsts[:-1], axis=-1)

    def spread(self, values: Array) -> Array:
        return np.repeat(values, self.counts, axis=-1)

    def step(self, angle: Array | None = None) -> Array:
        """Return the (3, shapes) best, or the best with this angle."""
        if angle is None:
            return np.linalg.solve(self.system[:, :, :3], self.system[:, :, 3:])[..., 0].T
        right = self.system[:, :2, 3:] - self.system[:, :2, 2:3] * angle[:, None, None]
        return np.array([*np.linalg.solve(self.system[:, :2, :2], right)[..., 0].T, angle])

    def misses(self, step: Array) -> Array:
        """Return how far each vertex would be across from the outline, in slacks."""
        x, y, angle = self.rows[:3] * self.spread(step)
        return self.rows[3] - x - y - angle

    def square(self, misses: Array) -> Array:
        return self.sums(misses * misses * self.weight)

    def holds(self, misses: Array, limits: Strictness, scale: Array) -> Array:
        overlay = self.overlay
        beyond = dot(overlay.direction, overlay.miss) / self.slack  # where a corner sticks out
        # Wear is worst at corners.
        way = overlay.blurred(overlay.direction)
        room = 1 + limits.corner * np.sqrt(np.maximum(1 - dot(way, way), 0))
        worst = np.maximum(
            np.hypot(misses, beyond) / limits.worst,
            np.abs(overlay.blurred(misses)) / limits.lasting,
        )
        square = np.bincount(overlay.pair, (misses / room) ** 2 * self.weight)
        over = square > (limits.usual * scale[self.images.trial]) ** 2 * np.bincount(overlay.pair, self.weight)
        within = np.maximum.reduceat(worst / room, overlay.firsts[:-1]) <= scale ** L.POWER
        return self.images.one_to_one & within & (ragged.count_true(over, self.images.firsts) == 0)


def tried(
    laps: Laps,
    groups: Groups,
    flip: bool,
    limits: Strictness,
    tilt: Array | float | None = None,
    again: bool = True,
) -> Trial:
    """Try the least turn of each shape, or its mirror, squared up if that costs only `tilt`."""
    fit = _Fit(laps, groups, flip)
    tilt = TILT if tilt is None else tilt
    step = fit.step()
    misses = fit.misses(step)
    one = np.where(groups.members == 1, L.LONE * np.minimum(laps.radius / laps.slack / L.FULL, 1)[groups.first], 1) if limits.corner else np.ones(len(groups.first))
    holds = fit.holds(misses, limits, one * np.where(flip & (groups.order == 1) & ~held(laps, groups), L.SLANT if limits.corner else 1, 1))
    if flip:
        level = fit.step(step[2] - tilts(groups, groups.axis + step[2]))
        others = fit.misses(level)
        better = (fit.square(others) < fit.square(misses) + tilt**2) & ~held(laps, groups)
        better &= (level_holds := fit.holds(others, limits, one)) | ~holds
        step, holds = np.where(better, level, step), np.where(better, level_holds, holds)
    moved = groups._replace(centre=groups.centre + from_xy(*step[:2]), axis=groups.axis + step[2])
    # After a long step, the vertices may have been paired wrongly.
    long = fit.square(fit.rows[3] - misses) > limits.usual**2
    far = np.flatnonzero(long & (fit.square(misses) < 4 * limits.usual**2) & again)
    if len(far):
        second = tried(laps, moved.take(far), flip, limits, (tilt + 0 * moved.axis)[far], False)
        moved, holds[far] = moved.replaced(far, second.groups), second.holds
    return Trial(moved, holds & ~(long & (not again)))


def refitted(laps: Laps, groups: Groups, limits: Strictness) -> Groups:
    """Move the centres, and the axes that are slanted, to suit outlines that are much the same."""
    tilt = np.where(np.abs(tilts(groups, groups.axis)) < 1e-9, np.inf, 0)
    mirrors = groups.mirrored & ((tilt == 0) | (groups.order == 1))
    for flip, some in enumerate(map(np.flatnonzero, (groups.order > 1, mirrors))):
        if len(some):
            trial = tried(
                laps,
                groups.take(some),
                bool(flip),
                limits._replace(usual=np.inf, lasting=np.inf, worst=np.inf),
                tilt[some],
            )
            groups = groups.replaced(some, trial.groups)
    return groups
