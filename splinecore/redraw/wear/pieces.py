"""A path as pieces of lines and circles, which merge with their neighbours as the grain grows.

Two pieces merge at the grain whose cube is the squared distance that this adds, along their
length. Lengths are in sizes of the path.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...geometry import ragged
from ...geometry.circles import Moments
from ...geometry.curves import Curves
from ...geometry.plane import norm
from ...geometry.polylines import edge_counts, point_at
from ...geometry.ragged import Array
from .. import prices

RUNGS = 4  # of the ladder of grains, to each doubling
_GAUSS = np.array([[-(0.15**0.5)], [0], [0.15**0.5]]) + 0.5, np.array([[5], [8], [5]]) / 18
_MOST_ROUNDS = 200  # each merges a share of what can merge
_GOLDEN = (5**0.5 - 1) / 2  # its multiples order equal rivals, so that many merge in each round


class Pieces(NamedTuple):
    chain: Array
    middle: Array
    sums: Moments
    error: Array
    rung: Array  # of its last merger: 2 ** (rung / RUNGS) is the grain

    @classmethod
    def of(cls, curves: Curves, size: Array) -> Pieces:
        counts = np.minimum(edge_counts(curves, prices.UNSEEN * size), 6).astype(np.intp)
        chain, parts = np.repeat(curves.chain, counts), np.repeat(counts, counts)
        cubics = np.repeat(curves.cubics, counts, axis=1) - curves.first_points[chain]
        cubics, step = cubics * (1 / size)[chain], ragged.ranges(0, counts)
        points = point_at(cubics[:, None], (step + _GAUSS[0]) / parts)
        weights = norm(points[2] - points[0]) / np.ptp(_GAUSS[0]) * _GAUSS[1] + 1e-12
        middle, sums = Moments.of(
            points.T.ravel(), 3 * np.arange(len(chain) + 1), weights.T.ravel()
        )
        return cls(chain, middle, sums, np.zeros(len(chain)), np.full(len(chain), -np.inf))


def merged(pieces: Pieces, closed: Array, grain: float) -> tuple[Pieces, Array]:
    """Merge up to this grain. Also return the (2, mergers) chain and rung of each merger."""
    chain, middle, sums, error, rung = pieces
    mergers = [np.zeros((2, 0))]
    for _ in range(_MOST_ROUNDS):
        counts = np.bincount(chain)
        before, after = ragged.neighbours(ragged.offsets(counts), closed)
        every = np.arange(len(chain))
        move, both = sums.merged(sums.take(after), middle[after] - middle)
        whole = np.maximum(both.circle_error(), 0)
        step = np.ceil(np.log2(np.maximum(whole - error - error[after], 1e-15)) * (RUNGS / 3))
        step = np.maximum(step, np.maximum(rung, rung[after]))
        able = (step <= RUNGS * np.log2(grain)) & (after != every)
        rank = np.where(able, np.floor(step / 2) + ragged.ranges(0, counts) * _GOLDEN % 1, np.inf)
        wins = able & ((rank < rank[before]) | (before == every)) & (rank <= rank[after])
        if not wins.any():
            break
        mergers.append(np.array([chain[wins], step[wins]]))
        stays = np.flatnonzero(~wins[before] | (before == every))
        wins, chain = wins[stays], chain[stays]
        middle = middle[stays] + move[stays] * wins
        error, rung, *columns = (
            np.where(wins, new[stays], old[stays])
            for new, old in zip((whole, step, *both), (error, rung, *sums))
        )
        sums = Moments(*columns)
    return Pieces(chain, middle, sums, error, rung), np.concatenate(mergers, axis=1)
