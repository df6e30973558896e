"""Rational Bézier pieces of any degree: the form in which every parametric curve is converted."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..geometry.plane import dot, norm, segment_distance, unit
from ..geometry.ragged import Array
from ..maths.bernstein import split

SPECK = 1e-5  # of the flatness: a piece this small is dropped, which is how a cusp shows
DEEPEST = 52  # halvings, after which a parameter has no bits left
_BLOCK = 1 << 16  # control points at a time


class Pieces(NamedTuple):
    """Pieces of one degree, in order along their runs."""

    points: Array  # (degree + 1, pieces) complex
    weights: Array | None  # the same shape
    run: Array  # (pieces,)
    span: Array  # (2, pieces) the part of its run that each stands for, in edges from the start


class Chords(NamedTuple):
    """Straight stand-ins for parts of pieces. All arrays are (chords,)."""

    start: Array
    end: Array
    leave: Array  # the curve's unit tangents
    arrive: Array
    piece: Array
    t: Array  # at the start


def _direction(offsets: Array, least: Array) -> Array:
    """Return the direction of the first of the offsets that is longer than `least`."""
    direction = offsets[0].copy()
    short = np.flatnonzero(dot(direction, direction) <= least * least)
    first = (norm(offsets[:, short]) > least[short]).argmax(axis=0)
    direction[short] = offsets[first, short]
    return unit(direction)


def _halves(values: Array) -> Array:
    return np.concatenate(split(values, 0.5), axis=1)


def _flatten_block(points: Array, weights: Array | None, flatness: Array) -> list[Chords]:
    found = []
    piece, t = np.arange(len(flatness)), np.zeros(len(flatness))
    for depth in range(1, DEEPEST + 1):
        offsets, allowed = points[1:] - points[0], flatness[piece]
        flat = np.flatnonzero(
            (segment_distance(offsets[:-1], offsets[-1]).max(axis=0) <= allowed)
            | (depth == DEEPEST)
        )
        offsets, allowed = offsets.take(flat, axis=1), allowed[flat]
        chord = offsets[-1]
        least = 1e-9 * allowed + 1e-14 * norm(points[0, flat])
        leave = _direction(offsets, least)
        arrive = _direction(np.concatenate([chord - offsets[-2::-1], chord[None]]), least)
        speck = norm(offsets).max(axis=0) <= SPECK * allowed
        # A flat piece may still double back.
        onward = np.minimum(dot(leave, chord), dot(arrive, chord)) > 0.7 * norm(chord)
        onward &= (dot(np.diff(offsets, axis=0), chord) >= -1e-3 * allowed**2).all(axis=0) & ~speck
        done = flat[onward]
        ends = points[0, done], points[-1, done], leave[onward], arrive[onward]
        found.append(Chords(*ends, piece[done], t[done]))

        rest = np.delete(np.arange(len(piece)), flat[onward | speck])
        if not len(rest):
            break
        points, piece, t = points.take(rest, axis=1), piece[rest], t[rest]
        if weights is None:
            points = _halves(points)
        else:
            weights = weights.take(rest, axis=1)
            points, weights = _halves(points * weights), _halves(weights)
            points *= 1 / weights
        piece, t = np.tile(piece, 2), np.append(t, t + 0.5**depth)
    return found


def chords(pieces: Pieces, flatness: Array) -> Chords:
    """Halve the pieces until their control points lie within `flatness`, per piece, of a chord."""
    width = max(1, _BLOCK // len(pieces.points))
    ordered = []
    for first in range(0, len(flatness), width):
        block = slice(first, first + width)
        weights = None if pieces.weights is None else pieces.weights[:, block]
        found = _flatten_block(pieces.points[:, block], weights, flatness[block])
        joined = Chords(*map(np.concatenate, zip(*found)))
        order = np.lexsort((joined.t, joined.piece))
        ordered.append([column[order] for column in joined._replace(piece=joined.piece + first)])
    return Chords(*map(np.concatenate, zip(*ordered)))
