"""Redrawing a path that has no noise. Its corners and lines stay exactly as they are."""

from dataclasses import replace

import numpy as np

from ...batch import ragged
from ...batch.curves import ARC_PART, KINK, LINE, Curves, straight
from ...batch.flatten import point_at
from ...batch.places import between
from ...batch.plane import dot, norm, turn, unit
from ...batch.ragged import Array
from ..model.simplify import douglas_peucker
from ..model.track import end_mask, localized
from ..reading.chords import unflattened
from ..reading.features import Features
from ..trace import Ends, trace, trace_between
from .primitives import Shapes, heading, times
from .rounds import Rings, arcs

AIM = 0.5  # of the tolerance, for curves that were drawn as curves
SAG_AIM = 0.45  # of the sag, for those that are guessed from their chords
_PROBES = np.array([0, 0.25, 0.5, 0.75])


def _probes(pieces: Curves) -> tuple[Array, Array]:
    """Return points along the pieces, and each piece's starts among them."""
    points = point_at(pieces.cubics[:, None], _PROBES[:, None])
    return points.T.ravel(), len(_PROBES) * pieces.starts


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
    points, starts = _probes(pieces)
    weights = np.repeat(norm(np.diff(pieces.cubics, axis=0)).sum(axis=0), len(_PROBES))
    rings = Rings(points, starts, weights)
    ovals = rings.ovals(5)
    for freedom in (4, 3):
        simpler = rings.ovals(freedom)
        ovals = simpler.where(simpler.worst <= aim, ovals)
    drawn = ovals.curves()
    nodes = drawn.cubics[0].reshape(-1, 4).T
    index = rings.passing(nodes)
    # A node lies between two probes.
    before, after = ragged.neighbours(starts, pieces.closed)
    index = np.where(
        dot(nodes - points[index], points[after[index]] - points[before[index]]) < 0,
        before[index],
        index,
    )
    edge = points[after[index]] - points[index]
    share = np.clip(dot(nodes - points[index], edge) / (dot(edge, edge) + 1e-300), 0, 1)
    segment, probe = np.divmod(index, len(_PROBES))
    place = between(pieces.placed[:, segment], (probe + share) / len(_PROBES))
    drawn = replace(drawn, places=np.array([place.T.ravel(), np.roll(place, -1, axis=0).T.ravel()]))
    free = np.flatnonzero(~(ovals.worst <= aim))
    return drawn.replaced(free, trace(pieces.take(free), aim[free])) if len(free) else drawn


def _bends(pieces: Curves, aim: Array, smooth_ends: Array) -> Curves:
    """Return one circular arc for each piece that is one, and fitted cubics for the others."""
    leave, arrive = pieces.end_tangents()
    directions = unit(np.array([leave[pieces.starts[:-1]], arrive[pieces.starts[1:] - 1]]))
    start, end = pieces.first_points, pieces.last_points
    chord = end - start
    halves = np.array([turn(directions[0], chord), turn(chord, directions[1])])
    say = smooth_ends + 1e-6  # a corner does not mind how the arc arrives
    half = (halves * say).sum(axis=0) / say.sum(axis=0)
    circles = Shapes(
        start, times(unit(chord), heading(-half)), 2 * np.sin(half) / (norm(chord) + 1e-100)
    )
    points, starts = _probes(pieces)
    off = np.abs(circles.take(ragged.owners(np.diff(starts))).offset(points))
    length = np.add.reduceat(norm(pieces.cubics[3] - pieces.cubics[0]), pieces.starts[:-1])
    circular = (np.maximum.reduceat(off, starts[:-1]) <= aim) & (np.abs(half) < 3.1)
    circular &= (np.abs(halves - half) * smooth_ends < 2 * KINK).all(axis=0) & (
        length < 40 * norm(chord)
    )

    found = np.flatnonzero(circular)
    drawn = arcs(start[found], end[found], 2 * half[found])
    first, last = drawn.starts[:-1], drawn.starts[1:] - 1
    for handle, node, segment, way in ((1, 0, first, directions[0]), (2, 3, last, -directions[1])):
        flows = smooth_ends[node // 3, found]
        reach = norm(drawn.cubics[handle, segment] - drawn.cubics[node, segment])
        drawn.cubics[handle, segment[flows]] = (drawn.cubics[node, segment] + way[found] * reach)[
            flows
        ]
    parts = [(found, _placed(drawn, pieces.take(found)))]
    if len(free := np.flatnonzero(~circular)):
        ends = Ends(np.array([start, end])[:, free], (directions * smooth_ends)[:, free])
        parts.append((free, trace_between(pieces.take(free), aim[free], ends)))
    return Curves.gather(parts)


def _placed(drawn: Curves, pieces: Curves) -> Curves:
    """Give each of the equal parts of an arc the same share of its piece's length."""
    lengths = norm(np.diff(pieces.cubics, axis=0)).sum(axis=0) + norm(
        pieces.cubics[3] - pieces.cubics[0]
    )
    whole = np.add.reduceat(lengths, pieces.starts[:-1]) if len(pieces) else lengths
    steps = np.maximum(np.rint(lengths / whole[pieces.chain] * 2**20), 1)
    along = np.append(0, np.cumsum(steps))
    low, high = along[pieces.starts[:-1]][drawn.chain], along[pieces.starts[1:]][drawn.chain]
    goal = low + np.rint((high - low) * ragged.ranges(0, drawn.counts) / drawn.counts[drawn.chain])
    segment = np.searchsorted(along, goal, "right") - 1
    begin = between(pieces.placed[:, segment], (goal - along[segment]) / steps[segment])
    end = np.roll(begin, -1)
    end[drawn.starts[1:] - 1] = pieces.end_places[1]
    return replace(drawn, places=np.array([begin, end]))


def redraw_clean(source: Curves, tolerance: Array, sag: Array) -> tuple[Curves, Array]:
    """Return the chains, and mark the segments whose distance has still to be proven."""
    curves = unflattened(source, sag)
    seen = Features(curves)
    # A line between curves stays a line, unless it is a mere sliver of them.
    bent = ~seen.straight
    sliver = seen.length < 4 * tolerance[curves.chain]
    bent |= sliver & bent[seen.before] & bent[seen.after] & ~seen.kinked & ~seen.kinked[seen.after]
    cut = curves.cut(seen.kinked | (bent != bent[seen.before]))
    pieces, first, last = (
        cut.pieces,
        cut.order[cut.pieces.starts[:-1]],
        cut.order[cut.pieces.starts[1:] - 1],
    )
    smooth_ends = np.array(
        [~(seen.kinked | seen.opens)[first], ~(seen.kinked[seen.after] | seen.ends)[last]]
    )
    guessed = ragged.count_true((curves.kinds != source.kinds)[cut.order], pieces.starts) > 0
    aim = np.where(guessed, SAG_AIM * sag[cut.parent], AIM * tolerance[cut.parent])

    lines, rings = np.flatnonzero(~bent[first]), np.flatnonzero(bent[first] & pieces.closed)
    bends = np.flatnonzero(bent[first] & ~pieces.closed)
    parts = []
    if len(lines):
        parts.append((lines, _lines(pieces.take(lines), AIM * tolerance[cut.parent[lines]])))
    if len(rings):
        parts.append((rings, _rings(pieces.take(rings), aim[rings])))
    if len(bends):
        parts.append((bends, _bends(pieces.take(bends), aim[bends], smooth_ends[:, bends])))
    drawn = Curves.gather(parts)
    has_arcs = ragged.count_true(pieces.kinds == ARC_PART, pieces.starts) > 0
    unmarked = ragged.count_true(pieces.kinds != LINE, pieces.starts) > 0  # lines with handles
    better = np.flatnonzero(
        (drawn.counts < pieces.counts) | guessed | has_arcs | (unmarked & ~bent[first])
    )
    result = cut.mend(pieces.replaced(better, drawn.take(better)))
    origin = np.minimum(result.placed[0].astype(np.intp), len(source.kinds) - 1)
    return result, (result.cubics != source.cubics[:, origin]).any(axis=0)
