"""How worn each path is: the grain of its wear, and how far to believe that it has any."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...geometry import ragged
from ...geometry.curves import Curves
from ...geometry.features import Features
from ...geometry.plane import bounds, norm
from ...geometry.ragged import Array
from ...proof.tolerances import VERTICES_AT_ONCE
from .. import prices
from ..models import decide
from . import marks
from .chords import are_sampled, unflattened
from .reading import Reading


class Wear(NamedTuple):
    """All arrays are (chains,), and lengths are in px. The chains of a path have the same."""

    grain: Array  # what is smaller is wear, if the path is worn
    step: Array  # the least grain of any subpath, if it shows pixels
    belief: Array  # how sure it is that the path is worn, from 0 to 1
    noise: Array  # in grains: the root mean square of its distance from its pieces
    sag: Array  # how far chords lie from their curves at most, if it was flattened
    size: Array
    toothed: Array  # it is mostly an exact pattern, or pixel art, whose small parts are all meant
    path: Array

    @classmethod
    def known(cls, grain: Array, size: Array, path: Array) -> Wear:
        """Return the wear of chains that surely have this grain."""
        none = np.zeros(len(grain))
        return cls(grain, none, none + 1, none, none, size, none > 0, path)

    def take(self, chains: Array) -> Wear:
        return Wear(*(column[chains] for column in self))

    @property
    def is_worn(self) -> Array:
        return self.belief > prices.WORN

    def shows(self, distance: Array) -> Array:
        return distance > prices.UNNOTICED * self.size

    def assumed(self, strength: float, whole: float = prices.TRIED) -> Array:
        """Return the grain to go by. Strength beyond 1 overrules the doubt."""
        return self.grain * np.maximum(np.minimum(self.belief / whole, 1) * strength, strength - 1)

    def least_tolerance(self, strength: float) -> Array:
        """Return what a path gets for its chords, or else too little to see."""
        return np.maximum(prices.SAGS * self.sag, prices.UNSEEN * self.size) * strength + 1e-100

    def tolerance(self, strength: float, spent: bool) -> Array:
        """Return the automatic tolerance, for redraw or for a method by which it is all `spent`.

        Such a method has to clear the noise. Wear that is smooth it need only follow.
        """
        if not spent:
            worn = prices.TOLERANCE * self.assumed(strength)
            return np.maximum(worn, self.least_tolerance(strength))
        share = np.maximum(prices.SPENT, prices.PEAK * self.noise)
        leeway = np.where(self.toothed, prices.UNSEEN, prices.UNNOTICED) * self.size
        return np.maximum(
            share * self.assumed(strength, 2 * prices.WORN), (leeway + self.sag) * strength
        )


def runs_backwards(curves: Curves, path: Array) -> Array:
    """Mark the chains of the paths to reverse, so that the way they were drawn does not matter."""
    way, path = curves.last_points - curves.first_points, np.unique(path, return_inverse=True)[1]
    lean = 2 * curves.areas() + curves.lengths() * (way.real + way.imag / np.e)
    return np.bincount(path, lean)[path] < 0


def _in_order(curves: Curves, path: Array) -> Curves:
    """Drop empty segments, and give the chains one direction and rings one start."""
    solid = (curves.cubics[1:] != curves.cubics[0]).any(axis=0)
    solid[ragged.first_true(solid, curves.starts)] = True  # a chain that is a dot keeps one
    curves = curves.keep(solid)
    curves = curves.reversed(runs_backwards(curves, path))
    low, high = bounds(curves.cubics[0], curves.starts)
    away = norm(curves.cubics[0] - (low * (1 + 1j / np.e) - high * (1j / np.e))[curves.chain])
    return curves.restarted(curves.cubics[0, ragged.argmax(away, curves.starts)])


def read(curves: Curves, path: Array) -> Reading:
    """`path` is ascending."""
    return Reading(Features(_in_order(curves, path)), np.cumsum(np.diff(path, prepend=path[0]) > 0))


def _clicked(reading: Reading, owner: Array) -> tuple[Array, Array]:
    """Mark the polygons of a few nodes, which are mostly meant, and those that are one arch."""
    seen = reading.seen
    slight = seen.kinked & (np.abs(seen.turn) < marks.GENTLE)
    curved, slight, kinks = (
        np.bincount(owner, seen.curves.sums(1 * mark))
        for mark in (~seen.straight, slight, seen.kinked)
    )
    arched = (kinks - slight <= 2) & (slight > 2 * np.maximum(kinks - slight, 1))
    return (reading.nodes <= marks.FEW) & (curved == 0), arched & (reading.shake == 0)


def _measure(curves: Curves, path: Array) -> Wear:
    reading, first = read(curves, path), ragged.starts_of(path)
    grain, owner, seen = reading.grain(), ragged.owners(np.diff(first)), reading.seen
    # A tool's marks may add to the belief, but wear without them is still wear.
    worn, flattened = decide("wear", evidence := reading.of_any_wear(grain))
    worn = np.maximum(worn, decide("tool", {**evidence, **reading.of_known_tools(grain)})[0])
    belief = np.clip(worn / prices.BELIEVED, 0, 1)
    sampled = np.bincount(owner, np.where(are_sampled(seen), 1, -1) * curves.counts) > 0
    clicked, arched = _clicked(reading, owner)
    belief *= ~clicked & ~sampled & ~reading.toothed
    flattened = np.where(clicked, arched, flattened > 0)
    grain = np.minimum(grain, prices.COARSEST * reading.size)
    sags, step = np.zeros(len(path)), np.minimum(prices.STEP * reading.stair, grain)
    if len(chains := np.flatnonzero((sampled | flattened & (belief <= prices.WORN))[owner])):
        chords = _in_order(curves.take(chains), path[chains])
        sags[chains] = unflattened(chords, path[chains], reading.size[owner[chains]])[1]
    sag = np.maximum.reduceat(sags, first[:-1])
    shown = reading.noise(grain), sag, reading.size, reading.toothed
    return Wear(grain, step, belief, *shown, path[first[:-1]]).take(owner)


def whole_paths(curves: Curves, path: Array) -> list[Array]:
    """Return the chains in blocks of whole paths, to bound the memory in use."""
    first = ragged.starts_of(path)
    blocks = ragged.slices(np.diff(curves.starts[first]), VERTICES_AT_ONCE // 4)
    return [np.arange(first[block.start], first[block.stop]) for block in blocks]


def measure_wear(curves: Curves, path: Array) -> Wear:
    """`path` is ascending, with a number for each chain."""
    parts = (_measure(curves.take(some), path[some]) for some in whole_paths(curves, path))
    return Wear(*map(np.concatenate, zip(*parts)))
