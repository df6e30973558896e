"""Junctions move a little as their borders are drawn. The source has to follow them.

An edge that goes back to its source then still meets the others.
"""

from typing import NamedTuple

import numpy as np

from ...fit.promise import keep_promise
from ...geometry.curves import Curves
from ...geometry.plane import norm
from ...geometry.ragged import Array
from ..borders.cutting import end_segments, with_ends_at
from .search import Search

MOST_ROUNDS = 4  # of taking junctions back; after these, all go back


class Met(NamedTuple):
    source: Curves  # with the result's junctions
    result: Curves
    tolerance: Array  # what the move of its ends leaves to each edge


def _marked(curves: Curves, ends: Array) -> Array:
    return np.bincount(end_segments(curves)[ends], minlength=len(curves.kinds)) > 0


def _ends(curves: Curves) -> Array:
    return np.stack([curves.first_points, curves.last_points])


def follow_junctions(search: Search, result: Curves, junctions: Array, tolerance: Array) -> Met:
    """One that takes the source across a line goes back, or that crossing would pass for old."""
    source = search.source
    old = _ends(source)
    new = np.where(source.closed, old, _ends(result))
    back = np.zeros(old.shape, bool)
    for turn in range(MOST_ROUNDS + 1):
        if not (moved := new != old).any():
            break
        crossing = search.offenders(with_ends_at(source, new), _marked(source, moved))
        if not (wrong := moved & np.isin(end_segments(source), crossing)).any():
            break
        back |= moved & (np.isin(junctions, junctions[wrong]) | (turn == MOST_ROUNDS))
        new[back] = old[back]
    if back.any():
        result = with_ends_at(result, np.where(back, old, _ends(result)))
        result = keep_promise(source, result, _marked(result, back), tolerance[result.chain])
    return Met(with_ends_at(source, new), result, tolerance - norm(new - old).max(axis=0))
