"""What can be seen in each segment of a path as it is drawn."""

from functools import cached_property

import numpy as np

from ...batch import ragged
from ...batch.curves import KINK, LINE, Curves, bow
from ...batch.plane import cross, dot, norm, turn
from ...batch.ragged import Array

STRAIGHT = 1e-3  # of its length: a cubic whose handles lie this near its chord is a line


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
        """The chord is level or upright, but for rounding."""
        return np.minimum(np.abs(self.chord.real), np.abs(self.chord.imag)) <= 1e-6 * self.length

    def handle_fractions(self, segments: Array) -> Array:
        """Return (2, m): how far each handle goes towards the point where the tangents meet.

        It is NaN where they are parallel to the chord.
        """
        p0, p1, p2, p3 = self.curves.cubics[:, segments]
        leave, arrive, chord = p1 - p0, p3 - p2, p3 - p0
        reach = np.array([cross(chord, arrive), cross(leave, chord)])
        meets = np.abs(reach) > 1e-9 * dot(chord, chord)
        return np.divide(cross(leave, arrive), reach, out=np.full_like(reach, np.nan), where=meets)
