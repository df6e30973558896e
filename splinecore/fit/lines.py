"""Which edges of a track are meant to be straight, and which are chords of a curve."""

from __future__ import annotations

import numpy as np

from ..geometry import ragged
from ..geometry.plane import norm, segment_distance, turn
from ..geometry.ragged import Array
from ..geometry.track import Track
from ..proof.tolerances import ALIKE, LONG, ROUGH_BULGE

SHORTEST = LONG / ALIKE  # a shorter edge is lost in the curves round it
SURELY_LONG = 20.0  # longer than half the flat top of a round letter made of pixels
SLANTED = 2.0  # an edge that is neither level nor upright has to be this many times as long
GENTLE = np.radians(25)
LOOKS_STRAIGHT = 0.15  # mean distance from the chord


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
    """Mark the polylines for which their chord will do, as they neither stray nor visibly bow."""
    counts, first = np.diff(starts), starts[:-1]
    chord = points[starts[1:] - 1] - points[first]
    distance = segment_distance(points - np.repeat(points[first], counts), np.repeat(chord, counts))
    edges = np.diff(points, append=0)
    edges[starts[1:] - 1] = 0
    area = np.add.reduceat(norm(edges) * (distance + np.roll(distance, -1)) / 2, first)
    jagged = np.add.reduceat(np.abs(turn(np.roll(edges, 1), edges)), first) > np.pi
    flat = (area <= LOOKS_STRAIGHT * norm(chord)) | (counts == 3)  # one bend makes no bow
    return (np.maximum.reduceat(distance, first) <= 1) & (flat | jagged) & (norm(chord) > 0)
