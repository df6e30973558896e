"""The features of each segment as it is drawn: whether it is a line or an arc, and how it turns.

Arcs are recognised only here, by their handles. A flag set when an arc is drawn would go stale
whenever a later stage moved a node.
"""

from __future__ import annotations

from functools import cached_property

import numpy as np

from .cubics import bow
from .curves import KINK, LINE, Curves
from .plane import NO_LENGTH, is_level, norm, turn
from .ragged import Array

STRAIGHT = 1e-3  # a cubic is a line if its handles lie within this share of its length of the chord
# How far a cubic may be from a circular arc. This allows for four digits, and for other programs.
ARC_BEND, ARC_HANDLE = 0.02, 0.016  # shares of its bend, and of the length of its handles
LEAST_BEND = 5e-4  # radians: the error that rounding may add to a bend


class Features:
    """Arrays have one item per segment. A feature of a node is that of the segment's start."""

    def __init__(self, curves: Curves) -> None:
        self.curves = curves
        self.before, self.after, (first, last) = curves.before, curves.after, curves.open_ends
        self.opens, self.ends = np.zeros((2, len(curves.kinds)), bool)  # mark open chains' ends
        self.opens[first] = self.ends[last] = True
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
        """The signed turn at each segment's start, in radians; zero at an open start."""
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
        """The (2, segments) angles from start tangent to chord, and from chord to end tangent."""
        return np.array([turn(self.tangents[0], self.chord), turn(self.chord, self.tangents[1])])

    @cached_property
    def handles(self) -> Array:
        """The (2, segments) lengths of the handles, as shares of the chord."""
        return norm(self.curves.cubics[1::2] - self.curves.cubics[::2]) / (self.length + NO_LENGTH)

    @cached_property
    def arc_curvature(self) -> Array:
        """The signed curvature of each segment that is a circular arc; zero for the others."""
        half = self.bends.sum(axis=0) / 2
        true = np.abs(self.bends[0] - half) < ARC_BEND * np.abs(half) + LEAST_BEND
        true &= (np.abs(3 * self.handles * np.cos(half / 2) ** 2 - 1) < ARC_HANDLE).all(axis=0)
        return 2 * np.sin(half) / (self.length + NO_LENGTH) * (true & ~self.straight)

    @cached_property
    def arc_starts(self) -> Array:
        """Mark the segments at which a circular arc begins. None of a whole circle's is marked."""
        bend = self.arc_curvature
        same = np.abs(bend - bend[self.before]) < ARC_BEND * np.abs(bend)
        return (bend != 0) & (self.kinked | self.opens | ~same)

    @cached_property
    def circles(self) -> Array:
        """Mark the chains that are one whole circle."""
        return ~self.curves.have((self.arc_curvature == 0) | self.arc_starts)
