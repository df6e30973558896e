"""How worn each path is: the grain of its wear, and how far to believe that it has any."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ....batch import ragged
from ....batch.curves import Curves
from ....batch.ragged import Array
from ... import prices
from ...tolerances import VERTICES_AT_ONCE
from ..chords import chord_sags, is_flattened
from ..features import Features
from ..statistics import share
from .marks import log_odds
from .pieces import RUNGS, Pieces, merged

_LADDER = np.arange(-13 * RUNGS, -5 * RUNGS + 1)
_REACH = 7
_GRAINS = 2.0 ** (_LADDER / RUNGS)  # in sizes


class Wear(NamedTuple):
    """All arrays are (chains,), and lengths are in px. The chains of a path have the same."""

    grain: Array  # what is smaller is wear, if the path is worn
    belief: Array  # that it is, from 0 to 1
    sag: Array  # how far chords lie from their curves, if it was flattened
    size: Array
    path: Array

    def take(self, chains: Array) -> Wear:
        return Wear(*(column[chains] for column in self))

    @property
    def is_worn(self) -> Array:
        return self.belief > 0.5

    def shows(self, distance: Array) -> Array:
        return distance > prices.UNNOTICED * self.size

    def assumed(self, strength: float) -> Array:
        """Return the grain to go by. Strength beyond 1 overrules the doubt."""
        return self.grain * np.maximum(self.belief * strength, strength - 1)

    def least_tolerance(self, strength: float) -> Array:
        """Return what a path gets for its chords, or else too little to see."""
        return np.maximum(prices.SAGS * self.sag, prices.UNSEEN * self.size) * strength + 1e-100

    def tolerance(self, strength: float, spent: bool) -> Array:
        """Return the automatic tolerance, for redraw or for a method by which it is all `spent`."""
        own = np.maximum(prices.TOLERANCE * self.assumed(strength), self.least_tolerance(strength))
        return (
            np.maximum(prices.SPENT * own, prices.UNNOTICED * self.size * strength)
            if spent
            else own
        )


def _without_empty_segments(curves: Curves) -> Curves:
    solid = (curves.cubics[1:] != curves.cubics[0]).any(axis=0)
    solid[ragged.first_true(solid, curves.starts)] = True  # a chain that is a dot keeps one
    return curves.keep(solid)


def _log_counts(pieces: Pieces, mergers: Array) -> Array:
    """Return (chains, grains): the logarithm of the number of pieces."""
    left, width = np.bincount(pieces.chain), len(_LADDER)
    rung = np.maximum(mergers[1] - _LADDER[0], 0)
    tally = np.bincount((mergers[0] * width + rung).astype(np.intp), minlength=len(left) * width)
    tally = tally.reshape(-1, width)
    return np.log(left[:, None] + tally.sum(axis=1)[:, None] - tally.cumsum(axis=1))


def _knee(log_counts: Array, expected: Array) -> Array:
    """Return the grain below which the count of pieces falls steeply, and above which it stays."""
    rungs = np.arange(len(_LADDER))
    below, above = (log_counts[:, np.clip(rungs + k, 0, rungs[-1])] for k in (-_REACH, _REACH))
    surprise = np.log(_GRAINS / expected[:, None]) ** 2
    score = below + above - 2 * log_counts - prices.SURPRISE * surprise
    # A mean of the near-best does not jump from one to another.
    weight = np.exp((score - score.max(axis=1)[:, None]) / prices.DOUBT)
    return prices.KNEE * np.exp((weight * np.log(_GRAINS)).sum(axis=1) / weight.sum(axis=1))


def _measure(curves: Curves, path: Array) -> Wear:
    first = np.append(np.flatnonzero(np.diff(path, prepend=-1)), len(path))
    seen, owner = Features(curves), ragged.owners(np.diff(first))
    sizes = curves.sizes() + 1e-50
    length = np.add.reduceat(seen.length, curves.starts[:-1]) + sizes
    weight = sizes * np.sqrt(length * curves.counts)
    weight /= np.bincount(owner, weight)[owner]

    def pooled(values: Array) -> Array:
        """The large subpaths speak for their path, and its small print does not."""
        return np.add.reduceat((values.T * weight).T, first[:-1])

    size = pooled(sizes)
    usual, early = merged(Pieces.of(curves, size[owner]), curves.closed, prices.USUAL)
    last, late = merged(usual, curves.closed, _GRAINS[-1])
    log_counts = pooled(_log_counts(last, np.concatenate([early, late], axis=1)))
    logs = np.log(seen.length / size[owner][curves.chain] + _GRAINS[0])
    segment = np.exp(pooled(np.add.reduceat(logs, curves.starts[:-1]) / curves.counts))
    grain = size * _knee(log_counts, prices.EXPECTED * segment**prices.SEGP)
    # No edge of a dense polygon is meant by itself.
    dense = pooled(share(seen.straight, curves.starts)) * np.clip(
        3 - 3 * segment / prices.USUAL, 0, 1
    )
    grain = np.maximum(grain, prices.EDGE * dense * segment * size)
    apart = np.abs(curves.first_points - curves.last_points) > prices.UNSEEN * sizes
    grain *= prices.OPEN ** pooled(apart)

    flattened = is_flattened(seen, curves.starts[first], size)
    belief = np.clip(pooled(log_odds(seen, usual, owner)), 0, 1) * ~flattened
    sag = chord_sags(seen, curves.starts[first], size) * flattened
    return Wear(grain, belief, sag, size, path[first[:-1]]).take(owner)


def whole_paths(curves: Curves, path: Array) -> list[Array]:
    """Return the chains in blocks of whole paths, to bound the memory in use."""
    first = np.append(np.flatnonzero(np.diff(path, prepend=-1)), len(path))
    blocks = ragged.slices(np.diff(curves.starts[first]), VERTICES_AT_ONCE // 4)
    return [np.arange(first[block.start], first[block.stop]) for block in blocks]


def measure_wear(curves: Curves, path: Array) -> Wear:
    """`path` is ascending, with a number for each chain."""
    curves = _without_empty_segments(curves)
    parts = (_measure(curves.take(some), path[some]) for some in whole_paths(curves, path))
    return Wear(*map(np.concatenate, zip(*parts)))
