"""A path as pieces of lines and circles, which merge with their neighbours as the grain grows.

Two pieces merge at the grain whose cube is the squared distance that this adds, along their
length. Within the wear their count falls steeply, and above it they stay.
"""

from __future__ import annotations

import numpy as np

from ...geometry import ragged
from ...geometry.circles import Moments
from ...geometry.cubics import point_at
from ...geometry.curves import Curves
from ...geometry.plane import norm
from ...geometry.polylines import edge_counts
from ...geometry.ragged import Array

_LADDER = np.arange(-7, 4)  # the grains at which pieces are counted, as powers of two of the unit
_MOST_PARTS = 6  # of a segment
_GAUSS = np.array([[-(0.15**0.5)], [0], [0.15**0.5]]) + 0.5, np.array([[5], [8], [5]]) / 18
_MOST_ROUNDS = 200  # each merges a share of what can merge
_GOLDEN = (5**0.5 - 1) / 2  # its multiples order equal rivals, so that many merge in each round


def _first_pieces(curves: Curves, unit: Array) -> tuple[Array, Array, Moments]:
    """Return the chain, the middle and the moments of each, in units."""
    counts = edge_counts(curves, unit * 2.0 ** _LADDER[0])
    counts = np.minimum(counts, _MOST_PARTS).astype(np.intp)
    chain, parts = np.repeat(curves.chain, counts), np.repeat(counts, counts)
    cubics = np.repeat(curves.cubics, counts, axis=1) - curves.first_points[chain]
    cubics, step = cubics * (1 / unit)[chain], ragged.ranges(0, counts)
    points = point_at(cubics[:, None], (step + _GAUSS[0]) / parts)
    weights = norm(points[2] - points[0]) / np.ptp(_GAUSS[0]) * _GAUSS[1] + 1e-12
    return (chain, *Moments.of(points.T.ravel(), 3 * np.arange(len(chain) + 1), weights.T.ravel()))


def piece_counts(curves: Curves, unit: Array) -> Array:
    """Return (grains, chains): how many pieces are left. `unit` is a length for each chain."""
    chain, middle, sums = _first_pieces(curves, unit)
    error, rung = np.zeros(len(chain)), np.full(len(chain), _LADDER[0])
    left, mergers = np.bincount(chain), [chain[:0]]
    for _ in range(_MOST_ROUNDS):
        counts = np.bincount(chain)
        before, after = ragged.neighbours(ragged.offsets(counts), curves.closed)
        every = np.arange(len(chain))
        move, both = sums.merged(sums.take(after), middle[after] - middle)
        whole = np.maximum(both.circle_error(), 0)
        step = np.ceil(np.log2(np.maximum(whole - error - error[after], 1e-15)) / 3).astype(np.intp)
        step = np.maximum(step, np.maximum(rung, rung[after]))
        able = (step <= _LADDER[-1]) & (after != every)
        rank = np.where(able, step + ragged.ranges(0, counts) * _GOLDEN % 1, np.inf)
        wins = able & ((rank < rank[before]) | (before == every)) & (rank <= rank[after])
        if not wins.any():
            break
        mergers.append((step[wins] - _LADDER[0]) * len(left) + chain[wins])
        stays = np.flatnonzero(~wins[before] | (before == every))
        wins, chain = wins[stays], chain[stays]
        middle = middle[stays] + move[stays] * wins
        error, rung, *columns = (
            np.where(wins, new[stays], old[stays])
            for new, old in zip((whole, step, *both), (error, rung, *sums))
        )
        sums = Moments(*columns)
    merged = np.bincount(np.concatenate(mergers), minlength=len(_LADDER) * len(left))
    return left - merged.reshape(len(_LADDER), -1).cumsum(axis=0)
