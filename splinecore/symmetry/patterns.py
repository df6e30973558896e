"""Patterns that repeat exactly along an outline, such as teeth. Wear never does."""

from __future__ import annotations

import numpy as np

from ..geometry import ragged
from ..geometry.features import Features
from ..geometry.plane import is_level, times
from ..geometry.ragged import Array

EXACT = 0.02  # radians, or a share: two numbers this close may have been meant to be equal


def alike(a: Array, b: Array | float, share: float = EXACT) -> Array:
    return np.abs(a - b) < share * np.abs(b)


def repeats(seen: Features) -> tuple[Array, Array]:
    """Mark the segments of a pattern that comes again: turned, and along a line or a grid.

    A pattern's period is the way from its sharpest node to the next that is like it.
    """
    curves, every = seen.curves, np.arange(len(seen.length))
    turning = seen.turn + seen.bends.sum(axis=0)
    place, count = every - curves.starts[curves.chain], curves.counts[curves.chain]
    again, turned = np.zeros((2, len(every)), bool)

    def same(other: Array) -> Array:
        near = alike(seen.length, seen.length[other]) & (np.abs(turning - turning[other]) < EXACT)
        return near & near[seen.after]

    for third in range(3):  # the pattern may run along one side only
        inside = ragged.quotient(3 * place, count) == third
        sharpest = ragged.argmax(np.abs(turning) * inside, curves.starts)[curves.chain]
        like = alike(seen.length, seen.length[sharpest]) & alike(turning, turning[sharpest])
        like &= np.abs(turning[seen.after] - turning[seen.after[sharpest]]) < EXACT
        gap = np.where(like & (every != sharpest), np.abs(every - sharpest), count)
        period = np.minimum.reduceat(gap, curves.starts[:-1])[curves.chain]
        later = every - place + (place + period) % count
        # Any symmetric shape comes again once or twice, and any flattened arc at once.
        found = same(later) & (period > 1) & (4 * period < count)
        turned |= found & ~is_level(times(seen.chord, seen.chord[later].conj()), EXACT / 2)
        again |= found
    return turned, again & ~turned
