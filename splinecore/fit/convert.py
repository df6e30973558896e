"""Parametric curves to cubics: exactly where that can be done, else within a tolerance."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..geometry import ragged
from ..geometry.curves import LINE, Curves, straight
from ..geometry.plane import bounds, norm
from ..geometry.ragged import Array
from ..geometry.runs import Polylines
from ..geometry.track import Track, localized
from ..proof.tolerances import (
    LARGEST_SHAPE,
    MOST_VERTICES,
    ROUNDING,
    SMALL_SHAPE,
    TOO_FINE,
    VERTICES_AT_ONCE,
)
from .candidates import vertex_candidates
from .rational import Chords, Pieces, chords
from .search import choose_nodes
from .settle import enforce, measure

FLATNESS = 0.2  # the share of the tolerance spent on turning the curve into a polyline
CORNER = 1e-3  # radians; a larger jump in direction is the curve's own, and is kept
FINENESS = 2  # of the search
AIM = 0.9  # of the tolerance, for the sampled error, so that few spans fail the exact check


def _expected_chords(lengths: Array, starts: Array, tolerance: Array) -> Array:
    return np.add.reduceat(np.sqrt(lengths), starts[:-1]) / np.sqrt(tolerance)


def too_fine(runs: Polylines, degrees: Array, rational: bool) -> dict[int, str]:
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


def convert(groups: Sequence[Pieces], polylines: Polylines, keep_joints: bool = False) -> Curves:
    """Return one chain for each run. `keep_joints` puts a node wherever two pieces meet."""
    parts, closed = [], polylines.closed
    for group in groups:
        runs, counts = np.unique(group.run, return_counts=True)
        starts, degree = ragged.offsets(counts), len(group.points) - 1
        if degree == 1 or (degree <= 3 and group.weights is None):
            parts.append((runs, _exact(group, closed[runs])))
            continue
        tolerance = polylines.tolerance[runs]
        work = counts + _expected_chords(
            norm(group.points[-1] - group.points[0]), starts, tolerance
        )
        for block in ragged.slices(work, VERTICES_AT_ONCE):
            some = slice(starts[block.start], starts[block.stop])
            weights = None if group.weights is None else group.weights[:, some]
            pieces = Pieces(group.points[:, some], weights, group.run[some], group.span[:, some])
            parts.append(
                (
                    runs[block],
                    _approximate(pieces, closed[runs[block]], tolerance[block], keep_joints),
                )
            )
    result = Curves.gather(parts).welded()
    return replace(result, places=polylines.place_at(result.chain, result.placed))
