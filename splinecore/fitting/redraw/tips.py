"""Restored corners that reach further than blur can have taken them."""

import numpy as np

from ...batch.curves import KINK, LINE, Curves
from ...batch.places import source_points
from ...batch.plane import dot, norm, unit
from ...batch.ragged import Array
from ..proof.promise import moved


def with_modest_tips(source: Curves, result: Curves, reach: Array) -> Curves:
    """Draw in the corners that reach too far, along a line that had better not turn.

    `reach` is (2, chains): for a corner between lines, and for one beside a curve.
    """
    lines, apex = result.kinds == LINE, source_points(source, result)
    reach = np.where(lines & lines[result.before], *reach[:, result.chain])
    nodes = np.flatnonzero((result.turns() > KINK) & (norm(result.cubics[0] - apex) > reach))
    if not len(nodes):
        return result
    away = apex[nodes] - result.cubics[0, nodes]
    shift = away - unit(away) * reach[nodes]
    for side, other in ((nodes, result.before[nodes]), (result.before[nodes], nodes)):
        chord = result.cubics[3, side] - result.cubics[0, side]
        held = lines[side] & (~lines[other] | (chord.real * chord.imag == 0))
        shift = np.where(held, unit(chord) * dot(shift, unit(chord)), shift)
    return moved(result, nodes, shift)
