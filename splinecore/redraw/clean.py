"""Redrawing a path that has no noise. Its corners and lines stay exactly as they are."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..fit.follow import Ends, trace, trace_between
from ..geometry import ragged
from ..geometry.circles import Shapes, heading, times
from ..geometry.curves import ARC_PART, KINK, LINE, Curves, straight
from ..geometry.features import Features
from ..geometry.ovals import CIRCLE, ELLIPSE, LEVEL_ELLIPSE, WIDEST_ARC, Rings, arcs
from ..geometry.places import between
from ..geometry.plane import TINY, dot, norm, segment_distance, turn, unit
from ..geometry.polylines import edge_counts, point_at
from ..geometry.ragged import Array
from ..geometry.simplify import douglas_peucker
from ..geometry.track import end_mask, localized
from ..proof.tolerances import FLATNESS, VERTICES_AT_ONCE
from .wear.chords import unflattened

AIM = 0.5  # of the tolerance, for curves that were drawn as curves
SAG_AIM = 0.45  # of the sag, for those that are guessed from their chords
PROBES = 4  # on each segment
SLIVER = 4.0  # tolerances


class _Probes:
    """Points along each piece, against which a circle or an ellipse is tried."""

    def __init__(self, pieces: Curves) -> None:
        self.pieces, self.starts = pieces, PROBES * pieces.starts
        t = np.arange(PROBES)[:, None] / PROBES
        self.points = point_at(pieces.cubics[:, None], t).T.ravel()
        self.edges = point_at(pieces.cubics[:, None], t + 1 / PROBES).T.ravel() - self.points

    def placed(self, drawn: Curves, pieces: Array) -> Curves:
        """Give places to the chains that are drawn over these pieces."""
        piece = pieces[drawn.chain]
        counts = np.diff(self.starts)[piece]
        probe = ragged.ranges(self.starts[piece], counts)
        away = np.repeat(drawn.cubics[0], counts) - self.points[probe]
        nearest = ragged.argmax(-segment_distance(away, self.edges[probe]), ragged.offsets(counts))
        probe, edge = probe[nearest], self.edges[probe[nearest]]
        share = np.clip(dot(away[nearest], edge) / (dot(edge, edge) + TINY), 0, 1)
        begin = between(
            self.pieces.placed[:, ragged.quotient(probe, PROBES)], (probe % PROBES + share) / PROBES
        )
        places = np.array([begin, begin[drawn.after]])
        opens = ~drawn.closed
        ends = self.pieces.end_places[:, pieces[opens]]
        places[0, drawn.starts[:-1][opens]], places[1, drawn.starts[1:][opens] - 1] = ends
        return replace(drawn, places=places)


def _lines(pieces: Curves, aim: Array) -> Curves:
    """Drop the nodes inside straight runs."""
    starts = pieces.starts + np.arange(len(pieces) + 1)
    points = np.insert(pieces.cubics[0], pieces.starts[1:], pieces.last_points)
    place = np.insert(pieces.placed[0], pieces.starts[1:], pieces.end_places[1])
    keep = douglas_peucker(localized(points, starts, aim), end_mask(starts), 1)
    counts, kept = ragged.count_true(keep, starts), np.flatnonzero(keep)
    ends = kept[ragged.windows(ragged.ranges(ragged.offsets(counts)[:-1], counts - 1), 2)]
    return Curves.of(straight(*points[ends]), counts - 1, pieces.closed, LINE, place[ends])


def _rings(pieces: Curves, aim: Array) -> Curves:
    """Return a circle or an ellipse for each ring that is one, and fitted cubics for the others."""
    probes = _Probes(pieces)
    rings = Rings(probes.points, probes.starts, norm(probes.edges) + TINY)
    ovals = rings.ovals(ELLIPSE)
    for kind in (LEVEL_ELLIPSE, CIRCLE):
        simpler = rings.ovals(kind)
        ovals = simpler.where(simpler.worst <= aim, ovals)
    found, free = (np.flatnonzero((ovals.worst <= aim) == is_oval) for is_oval in (True, False))
    parts = [(found, probes.placed(ovals.take(found).curves(), found))] if len(found) else []
    if len(free):
        parts.append((free, trace(pieces.take(free), aim[free])))
    return Curves.gather(parts)


def _half_sweeps(probes: _Probes, directions: Array, aim: Array) -> Array:
    """Return half the sweep of each piece that is a circular arc, and NaN for the others.

    `directions` is (2, pieces), and zero at a corner, which does not mind how the arc arrives.
    """
    start, chord = (
        probes.pieces.first_points,
        probes.pieces.last_points - probes.pieces.first_points,
    )
    middle = probes.points[(probes.starts[:-1] + probes.starts[1:]) >> 1] - start
    halves, flows = (
        np.array([turn(directions[0], chord), turn(chord, directions[1])]),
        directions != 0,
    )
    half = np.where(
        flows.any(axis=0),
        (halves * flows).sum(axis=0) / np.maximum(flows.sum(axis=0), 1),
        turn(middle, chord - middle),
    )
    circles = Shapes(
        start, times(unit(chord), heading(-half)), 2 * np.sin(half) / (norm(chord) + 1e-100)
    )
    off = np.abs(circles.take(ragged.owners(np.diff(probes.starts))).offset(probes.points))
    circular = np.maximum.reduceat(off, probes.starts[:-1]) <= aim
    circular &= (np.abs(halves - half) * flows < 2 * KINK).all(axis=0) & (
        np.abs(half) < WIDEST_ARC / 2
    )
    return np.where(circular & (norm(chord) > aim), half, np.nan)


def _bends(pieces: Curves, aim: Array, flows: Array) -> Curves:
    """Return a circular arc for each piece that is one, and fitted cubics for the others.

    `flows` is (2, pieces), and marks the ends that have to keep their direction.
    """
    probes, (leave, arrive) = _Probes(pieces), pieces.end_tangents()
    points = np.array([pieces.first_points, pieces.last_points])
    directions = unit(np.array([leave[pieces.starts[:-1]], arrive[pieces.starts[1:] - 1]])) * flows
    half, parts = _half_sweeps(probes, directions, aim), []
    if len(found := np.flatnonzero(~np.isnan(half))):
        drawn = arcs(points[:, found], directions[:, found], 2 * half[found])
        parts.append((found, probes.placed(drawn, found)))
    others = np.flatnonzero(np.isnan(half))
    work = np.add.reduceat(edge_counts(pieces, FLATNESS * aim), pieces.starts[:-1])[others]
    for free in (others[block] for block in ragged.slices(work, VERTICES_AT_ONCE)):
        ends = Ends(points[:, free], directions[:, free])
        parts.append((free, trace_between(pieces.take(free), aim[free], ends)))
    return Curves.gather(parts)


def _bent(seen: Features, tolerance: Array) -> Array:
    """Mark the curves, and the lines that are mere slivers between them."""
    bent, smooth = ~seen.straight, ~seen.kinked & ~seen.kinked[seen.after]
    sliver = seen.length < SLIVER * tolerance[seen.curves.chain]
    return bent | (sliver & smooth & bent[seen.before] & bent[seen.after])


def redraw_clean(
    source: Curves, tolerance: Array, sag: Array, unseen: Array
) -> tuple[Curves, Array]:
    """Return the chains, and mark the segments whose distance has still to be proven.

    `unseen` is the tolerance that the result would get, so no guess needs to be finer.
    """
    curves = unflattened(source, sag)
    seen = Features(curves)
    bent = _bent(seen, tolerance)
    cut = curves.cut(seen.kinked | (bent != bent[seen.before]))
    pieces = cut.pieces
    first, last = cut.order[pieces.starts[:-1]], cut.order[pieces.starts[1:] - 1]
    flows = ~np.array(
        [(seen.kinked | seen.opens)[first], (seen.kinked[seen.after] | seen.ends)[last]]
    )

    def any_of(mask: Array) -> Array:
        return ragged.count_true(mask[cut.order], pieces.starts) > 0

    guessed, bent = any_of(curves.kinds != source.kinds), bent[first]
    guess_aim = np.maximum(SAG_AIM * sag, AIM * np.minimum(unseen, tolerance))
    aim, parts = np.where(guessed, guess_aim[cut.parent], AIM * tolerance[cut.parent]), []
    if len(lines := np.flatnonzero(~bent)):
        parts.append((lines, _lines(pieces.take(lines), aim[lines])))
    if len(rings := np.flatnonzero(bent & pieces.closed)):
        parts.append((rings, _rings(pieces.take(rings), aim[rings])))
    if len(bends := np.flatnonzero(bent & ~pieces.closed)):
        parts.append((bends, _bends(pieces.take(bends), aim[bends], flows[:, bends])))
    drawn = Curves.gather(parts)

    # What the designer drew gives way only to fewer nodes, or to a line without its handles.
    needless = np.where(bent, any_of(curves.kinds == ARC_PART), any_of(curves.kinds != LINE))
    better = np.flatnonzero((drawn.counts < pieces.counts) | guessed | needless)
    result = cut.mend(pieces.replaced(better, drawn.take(better)))
    origin = np.minimum(result.placed[0].astype(np.intp), len(source.kinds) - 1)
    return result, (result.cubics != source.cubics[:, origin]).any(axis=0)
