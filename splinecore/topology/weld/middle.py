"""Two tracings of a border say more than one: the lender moves to the middle between them."""

from dataclasses import replace

import numpy as np

from ...geometry.curves import Curves
from ...geometry.plane import dot, nearest_to_lines, norm, unit
from ...geometry.ragged import Array
from .beside import Beside
from .samples import Samples
from .slivers import thin_rings

FURTHEST = 0.4  # that a node moves, which leaves the borrowers room to reach it
EXACT = 1e-4  # where the tracings agree so well, as on the picture's frame, they stay
STAYING = 0.1  # as much length speaks for leaving a node where it is


def _spans(samples: Samples, rows: Beside) -> Array:
    """Return how far to its left the middle of all tracings lies, for each sample."""
    there = samples.start[rows.other] + rows.t * samples.edge[rows.other]
    along = unit(samples.edge[rows.sample])
    left = dot(there - samples.middle[rows.sample], 1j * along)
    left *= np.abs(dot(along, unit(samples.edge[rows.other]))) > 0.9
    low, high = np.zeros((2, len(samples)))
    np.minimum.at(low, rows.sample, left)
    np.maximum.at(high, rows.sample, left)
    return (low + high) / 2


def node_shifts(samples: Samples, rows: Beside, loans: Beside) -> Array:
    """Return a shift for each segment's start. Thin rings and open chains stay.

    Only the rows that borrow from a chain count for it, and not what lies beyond a thin outline.
    """
    lender = np.full(len(samples), -1)
    lender[loans.sample] = samples.chain[loans.other]
    rows = rows.take(lender[rows.other] == samples.chain[rows.sample])
    curves, segment = samples.curves, samples.segment
    t = (np.arange(len(samples)) - samples.firsts[segment] + 0.5) / samples.counts[segment]
    node, weight = np.append(segment, curves.after[segment]), np.append(1 - t, t)
    normal, offset = np.tile(1j * unit(samples.edge), 2), np.tile(_spans(samples, rows), 2)
    agreed = np.zeros(len(samples), bool)
    agreed[rows.sample[rows.distance < EXACT]] = True
    agreed &= np.abs(offset[: len(samples)]) < EXACT
    weight *= np.tile(samples.length * np.where(agreed, 1 / EXACT, 1), 2)
    shift = nearest_to_lines(node, normal, offset, weight, STAYING)
    return (
        unit(shift)
        * np.minimum(norm(shift), FURTHEST)
        * (curves.closed & ~thin_rings(samples))[curves.chain]
    )


def shifted(curves: Curves, shift: Array) -> Curves:
    if not shift.any():
        return curves
    cubics = curves.cubics + np.stack([shift, shift[curves.after]]).repeat(2, axis=0)
    return replace(curves, cubics=cubics).straightened()
