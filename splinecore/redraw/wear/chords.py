"""The curves that a polygon was flattened or sampled from. Its vertices lie on them."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...geometry import ragged
from ...geometry.curves import CURVE, Curves
from ...geometry.features import STRAIGHT, Features
from ...geometry.plane import ROUNDOFF, TINY, is_level, norm, rotated, segment_distance
from ...geometry.ragged import Array, quantile
from ...proof.tolerances import FOLD
from ...symmetry.patterns import repeats
from .. import prices
from ..models import Evidence, decide
from .marks import FEW, FINE

_STEM = 2.0  # a level or upright edge that is this many times as long as a neighbour is a line
_USUAL, _BULGE = 0.85, 3.0  # a quantile of a path's sags, and how many times that one may be
_SHRINK = 0.9  # of a difference, that the one two orders higher may be; a bevel's would be all
_ROUNDS = 8  # of making the curvature continuous; each halves what is left of its jumps


def _second_differences(seen: Features) -> Array:
    """Return those of the nodes, where each edge starts. An open start takes the next node's."""
    bend = seen.chord - seen.chord[seen.before]
    return np.where(seen.opens, bend[seen.after], bend)


def _are_regular(seen: Features) -> Array:
    return ~seen.curves.have(np.abs(seen.length - seen.length[seen.before]) > FINE * seen.length)


def _are_stars(seen: Features) -> Array:
    """Mark the regular rings that go round more than once. No flattened circle does."""
    laps = np.abs(seen.curves.sums(seen.turn)) / (2 * np.pi)
    return seen.curves.closed & (laps > 1.5) & _are_regular(seen)


def are_sampled(seen: Features) -> Array:
    """Mark the polygons whose nodes lie at even steps along one smooth curve, as a plot's do.

    The differences of such nodes shrink from order to order, down to their rounding. Those of
    noise or of a corner grow. A regular star's shrink too, but its edges are all alike.
    """
    curves, before, after, second = seen.curves, seen.before, seen.after, _second_differences(seen)
    inner = ~(seen.opens | seen.opens[before] | seen.ends)  # others have no fourth difference
    fourth = norm(second[before] + second[after] - 2 * second) * inner
    beside = (norm(second) * inner)[np.array([before[before], before, after, after[after]])]
    unseen = prices.UNSEEN * curves.sizes()[curves.chain]
    rounding = np.minimum(unseen / 2, seen.length / 4)
    steady = ~curves.have(~seen.straight | (fourth > _SHRINK * beside.max(axis=0) + rounding))
    return steady & ~_are_regular(seen) & (curves.counts > FEW)


def _even_handles(seen: Features) -> Array:
    """Return the (2, edges) handles of the spline that takes one step along each edge."""
    curves, start = seen.curves, _second_differences(seen)
    end = start[seen.after]
    leave, arrive = seen.chord - (2 * start + end) / 6, seen.chord + (start + 2 * end) / 6
    leave = np.where(seen.opens, leave, (leave + arrive[seen.before]) / 2)
    leave *= np.abs(seen.turn) < FOLD  # at a cusp it comes to rest
    handles = np.array([leave, -np.where(seen.ends, arrive, leave[seen.after])]) / 3
    first, last = curves.end_points[:, curves.chain]
    off_line = segment_distance(curves.cubics[0] - first, last - first)
    bent = curves.have(off_line > prices.UNSEEN * curves.sizes()[curves.chain])
    return handles * bent[curves.chain]


def level_edges(seen: Features) -> Array:
    """Mark the edges that are level on purpose. A gear has some such teeth by chance."""
    level = is_level(seen.chord, 1e-4)
    return level & ~repeats(seen)[0] if level.any() else level


def chord_evidence(seen: Features, path: Array, level: Array) -> Evidence:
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
    return {
        "length": logs - np.log(usual),
        "lengths near": logs[np.array(edges)] - logs,
        "turns near": signed[np.array(nodes)] * side,
        "sags near": np.log(sag / usual + 0.01)[np.array(nodes[1:5])],
        "turns": np.array([turn, turn[after]]),
        "level": np.array([level, level[before], level[after]]),
        "open ends": np.array([seen.opens, seen.ends, seen.opens[before], seen.ends[after]]),
    }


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


def _sags(seen: Features, handles: Array) -> Array:
    """A cubic lies within 4/9 of one handle's height, and 3/4 of two like ones'."""
    high = segment_distance(handles, np.array([seen.chord, -seen.chord]))
    return high.max(axis=0) * 4 / 9 + high.min(axis=0) * 11 / 36


def _guessed_handles(seen: Features, path: Array, most: Array) -> Array:
    """Return the (2, edges) handles of the edges that are taken for chords, and zero for lines."""
    level = level_edges(seen)
    chord, smooth = decide("chords", chord_evidence(seen, path, level)) > 0
    shorter = np.minimum(seen.length[seen.before], seen.length[seen.after])
    long, starts = seen.length > _STEM * shorter, seen.curves.starts[ragged.starts_of(path)]
    # Nothing beyond an open end tells of its edge, so that goes with its neighbour.
    chord |= (seen.opens & chord[seen.after] | seen.ends & chord[seen.before]) & ~long & ~level
    chord &= seen.straight & (most > 0) & ~(level & long)
    chord &= ~_are_stars(seen)[seen.curves.chain]
    smooth &= ~seen.opens & seen.straight & seen.straight[seen.before]
    smooth &= (np.abs(seen.turn) < prices.SHARP) | (seen.curves.counts > FEW)[seen.curves.chain]
    next_but_one = np.array([seen.before[seen.before], seen.after[seen.after]])
    is_other = next_but_one != np.arange(len(chord))
    for _ in range(2):
        angles = _angles(seen, chord, smooth)
        reach = seen.chord / (3 * np.cos(angles[::-1] / 2) ** 2)
        handles = np.array([rotated(reach[0], -angles[0]), -rotated(reach[1], angles[1])])
        sag = _sags(seen, handles)
        # A flattener keeps to one sag, so an edge is no chord if it would bulge far more than
        # both the path's usual ones and those near it. Its neighbours share its angles.
        usual = quantile(sag, chord, starts, _USUAL).repeat(np.diff(starts))
        utmost = _BULGE * np.maximum(usual, (sag[next_but_one] * is_other).max(axis=0))
        fits = (sag <= np.minimum(most, utmost)) & (np.abs(angles) < np.pi / 2).all(axis=0)
        if fits.all():
            break
        chord &= fits
    return handles * (chord & (sag > STRAIGHT * seen.length / 2))


def unflattened(curves: Curves, path: Array, most: Array) -> tuple[Curves, Array]:
    """Return the chains with a curve in place of each chord, and how far they have moved.

    No curve leaves its chord by more than its chain's `most`.
    """
    if not most.any():
        return curves, most
    seen, most = Features(curves), most[curves.chain]
    sampled = are_sampled(seen)[curves.chain]
    handles = _even_handles(seen) if sampled.any() else np.zeros(1)
    if not sampled.all():
        handles = np.where(sampled, handles, _guessed_handles(seen, path, most))
    sag = _sags(seen, handles)
    bent = (sag > ROUNDOFF * seen.length) & (sag <= most)
    cubics, kinds = curves.cubics.copy(), curves.kinds.copy()
    cubics[1:3, bent], kinds[bent] = (cubics[::3] + handles)[:, bent], CURVE
    sags = np.maximum.reduceat(sag * bent, curves.starts[:-1])
    return replace(curves, cubics=cubics, kinds=kinds), sags
