"""The curves that a polygon was flattened or sampled from. Its vertices lie on them."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...geometry import ragged
from ...geometry.curves import CURVE, Curves
from ...geometry.features import Features
from ...geometry.plane import TINY, is_level, norm, rotated
from ...geometry.ragged import Array, quantile
from ..models import decide

_STEM = 2.0  # a level or upright edge that is this many times as long as a neighbour is a line
_ROUNDS = 8  # of making the curvature continuous; each halves what is left of its jumps


def chord_evidence(seen: Features, path: Array) -> list[Array]:
    """Return what shows whether each edge is a chord, and whether it starts at a smooth node."""
    starts = seen.curves.starts[ragged.starts_of(path)]
    before, after, length = seen.before, seen.after, seen.length + TINY
    turn = np.abs(seen.turn)
    sag = np.minimum(length, length[before]) * turn + 1e-9 * length
    usual = np.repeat(quantile(sag, turn < 1, starts, 0.75), np.diff(starts)) + 1e-9 * length
    side = np.where(seen.turn + seen.turn[after] < 0, -1, 1)
    edges = before[before], before, after, after[after]
    nodes = before[before], before, np.arange(len(turn)), after, after[after], after[after[after]]
    signed, logs = np.arcsinh(20 * seen.turn), np.log(length)
    level = is_level(seen.chord, 1e-4)
    return [
        *(logs[edge] - logs for edge in edges),
        *(signed[node] * side for node in nodes),
        *(np.log(sag / usual + 0.01)[node] for node in nodes[1:5]),
        *(turn, turn[after], logs - np.log(usual), level, level[before], level[after]),
        *(seen.opens, seen.ends, seen.opens[before], seen.ends[after]),
    ]


def _angles(seen: Features, chord: Array, smooth: Array) -> Array:
    """Return the (2, edges) angles that curves make with the chords, as in Hobby's splines."""
    before, after = seen.before, seen.after
    ends = np.array([smooth, smooth[after] & ~seen.ends]) & chord
    # A line leaves all of a turn to the curve beside it, and two chords share it by their lengths.
    own, other = (seen.length + TINY) * chord, ((seen.length + TINY) * chord)[before]
    share = own / (own + other + TINY)
    leave, arrive = seen.turn * share, (seen.turn * (1 - share))[after]
    for _ in range(_ROUNDS):
        # Towards a corner, a curve keeps its curvature.
        far_leave, far_arrive = np.where(ends, [leave, arrive], [arrive, leave])
        leave = share * (seen.turn - far_leave[before] / 2) + (1 - share) * far_arrive / 2
        leave = np.where(chord[before], leave, seen.turn) * chord
        arrive = (seen.turn - leave)[after]
    return np.where(ends, [leave, arrive], [arrive, leave]) * ends.any(axis=0)


def unflattened(curves: Curves, path: Array, most: Array) -> tuple[Curves, Array]:
    """Return the chains with a curve in place of each chord, and how far they have moved.

    No curve leaves its chord by more than its chain's `most`.
    """
    if not most.any():
        return curves, most
    seen, most = Features(curves), most[curves.chain]
    chord, smooth = decide("chords", chord_evidence(seen, path)) > 0
    shorter = np.minimum(seen.length[seen.before], seen.length[seen.after])
    long = seen.length > _STEM * shorter
    # Nothing beyond an open end tells of its edge, so that goes with its neighbour.
    chord |= (seen.opens & chord[seen.after] | seen.ends & chord[seen.before]) & ~long & ~seen.level
    chord &= seen.straight & (most > 0) & ~(seen.level & long)
    smooth &= ~seen.opens & seen.straight & seen.straight[seen.before]
    for _ in range(2):
        angles = _angles(seen, chord, smooth)
        reach = seen.chord / (3 * np.cos(angles[::-1] / 2) ** 2)
        handles = np.array([rotated(reach[0], -angles[0]), -rotated(reach[1], angles[1])])
        # A cubic lies within 4/9 of one handle's height, and 3/4 of two like ones'.
        high = norm(handles) * np.sin(angles)
        sag = np.maximum(np.abs(high).max(axis=0) * 4 / 9 + 11 / 36 * np.abs(high).min(axis=0), 0)
        fits = (sag <= most) & (np.abs(angles) < np.pi / 2).all(axis=0)
        if fits.all():
            break
        chord &= fits
    bent = chord & fits & (angles != 0).any(axis=0)
    cubics, kinds = curves.cubics.copy(), curves.kinds.copy()
    cubics[1:3, bent], kinds[bent] = (cubics[::3] + handles)[:, bent], CURVE
    sags = np.maximum.reduceat(sag * bent, curves.starts[:-1])
    return replace(curves, cubics=cubics, kinds=kinds), sags
