"""Bring chosen segments of any result back within the tolerance, leaving the rest as it is."""

import numpy as np

from ..batch.curves import Curves
from ..batch.places import stood_for
from ..batch.ragged import Array
from .proof.distance import segment_bounds
from .tolerances import ROUNDING
from .trace import Ends, trace_between


def conform(source: Curves, result: Curves, suspects: Array, tolerance: Array) -> Curves:
    """Refit those of the suspect segments that stray, keeping their ends and end directions.

    `source` is numbered, and `tolerance` is per chain. The ends have to lie within
    `FURTHEST_NODE` tolerances of their places.
    """
    if not len(suspects):
        return result
    pieces, own = stood_for(source, result, suspects), tolerance[result.chain[suspects]]
    bounds = segment_bounds(pieces, result.cubics[:, suspects], own)
    strays = np.flatnonzero(~(bounds <= own * (1 - ROUNDING)))
    if not len(strays):
        return result
    segments = suspects[strays]
    ends = Ends(result.cubics[::3, segments], np.array(result.end_tangents())[:, segments])
    return result.spliced(segments, trace_between(pieces.take(strays), own[strays], ends))
