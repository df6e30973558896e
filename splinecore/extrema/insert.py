"""Give a result a node at each extreme, without costing it its symmetry."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..fit.follow import Ends, trace_between
from ..fit.promise import conformed, keep_promise
from ..geometry import ragged
from ..geometry.curves import KINK, Curves
from ..geometry.places import numbered, stood_for, stretches
from ..geometry.plane import dot, norm, turn, unit
from ..geometry.points import with_nodes
from ..geometry.ragged import Array
from ..geometry.renumber import nearest_places, unlike
from ..proof.tolerances import own_tolerances
from ..symmetry.exact import keep_symmetry
from .find import FAITHFUL, Extremes, breaks, find_extremes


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


def _proven(
    source: Curves, old: Curves, new: Curves, tolerance: Array, tips: bool = False
) -> Curves:
    suspect = unlike(new, old)
    return keep_promise(source, new, suspect, tolerance[new.chain], None if tips else suspect)


def _split(source: Curves, result: Curves, height: Array, aim: Array, tips: bool = False) -> Curves:
    """Split at the extremes that a refit or the proof has raised, and prove that in turn."""
    for _ in range(2):
        split = split_at(source, result, find_extremes(result, height), aim)
        if not split.changed.any():
            break
        result = _proven(source, result, split.curves, aim, tips)
    return result


def fitted_with_extremes(
    source: Curves, result: Curves, tolerance: Array, path: Array | None, aim: Array | None = None
) -> Curves:
    """The result has places on the numbered source. Symmetry is kept if there is a `path`.

    With an `aim`, the source is a drawing: it is followed that closely, and its arcs stay arcs.
    """
    arcs, aim = aim is not None, tolerance if aim is None else aim
    split = split_at(source, result, find_extremes(result, tolerance), aim)
    result = _proven(source, result, refitted(source, split, aim, arcs), aim)
    if path is not None:
        result = keep_symmetry(source, result, aim, path, refits=False, upright=True)
    return _split(source, result, tolerance, aim)


def _placed_like(source: Curves, drawn: Curves, result: Curves, tolerance: Array) -> Curves:
    """Turn places on the numbered drawing into places on its source."""
    segment = np.minimum(result.placed[0].astype(np.intp), drawn.starts[result.chain + 1] - 1)
    begin, inner = drawn.placed[0, segment], np.flatnonzero(result.placed[0] > segment)
    if len(inner):
        inner = inner[np.argsort(result.placed[0, inner])]
        held, piece = np.unique(segment[inner], return_inverse=True)
        behind, scale = stood_for(source, drawn, held), tolerance[drawn.chain[held]]
        begin[inner] = nearest_places(behind, piece, result.cubics[0, inner], scale)
    places, opens = np.array([begin, begin[result.after]]), ~result.closed
    places[1, result.starts[1:][opens] - 1] = drawn.end_places[1, opens]
    return replace(result, places=places)


def redrawn_with_extremes(
    source: Curves, drawn: Curves, tolerance: Array, path: Array | None
) -> Curves:
    """The same for a drawing that has lost its wear, and so is followed instead of the source."""
    model, own = numbered(drawn), own_tolerances(source, tolerance)
    result = fitted_with_extremes(model, model, own, path, FAITHFUL * own)
    result = _proven(source, drawn, _placed_like(source, drawn, result, tolerance), tolerance, True)
    return _split(source, result, own, tolerance, tips=True)
