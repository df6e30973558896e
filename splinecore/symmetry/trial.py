"""Lay shapes over their images, move them to fit best, and say whether the rest is noise."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..geometry import ragged
from ..geometry.circles import left_of
from ..geometry.laps import Laps
from ..geometry.plane import TINY, cross, dot, from_xy
from ..geometry.ragged import Array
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

    def holds(self, misses: Array, limits: Strictness, share: Array) -> Array:
        """Each shape gets its `share` of the limits. Every chain has to keep them on its own."""
        overlay, images = self.overlay, self.images
        way = overlay.blurred(overlay.direction)
        room = self.spread(share) * (1 + limits.corner * np.sqrt(np.maximum(1 - dot(way, way), 0)))
        beyond = dot(overlay.direction, overlay.miss) / self.slack  # where a corner sticks out
        within = misses * misses + beyond * beyond <= (limits.worst * room) ** 2
        within &= np.abs(overlay.blurred(misses)) <= limits.lasting * room
        excess = np.bincount(overlay.pair, ((misses / room) ** 2 - limits.usual**2) * self.weight)
        faults = ragged.count_true(~within, overlay.firsts)
        return images.one_to_one & (faults + ragged.count_true(excess > 0, images.firsts) == 0)

    def squared_up(self, groups: Groups, step: Array) -> Array:
        """Return the best step that makes the axis level or diagonal."""
        return self.step(step[2] - tilts(groups, groups.axis + step[2]))


def _stepped(groups: Groups, step: Array) -> Groups:
    return groups._replace(centre=groups.centre + from_xy(*step[:2]), axis=groups.axis + step[2])


def tried(laps: Laps, groups: Groups, flip: bool, limits: Strictness, again: bool = True) -> Trial:
    """Try the least turn of each shape, or its mirror, squared up if that costs little."""
    fit, free = _Fit(laps, groups, flip), ~held(laps, groups)
    size = (laps.radius / laps.slack)[groups.first] / limits.small
    share = np.clip(size, 1e-9, 1) * np.where(groups.order > 2, 1, limits.lone)
    share[groups.members > 1] = 1
    step = fit.step()
    misses = fit.misses(step)
    holds = fit.holds(misses, limits, share)
    if flip:
        level = fit.squared_up(groups, step)
        others = fit.misses(level)
        better = (fit.square(others) < fit.square(misses) + TILT**2) & free
        better &= fit.holds(others, limits, share)
        step, holds = np.where(better, level, step), holds | better
    moved = _stepped(groups, step)
    # After a long step, the vertices may have been paired wrongly.
    long = fit.square(fit.rows[3] - misses) > limits.usual**2
    holds &= ~long
    if len(far := np.flatnonzero(long & (fit.square(misses) < 4 * limits.usual**2) & again)):
        second = tried(laps, moved.take(far), flip, limits, again=False)
        moved, holds[far] = moved.replaced(far, second.groups), second.holds
    return Trial(moved, holds)
