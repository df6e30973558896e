"""Search for new crossings and mend them, in rounds that give up more and more smoothness."""

from __future__ import annotations

import numpy as np

from ...fit.promise import keep_promise
from ...geometry import ragged
from ...geometry.curves import Curves, unlike
from ...geometry.grid import spacing
from ...geometry.places import is_as_drawn
from ...geometry.ragged import Array
from ...methods import Family, Method
from ...proof.tolerances import own_tolerances
from ..edges import Edges
from . import mend
from .search import Search

SHRINK = 0.6  # of a tolerance or a handle, each round
TURNING = 0.4  # of the way to the source's direction, more each round
TURNING_ROUNDS = (
    2  # in these, a fit only turns the handles of neighbours, and a spline does not yet
)
GENTLE_ROUNDS = 7  # after these, a segment goes back to the input,
LOCAL_ROUNDS = 14  # after these, its whole run,
MOST_ROUNDS = 20  # and after these, its whole group
JUNCTION_ROUNDS = 4  # of taking moved junctions back; after these, all go back

# Among lines closer than the tolerance, each that is mended crosses the next. So when a round
# leaves a group as many offenders as it found, all its crowded lines are refitted at once.
SPREADING = 8  # segments; fewer may be chance
CROWD_CELL = 8  # tolerances, over which the distance between lines is measured
CROWDED = 2  # tolerances: lines that are further apart do not reach each other
ROOM = 0.4  # of that distance, for each of two neighbours

GAVE_UP = "some paths are too tangled to be checked for new crossings."


def _marked(segments: Array, among: Array) -> Array:
    return among & (np.bincount(segments.ravel(), minlength=len(among)) > 0)


def _at_ends(curves: Curves, ends: Array) -> Array:
    """Mark the segments at these (2, chains) ends."""
    return np.bincount(curves.end_segments[ends], minlength=len(curves.kinds)) > 0


def _follow_junctions(
    search: Search, result: Curves, junctions: Array, tolerance: Array
) -> tuple[Curves, Array]:
    """Return the result, and the ends that the source needs for an edge that goes back to meet.

    A junction that takes the source across a line goes back, or that crossing would pass for old.
    """
    source = search.source
    old = source.end_points
    new = np.where(source.closed, old, result.end_points)
    back = np.zeros(old.shape, bool)
    for turn in range(JUNCTION_ROUNDS + 1):
        if not (moved := new != old).any():
            break
        crossing = search.offenders(source.with_ends_at(new), _at_ends(source, moved))
        if not (wrong := moved & np.isin(source.end_segments, crossing)).any():
            break
        back |= moved & (np.isin(junctions, junctions[wrong]) | (turn == JUNCTION_ROUNDS))
        new[back] = old[back]
    if back.any():
        result = result.with_ends_at(np.where(back, old, result.end_points))
        result = keep_promise(source, result, _at_ends(result, back), tolerance[result.chain])
    return result, new


def _turned(
    source: Curves, result: Curves, pairs: Array, altered: Array, turn: int
) -> tuple[Curves, Array]:
    """Turn the handles between offending neighbours. Also return the pairs that need more."""
    shared = mend.shared_nodes(result, pairs)
    ends = np.stack([_marked(pairs[at_end], altered) for at_end in shared])
    result = mend.with_turned_handles(source, result, ends, min(TURNING * (turn + 1), 1))
    return result, pairs if turn >= TURNING_ROUNDS else pairs[:, ~shared.any(axis=(0, 1))]


def _room(result: Curves, group: Array, spreading: Array, marks: Array, tolerance: Array) -> Array:
    """Return how far each segment of these groups may stray without reaching the next line.

    That is left open in a group whose marked segments have room for their tolerance.
    """
    room = np.full(len(result.kinds), np.inf)
    for each in spreading.tolist():
        chains = np.flatnonzero(group == each)
        apart = spacing(result.take(chains), CROWD_CELL * tolerance[chains].max())
        segments = result.segments_of(chains)
        if np.median((apart / tolerance[result.chain[segments]])[marks[segments]]) < CROWDED:
            room[segments] = ROOM * apart
    return room


def _refitted(
    source: Curves,
    result: Curves,
    pairs: Array,
    altered: Array,
    tolerance: Array,
    room: Array,
    turn: int,
    strikes: Array,
) -> Curves:
    result, others = _turned(source, result, pairs, altered, turn)
    tight = _marked(others, altered)
    own, chains = tolerance.copy(), ragged.distinct(result.chain[pairs[altered[pairs]]])
    own[chains] = own_tolerances(source.take(chains), tolerance[chains]) * SHRINK ** strikes[chains]
    own = np.where(tight, own[result.chain], tolerance[result.chain])
    crowded = altered & (room < tolerance[result.chain])
    own[crowded] = np.minimum(own, room)[crowded]
    refitted = keep_promise(source, result, _marked(pairs, altered) | crowded, own, tight | crowded)
    # So little room can cost more nodes than the input has.
    grown = refitted.counts > np.maximum(source.counts, result.counts)
    chains = np.flatnonzero(grown & result.have(crowded))
    return refitted.replaced(chains, source.take(chains)) if len(chains) else refitted


def without_new_crossings(
    edges: Edges,
    result: Curves,
    group: Array,
    watched: Array,
    tolerance: Array,
    method: Method,
    most_segments: float,
) -> tuple[Curves, tuple[str, ...]]:
    """Also return warnings. The result has a chain for each edge, and the arrays have a value.

    Only the edges that are `watched` are mended, and only those of one `group` are kept apart.
    Mending only adds segments, so it is given up once there are over `most_segments`.
    """
    source, in_ring = edges.curves, edges.cut.whole.closed[edges.chain]
    if method.family in Family.REFIT and (edges.junctions >= 0).any():
        search = Search(source, group, in_ring, tolerance)
        result, ends = _follow_junctions(search, result, edges.junctions, tolerance)
        source, tolerance = edges.moved_to(ends, tolerance)
    search = Search(source, group, in_ring, tolerance)
    altered = ~is_as_drawn(source, result)
    suspect = altered & watched[result.chain]
    offending = np.zeros(group.max() + 1, np.intp)  # segments in each group
    strikes = np.zeros(len(source), np.intp)  # rounds in which each chain has offended
    for turn in range(MOST_ROUNDS + 1):
        if not suspect.any() or len(result.kinds) > most_segments:
            break
        pairs = search.offenders(result, suspect)
        marks = _marked(pairs, altered)
        if not marks.any():
            break
        sound = result.keep(~marks)
        strikes += result.have(marks)
        stubborn = marks & (strikes > GENTLE_ROUNDS)[result.chain]
        before = offending
        offending = np.bincount(group[result.chain[marks]], minlength=len(before))
        if turn >= LOCAL_ROUNDS:
            chains = ragged.distinct(result.chain[marks])
            if turn == MOST_ROUNDS:
                chains = np.flatnonzero(np.isin(group, group[chains]))
            result = result.replaced(chains, source.take(chains))
        elif method.family in Family.SPLINE:
            if turn >= TURNING_ROUNDS:
                result = _turned(source, result, pairs, altered, turn)[0]
            if not method.keeps_nodes:
                result, marks = mend.whole_edges(source, result, marks)
            if turn < GENTLE_ROUNDS:
                result = mend.with_shorter_handles(result, marks, SHRINK)
            else:
                result = mend.as_drawn(source, result, marks, np.full(len(source), np.inf))
        elif not stubborn.any():
            spreading = np.flatnonzero((offending >= np.maximum(before, SPREADING)) & (turn > 0))
            room = _room(result, group, spreading, marks, tolerance)
            result = _refitted(source, result, pairs, altered, tolerance, room, turn, strikes)
        else:
            result = mend.as_drawn(source, result, stubborn, tolerance)
        altered, suspect = ~is_as_drawn(source, result), unlike(result, sound)
    return result, (GAVE_UP,) * search.gave_up
