"""A path as pieces of lines and circles, which merge with their neighbours as the grain grows.

Two pieces merge at the grain whose cube is the squared distance that this adds, along their
length. Within the wear their count falls steeply, and above it they stay: that is the knee.
The pieces follow the outline and not its nodes, so they are alike whichever tool made it.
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
from .. import prices
from ..models import Evidence

LOWEST, RUNGS = -16, 25  # the rungs are half an octave apart, and count from a path's unit
_AROUND = np.array([-6, -4, -3, -2, -1, 0, 1, 2, 3, 4, 6])  # the rungs that show a knee
_MOST_PARTS = 6  # of a segment
_GAUSS = np.array([[-(0.15**0.5)], [0], [0.15**0.5]]) + 0.5, np.array([[5], [8], [5]]) / 18
_MOST_ROUNDS = 200  # each merges a share of what can merge
_GOLDEN = (5**0.5 - 1) / 2  # its multiples order equal rivals, so that many merge in each round


def _first_pieces(curves: Curves, unit: Array) -> tuple[Array, Array, Moments]:
    """Return the chain, the middle and the moments of each, in units."""
    needed = edge_counts(curves, unit * 2.0 ** (LOWEST / 2))
    counts = np.minimum(needed, _MOST_PARTS).astype(np.intp)
    chain, parts = np.repeat(curves.chain, counts), np.repeat(counts, counts)
    cubics = np.repeat(curves.cubics, counts, axis=1) - curves.first_points[chain]
    cubics, step = cubics * (1 / unit)[chain], ragged.ranges(0, counts)
    points = point_at(cubics[:, None], (step + _GAUSS[0]) / parts)
    weights = norm(points[2] - points[0]) / np.ptp(_GAUSS[0]) * _GAUSS[1] + 1e-12
    return (chain, *Moments.of(points.T.ravel(), 3 * np.arange(len(chain) + 1), weights.T.ravel()))


def _measures(sums: Moments, error: Array, rounding: Array) -> Array:
    """Return what is added up over the pieces, in the order in which `evidence` names it."""
    exact = sums.n * rounding**2
    line = sums.n * (sums.line_error() < 2 * error + exact)
    level = line * (np.abs(sums.zz.imag) < 2 * prices.NEARLY_LEVEL * np.abs(sums.zz.real))
    inexact = sums.n * (error > exact), level * (sums.level_error() > exact)
    return np.array(
        [1 + 0 * error, sums.n * np.log(sums.n), error, error**2 / sums.n, line, level, *inexact]
    )


class Ladder:
    """What the pieces of each path are like at each rung. All that it is given is by chain."""

    def __init__(self, curves: Curves, path: Array, unit: Array, size: Array, say: Array) -> None:
        chain, middle, sums = _first_pieces(curves, unit)
        rung, rounding = np.full(len(chain), 0), prices.UNSEEN / 8 * size / unit
        own = _measures(sums, np.zeros(len(chain)), rounding[chain])
        self._length = np.bincount(path[chain], sums.n * say[chain])
        changes = [(chain, rung, own)]
        for _ in range(_MOST_ROUNDS):
            counts, every = np.bincount(chain), np.arange(len(chain))
            before, after = ragged.neighbours(ragged.offsets(counts), curves.closed)
            move, both = sums.merged(sums.take(after), middle[after] - middle)
            error = np.maximum(both.circle_error(), 0)
            added = np.maximum(error - own[2] - own[2, after], 1e-15)
            step = np.ceil(np.log2(added) * (2 / 3)).astype(np.intp) - LOWEST
            step = np.maximum(step, np.maximum(rung, rung[after]))
            able = (step < RUNGS) & (after != every)
            rank = np.where(able, step + ragged.ranges(0, counts) * _GOLDEN % 1, np.inf)
            wins = able & ((rank < rank[before]) | (before == every)) & (rank <= rank[after])
            if not len(won := np.flatnonzero(wins)):
                break
            both = both.take(won)
            new = _measures(both, error[won], rounding[chain[won]])
            changes.append((chain[won], step[won], new - own[:, won] - own[:, after[won]]))
            middle[won] += move[won]
            stays, rung, own = np.flatnonzero(~wins[before] | (before == every)), rung + 0, own + 0
            rung[won], own[:, won], sums = step[won], new, sums.replaced(won, both).take(stays)
            chain, middle, rung, own = chain[stays], middle[stays], rung[stays], own[:, stays]
        chain, rung, change = (np.concatenate(column, axis=-1) for column in zip(*changes))
        cell, cells = path[chain] * RUNGS + rung, len(self._length) * RUNGS
        totals = np.array([np.bincount(cell, row, cells) for row in change * say[chain]])
        self._means = totals.reshape(len(change), -1, RUNGS).cumsum(axis=2) / self._length[:, None]

    def evidence(self, rung: Array) -> Evidence:
        """Return what is seen from these (questions, paths) rungs, with their grain as the unit."""
        grain = (rung + LOWEST) * (np.log(2) / 2)
        rungs = np.clip(rung + _AROUND[:, None, None], 0, RUNGS - 1)
        cells = rungs + RUNGS * np.arange(len(self._length))
        count, length, error, peaks, *shares = self._means.reshape(len(self._means), -1)
        count, some = np.log(count)[cells], cells[[1, 3, 5, 7, 9]]
        names = "on lines", "on level lines", "inexact", "not quite level"
        return {
            "pieces": count[5] + grain,
            "knee": np.delete(count, 5, axis=0) - count[5],
            "usual piece": length[some] + count[[1, 3, 5, 7, 9]],
            "noise": np.log(np.maximum(error[some], 0) * np.exp(-2 * grain) + 1e-5),
            "uneven": np.log(np.abs(peaks[some]) / (error[some] ** 2 + 1e-20) + 1),
            **{name: share[some[::2]] for name, share in zip(names, shares)},
        }
