"""Parametric curves to cubics: exactly where that can be done, else within a tolerance.

They come as rational Bézier pieces of any degree, which are halved until they are flat.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..geometry import ragged
from ..geometry.columns import Columns
from ..geometry.cubics import straight
from ..geometry.curves import LINE, Curves
from ..geometry.plane import ROUNDOFF, bounds, dot, norm, segment_distance, unit
from ..geometry.polygons import Polygons
from ..geometry.ragged import Array
from ..geometry.track import Track, localized
from ..maths.bernstein import split
from ..proof.tolerances import (
    LARGEST_SHAPE,
    MOST_VERTICES,
    ROUNDING,
    SMALL_SHAPE,
    TOO_FINE,
    VERTICES_AT_ONCE,
)
from .candidates import vertex_candidates
from .search import choose_nodes
from .settle import enforce, measure

SPECK = 1e-5  # share of the flatness: a smaller piece is dropped, which leaves a cusp as a corner
LAST_DIGITS = 1e-14  # the relative rounding error of a coordinate
ONWARD = 0.7  # the least cosine between a chord and the curve at its ends
BACKWARD = 1e-3  # how far a control point may fall back along the chord, in flatnesses squared
DEEPEST = 52  # the most halvings, after which a parameter has no bits left
_BLOCK = 1 << 16  # control points at a time

FLATNESS = 0.2  # the share of the tolerance spent on turning the curve into a polyline
CORNER = 1e-3  # radians; a larger jump in direction is the curve's own, and is kept
FINENESS = 2  # the density of the search for nodes: see `choose_nodes`
AIM = 0.9  # the share of the tolerance that the search aims for, so that few spans fail the proof


class Pieces(NamedTuple):
    """Pieces of one degree, in order along their runs."""

    points: Array  # (degree + 1, pieces) complex
    weights: Array | None  # (degree + 1, pieces), or None if the pieces are not rational
    run: Array  # (pieces,)
    span: Array  # (2, pieces) the part of its run that each stands for, in edges from the start


class Chords(Columns):
    """Straight stand-ins for parts of pieces. All arrays are (chords,)."""

    start: Array
    end: Array
    leave: Array  # the curve's unit tangent at the start
    arrive: Array  # the curve's unit tangent at the end
    piece: Array
    t: Array  # the piece's parameter at the start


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
        least = ROUNDOFF * allowed + LAST_DIGITS * norm(points[0, flat])
        leave = _direction(offsets, least)
        arrive = _direction(np.concatenate([chord - offsets[-2::-1], chord[None]]), least)
        speck = norm(offsets).max(axis=0) <= SPECK * allowed
        # A flat piece may still double back.
        onward = np.minimum(dot(leave, chord), dot(arrive, chord)) > ONWARD * norm(chord)
        advances = dot(np.diff(offsets, axis=0), chord) >= -BACKWARD * allowed**2
        onward &= advances.all(axis=0) & ~speck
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
        joined = Chords.extended(*found)
        order = np.lexsort((joined.t, joined.piece))
        ordered.append(joined._replace(piece=joined.piece + first).take(order))
    return Chords.extended(*ordered)


def _expected_chords(lengths: Array, starts: Array, tolerance: Array) -> Array:
    return np.add.reduceat(np.sqrt(lengths), starts[:-1]) / np.sqrt(tolerance)


def too_fine(runs: Polygons, degrees: Array, rational: bool) -> dict[int, str]:
    """Return the runs whose curves cannot be converted this closely in bounded time."""
    (low, high), tolerance = bounds(runs.points, runs.starts), runs.tolerance
    added = _expected_chords(norm(runs.edges[1]), runs.starts, tolerance) - 4 * runs.counts
    costly = (added > MOST_VERTICES) | (norm(high - low) > LARGEST_SHAPE * tolerance)
    return dict.fromkeys(
        np.flatnonzero(costly & (degrees > (1 if rational else 3))).tolist(), TOO_FINE
    )


def _exact(pieces: Pieces, closed: Array) -> Curves:
    points, counts = pieces.points, np.unique(pieces.run, return_counts=True)[1]
    if len(points) == 2:
        return Curves.of(straight(*points), counts, closed, LINE, pieces.span)
    if len(points) == 3:
        start, control, end = points
        points = np.stack([start, (start + 2 * control) / 3, (end + 2 * control) / 3, end])
    return Curves.of(points, counts, closed, places=pieces.span)


def _follow(parts: Chords, spans: Array, starts: Array, tolerance: Array) -> Curves:
    """Return cubics for each smooth series of chords, with their nodes on the curve."""
    last = starts[1:] - 1
    page = np.insert(parts.start, starts[1:], parts.end[last])
    tangents = np.insert(parts.leave, starts[1:], parts.arrive[last])
    position = np.insert(spans[0], starts[1:], spans[1, last])
    starts = starts + np.arange(len(starts))
    track = Track.of(localized(page, starts, tolerance), starts, np.zeros(len(last), bool))
    track = replace(track, tangents=tangents)
    nodes = choose_nodes(track, vertex_candidates(track), AIM, FINENESS, thorough=True)
    nodes = enforce(track, measure(track, nodes))
    return nodes.on_page(track, page, tolerance, np.interp(nodes.s, track.s, position))


def _approximate(pieces: Pieces, closed: Array, tolerance: Array, keep_joints: bool) -> Curves:
    _, run, counts = np.unique(pieces.run, return_inverse=True, return_counts=True)
    first_piece = ragged.offsets(counts)
    low, high = bounds(pieces.points.T.ravel(), len(pieces.points) * first_piece)
    tolerances = np.minimum(tolerance, norm(high - low) / SMALL_SHAPE)
    parts = chords(pieces, FLATNESS * tolerances[run])
    chord_run = run[parts.piece]
    begins = np.diff(parts.piece if keep_joints else chord_run, prepend=-1) != 0
    begins[1:] |= norm(parts.leave[1:] - parts.arrive[:-1]) > CORNER
    firsts = np.flatnonzero(begins)

    # A run whose pieces are all specks, such as a B-spline round a fold, stays a dot.
    dots = straight(pieces.points[0, first_piece[:-1]], pieces.points[-1, first_piece[1:] - 1])
    whole = np.stack([pieces.span[0, first_piece[:-1]], pieces.span[1, first_piece[1:] - 1]])
    result = Curves.of(dots, np.ones(len(counts), int), closed, places=whole)
    if len(firsts):
        left = tolerances[chord_run[firsts]] * (1 - FLATNESS - ROUNDING)
        begin, end = pieces.span[:, parts.piece]
        following = np.where(np.diff(parts.piece, append=-1) == 0, np.roll(parts.t, -1), 1)
        spans = begin + (end - begin) * np.stack([parts.t, following])
        fitted = _follow(parts, spans, np.append(firsts, len(begins)), left)
        drawn, series = np.unique(chord_run[firsts], return_index=True)
        starts = fitted.starts[np.append(series, len(firsts))]
        result = result.replaced(drawn, replace(fitted, starts=starts, closed=closed[drawn]))
    result.cubics[0, result.starts[:-1]], result.cubics[3, result.starts[1:] - 1] = dots[0], dots[3]
    return result


def convert(groups: Sequence[Pieces], polygons: Polygons, keep_joints: bool = False) -> Curves:
    """Return one chain for each run. `keep_joints` puts a node wherever two pieces meet."""
    parts, closed = [], polygons.closed
    for group in groups:
        runs, counts = np.unique(group.run, return_counts=True)
        starts, degree = ragged.offsets(counts), len(group.points) - 1
        if degree == 1 or (degree <= 3 and group.weights is None):
            parts.append((runs, _exact(group, closed[runs])))
            continue
        tolerance = polygons.tolerance[runs]
        work = counts + _expected_chords(
            norm(group.points[-1] - group.points[0]), starts, tolerance
        )
        for block in ragged.slices(work, VERTICES_AT_ONCE):
            some = slice(starts[block.start], starts[block.stop])
            weights = None if group.weights is None else group.weights[:, some]
            pieces = Pieces(group.points[:, some], weights, group.run[some], group.span[:, some])
            fitted = _approximate(pieces, closed[runs[block]], tolerance[block], keep_joints)
            parts.append((runs[block], fitted))
    result = Curves.gather(parts).welded()
    return replace(result, places=polygons.place_at(result.chain, result.placed))
