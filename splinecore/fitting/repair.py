"""Bring chosen segments of any result back within the tolerance, leaving the rest as it is."""

import numpy as np

from ..batch.curves import Curves
from ..batch.places import stood_for
from ..batch.ragged import Array
from .proof.distance import segment_bounds
from .tolerances import ROUNDING
from .trace import Ends, trace_between


def straying(pieces: Curves, cubics: Array, tolerance: Array) -> Array:
    bounds = segment_bounds(pieces, cubics, tolerance)
    return np.flatnonzero(~(bounds <= tolerance * (1 - ROUNDING)))


def conformed(pieces: Curves, cubics: Array, tolerance: Array) -> Curves:
    """Return each open piece's one of the (4, pieces) cubics, or a refit where that strays."""
    result = Curves.of(cubics, np.ones(len(pieces), int), pieces.closed, places=pieces.end_places)
    strays = straying(pieces, cubics, tolerance)
    if not len(strays):
        return result
    ends = Ends(cubics[::3, strays], np.array(result.end_tangents())[:, strays])
    return result.replaced(strays, trace_between(pieces.take(strays), tolerance[strays], ends))


def conform(source: Curves, result: Curves, suspects: Array, tolerance: Array) -> Curves:
    """Refit those of the suspect segments that stray, keeping their ends and end directions.

    `source` is numbered, and `tolerance` is per segment. The ends have to lie within
    `FURTHEST_NODE` tolerances of their places.
    """
    if not len(suspects):
        return result
    pieces, own = stood_for(source, result, suspects), tolerance[suspects]
    strays = straying(pieces, result.cubics[:, suspects], own)
    if not len(strays):
        return result
    segments = suspects[strays]
    ends = Ends(result.cubics[::3, segments], np.array(result.end_tangents())[:, segments])
    return result.spliced(segments, trace_between(pieces.take(strays), own[strays], ends))
