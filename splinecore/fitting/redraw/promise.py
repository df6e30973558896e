"""Hold a redrawn path to the tolerance. Only the tip of a restored corner may reach further."""

from dataclasses import replace

import numpy as np

from ...batch import ragged
from ...batch.curves import KINK, LINE, Curves, straight
from ...batch.flatten import point_at
from ...batch.places import part_of, stood_for
from ...batch.plane import dot, norm, unit
from ...batch.ragged import Array
from ..proof.distance import segment_bounds
from ..repair import conform
from ..tolerances import ROUNDING

TIP = 4.0  # tolerances
NEAR = 0.88  # tolerances: a node further from its place is a tip, or is drawn in
ROUNDS = 4  # of giving up tips; each one given up may cost the next


def _anchors(source: Curves, result: Curves) -> Array:
    """Return the point of the source that each segment starts beside."""
    place = result.placed[0]
    segment = np.minimum(place.astype(np.intp), source.starts[result.chain + 1] - 1)
    return point_at(source.cubics.take(segment, axis=1), place - segment)


def _moved(result: Curves, nodes: Array, shift: Array) -> Curves:
    """Move the starts of these segments, and their handles with them."""
    cubics = result.cubics.copy()
    cubics[:2, nodes] += shift
    cubics[2:, result.before[nodes]] += shift
    lines = result.kinds == LINE
    cubics[:, lines] = straight(cubics[0, lines], cubics[3, lines])
    # A curve follows the line that it flowed into.
    joints = np.flatnonzero((lines != lines[result.before]) & (result.turns() < KINK))
    into, out = joints[lines[joints]], joints[~lines[joints]]
    for curve, line, node, handle, way in (
        (result.before[into], into, 3, 2, -1),
        (out, result.before[out], 0, 1, 1),
    ):
        reach = way * norm(cubics[handle, curve] - cubics[node, curve])
        cubics[handle, curve] = (
            cubics[node, curve] + unit(cubics[3, line] - cubics[0, line]) * reach
        )
    return replace(result, cubics=cubics)


def with_modest_tips(source: Curves, result: Curves, reach: Array) -> Curves:
    """Draw in the corners that reach too far, along a line that had better not turn.

    `reach` is (2, chains): for a corner between lines, and for one beside a curve.
    """
    lines, apex = result.kinds == LINE, _anchors(source, result)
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
    return _moved(result, nodes, shift)


def _hold_without_tips(
    source: Curves, result: Curves, segments: Array, apex: Array, is_tip: Array, tolerance: Array
) -> Array:
    """Mark the segments that keep the tolerance but for their tips, which keep to their apex.

    `apex` and `is_tip` are (2, segments), for their starts and ends.
    """
    cubics = result.cubics[:, segments]
    way = np.array(result.end_tangents())[:, segments] * np.array([[1], [-1]])
    speed = 3 * norm(cubics[1:3] - cubics[::3]) + 1e-300
    beyond = np.maximum(dot(apex - cubics[::3], unit(way)), 0) * is_tip
    t = np.minimum(beyond / speed, 0.45)
    holds = np.ones(len(segments), bool)
    for end, tip in enumerate(
        (part_of(cubics, 0 * t[0], t[0]), part_of(cubics, 1 - t[1], 1 + 0 * t[1]))
    ):
        holds &= norm(tip - apex[end]).max(axis=0) <= TIP * tolerance * (1 - ROUNDING)
    bounds = segment_bounds(
        stood_for(source, result, segments), part_of(cubics, t[0], 1 - t[1]), tolerance
    )
    return holds & (bounds <= tolerance * (1 - ROUNDING))


def keep_promise(source: Curves, result: Curves, suspect: Array, tolerance: Array) -> Curves:
    """`source` is numbered, `suspect` marks the segments to check, and `tolerance` is per chain."""
    own, apex = tolerance[result.chain], _anchors(source, result)
    after = ragged.neighbours(result.starts, result.closed)[1]
    ends = np.zeros(len(after), bool)
    ends[result.starts[1:][~result.closed] - 1] = True
    far = (norm(result.cubics[0] - apex) > NEAR * own) & (suspect | suspect[result.before])
    is_tip, pull = far & (result.turns() > KINK), far & ~(result.turns() > KINK)
    unproven = suspect.copy()
    for turn in range(ROUNDS + 1):
        if turn == ROUNDS:
            pull = is_tip
        if len(nodes := np.flatnonzero(pull)):
            away = result.cubics[0, nodes] - apex[nodes]
            result = _moved(result, nodes, unit(away) * (0.9 * NEAR * own[nodes]) - away)
            is_tip, near = is_tip & ~pull, pull | pull[after]
            unproven |= near | near[after] | near[result.before]
        tips = np.array([is_tip, is_tip[after] & ~ends])
        tipped = np.flatnonzero(unproven & tips.any(axis=0))
        if not len(tipped):
            break
        apexes = np.array([apex, np.where(ends, result.cubics[3], apex[after])])[:, tipped]
        unproven[tipped] = ~_hold_without_tips(
            source, result, tipped, apexes, tips[:, tipped], own[tipped]
        )
        pull = is_tip & (unproven | unproven[result.before])
    return conform(source, result, np.flatnonzero(unproven), tolerance)
