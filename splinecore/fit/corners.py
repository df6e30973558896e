"""Corners: turns that are sudden and that last, judged over windows of several widths."""

import numpy as np

from ..geometry import ragged
from ..geometry.curves import KINK, Curves
from ..geometry.plane import dot, norm, turn
from ..geometry.polylines import Polyline
from ..geometry.ragged import Array
from ..geometry.simplify import douglas_peucker
from ..geometry.track import KEY_TOLERANCE, Track, end_mask
from ..proof.tolerances import FLATNESS, FOLD, NOISE
from .bends import find_bends

# The windows over which a turn is measured, in tolerances each way.
NEAR = (0.6, 1.5)  # a tight curve turns little within these; a pixel step can hide one of them
FAR = 4.0  # jitter and pixel steps cancel out within this window
WIDE = (1.5 * FAR, 2 * FAR)  # within these a small bump cancels out, but a curve goes on turning

SUDDEN = 0.65  # the share of the FAR turn that a corner makes within a NEAR window
LASTING = 0.95  # the share of the corner angle that must remain in the WIDE windows
DECIDED = 1.7  # a FAR turn of this many corner angles is a corner whatever the WIDE windows show
UNEVEN = 0.1  # radians: neighbouring turns that differ by more are a sign of jitter
FLANKS = 0.8  # the share of the turn beside a jittery vertex that is subtracted from its own
APART = 2.5  # tolerances: of two corners closer than this, the blunter is dropped
MOST_RIVALS = 32  # the most neighbours compared with each corner, which bounds work on a scribble
CORNER_FLATNESS = 5 * FLATNESS  # corners show on a rougher polyline than a fit needs
SIDELESS = 2.5  # radians: a sharper turn is a fold, which goes neither left nor right
SQUARE = 1e-3  # radians by which a pixel's corner may differ from a right angle
SLIGHTLY_MORE = 1e-4  # radians added to the corner angle, so that an equal turn is no corner


def _turn_over(track: Track, s: Array, run: Array, window: float) -> Array:
    here, (back, on) = track.at(s), track.reach(s, run)
    into = here - track.at(s - np.minimum(back, window))
    return turn(into, track.at(s + np.minimum(on, window)) - here)


def _jittery(track: Track, vertices: Array, run: Array) -> Array:
    """Mark the vertices round which at least half of the others turn unlike their neighbours."""
    around = np.clip(ragged.windows(vertices - 6, 13), track.starts[run], track.starts[run + 1] - 1)
    edges = np.diff(track.points[around], axis=0)
    changes = np.abs(np.diff(turn(edges[:-1], edges[1:]), axis=0))[[0, 1, 2, 3, 6, 7, 8, 9]]
    return (changes > UNEVEN).sum(axis=0) >= 4


def _curved_flanks(track: Track, s: Array, run: Array) -> Array:
    """Return the sum of the turns on both sides, over windows that leave out s itself."""
    back, on = track.reach(s, run)
    places = s - np.minimum(back, FAR), s + np.minimum(on, FAR)
    return np.add(*(_turn_over(track, place, run, NOISE) for place in places))


def _sharpness(track: Track, vertices: Array, run: Array, angle: float) -> Array:
    """Return a score for each vertex, positive if it is a corner."""
    s = track.s[vertices]
    signed_far = _turn_over(track, s, run, FAR)
    far, side = np.abs(signed_far), np.sign(signed_far)

    def agreeing(window: float) -> Array:
        turns = _turn_over(track, s, run, window)
        return np.where(np.abs(turns) > SIDELESS, np.abs(turns), turns * side)

    own, beside = map(agreeing, NEAR)
    near = np.maximum(own, beside)
    wide, widest = map(agreeing, WIDE)
    lasting = np.minimum(np.minimum(wide, widest), 2 * far - widest)
    sharp = (far > angle) & (own > angle) & (near > SUDDEN * far)
    sharp &= (far > DECIDED * angle) | (lasting > LASTING * angle)
    sharp &= np.minimum(*track.reach(s, run)) > NEAR[-1]
    arms = np.sort([s - track.s[vertices - 1], track.s.take(vertices + 1, mode="clip") - s], axis=0)
    clean = arms[0] >= NOISE

    # Jitter makes any vertex sudden, so there the turn must be more than its flanks explain.
    doubted = np.flatnonzero(sharp & ~clean & (far < FOLD))
    doubted = doubted[_jittery(track, vertices[doubted], run[doubted])]
    explained = FLANKS * side[doubted] * _curved_flanks(track, s[doubted], run[doubted])
    sudden = (beside > SUDDEN * far) | (np.abs(own - np.pi / 2) < SQUARE)  # pixels turn squarely
    sharp[doubted] = (far[doubted] - explained > angle) & sudden[doubted]
    sharp = np.where(clean, near > angle, sharp)
    return sharp * (far + near / 4 + np.minimum(arms[1] / WIDE[-1], 1) / 2)


def _unbeaten(s: Array, run: Array, score: Array) -> Array:
    rivals = np.minimum(np.searchsorted(s, s + APART) - np.arange(len(s)) - 1, MOST_RIVALS)
    one, other = ragged.owners(rivals), ragged.ranges(np.arange(len(s)) + 1, rivals)
    beaten = np.zeros(len(s), bool)
    beaten[np.where(score[one] >= score[other], other, one)[run[one] == run[other]]] = True
    return ~beaten


def _folds(track: Track, corners: Array, angle: float) -> Array:
    """Return where the track doubles back between its corners, which no curve does cheaply."""
    edges, ends = np.diff(track.points), corners | end_mask(track.starts)
    back = ~ends[1:-1] & (dot(edges[:-1], edges[1:]) < 0)
    firsts = np.flatnonzero(ends)
    run, (first, last) = np.searchsorted(track.starts, firsts[:-1], "right") - 1, track.lap
    other_lap = (firsts[1:] < first[run]) | (firsts[:-1] > last[run])
    ends[:-1] |= np.repeat(other_lap | (ragged.count_true(back, firsts) == 0), np.diff(firsts))
    kept = np.flatnonzero(douglas_peucker(track.points, ends, KEY_TOLERANCE))
    edges = np.diff(track.points[kept])
    edges[np.searchsorted(kept, track.starts[1:-1]) - 1] = 0
    into, out = edges[:-1], edges[1:]
    long = (np.minimum(norm(into), norm(out)) > KEY_TOLERANCE) & (norm(into) + norm(out) > NOISE)
    return kept[1:-1][long & (np.abs(turn(into, out)) > angle)]


def _find_corners(track: Track, eligible: Array, angle: float) -> Array:
    """Return the corners among the eligible points, by their index among the points given."""
    first, last = track.lap
    eligible = eligible[track.source]
    vertices = np.flatnonzero(eligible)
    run = np.searchsorted(track.starts, vertices, "right") - 1
    s = track.s[vertices]
    relevant = (s > track.s[first[run]] - APART) & (s < track.s[last[run]] + APART)
    vertices, run = vertices[relevant], run[relevant]
    angle += SLIGHTLY_MORE
    sudden = np.abs(_turn_over(track, track.s[vertices], run, NEAR[0])) > angle
    vertices, run = vertices[sudden], run[sudden]
    score = _sharpness(track, vertices, run, angle)
    vertices, run, score = (values[score > 0] for values in (vertices, run, score))
    corners = np.zeros(len(eligible), bool)
    corners[vertices[_unbeaten(track.s[vertices], run, score)]] = True
    corners[_folds(track, corners, max(angle, FOLD))] = True
    lap = ragged.ranges(first, last - first)
    return track.source[lap[(corners & eligible)[lap]]]


def _sharp_corners(curves: Curves, tolerance: Array, angle: float) -> Array:
    eligible = curves.turns() > max(angle / 2, KINK)
    corners, chains = np.zeros(len(eligible), bool), np.flatnonzero(curves.have(eligible))
    if not len(chains):
        return corners
    numbers, curves, tolerance = curves.segments_of(chains), curves.take(chains), tolerance[chains]
    line = Polyline.within(curves, CORNER_FLATNESS * tolerance)
    segment = np.full(len(line.points), -1)
    segment[line.nodes] = np.where(eligible[numbers], numbers, -1)
    corners[segment[_find_corners(Track.along(line, tolerance), segment >= 0, angle)]] = True
    return corners


def read_corners(curves: Curves, tolerance: Array, angle: float) -> Array:
    """Mark the segments that start at a corner: a sharp one, or a gentle but deliberate one."""
    corners = _sharp_corners(curves, tolerance, angle)
    corners[find_bends(curves, tolerance, corners)] = True
    return corners
