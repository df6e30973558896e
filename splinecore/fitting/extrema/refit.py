"""Choose the other nodes of a result anew, with those at its extremes in place."""

import numpy as np

from ...batch import ragged
from ...batch.curves import KINK, Curves
from ...batch.places import stretches
from ...batch.plane import norm, turn, unit
from ...batch.ragged import Array
from ..repair import conformed
from ..trace import Ends, trace_between
from .find import breaks
from .split import Split


def _arcs(ends: Ends) -> Array:
    """Return the cubics that are circular arcs if these ends allow it."""
    (start, end), (leave, arrive) = ends
    reach = norm(end - start) / (3 * np.cos(turn(leave, arrive) / 4) ** 2)
    return np.array([start, start + leave * reach, end - arrive * reach, end])


def refitted(source: Curves, split: Split, tolerance: Array, arcs: bool) -> Curves:
    """Fit from each extreme to the next, or to a corner or a line, where that saves a node.

    With `arcs`, a circular arc is tried first.
    """
    curves, marks = split.curves, breaks(split.curves)
    marks[split.node] = True
    cut = curves.cut(marks)
    pieces = cut.pieces
    touched = ragged.count_true(split.changed[cut.order], pieces.starts) > 0
    if not len(some := np.flatnonzero(touched & (pieces.counts > 1))):
        return curves
    first, last = cut.order[pieces.starts[some]], cut.order[pieces.starts[some + 1] - 1]
    old, (leave, arrive), chain = pieces.take(some), curves.end_tangents(), cut.parent[some]
    ends = Ends(
        np.array([old.first_points, old.last_points]), unit(np.array([leave[first], arrive[last]]))
    )
    behind = stretches(source, chain, old.end_places, False)
    if arcs:
        new = conformed(behind, _arcs(ends), tolerance[chain])
    else:  # a corner does not mind how it is reached
        kinked, following = curves.turns() > KINK, curves.after[last]
        smooth = ~np.array([kinked[first], kinked[following] & (following != last)])
        new = trace_between(behind, tolerance[chain], Ends(ends.points, ends.directions * smooth))
    fewer = np.flatnonzero(new.counts < old.counts)
    return cut.mend(pieces.replaced(some[fewer], new.take(fewer)))
