"""Clean corners rounded off: the same length is cut from both sides, and an arc fills the gap."""

from __future__ import annotations

import numpy as np

from ..geometry import ragged
from ..geometry.arcs import nearly_arcs
from ..geometry.cubics import part_of, point_at
from ..geometry.curves import Curves, Cut
from ..geometry.places import between
from ..geometry.plane import norm, unit
from ..geometry.ragged import Array
from ..geometry.track import quantized
from ..proof.tolerances import FOLD, NOISE

DEPTH = 0.9  # how far the arc passes from the corner, in tolerances
LARGEST_CUT = 0.45  # the largest share of a segment that may be cut off at each of its ends
LEAST_REACH = 1e-3  # share of the cut: the least distance assumed, as a curve may start at rest


def _chords(curves: Curves) -> Array:
    return norm(curves.cubics[3] - curves.cubics[0])


def roundable(curves: Curves, tolerance: Array) -> Array:
    """Mark the segments whose start has room for an arc."""
    clean = _chords(curves) >= NOISE * tolerance[curves.chain]
    return clean & clean[curves.before] & (curves.turns() < FOLD)


def _parameter_at(cubics: Array, distance: Array) -> Array:
    """Return about the t at which the cubics are this far from their starts."""
    t = distance / norm(cubics[3] - cubics[0])
    for _ in range(4):
        reached = np.maximum(norm(point_at(cubics, t) - cubics[0]), LEAST_REACH * distance)
        t = np.minimum(t * np.sqrt(distance / reached), LARGEST_CUT)
    return np.maximum(quantized(t * 2**10), 2**-10) / 2**10


def cut_out(curves: Curves, corners: Array, tolerance: Array) -> tuple[Cut, Array]:
    """Cut the chains on both sides of each corner. Also return the pieces that hold one."""
    out = np.flatnonzero(corners)
    into, chords = curves.before[out], _chords(curves)
    reach = DEPTH * tolerance[curves.chain[out]] / np.tan(curves.turns()[out] / 4)
    reach = np.minimum(reach, LARGEST_CUT * np.minimum(chords[into], chords[out]))
    t = np.tile([0.0, 0.0, 1.0, 1.0], (len(corners), 1))
    t[out, 1] = _parameter_at(curves.cubics[:, out], reach)
    t[into, 2] = 1 - _parameter_at(curves.cubics[::-1, into], reach)

    segment, third = np.nonzero(np.diff(t) > 0)
    span = np.stack([t[segment, third], t[segment, third + 1]])
    parts = Curves(
        part_of(curves.cubics[:, segment], *span),
        curves.kinds[segment],
        np.searchsorted(segment, curves.starts),
        curves.closed,
        between(curves.placed[:, segment], span),
    )
    cut = parts.cut(span[0] > 0)
    return cut, np.flatnonzero(third[cut.order[cut.pieces.starts[:-1]]] == 2)


def arcs_across(cut: Cut, pieces: Curves, gaps: Array) -> Array:
    """Return (4, gaps) cubics that stand in for these pieces, and flow into their neighbours."""
    first_piece = ragged.offsets(np.bincount(cut.parent))
    before, after = (side[gaps] for side in ragged.neighbours(first_piece, cut.whole.closed))
    leave, arrive = unit(pieces.end_directions())
    return nearly_arcs(pieces.end_points[:, gaps], np.array([arrive[before], leave[after]]))
