"""How worn each path is: the grain of its wear, and how far to believe that it has any."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...geometry import ragged
from ...geometry.curves import Curves
from ...geometry.features import Features
from ...geometry.ragged import Array
from ...proof.tolerances import VERTICES_AT_ONCE
from .. import prices
from .chords import chord_sags, flattening, inflections
from .grain import Pieces, Pool, drift, knee_grain, merged, pixel_step, within_strokes
from .marks import log_odds


class Wear(NamedTuple):
    """All arrays are (chains,), and lengths are in px. The chains of a path have the same."""

    grain: Array  # what is smaller is wear, if the path is worn
    step: Array  # the least grain of any subpath, if it shows pixels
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


def _belief(odds: Array, pool: Pool, nodes: Array) -> Array:
    """Wear may show in small parts alone, where the large ones are level and came through whole."""
    by_nodes = pool.sum(odds * nodes) / pool.sum(nodes)
    return np.clip(np.maximum(pool.mean(odds), by_nodes), 0, 1)


def _measure(curves: Curves, path: Array) -> Wear:
    seen = Features(curves)
    pool = Pool(seen, path)
    size, starts = pool.size, curves.starts[pool.starts]
    pieces, mergers = merged(Pieces.of(curves, size[pool.path]), curves.closed, prices.USUAL)
    step = pixel_step(seen, pool)
    grain = np.maximum(within_strokes(knee_grain(seen, pool, pieces, mergers), curves, pool), step)
    grain *= drift(seen, pool)

    steady, even = flattening(seen, starts, size)
    # A design changes the way it bends for a shape that can be seen; a hand does so all the time.
    even &= pool.sum(inflections(seen)) <= pool.sum(np.bincount(pieces.chain))
    belief = _belief(log_odds(seen, pieces, pool.path), pool, curves.counts) * ~even
    sag = chord_sags(seen, starts, size) * (steady & (belief <= 0.5))
    return Wear(grain, step, belief, sag, size, path[pool.starts[:-1]]).take(pool.path)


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
