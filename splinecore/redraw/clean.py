"""Redrawing a path that has no noise. Its corners and lines stay exactly as they are."""

from __future__ import annotations

import numpy as np

from ..fit.follow import Ends, trace, trace_between
from ..geometry import ragged
from ..geometry.arcs import WIDEST_ARC, arcs_between
from ..geometry.circles import Shapes
from ..geometry.cubics import straight
from ..geometry.curves import ARC_PART, KINK, LINE, Curves
from ..geometry.features import Features
from ..geometry.ovals import CIRCLE, ELLIPSE, LEVEL_ELLIPSE, PointRings
from ..geometry.places import from_nodes
from ..geometry.plane import TINY, heading, norm, times, turn, unit
from ..geometry.polylines import Polyline, edge_counts
from ..geometry.ragged import Array
from ..geometry.simplify import douglas_peucker
from ..geometry.track import end_mask, localized
from ..proof.tolerances import FLATNESS, VERTICES_AT_ONCE
from . import prices

AIM = 0.5  # of the tolerance, for curves that were drawn as curves
SAG_AIM = 0.45  # of the sag, for those that are guessed from their chords
GUESS_AIM = 0.8 * prices.UNNOTICED  # sizes, at most: they are to pass through their nodes
PROBES = 4  # on each segment,
DENSE = 1000  # but the nodes of a piece with more segments are probes enough
SLIVER = 4.0  # tolerances
LONGEST = 1 << 16  # segments of a bend that are fitted at once, which bounds the memory


def _probes(pieces: Curves) -> tuple[Polyline, Array, Array]:
    """Return a polyline along the pieces, and its points to try a circle on, with their starts."""
    each = np.where(pieces.counts > DENSE, 1, PROBES)
    line = Polyline.of(pieces, each[pieces.chain])
    return line, line.points[line.tails], ragged.offsets(each * pieces.counts)


def _placed(line: Polyline, drawn: Curves, pieces: Array) -> Curves:
    """Give places to the chains that are drawn over these pieces."""
    begins = line.place_at(*line.nearest_edge(pieces[drawn.chain], drawn.cubics[0]))
    return from_nodes(drawn, begins, line.source.end_places[:, pieces])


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
    line, probes, starts = _probes(pieces)
    rings = PointRings(probes, starts, line.edge_lengths[line.tails] + TINY)
    ovals = rings.ovals(ELLIPSE)
    for kind in (LEVEL_ELLIPSE, CIRCLE):
        simpler = rings.ovals(kind)
        ovals = simpler.where(simpler.worst <= aim, ovals)
    found, free = (np.flatnonzero((ovals.worst <= aim) == is_oval) for is_oval in (True, False))
    parts = [(found, _placed(line, ovals.take(found).curves(), found))] if len(found) else []
    if len(free):
        parts.append((free, trace(pieces.take(free), aim[free])))
    return Curves.gather(parts)


def _half_sweeps(ends: Array, probes: Array, starts: Array, directions: Array, aim: Array) -> Array:
    """Return half the sweep of each piece that is a circular arc, and NaN for the others.

    `directions` is (2, pieces), and zero at a corner, which does not mind how the arc arrives.
    """
    start, chord = ends[0], ends[1] - ends[0]
    middle = probes[(starts[:-1] + starts[1:]) >> 1] - start
    halves = np.array([turn(directions[0], chord), turn(chord, directions[1])])
    flows = directions != 0
    half = np.where(
        flows.any(axis=0),
        (halves * flows).sum(axis=0) / np.maximum(flows.sum(axis=0), 1),
        turn(middle, chord - middle),
    )
    circles = Shapes(
        start, times(unit(chord), heading(-half)), 2 * np.sin(half) / (norm(chord) + 1e-100)
    )
    off = np.abs(circles.take(ragged.owners(np.diff(starts))).offset(probes))
    circular = np.maximum.reduceat(off, starts[:-1]) <= aim
    circular &= (np.abs(halves - half) * flows < 2 * KINK).all(axis=0)
    circular &= np.abs(half) < WIDEST_ARC / 2
    return np.where(circular & (norm(chord) > aim), half, np.nan)


def _bends(pieces: Curves, aim: Array, flows: Array) -> Curves:
    """Return a circular arc for each piece that is one, and fitted cubics for the others.

    `flows` is (2, pieces), and marks the ends that have to keep their direction.
    """
    line, probes, starts = _probes(pieces)
    points, directions = pieces.end_points, unit(pieces.end_directions()) * flows
    half, parts = _half_sweeps(points, probes, starts, directions, aim), []
    if len(found := np.flatnonzero(~np.isnan(half))):
        drawn = arcs_between(points[:, found], directions[:, found], 2 * half[found])
        parts.append((found, _placed(line, drawn, found)))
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
    source: Curves, curves: Curves, sag: Array, tolerance: Array, size: Array
) -> tuple[Curves, Array]:
    """Return the chains, and mark the segments whose distance has still to be proven.

    `curves` is the source with a curve for each of its chords, which has moved it by `sag`.
    """
    seen = Features(curves)
    bent = _bent(seen, tolerance) | (curves.kinds != source.kinds)
    far = bent & (ragged.ranges(1, curves.counts) % LONGEST == 0)
    cut = curves.cut(seen.kinked | (bent != bent[seen.before]) | far)
    pieces = cut.pieces
    first, last = cut.order[pieces.starts[:-1]], cut.order[pieces.starts[1:] - 1]
    flows = ~np.array(
        [(seen.kinked | seen.opens)[first], (seen.kinked[seen.after] | seen.ends)[last]]
    )

    def any_of(mask: Array) -> Array:
        return ragged.count_true(mask[cut.order], pieces.starts) > 0

    guessed, bent = any_of(curves.kinds != source.kinds), bent[first]
    unseen = AIM * np.minimum(prices.UNSEEN * size, tolerance)
    guess_aim = np.maximum(np.minimum(SAG_AIM * sag, GUESS_AIM * size), unseen)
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
