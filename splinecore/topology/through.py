"""Keep a spline smooth where its path goes through a junction, if the neighbours allow that.

Each edge is drawn once, from junction to junction, so its ends know nothing of what follows. Paths
link those ends as they pass. Where the linked ends form two bundles, as when a layer of a chart
thins to nothing, all can leave along one line. Where three countries meet, they cannot.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..geometry import ragged
from ..geometry.curves import CURVE, KINK, SAME_NODE_PX, Curves
from ..geometry.graphs import components
from ..geometry.plane import ROUNDOFF, dot, norm, turn, unit
from ..geometry.ragged import Array
from ..options import Settings
from .edges import Edges
from .stacks import in_order

WIDEST_BUNDLE = np.radians(45)  # between an edge and the mean direction of its bundle


def _links(edges: Edges) -> tuple[Array, Array]:
    """Return the (2, m) ends between which a chain passes, and those at which one stops.

    Edge i has the ends 2i, its start, and 2i + 1.
    """
    cut, every = edges.cut, np.arange(len(edges.twin))
    first = np.searchsorted(cut.parent, np.arange(len(cut.whole) + 1))
    after = ragged.neighbours(first, cut.whole.closed)[1]
    goes_on = ((after != every) | cut.whole.closed[cut.parent]) & ~cut.pieces.closed
    entered = 2 * edges.twin + edges.backwards
    loose = np.stack([entered[first[:-1]], entered[first[1:] - 1] ^ 1])[:, ~cut.whole.closed]
    return np.stack([entered ^ 1, entered[after]])[:, goes_on], loose


def _sums(group: Array, values: Array) -> Array:
    """Return for each value the sum of its group."""
    return (np.bincount(group, values.real) + 1j * np.bincount(group, values.imag))[group]


def _ordered(edges: Curves, axis: complex) -> Array:
    """Mark the ends of the edges that never go back along this axis."""
    steps = dot(edges.cubics[3] - edges.cubics[0], np.array(axis))
    return ~(edges.have(steps > SAME_NODE_PX) & edges.have(steps < -SAME_NODE_PX)).repeat(2)


def _without_overshoot(edges: Curves, junction: Array, chords: Array, tangent: Array) -> Array:
    """Return handles along x or y, or zero where the edges at a junction are ordered in neither.

    They are level at a peak, and otherwise at most twice as steep as the flattest edge.
    """
    handles = np.zeros_like(tangent)
    for axis in (1j, 1):
        run, rise = (chords / axis).real, (chords / axis).imag
        way = np.sign(run) * (np.abs(run) > SAME_NODE_PX) * _ordered(edges, axis)
        ordered = np.abs(_sums(junction, way)) == np.bincount(junction)[junction]
        slopes = rise / (np.abs(run) + SAME_NODE_PX)
        low, high = np.full((2, junction.max() + 1), np.inf) * [[1], [-1]]
        np.minimum.at(low, junction, slopes)
        np.maximum.at(high, junction, slopes)
        slope = (tangent / axis).imag / (np.abs((tangent / axis).real) + ROUNDOFF)
        slope = np.clip(slope, 2 * np.minimum(high, 0)[junction], 2 * np.maximum(low, 0)[junction])
        handles = np.where(ordered, (way + 1j * slope) * axis * np.abs(run) / 3, handles)
    return handles


def smooth_through(
    edges: Edges, drawn: Curves, bordering: Array, monotone: bool, settings: Settings
) -> Curves:
    """Turn the end handles of the drawn edges. `bordering` marks chains that share one."""
    (links, loose), count = _links(edges), 2 * len(drawn)
    # Each end stands once for either bundle, and a link joins opposite bundles.
    other = np.array([[0], [count]])
    bundle, opposite = components(
        np.hstack([links + other, links + other[::-1]]), 2 * count
    ).reshape(2, -1)
    junction, sign = np.minimum(bundle, opposite), np.sign(opposite - bundle)
    source, segment, end = edges.curves, drawn.end_segments.T.ravel(), np.arange(count) & 1
    chords = (source.cubics[3] - source.cubics[0])[source.end_segments.T.ravel()] * (1 - 2 * end)
    node = drawn.cubics[3 * end, segment]
    arms = drawn.cubics[1 + end, segment] - node
    mean = unit(_sums(bundle, unit(arms))) / np.bincount(bundle)[bundle]
    tangent = unit(_sums(junction, mean * sign))

    # A line that ends on the corner of its own fill is not bent round that corner.
    is_corner = np.abs(turn(-chords[links[0]], chords[links[1]])) > np.radians(
        settings.corner_angle
    )
    is_corner &= np.isin(links, loose).any(axis=0) | (settings.corners == "keep")
    stays = np.bincount(links.ravel(), minlength=count) == 0
    stays |= ~edges.active.repeat(2) | (edges.junctions.T.ravel() < 0)
    stays[links[:, is_corner]] = True
    if monotone:
        handles = _without_overshoot(source, junction, chords * sign, tangent) * sign
    else:
        handles = tangent * sign * norm(arms)
        stays |= dot(unit(chords), unit(_sums(bundle, unit(chords)))) < np.cos(WIDEST_BUNDLE)
    turns = np.bincount(junction, stays | (handles == 0))[junction] == 0

    cubics, kinds = drawn.cubics.copy(), drawn.kinds.copy()
    cubics[1 + end[turns], segment[turns]] = (node + handles)[turns]
    kinds[segment[turns & (np.abs(turn(handles, arms)) > ROUNDOFF)]] = CURVE
    drawn = replace(drawn, cubics=cubics, kinds=kinds)
    if not monotone:
        return drawn
    nodes = np.arange(2 * len(kinds)).reshape(2, -1) + 2 * count
    inner = np.flatnonzero((drawn.turns() < KINK) & (drawn.before != np.arange(len(kinds))))
    nodes[1, drawn.before[inner]] = nodes[0, inner]
    nodes[end[turns], segment[turns]] = junction[turns]
    layers = (edges.active & bordering[edges.chain])[drawn.chain]
    return in_order(in_order(drawn, layers, nodes, 1), layers, nodes, 1j)
