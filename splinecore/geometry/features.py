"""What can be seen in each segment of a path as it is drawn."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from . import ragged
from .curves import KINK, LINE, Curves, bow
from .plane import norm, turn
from .ragged import Array

STRAIGHT = 1e-3  # of its length: a cubic whose handles lie this near its chord is a line


def is_level(v: Array, slope: float = 1e-6) -> Array:
    """Mark the vectors that are level or upright, but for rounding."""
    return np.minimum(np.abs(v.real), np.abs(v.imag)) <= slope * norm(v)


class Features:
    """All arrays are (segments,). What concerns a node is about the segment's first."""

    def __init__(self, curves: Curves) -> None:
        self.curves = curves
        self.before, self.after = ragged.neighbours(curves.starts, curves.closed)
        self.opens = np.zeros(len(curves.kinds), bool)  # an open chain begins here,
        self.opens[curves.starts[:-1][~curves.closed]] = True
        self.ends = np.zeros(len(curves.kinds), bool)  # or ends with this segment
        self.ends[curves.starts[1:][~curves.closed] - 1] = True
        self.chord = curves.cubics[3] - curves.cubics[0]
        self.length = norm(self.chord)

    @cached_property
    def straight(self) -> Array:
        straight = self.curves.kinds == LINE
        bent = np.flatnonzero(~straight)
        straight[bent] = bow(self.curves.cubics[:, bent]) <= STRAIGHT * self.length[bent]
        return straight

    @cached_property
    def tangents(self) -> tuple[Array, Array]:
        lines = self.curves.kinds == LINE
        if lines.all():
            return self.chord, self.chord
        leave, arrive = self.curves.end_tangents()
        return np.where(lines, self.chord, leave), np.where(lines, self.chord, arrive)

    @cached_property
    def turn(self) -> Array:
        """Signed; zero at an open start."""
        leave, arrive = self.tangents
        return turn(arrive[self.before], leave) * ~self.opens

    @cached_property
    def kinked(self) -> Array:
        return np.abs(self.turn) > KINK

    @cached_property
    def level(self) -> Array:
        return is_level(self.chord)

    @cached_property
    def bends(self) -> Array:
        """(2, segments): the turns from its first direction to its chord, and on to its last."""
        return np.array([turn(self.tangents[0], self.chord), turn(self.chord, self.tangents[1])])

    @cached_property
    def handles(self) -> Array:
        """(2, segments): their lengths, as shares of the chord."""
        return norm(self.curves.cubics[1::2] - self.curves.cubics[::2]) / (self.length + 1e-100)

    @cached_property
    def arc_curvature(self) -> Array:
        """That of a circular arc; zero for any other segment."""
        half = self.bends.sum(axis=0) / 2
        true = np.abs(self.bends[0] - half) < 0.02 * np.abs(half) + 5e-4
        true &= (np.abs(3 * self.handles * np.cos(half / 2) ** 2 - 1) < 0.016).all(axis=0)
        return 2 * np.sin(half) / (self.length + 1e-100) * (true & ~self.straight)
