"""What can be seen in each segment of a path as it is drawn.

Arcs are told here alone, by their handles. A mark kept from drawing them would go stale whenever a
later stage moved a node.
"""

from __future__ import annotations

from functools import cached_property

import numpy as np

from .cubics import bow
from .curves import KINK, LINE, Curves
from .plane import NO_LENGTH, is_level, norm, turn
from .ragged import Array

STRAIGHT = 1e-3  # of its length: a cubic whose handles lie this near its chord is a line
# How nearly a cubic has to be a circular arc, which four digits and other programs' handles allow.
ARC_BEND, ARC_HANDLE = 0.02, 0.016  # shares of its bend, and of the length of its handles
LEAST_BEND = 5e-4  # radians that are lost in rounding


class Features:
    """All arrays are (segments,). What concerns a node is about the segment's first."""

    def __init__(self, curves: Curves) -> None:
        self.curves = curves
        self.before, self.after, (first, last) = curves.before, curves.after, curves.open_ends
        self.opens, self.ends = np.zeros((2, len(curves.kinds)), bool)  # of an open chain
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
        return norm(self.curves.cubics[1::2] - self.curves.cubics[::2]) / (self.length + NO_LENGTH)

    @cached_property
    def arc_curvature(self) -> Array:
        """That of a circular arc; zero for any other segment."""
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
        """(chains,): those that are one whole circle."""
        return ~self.curves.have((self.arc_curvature == 0) | self.arc_starts)
