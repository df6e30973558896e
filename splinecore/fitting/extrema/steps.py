"""Give a result a node at each extreme, without costing it its symmetry."""

from dataclasses import replace

import numpy as np

from ...batch.curves import Curves
from ...batch.places import numbered, stood_for
from ...batch.ragged import Array
from ..model.renumber import nearest_places, unlike
from ..proof.promise import keep_promise
from ..symmetry.exact import keep_symmetry
from ..tolerances import own_tolerances
from .find import find_extremes
from .limits import FAITHFUL
from .refit import refitted
from .split import split_at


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
