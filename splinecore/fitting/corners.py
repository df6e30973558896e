"""Corners, judged at the scale of the tolerance."""

import numpy as np

from ..batch import ragged
from ..batch.plane import turn
from ..batch.ragged import Array
from .track import Track

NEAR = 1.5  # a tight curve turns little within this many tolerances
FAR = 4.0  # jitter and pixel steps cancel out within this many
WIDE = 8.0  # and a small bump within this many
SUDDEN = 0.65  # the share of the far turn that a corner makes near by
LASTING = 0.9  # the share of the corner angle that must be left in the wide window,
DECIDED = 1.7  # unless the turn is this many times that angle
APART = 2.5  # of two corners closer than this, the blunter is dropped


def _turn_over(track: Track, vertices: Array, run: Array, window: float) -> Array:
    s, here = track.s[vertices], track.points[vertices]
    back, on = track.reach(s, run)
    into = here - track.at(s - np.minimum(back, window))
    return turn(into, track.at(s + np.minimum(on, window)) - here)


def find_corners(track: Track, eligible: Array, angle: float) -> Array:
    """Return the corners among the eligible points, by their index among the points given."""
    vertices = np.flatnonzero(eligible[track.source])
    run = np.searchsorted(track.starts, vertices, "right") - 1
    near, far, wide = (_turn_over(track, vertices, run, window) for window in (NEAR, FAR, WIDE))
    near, far, wide = (np.where(np.abs(t) > 2.5, np.abs(t), t * np.sign(far)) for t in (near, far, wide))
    sharp = (near > np.maximum(angle, SUDDEN * far)) & (far > angle)
    # A steady curve turns twice as much in twice the window, and a bump less.
    sharp &= (far > DECIDED * angle) | (np.minimum(2 * far - wide, wide) > LASTING * angle)
    sharp &= np.minimum(*track.reach(track.s[vertices], run)) > NEAR
    vertices, run = vertices[sharp], run[sharp]
    arm = np.maximum(track.s[vertices + 1] - track.s[vertices], track.s[vertices] - track.s[vertices - 1])
    score = (far + near / 4)[sharp] + np.minimum(arm / WIDE, 1) / 2

    s = track.s[vertices]
    rivals = np.minimum(np.searchsorted(s, s + APART) - np.arange(len(s)) - 1, 32)
    one, other = ragged.owners(rivals), ragged.ranges(np.arange(len(s)) + 1, rivals)
    beaten = np.zeros(len(s), bool)
    beaten[np.where(score[one] >= score[other], other, one)[run[one] == run[other]]] = True
    first, last = track.lap
    return track.source[vertices[~beaten & (vertices >= first[run]) & (vertices < last[run])]]
