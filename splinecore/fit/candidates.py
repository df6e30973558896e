"""The places at which a fit may put its nodes: along curves, and at the ends of lines that stay."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..geometry import ragged
from ..geometry.plane import norm, segment_distance, turn, unit
from ..geometry.ragged import Array
from ..geometry.track import Track, quantized
from ..proof.tolerances import ALIKE, LONG, ROUGH_BULGE
from .nodes import END, ON_LINE, SEAM, Nodes

SHORTEST = LONG / ALIKE  # tolerances: a shorter edge never stays a line
SURELY_LONG = 20.0  # tolerances: over half the flat top of a round letter made of pixels
SLANTED = 2.0  # a slanted edge has to be this many times as long as a level one to stay a line
GENTLE = np.radians(25)  # the largest turn at which a line still flows into its neighbour
LOOKS_STRAIGHT = 0.15  # tolerances: the largest mean distance of a straight run from its chord

TRIMS = np.array([0.0, 2.0, 6.0, 16.0])  # tolerances by which a line may be cut back for a curve
LARGEST_TRIM = 0.35  # the largest share of a line's length that one trim may take
MIDPOINT_GAP = 4.0  # tolerances: key vertices further apart get a candidate between them
CLEARANCE = 0.25  # tolerances that inner candidates keep from the ends of their stretch
_NO_LINES = np.zeros(0, np.intp), np.zeros(0, np.intp)


def find_lines(track: Track) -> tuple[Array, Array]:
    """Return the first vertex and the run of each edge that is to stay a line."""
    first, last = track.lap
    vertex, run = ragged.ranges(first, last - first), ragged.owners(last - first)
    edge = track.points[vertex + 1] - track.points[vertex]
    merit = norm(edge) / np.where((edge.real == 0) | (edge.imag == 0), 1, SLANTED)
    long = merit >= SHORTEST
    vertex, run, edge, merit = vertex[long], run[long], edge[long], merit[long]
    length = norm(edge)
    from_corner = (vertex == track.starts[run]) | (vertex + 2 == track.starts[run + 1])
    surely_long = merit >= SURELY_LONG * (2 - from_corner)
    convincing = np.ones(len(vertex), bool)
    for end, beyond, limit in (
        (vertex, -1, track.starts[run]),
        (vertex + 1, 1, track.starts[run + 1] - 1),
    ):
        open_end = end == limit
        neighbour = beyond * (track.points[end + beyond * ~open_end] - track.points[end])
        bend, rival = np.abs(turn(edge, neighbour)), ALIKE * norm(neighbour)
        convincing &= (
            open_end
            | ((length >= rival) & ((bend < GENTLE) | surely_long))
            | (np.minimum(length, rival) * bend / 8 > ROUGH_BULGE)
        )
    return vertex[convincing], run[convincing]


def straight_runs(points: Array, starts: Array) -> Array:
    """Mark the polylines that their chord can replace, as they neither stray nor visibly bow."""
    counts, first = np.diff(starts), starts[:-1]
    chord = points[starts[1:] - 1] - points[first]
    distance = segment_distance(points - np.repeat(points[first], counts), np.repeat(chord, counts))
    edges = np.diff(points, append=0)
    edges[starts[1:] - 1] = 0
    area = np.add.reduceat(norm(edges) * (distance + np.roll(distance, -1)) / 2, first)
    jagged = np.add.reduceat(np.abs(turn(np.roll(edges, 1), edges)), first) > np.pi
    flat = (area <= LOOKS_STRAIGHT * norm(chord)) | (counts == 3)  # one bend makes no bow
    return (np.maximum.reduceat(distance, first) <= 1) & (flat | jagged) & (norm(chord) > 0)


class Candidates(NamedTuple):
    nodes: Nodes
    opens: Array  # (nodes,) marks where a stretch may begin
    closes: Array  # (nodes,) marks where a stretch may end


class _StretchEnds(NamedTuple):
    """One end of every stretch."""

    vertex: Array
    on_line: Array


def _stretches(
    track: Track, line: Array, line_run: Array
) -> tuple[Array, _StretchEnds, _StretchEnds]:
    """Return the run, the beginning and the end of each stretch."""
    first, last = track.lap
    lines = np.bincount(line_run, minlength=len(first))
    wraps = track.closed & (lines > 0)  # such a ring starts and ends on its first line
    line_starts = ragged.offsets(lines)
    begin = np.insert(line + 1, line_starts[:-1][~wraps], first[~wraps])
    final = last.copy()
    final[wraps] = line[line_starts[:-1][wraps]] + (last - first)[wraps]
    end = np.delete(
        np.insert(line, line_starts[1:], final), (line_starts[:-1] + np.arange(len(first)))[wraps]
    )
    run = ragged.owners(lines + ~wraps)
    after_line = wraps[run] | (np.diff(run, prepend=-1) == 0)
    before_line = wraps[run] | (np.diff(run, append=-1) == 0)
    return run, _StretchEnds(begin, after_line), _StretchEnds(end, before_line)


def _end_nodes(track: Track, run: Array, ends: _StretchEnds, outward: int, bare: Array) -> Nodes:
    """Return the candidates for one end of each stretch: the run's end, or places along a line."""
    counts = np.where(ends.on_line, len(TRIMS), 1) * ~bare
    stretch = ragged.owners(counts)
    vertex, on_line, run = ends.vertex[stretch], ends.on_line[stretch], run[stretch]
    far = vertex + outward * on_line
    here = track.s[vertex]
    room = quantized(np.minimum(np.abs(track.s[far] - here) * LARGEST_TRIM, TRIMS[-1]))
    trim = quantized(TRIMS[ragged.ranges(0, counts)] * room / TRIMS[-1])
    nodes = Nodes.along(track, here + outward * trim, run, stretch)
    nodes.role = np.where(on_line, ON_LINE, np.where(track.closed[run], SEAM, END))
    fixed = nodes.role != SEAM
    nodes.point[fixed] = track.at(nodes.s[fixed])
    nodes.direction[on_line] = unit((track.points[far] - track.points[vertex]) * outward)[on_line]
    low, high = np.sort([here, here + outward * room], axis=0)
    nodes.low[fixed], nodes.high[fixed] = low[fixed], high[fixed]
    return nodes


def _inner_nodes(track: Track, run: Array, begin: Array, end: Array) -> Nodes:
    keys = track.key_s
    wide = np.flatnonzero(np.diff(keys) > MIDPOINT_GAP)
    places = np.insert(keys, wide + 1, quantized(np.diff(keys)[wide] / 2) + keys[wide])
    first = np.searchsorted(places, track.s[begin] + CLEARANCE)
    counts = np.maximum(np.searchsorted(places, track.s[end] - CLEARANCE) - first, 0)
    stretch = ragged.owners(counts)
    return Nodes.along(track, places[ragged.ranges(first, counts)], run[stretch], stretch)


def find_candidates(track: Track, lines: tuple[Array, Array] = _NO_LINES) -> Candidates:
    """Return the possible nodes. `lines` lists the edges to keep straight, as in `find_lines`."""
    run, begin, end = _stretches(track, *lines)
    # Where a line reaches the run's end, the stretch is that one node.
    empty = begin.vertex == end.vertex
    openers = _end_nodes(track, run, begin, -1, bare=empty & ~end.on_line)
    closers = _end_nodes(track, run, end, 1, bare=empty & ~begin.on_line)
    inner = _inner_nodes(track, run, begin.vertex, end.vertex)
    nodes = openers.extended(inner).extended(closers)
    part = ragged.owners(np.array([len(openers), len(inner), len(closers)]))
    order = np.lexsort((part, nodes.s, nodes.stretch))
    nodes, part = nodes.take(order), part[order]
    alone = (empty & ~(begin.on_line & end.on_line))[nodes.stretch]
    return Candidates(nodes, (part == 0) | alone, (part == 2) | alone)


def vertex_candidates(track: Track) -> Candidates:
    """Return key vertices and one between each pair, for an open track on the true curve."""
    keys = np.flatnonzero(track.key)
    vertices = ragged.distinct(keys, (keys[:-1] + keys[1:]) >> 1)
    run = np.searchsorted(track.starts, vertices, "right") - 1
    first, last = track.lap
    nodes = Nodes.along(track, track.s[vertices], run, run)
    return Candidates(nodes, vertices == first[run], vertices == last[run])
