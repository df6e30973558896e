"""Circular arcs as cubics, and the other shapes that may stand between a fillet's ends."""

import numpy as np

from ...geometry import ragged
from ...geometry.cubics import straight
from ...geometry.curves import LINE, Curves
from ...geometry.plane import cross, from_xy, norm, rotated, unit
from ...geometry.ragged import Array
from .sides import place_between

QUARTER_ERROR = 2.73e-4  # of the radius, for one cubic. It falls with the sixth power of the sweep.
ACCURACY = 0.03  # px, which one cubic a quarter turn gives up to a radius of 110 px
MOST_CUBICS = 16  # to a quarter turn


def circular(start: Array, leave: Array, hand: Array, radius: Array, sweep: Array) -> Curves:
    """Return a chain for each arc. Its places are shares of the arc, from 0 to 1."""
    per_quarter = np.clip((radius * (QUARTER_ERROR / ACCURACY)) ** (1 / 6), 1, MOST_CUBICS)
    counts = np.maximum(np.ceil(sweep / (np.pi / 2) * per_quarter - 1e-3), 1).astype(np.intp)
    arc, number = ragged.owners(counts), ragged.ranges(0, counts)
    share = np.stack([number, number + 1]) / counts[arc]
    directions = rotated(leave[arc], share * (hand * sweep)[arc])
    swing = (directions - leave[arc]) * (hand * radius)[arc]
    ends = start[arc] + from_xy(swing.imag, -swing.real)
    handles = directions * (4 / 3 * np.tan(sweep / counts / 4) * radius)[arc]
    cubics = np.stack([ends[0], ends[0] + handles[0], ends[1] - handles[1], ends[1]])
    return Curves.of(cubics, counts, np.zeros(len(counts), bool), places=share)


def _chamfers(arcs: Curves, _: Array) -> Curves:
    lines = straight(arcs.first_points, arcs.last_points)
    return Curves.of(lines, np.ones(len(arcs), np.intp), arcs.closed, LINE, arcs.end_places)


def _inverse_arcs(arcs: Curves, corner: Array) -> Curves:
    """Beside a curved side the ends lie unequally far from the corner.

    So the centre is the point nearest to the corner that is as far from one as from the other.
    """
    start, chord = arcs.first_points, arcs.last_points - arcs.first_points
    bulge = np.where(cross(chord, arcs.cubics[1, arcs.starts[:-1]] - start) < 0, -1.0, 1.0)
    height = np.maximum(bulge * cross(unit(chord), corner - start), 0)
    half = np.arctan2(norm(chord) / 2, height)
    leave, radius = rotated(unit(chord), -bulge * half), np.hypot(norm(chord) / 2, height)
    result = circular(start, leave, bulge, radius, 2 * half)
    result.cubics[3, result.starts[1:] - 1] = arcs.last_points
    result.placed[:] = place_between(arcs.end_places[:, result.chain], result.placed)
    return result


SHAPES = {"chamfer": _chamfers, "inverse": _inverse_arcs}


def reshaped(curves: Curves, arc: Array, points: Array, shape: str) -> Curves:
    """Put a shape in place of each arc. `arc` is each segment's corner among `points`, or -1."""
    if shape not in SHAPES or (arc < 0).all():
        return curves
    cut = curves.cut(arc != arc[curves.before])
    corner = arc[cut.order[cut.pieces.starts[:-1]]]
    arcs = np.flatnonzero(corner >= 0)
    shapes = SHAPES[shape](cut.pieces.take(arcs), points[corner[arcs]])
    return cut.mend(cut.pieces.replaced(arcs, shapes))
