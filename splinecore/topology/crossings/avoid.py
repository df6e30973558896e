"""Search for new crossings and mend them, in rounds that give up more and more smoothness."""

from __future__ import annotations

import numpy as np

from ...fit.promise import keep_promise
from ...geometry import ragged
from ...geometry.cubics import point_at
from ...geometry.curves import Curves
from ...geometry.places import is_as_drawn
from ...geometry.plane import from_xy, norm
from ...geometry.ragged import Array
from ...methods import Method
from ...proof.tolerances import own_tolerances
from . import mend
from .search import Search

# How far apart lines have to stay for rounding not to join them: the least of these.
CLEARANCE_PX = 0.004
CLEARANCE_TOLERANCES = 0.008

SHRINK = 0.6  # of a tolerance or a handle, each round
TURNING = 0.4  # of the way to the source's direction, more each round
GENTLE_ROUNDS = 7  # after these, a segment goes back to the input,
LOCAL_ROUNDS = 14  # after these, its whole run,
MOST_ROUNDS = 20  # and after these, its whole group

# Among lines closer than the tolerance, each that is mended crosses the next. So when a round
# leaves a group as many offenders as it found, all its crowded lines are refitted at once.
SPREADING = 8  # segments; fewer may be chance
CROWD_CELL = 8  # tolerances, over which the distance between lines is measured
CROWDED = 2  # tolerances: lines that are further apart do not reach each other
ROOM = 0.4  # of that distance, for each of two neighbours

GAVE_UP = "some paths are too tangled to be checked for new crossings."

SAMPLES_PER_CELL = 3
MOST_SAMPLES = 500_000  # and one for each segment


def _fingerprints(result: Curves) -> Array:
    """Return a number for each segment that changes when the segment does."""
    return result.cubics[0] + 3 * result.cubics[1] + 5 * result.cubics[2] + 7 * result.cubics[3]


def _marked(segments: Array, altered: Array) -> Array:
    return altered & (np.bincount(segments.ravel(), minlength=len(altered)) > 0)


def _turned(
    source: Curves, result: Curves, pairs: Array, altered: Array, turn: int
) -> tuple[Curves, Array]:
    """Turn the handles between offending neighbours. Also return the pairs that need more."""
    shared = mend.shared_nodes(result, pairs)
    ends = np.stack([_marked(pairs[at_end], altered) for at_end in shared])
    result = mend.with_turned_handles(source, result, ends, min(TURNING * (turn + 1), 1))
    return result, pairs if turn > 1 else pairs[:, ~shared.any(axis=(0, 1))]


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
) -> Curves:
    result, others = _turned(source, result, pairs, altered, turn)
    tight = _marked(others, altered)
    own, chains = tolerance.copy(), np.unique(result.chain[pairs[altered[pairs]]])
    own[chains] = own_tolerances(source.take(chains), tolerance[chains]) * SHRINK ** (turn + 1)
    own = np.where(tight, own[result.chain], tolerance[result.chain])
    crowded = altered & (room < tolerance[result.chain])
    own[crowded] = np.minimum(own, room)[crowded]
    refitted = keep_promise(source, result, _marked(pairs, altered) | crowded, own, tight | crowded)
    # So little room can cost more nodes than the input has.
    grown = refitted.counts > np.maximum(source.counts, result.counts)
    chains = np.flatnonzero(grown & (ragged.count_true(crowded, result.starts) > 0))
    return refitted.replaced(chains, source.take(chains)) if len(chains) else refitted


def search_among(source: Curves, group: Array, in_ring: Array, tolerance: Array) -> Search:
    clearance = np.minimum(CLEARANCE_PX, CLEARANCE_TOLERANCES * tolerance)
    return Search(source, group, in_ring, clearance)


def without_new_crossings(
    source: Curves, result: Curves, group: Array, in_ring: Array, tolerance: Array, method: Method
) -> tuple[Curves, tuple[str, ...]]:
    """Also return warnings. The source is numbered, and the arrays have a value per chain."""
    search = search_among(source, group, in_ring, tolerance)
    altered = suspect = ~is_as_drawn(source, result)
    offending = np.zeros(group.max() + 1, np.intp)  # segments in each group
    for turn in range(MOST_ROUNDS + 1):
        if not suspect.any():
            break
        pairs = search.offenders(result, suspect)
        marks = _marked(pairs, altered)
        if not marks.any():
            break
        sound = _fingerprints(result)[~marks]
        before, offending = (
            offending,
            np.bincount(group[result.chain[marks]], minlength=len(offending)),
        )
        if turn >= LOCAL_ROUNDS:
            chains = np.unique(result.chain[marks])
            if turn == MOST_ROUNDS:
                chains = np.flatnonzero(np.isin(group, group[chains]))
            result = result.replaced(chains, source.take(chains))
        elif method.through_nodes:
            if turn > 1:
                result = _turned(source, result, pairs, altered, turn)[0]
            if method.adds_nodes:
                result, marks = mend.whole_edges(source, result, marks)
            if turn < GENTLE_ROUNDS:
                result = mend.with_shorter_handles(result, marks, SHRINK)
            else:
                result = mend.as_drawn(source, result, marks, np.full(len(source), np.inf))
        elif turn < GENTLE_ROUNDS:
            spreading = np.flatnonzero((offending >= np.maximum(before, SPREADING)) & (turn > 0))
            room = _room(result, group, spreading, marks, tolerance)
            result = _refitted(source, result, pairs, altered, tolerance, room, turn)
        else:
            result = mend.as_drawn(source, result, marks, tolerance)
        altered, suspect = ~is_as_drawn(source, result), ~np.isin(_fingerprints(result), sound)
    return result, (GAVE_UP,) * search.gave_up


def spacing(curves: Curves, cell: float) -> Array:
    """Return the least for each segment, in square cells of this size, or more if they are many."""
    lengths = norm(np.diff(curves.cubics, axis=0)).sum(axis=0)
    lengths = (lengths + norm(curves.cubics[3] - curves.cubics[0])) / 2
    cell = max(cell, SAMPLES_PER_CELL * lengths.sum() / MOST_SAMPLES)
    counts = 1 + (lengths * (SAMPLES_PER_CELL / cell)).astype(np.intp)
    segment = ragged.owners(counts)
    t = (ragged.ranges(0, counts) + 0.5) / counts[segment]
    points = (point_at(curves.cubics.take(segment, axis=1), t) - curves.cubics[0, 0]) / cell
    square = np.unique(from_xy(np.rint(points.real), np.rint(points.imag)), return_inverse=True)[1]
    within = np.bincount(square, (lengths / counts)[segment])[square]
    return cell * cell / np.maximum(np.maximum.reduceat(within, ragged.offsets(counts)[:-1]), cell)
