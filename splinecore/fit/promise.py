"""Hold any result to the tolerance, by refitting the segments that stray.

Only the tip of a restored corner may reach further.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..geometry.cubics import part_of, straight
from ..geometry.curves import KINK, LINE, Curves
from ..geometry.places import source_points, stood_for
from ..geometry.plane import TINY, dot, norm, unit
from ..geometry.ragged import Array
from ..proof.distance import segment_bounds
from ..proof.tolerances import ROUNDING, TIP
from .follow import Ends, trace_between

NEAR = 0.88  # tolerances: a node further from the source is a corner's tip, or is pulled in
DRAWN_IN = 0.9 * NEAR  # tolerances from the source at which a node that is pulled in ends up
LONGEST_TIP = 0.45  # the largest share of a segment that a tip may take, at each of its ends
ROUNDS = 4  # rounds of giving up tips, since giving up one may make its neighbour fail


def straying(pieces: Curves, cubics: Array, tolerance: Array) -> Array:
    bounds = segment_bounds(pieces, cubics, tolerance)
    return np.flatnonzero(~(bounds <= tolerance * (1 - ROUNDING)))


def conformed(pieces: Curves, cubics: Array, tolerance: Array) -> Curves:
    """Return the (4, pieces) cubics as chains, refitting each that strays from its open piece."""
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


def moved(result: Curves, nodes: Array, shift: Array) -> Curves:
    """Move the starts of these segments, and their handles with them."""
    cubics = result.cubics.copy()
    cubics[:2, nodes] += shift
    cubics[2:, result.before[nodes]] += shift
    lines, turned = result.kinds == LINE, np.zeros(len(result.kinds), bool)
    turned[nodes] = turned[result.before[nodes]] = True
    turned &= lines
    cubics[:, turned] = straight(cubics[0, turned], cubics[3, turned])
    # A curve that flowed smoothly into a line turns with that line.
    joints = (lines != lines[result.before]) & (turned | turned[result.before])
    joints = np.flatnonzero(joints & (result.turns() < KINK))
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


def _hold_without_tips(
    source: Curves, result: Curves, segments: Array, apex: Array, is_tip: Array, tolerance: Array
) -> Array:
    """Mark the segments that keep the tolerance, apart from tips that stay near their apex.

    `apex` and `is_tip` are (2, segments), for their starts and ends.
    """
    cubics = result.cubics[:, segments]
    way = np.array(result.end_tangents())[:, segments] * np.array([[1], [-1]])
    speed = 3 * norm(cubics[1:3] - cubics[::3]) + TINY
    beyond = np.maximum(dot(apex - cubics[::3], unit(way)), 0) * is_tip
    t = np.minimum(beyond / speed, LONGEST_TIP)
    holds = np.ones(len(segments), bool)
    for end, tip in enumerate(
        (part_of(cubics, 0 * t[0], t[0]), part_of(cubics, 1 - t[1], 1 + 0 * t[1]))
    ):
        holds &= norm(tip - apex[end]).max(axis=0) <= TIP * tolerance * (1 - ROUNDING)
    bounds = segment_bounds(
        stood_for(source, result, segments), part_of(cubics, t[0], 1 - t[1]), tolerance
    )
    return holds & (bounds <= tolerance * (1 - ROUNDING))


def _with_sound_tips(
    source: Curves, result: Curves, suspect: Array, tolerance: Array, blunt: Array | None
) -> tuple[Curves, Array]:
    """Pull in the nodes that stand out too far. Also list the segments that are still unproven."""
    own, apex = np.minimum(tolerance, tolerance[result.before]), source_points(source, result)
    after = result.after
    ends = np.zeros(len(after), bool)
    ends[result.open_ends[1]] = True
    far = (norm(result.cubics[0] - apex) > NEAR * own) & (suspect | suspect[result.before])
    is_tip = far & (result.turns() > KINK)
    if blunt is not None:
        is_tip &= ~(blunt | blunt[result.before])
    pull = far & ~is_tip
    unproven = suspect.copy()
    for turn in range(ROUNDS + 1):
        if turn == ROUNDS:
            pull = is_tip
        if len(nodes := np.flatnonzero(pull)):
            away = result.cubics[0, nodes] - apex[nodes]
            result = moved(result, nodes, unit(away) * (DRAWN_IN * own[nodes]) - away)
            is_tip, near = is_tip & ~pull, pull | pull[after]
            unproven |= near | near[after] | near[result.before]
        tips = np.array([is_tip, is_tip[after] & ~ends])
        tipped = np.flatnonzero(unproven & tips.any(axis=0))
        if not len(tipped):
            break
        apexes = np.array([apex, np.where(ends, result.cubics[3], apex[after])])[:, tipped]
        unproven[tipped] = ~_hold_without_tips(
            source, result, tipped, apexes, tips[:, tipped], tolerance[tipped]
        )
        pull = is_tip & (unproven | unproven[result.before])
    return result, np.flatnonzero(unproven)


def keep_promise(
    source: Curves, result: Curves, suspect: Array, tolerance: Array, blunt: Array | None = None
) -> Curves:
    """Refit the `suspect` segments that stray from the numbered source by their tolerance.

    Segments marked `blunt` may not end in the tip of a restored corner.
    """
    return conform(source, *_with_sound_tips(source, result, suspect, tolerance, blunt), tolerance)
