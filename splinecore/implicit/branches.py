"""Link chords into branches, and fit them."""

from __future__ import annotations

import numpy as np

from ..fit.candidates import find_candidates
from ..fit.corners import read_corners
from ..fit.follow import Reduced, follow
from ..geometry import ragged
from ..geometry.cubics import straight
from ..geometry.curves import LINE, Curves
from ..geometry.places import numbered
from ..geometry.plane import from_xy
from ..geometry.ragged import Array
from ..proof.tolerances import DESIGNED_SHAPE, VERTICES_AT_ONCE, own_tolerances
from .cells import FLATNESS, find_chords
from .field import ScalarField

SHARE = 1 - 2 * FLATNESS  # the fit's share of the tolerance; the rest is for the chords' error
CORNER = np.radians(20)


def _in_order(start: Array, end: Array) -> tuple[Array, Array, Array]:
    """Return the chords' order along the branches, and each branch's count and whether it closes.

    The chords form linked lists, which are ranked by pointer jumping.
    """
    own, by_end = np.arange(len(start)), np.argsort(end)
    before = by_end[np.minimum(np.searchsorted(end[by_end], start), len(end) - 1)]
    follows = end[before] == start
    back, least = np.where(follows, before, own), own
    for _ in range(len(own).bit_length()):
        back, least = back[back], np.minimum(least, least[back])
    on_ring = follows[back]
    follows &= ~on_ring | (least != own)
    first, rank = np.where(follows, before, own), follows.astype(np.intp)
    for _ in range(len(own).bit_length()):
        first, rank = first[first], rank + rank[first]
    heads, counts = np.unique(first, return_counts=True)
    return np.lexsort((rank, first)), counts, on_ring[heads]


def _fit(chords: Curves, tolerance: Array) -> Curves:
    """Run the stages of `fit`, except its search for lines, which uneven chords would mislead."""
    cut = chords.cut(read_corners(chords, tolerance, CORNER))
    reduced = Reduced.of(cut.pieces, tolerance[cut.parent])
    return cut.mend(follow(reduced, find_candidates(reduced.track))).welded()


def find_branches(field: ScalarField) -> list[Array]:
    """Return (4, segments) cubics for each branch."""
    start, end = find_chords(field)
    if not len(start):
        return []
    order, counts, closed = _in_order(start, end)
    scale = 2.0 ** np.floor(np.log2(field.tolerance))  # exact to divide by; keeps squares finite
    start, end = (from_xy(*np.divide(field.xy(places[order]), scale)) for places in (start, end))
    chords, finest = Curves.of(straight(start, end), counts, closed, LINE), field.tolerance / scale
    chords = chords.take(np.flatnonzero(chords.sizes() > finest))
    if not len(chords):
        return []
    chords = numbered(chords.keep(chords.cubics[0] != chords.cubics[3]))
    allowed = np.clip(DESIGNED_SHAPE * chords.sizes(), finest, field.asked / scale)
    tolerance, branches = own_tolerances(chords, SHARE * allowed), np.arange(len(chords))
    fitted = Curves.concatenate(
        [
            _fit(chords.take(branches[block]), tolerance[block])
            for block in ragged.slices(chords.counts, VERTICES_AT_ONCE)
        ]
    )
    return np.split(fitted.cubics * scale, fitted.starts[1:-1], axis=1)
