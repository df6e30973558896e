"""The grain of each path: the size of its wear, if it has any.

A path is read as pieces of lines and circles. Two pieces merge at the grain whose cube is the
squared distance that this adds, along their length. Lengths are in sizes of the path.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...geometry import ragged
from ...geometry.circles import Moments
from ...geometry.cubics import point_at
from ...geometry.curves import Curves
from ...geometry.features import Features
from ...geometry.plane import cross, norm
from ...geometry.polylines import edge_counts
from ...geometry.ragged import Array, share
from .. import prices

RUNGS = 4  # of the ladder of grains, to each doubling
_GAUSS = np.array([[-(0.15**0.5)], [0], [0.15**0.5]]) + 0.5, np.array([[5], [8], [5]]) / 18
_MOST_ROUNDS = 200  # each merges a share of what can merge
_GOLDEN = (5**0.5 - 1) / 2  # its multiples order equal rivals, so that many merge in each round

_LADDER = np.arange(-13 * RUNGS, -5 * RUNGS + 1)
_GRAINS = 2.0 ** (_LADDER / RUNGS)  # in sizes
_REACH = 7  # rungs on each side of a knee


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


class Pool:
    """Gathers the evidence of chains by path. Large ones speak for it; small print does not."""

    def __init__(self, seen: Features, path: Array) -> None:
        curves = seen.curves
        self.starts = np.append(np.flatnonzero(np.diff(path, prepend=-1)), len(path))
        self.path, self.sizes = ragged.owners(np.diff(self.starts)), curves.sizes() + 1e-50
        length = np.add.reduceat(seen.length, curves.starts[:-1]) + self.sizes
        weight = self.sizes * np.sqrt(length * curves.counts)
        self._weight = weight / self.sum(weight)[self.path]
        self.size = self.mean(self.sizes)

    def sum(self, values: Array) -> Array:
        return np.add.reduceat(values, self.starts[:-1])

    def mean(self, values: Array) -> Array:
        return self.sum((values.T * self._weight).T)


def areas_and_lengths(curves: Curves) -> tuple[Array, Array]:
    """Return twice the signed area of each chain's control polygon, and its length."""
    polygon = curves.cubics - curves.first_points[curves.chain]
    area, length = (
        np.add.reduceat(part[0] + part[1] + part[2], curves.starts[:-1])
        for part in (cross(polygon[:-1], polygon[1:]), norm(np.diff(polygon, axis=0)))
    )
    return area, length + 1e-50


def _log_counts(pieces: Pieces, mergers: Array) -> Array:
    """Return (chains, grains): the logarithm of the number of pieces."""
    left, width = np.bincount(pieces.chain), len(_LADDER)
    rung = np.maximum(mergers[1] - _LADDER[0], 0)
    cell = (mergers[0] * width + rung).astype(np.intp)
    tally = np.bincount(cell, minlength=len(left) * width).reshape(-1, width)
    return np.log(left[:, None] + tally.sum(axis=1)[:, None] - tally.cumsum(axis=1))


def knee_grain(seen: Features, pool: Pool, pieces: Pieces, mergers: Array) -> Array:
    """Return the grain below which the count of pieces falls steeply, and above which it stays.

    The `pieces` are what the `mergers` so far have left.
    """
    curves, rungs = seen.curves, np.arange(len(_LADDER))
    pieces, later = merged(pieces, curves.closed, _GRAINS[-1])
    counts = pool.mean(_log_counts(pieces, np.concatenate([mergers, later], axis=1)))
    below, above = (counts[:, np.clip(rungs + k, 0, rungs[-1])] for k in (-_REACH, _REACH))
    logs = np.log(seen.length / pool.size[pool.path][curves.chain] + _GRAINS[0])
    log_segment = pool.mean(np.add.reduceat(logs, curves.starts[:-1]) / curves.counts)
    surprise = (np.log(_GRAINS / prices.EXPECTED) - log_segment[:, None] / 3) ** 2
    score = below + above - 2 * counts - prices.SURPRISE * surprise
    weight = np.exp((score - score.max(axis=1)[:, None]) / prices.DOUBT)
    knee = np.exp((weight * np.log(_GRAINS)).sum(axis=1) / weight.sum(axis=1))
    # A dense polygon cannot show wear that is much finer than its edges.
    segment = np.exp(log_segment)
    dense = np.clip(3 - 3 * segment / prices.USUAL, 0, 1)
    dense *= pool.mean(share(seen.straight, curves.starts))
    return np.maximum(prices.KNEE * knee, prices.EDGE * dense * segment) * pool.size


def within_strokes(grain: Array, curves: Curves, pool: Pool) -> Array:
    """Lower the grain of line art, by half at most, to what its strokes can have survived."""
    area, length = map(pool.sum, areas_and_lengths(curves))
    rings = (pool.sum(~curves.closed * 1) == 0) & (np.diff(pool.starts) > 1)
    return np.where(rings, np.clip(np.abs(area) / length / prices.STROKE, grain / 2, grain), grain)


def pixel_step(seen: Features, pool: Pool) -> Array:
    """Return the grain that a path's square stairs show, or zero."""
    path = pool.path[seen.curves.chain]
    square = stairs(seen, pool.size[pool.path]) & (np.abs(np.cos(seen.turn)) < prices.EXACT)
    rise = np.minimum(seen.length, seen.length[seen.before]) * square
    return prices.STEP * np.bincount(path, rise) / np.maximum(np.bincount(path, square), 1)


def drift(seen: Features, pool: Pool) -> Array:
    """Return how many times coarser the wear is for being a hand's: open, and without a shake."""
    curves = seen.curves
    apart = np.abs(curves.first_points - curves.last_points) > prices.UNSEEN * pool.sizes
    shakes = share(zigzags(seen), curves.starts)
    return prices.OPEN ** pool.mean(apart * (1 - shakes))


def zigzags(seen: Features) -> Array:
    """Mark the segments whose two ends turn opposite ways."""
    return (seen.turn * seen.turn[seen.after] < 0) & seen.kinked


def stairs(seen: Features, size: Array) -> Array:
    """Mark the short segments that are in the middle of a zigzag. `size` is each chain's."""
    short = seen.length < prices.MEANT * size[seen.curves.chain]
    zigzag = zigzags(seen)
    return short & zigzag & zigzag[seen.before] & zigzag[seen.after]
