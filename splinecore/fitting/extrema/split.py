"""Put a node at each extreme of a result, and leave its shape as it is."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...batch.curves import Curves
from ...batch.places import stood_for
from ...batch.plane import dot
from ...batch.points import with_nodes
from ...batch.ragged import Array
from ..model.renumber import nearest_places
from .find import Extremes


class Split(NamedTuple):
    curves: Curves
    node: Array  # the segment that starts at each extreme
    changed: Array  # marks the segments that are not as they were


def split_at(source: Curves, result: Curves, extremes: Extremes, tolerance: Array) -> Split:
    """The result has places on the numbered source, and `tolerance` is for each chain."""
    segment, t, outward = extremes
    inner = t > 0
    node = segment + np.cumsum(inner)
    curves = replace(result, cubics=result.cubics.copy())
    if inner.any():
        curves, new = with_nodes(result, segment[inner], t[inner])
        held, piece = np.unique(segment[inner], return_inverse=True)
        behind, scale = stood_for(source, result, held), tolerance[result.chain[held]]
        place = nearest_places(behind, piece, curves.cubics[0, new], scale)
        curves.placed[0, new] = curves.placed[1, new - 1] = place
    changed, before = np.zeros(len(curves.kinds), bool), curves.before[node]
    for handle, own in ((1, node), (2, before)):
        point, tip = curves.cubics[0, node], curves.cubics[handle, own]
        changed[own] |= inner | (dot(tip - point, outward) != 0)
        np.copyto(tip.real, point.real, where=outward.imag == 0)
        np.copyto(tip.imag, point.imag, where=outward.real == 0)
        curves.cubics[handle, own] = tip
    return Split(curves, node, changed)
