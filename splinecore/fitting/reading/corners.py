"""Corners, judged at the scale of the tolerance by the turn over windows of several widths."""

import numpy as np

from ...batch import ragged
from ...batch.plane import turn
from ...batch.ragged import Array
from ..model.track import Track

# Windows, in tolerances each way.
NEAR = (0.6, 1.5)  # a tight curve turns little within these; a pixel step can hide one of them
FAR = 4.0  # jitter and pixel steps cancel out
WIDE = (6.0, 8.0)  # a small bump cancels out, and a steady curve goes on turning

SUDDEN = 0.65  # the share of the far turn that a corner makes near by
LASTING = 0.95  # the share of the corner angle that must be left in the wide windows,
DECIDED = 1.7  # unless the far turn is this many times that angle
CLEAN = 3.5  # between two edges this long there is no jitter, and the node's own turn decides
APART = 2.5  # of two corners closer than this, the blunter is dropped
MOST_RIVALS = 32  # compared with each corner, which bounds the work on a scribble
_FOLD = 2.5  # radians; so sharp a turn has no reliable sign


def _turn_over(track: Track, vertices: Array, run: Array, window: float) -> Array:
    s, here = track.s[vertices], track.points[vertices]
    back, on = track.reach(s, run)
    into = here - track.at(s - np.minimum(back, window))
    return turn(into, track.at(s + np.minimum(on, window)) - here)


def _sharpness(track: Track, vertices: Array, run: Array, angle: float) -> Array:
    """Return a score for each vertex, positive if it is a corner."""
    signed_far = _turn_over(track, vertices, run, FAR)

    def agreeing(window: float) -> Array:
        turns = _turn_over(track, vertices, run, window)
        return np.where(np.abs(turns) > _FOLD, np.abs(turns), turns * np.sign(signed_far))

    own, near = map(agreeing, NEAR)
    far, near = np.abs(signed_far), np.maximum(own, near)
    wide, widest = map(agreeing, WIDE)
    lasting = np.minimum(np.minimum(wide, widest), 2 * far - widest)
    sharp = (far > angle) & (own > angle) & (near > SUDDEN * far)
    sharp &= (far > DECIDED * angle) | (lasting > LASTING * angle)
    sharp &= np.minimum(*track.reach(track.s[vertices], run)) > NEAR[-1]
    s = track.s[vertices]
    arms = np.sort([s - track.s[vertices - 1], track.s.take(vertices + 1, mode="clip") - s], axis=0)
    sharp = np.where(arms[0] >= CLEAN, near > angle, sharp)
    return sharp * (far + near / 4 + np.minimum(arms[1] / WIDE[-1], 1) / 2)


def find_corners(track: Track, eligible: Array, angle: float) -> Array:
    """Return the corners among the eligible points, by their index among the points given."""
    first, last = track.lap
    vertices = np.flatnonzero(eligible[track.source])
    run = np.searchsorted(track.starts, vertices, "right") - 1
    s = track.s[vertices]
    relevant = (s > track.s[first[run]] - APART) & (s < track.s[last[run]] + APART)
    vertices, run = vertices[relevant], run[relevant]
    score = _sharpness(track, vertices, run, angle + 1e-4)  # the margin is for rounding
    vertices, run, score = (values[score > 0] for values in (vertices, run, score))

    s = track.s[vertices]
    rivals = np.minimum(np.searchsorted(s, s + APART) - np.arange(len(s)) - 1, MOST_RIVALS)
    one, other = ragged.owners(rivals), ragged.ranges(np.arange(len(s)) + 1, rivals)
    beaten = np.zeros(len(s), bool)
    beaten[np.where(score[one] >= score[other], other, one)[run[one] == run[other]]] = True
    return track.source[vertices[~beaten & (vertices >= first[run]) & (vertices < last[run])]]
