"""Corners, judged at the scale of the tolerance."""

import numpy as np

from ..batch import ragged
from ..batch.plane import turn
from ..batch.ragged import Array
from .track import Track

NEAR = 1.5  # a tight curve turns little within this many tolerances
FAR = 4.0  # jitter and pixel steps cancel out within this many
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
    near, far = (_turn_over(track, vertices, run, window) for window in (NEAR, FAR))
    back, on = track.reach(track.s[vertices], run)
    sharp = (np.minimum(np.abs(near), np.abs(far)) > angle) & (np.minimum(back, on) > NEAR)
    sharp &= (near * far > 0) | (np.abs(far) > 3)  # a fold turns either way
    vertices, run, score = vertices[sharp], run[sharp], (np.abs(far) + np.abs(near) / 4)[sharp]

    s = track.s[vertices]
    rivals = np.minimum(np.searchsorted(s, s + APART) - np.arange(len(s)) - 1, 32)
    one, other = ragged.owners(rivals), ragged.ranges(np.arange(len(s)) + 1, rivals)
    beaten = np.zeros(len(s), bool)
    beaten[np.where(score[one] >= score[other], other, one)[run[one] == run[other]]] = True
    first, last = track.lap
    return track.source[vertices[~beaten & (vertices >= first[run]) & (vertices < last[run])]]
