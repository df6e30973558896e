"""What an editor has done to curves: transformed each chain, dragged nodes, or changed handles.

Dragging a node takes its handles along. So the arms from nodes to handles change only with the
transform, unless the user has reshaped them, and the transform is the one that most arms agree on.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from .curves import LINE, Curves
from .plane import ROUNDOFF, dot, norm
from .ragged import Array

SAME_PX, SAME_SHARE = 0.01, 1e-3  # how far rounding on saving may change an arm: px plus a share
GUESSES = 6  # segments sampled from each chain, in the hope that one of them is unedited


class Changes(NamedTuple):
    """A point z of the old chain has gone to `along` z + `mirrored` z̄ + `shift`."""

    along: Array  # (chains,)
    mirrored: Array
    shift: Array
    related: Array  # (chains,) whether more vectors fit the transform than chance would explain
    reshaped: Array  # (segments,) whether one of its handles was changed
    drags: Array  # (2, segments) how far its start and its end were dragged

    def moved(self, points: Array, chain: Array) -> Array:
        return self.along[chain] * points + self.mirrored[chain] * points.conj() + self.shift[chain]


def _vectors(curves: Curves) -> Array:
    """Return (3, segments) vectors: each segment's two arms and its chord."""
    start, leave, arrive, end = curves.cubics
    return np.stack([leave - start, arrive - end, end - start])


def _same(new: Array, expected: Array) -> Array:
    return norm(new - expected) <= SAME_PX + SAME_SHARE * norm(new)


def _linear_map(old: Array, new: Array, weight: Array, curves: Curves) -> Array:
    """Return each chain's (along, mirrored) by least squares. Parallel vectors give no mirror."""

    def sums(values: Array) -> Array:
        return curves.sums((values * weight).sum(axis=0))

    size, skew = sums(dot(old, old)) + ROUNDOFF**2, sums(old * old)
    p, q, firm = sums(new * old.conj()), sums(new * old), size * (1 + ROUNDOFF)
    mirrored = (size * q - skew * p) / (size * firm - dot(skew, skew))
    return np.stack([(p - mirrored * skew.conj()) / size, mirrored])


def _some_segments(curves: Curves) -> Array:
    """Return (GUESSES, chains) segments, spread evenly along each chain."""
    steps = np.linspace(0, 1, GUESSES)[:, None] * (curves.counts - 1)
    return curves.starts[:-1] + np.rint(steps).astype(np.intp)


def _agreed_map(curves: Curves, old: Array, new: Array) -> tuple[Array, Array]:
    """Return the (2, chains) map that most vectors agree on, and whether enough of them do."""
    counts = norm(old) > SAME_PX
    counts[:2] &= curves.kinds != LINE
    arms = counts & np.array([[True], [True], [False]])
    some = [np.bincount(segments, minlength=old.shape[1]) for segments in _some_segments(curves)]
    trusted = [arms, *(kind * one for one in some for kind in (arms, counts))]
    unmoved = np.array([[1], [0]]) + np.zeros(len(curves), complex)
    maps = np.array([unmoved, *(_linear_map(old, new, weight, curves) for weight in trusted)])

    def agreeing(one: Array) -> Array:
        along, mirrored = one[:, curves.chain]
        return _same(new, along * old + mirrored * old.conj()) & counts

    votes = np.array([curves.sums(agreeing(one).sum(axis=0)) for one in maps])
    votes[1:] -= 2  # any two vectors fix a map
    best = maps[votes.argmax(axis=0), :, np.arange(len(curves))].T
    refined = _linear_map(old, new, agreeing(best), curves)
    # At an end without curvature, one arm follows from the other and the chord.
    related = votes.max(axis=0) >= np.clip(curves.sums(counts.sum(axis=0)) - 2, 1, 2)
    return np.where(votes.argmax(axis=0) > 0, refined, best), related


def find_changes(old: Curves, new: Curves) -> Changes:
    """Compare two sets of curves that have the same number of segments in each chain."""
    before, after, chain = _vectors(old), _vectors(new), old.chain
    (along, mirrored), related = _agreed_map(old, before, after)
    moves = new.cubics - along[chain] * old.cubics - mirrored[chain] * old.cubics.conj()
    reach = SAME_PX + SAME_SHARE * new.sizes()[chain] / 10
    guesses = np.vstack([0 * along, moves[0, _some_segments(old)]])
    agree = [old.sums((norm(moves[::3] - guess[chain]) <= reach).sum(axis=0)) for guess in guesses]
    shift = guesses[np.argmax(agree, axis=0), np.arange(len(old))]
    moves -= shift[chain]
    # Other editors leave the handles behind when a node is dragged.
    as_drawn = _same(after[:2], after[:2] - moves[1:3] + moves[::3]) | (norm(moves[1:3]) <= SAME_PX)
    reshaped = ~as_drawn.all(axis=0) & ((old.kinds != LINE) | (new.kinds != LINE))
    drags = moves[::3] * (norm(moves[::3]) > reach)
    return Changes(along, mirrored, shift, related, reshaped, drags)
