"""Rotations and reflections, and the symmetry groups that they form."""

from __future__ import annotations

import numpy as np

from ..geometry import ragged
from ..geometry.columns import Columns
from ..geometry.plane import ROUNDOFF, heading, times
from ..geometry.ragged import Array


class Moves(Columns):
    """Rotations about a centre, each after an optional flip over the horizontal through it."""

    centre: Array
    turn: Array  # the rotation, as a complex number of unit length
    flip: Array

    @classmethod
    def of(cls, centre: Array, angle: Array, flip: Array) -> Moves:
        return cls(centre, np.round(heading(angle), 14), flip)  # rounding keeps level lines level

    def of_vectors(self, vectors: Array) -> Array:
        return times(self.turn, np.where(self.flip, vectors.conj(), vectors))

    def of_points(self, points: Array) -> Array:
        return self.centre + self.of_vectors(points - self.centre)

    def repeated(self, count: Array) -> Moves:
        flip = self.flip & (count % 2 == 1)
        angle = np.angle(self.turn) * np.where(self.flip, flip, count)
        return Moves.of(self.centre, angle, flip)

    def after(self, other: Moves) -> Moves:
        """Return the moves that apply `other` and then these. Both must have the same centre."""
        return Moves.of(self.centre, np.angle(self.of_vectors(other.turn)), self.flip != other.flip)

    def inverse(self) -> Moves:
        return self._replace(turn=np.where(self.flip, self.turn, self.turn.conj()))


class Symmetry(Columns):
    """The symmetry group of each shape. A shape is a range of consecutive chains."""

    first: Array  # the shape's first chain
    members: Array  # the number of its chains
    centre: Array
    order: Array  # the order of its rotational symmetry; 1 for none
    axis: Array  # the angle of one mirror axis, in radians
    mirrored: Array  # whether it has a mirror axis at all

    @property
    def size(self) -> Array:
        return self.order * (1 + self.mirrored)

    @property
    def whole(self) -> Symmetry:
        """The symmetries of whole paths that have several chains."""
        return self.take(self.members > 1)

    @property
    def own(self) -> Symmetry:
        """The symmetries of single chains."""
        return self.take(self.members == 1)

    @property
    def chains(self) -> Array:
        return ragged.ranges(self.first, self.members)

    def upright(self) -> Symmetry:
        """Keep only the moves that map extremes in x and y onto such extremes."""
        order = np.gcd(self.order, 4)
        axes = self.axis + np.pi * np.arange(self.order.max(initial=1))[:, None] / self.order
        square = np.abs(np.sin(4 * axes)) < ROUNDOFF
        axis = axes[square.argmax(axis=0), np.arange(len(order))]
        groups = self._replace(order=order, axis=axis, mirrored=self.mirrored & square.any(axis=0))
        return groups.take(groups.size > 1)

    def move(self, turns: Array | int, flip: Array | bool) -> Moves:
        flips = np.zeros(len(self.order), bool) | flip
        return Moves.of(self.centre, 2 * (np.pi * turns / self.order + self.axis * flips), flips)

    def elements(self) -> tuple[Array, Moves]:
        """Return every move but the identity, as (the shape of each, the moves)."""
        shape, number = ragged.owners(self.size - 1), ragged.ranges(1, self.size - 1)
        return shape, self.take(shape).move(number % self.order[shape], number >= self.order[shape])
