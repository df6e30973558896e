"""Turns that are gentler than the corner angle and yet deliberate, such as those of a chamfer.

A vertex is smooth if it can be taken for a sample of a curve, and a corner if it cannot. A curve
through it that shares the turn between its two sides bulges from them by a quarter of the
vertex's offset, the distance by which it stands out from its neighbours' chord.
"""

from typing import NamedTuple

import numpy as np

from ..geometry import ragged
from ..geometry.cubics import polygon_lengths
from ..geometry.curves import KINK, LINE, Curves
from ..geometry.plane import ROUNDOFF, norm, turn
from ..geometry.ragged import Array
from ..geometry.track import quantized
from ..proof.tolerances import ALIKE, CHORD_BULGE, FOLD, LONG, NOISE, NOTABLE, ROUGH_BULGE

ROUGH_REACH = 6  # sides each way from jitter within which a vertex is judged more leniently
TOO_FEW = 4 * NOISE  # tolerances: two or three uneven edges this long are a polygon, no curve
EVEN = 0.25  # the share by which the chords of an arc may differ, in length and in turn
TANGENT = 0.75  # a line joins a curve if it turns by less than this share of the next turn
CHORD_TURN = np.radians(31)  # the largest turn at a vertex of a carefully flattened curve
FINE = 1000  # a shape is read at a tolerance of its size over this, to see if it was designed
ONE_LAP = 2.1 * np.pi  # radians: the total turn of a convex ring, with some to spare


class BendSides(NamedTuple):
    """The sides of chains, each running from one turn to the next. All arrays are (sides,)."""

    segment: Array  # the side's first segment
    turn: Array  # the signed turn at its start, in radians
    sharp: Array  # whether it starts at a corner or an open end
    length: Array  # in tolerances
    notable: Array  # whether it is long compared with its shape
    straight: Array
    before: Array
    after: Array  # an open chain's first side follows its last

    @classmethod
    def of(cls, curves: Curves, tolerance: Array, corners: Array) -> "BendSides":
        leave, arrive = curves.end_tangents()
        turns, first = turn(arrive[curves.before], leave), curves.starts[:-1]
        curved = curves.kinds != LINE
        sharp = corners.copy()
        sharp[first] |= ~curves.closed
        begins = sharp | (curved != curved[curves.before])
        begins |= np.abs(turns) > np.where(curved, KINK, KINK / 4)
        begins[first] |= ~curves.have(begins)
        order = curves.rotation(begins)
        firsts = np.flatnonzero(begins[order])
        segment = order[firsts]
        chain = curves.chain[segment]
        lengths = norm(curves.cubics[3] - curves.cubics[0])
        lengths[curved] += polygon_lengths(curves.cubics[:, curved])
        lengths[curved] /= 2
        length = np.add.reduceat(lengths[order], firsts)
        notable = length >= NOTABLE * curves.sizes()[chain]
        length = quantized(length / tolerance[chain])
        links = ragged.neighbours(np.searchsorted(firsts, curves.starts), curves.closed | True)
        return cls(
            segment, turns[segment], sharp[segment], length, notable, ~curved[segment], *links
        )


def _jitter(sides: BendSides, turns: Array, long: Array) -> Array:
    """Mark the short edges that turn one way at their start, and back at their end."""
    lone = long[sides.before] & long[sides.after]  # a step between two long edges is deliberate
    return sides.straight & ~(long | lone) & (turns * turns[sides.after] < -(KINK**2))


def _near(sides: BendSides, jitter: Array) -> Array:
    near = jitter | jitter[sides.before]
    for _ in range(ROUGH_REACH - 1):
        near = near | near[sides.before] | near[sides.after]
    return near


def _continued(sides: BendSides, turns: Array) -> Array:
    """Mark the vertices whose turn goes on at a neighbour, as that of a curve would."""
    before, length = sides.before, sides.length
    continued = np.zeros(len(turns), bool)
    for neighbour, shared, other in ((sides.after, ..., before), (before, before, ...)):
        from_line = ~sides.straight[other] | (length[other] >= ALIKE * length[shared])
        most = np.where(from_line, TANGENT, ALIKE) * turns[neighbour] * np.sign(turns)
        chord = sides.straight[shared] & (length[shared] * np.abs(turns) / 8 <= ROUGH_BULGE)
        continued |= chord & (np.abs(turns) <= most)
    return continued


def _too_few(sides: BendSides, corners: Array, line: Array) -> Array:
    """Mark the vertices among two or three lines between corners, which are too few for a curve."""
    before, after = sides.before, sides.after
    behind, ahead = line[before] & corners[before], line & corners[after]
    further_behind, further_ahead = line[before] & behind[before], line & ahead[after]
    return (behind & (ahead | further_ahead)) | (ahead & further_behind)


def _evenly_spaced(sides: BendSides, turns: Array) -> Array:
    """Mark the vertices between like edges that turn as a neighbour does, as on an arc."""

    def alike(values: Array, neighbour: Array) -> Array:
        return np.abs(values - values[neighbour]) < EVEN * np.abs(values + values[neighbour]) / 2

    steady = alike(turns, sides.before) | alike(turns, sides.after)
    return steady & alike(sides.length, sides.before)


def find_bends(curves: Curves, tolerance: Array, corners: Array) -> Array:
    """Return the segments that start at a gentle, deliberate turn, given the sharp `corners`."""
    sides = BendSides.of(curves, tolerance, corners)
    before, length = sides.before, sides.length
    turns = np.where(sides.sharp, 0, sides.turn)
    offset = np.abs(turns) * length * length[before] / (length + length[before] + ROUNDOFF)
    offset[(np.abs(turns) <= KINK) | (np.abs(turns) > FOLD)] = 0
    long = (length >= LONG) | (sides.notable & (length >= NOISE))
    clean = ~_near(sides, _jitter(sides, turns, long))
    bends = offset / 4 > np.where(clean, CHORD_BULGE, ROUGH_BULGE)
    # Even where a curve would fit, a long line ends in a corner unless it looks like a chord.
    line = long & sides.straight
    visible = clean & (offset > 1) & (line | line[before])
    bends |= visible & ~_continued(sides, turns * ~bends)
    few = _too_few(sides, sides.sharp | bends, line & (length >= TOO_FEW))
    bends |= visible & few & ~_evenly_spaced(sides, turns)
    return sides.segment[bends]


def _drawn_lines(sides: BendSides) -> Array:
    """Mark the notable lines with one end flowing into a curve, and the other too or a corner."""
    flows, sharp = [], (sides.sharp, sides.sharp[sides.after])
    for neighbour, turns in ((sides.before, sides.turn), (sides.after, sides.turn[sides.after])):
        chord = (sides.length >= ALIKE * sides.length[neighbour]) & (
            np.abs(turns) <= CHORD_TURN / 2
        )
        flows.append(np.where(sides.straight[neighbour], chord, np.abs(turns) <= KINK))
    lines = sides.straight & sides.notable & ~(sharp[0] & sharp[1])
    return lines & (flows[0] | sharp[0]) & (flows[1] | sharp[1])


def find_designed(curves: Curves, angle: float) -> Array:
    """Mark the chains without jitter that are smooth convex rings, or have lines among curves."""
    sides = BendSides.of(curves, curves.sizes() / FINE, curves.turns() > angle)
    turns = np.where(sides.sharp, 0, sides.turn)
    starts = ragged.starts_of(curves.chain[sides.segment])
    rough = (np.abs(turns) > CHORD_TURN) | _jitter(sides, turns, sides.notable)
    leave, arrive = curves.end_tangents()
    turning = np.abs(turn(leave, arrive)) + curves.turns()
    convex = curves.sums(turning) < ONE_LAP
    convex &= ragged.count_true(sides.sharp, starts) == 0
    has_lines = ragged.count_true(_drawn_lines(sides), starts) > 0
    return (ragged.count_true(rough, starts) == 0) & (convex | has_lines)
