"""From chains to edges, and from edges to the runs that a method draws.

An edge goes from junction to junction, and is drawn once however many paths have it. Edges that go
on into each other, as one line or circle does, are a stroke. A stroke lies within one run, and so
stays whole. That run is the stroke itself, or for a method that reads whole shapes, a chain that
has all of it. Edge i has the ends 2i, its start, and 2i + 1.
"""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..geometry import ragged
from ..geometry.capsules import Budget
from ..geometry.curves import Curves, Cut
from ..geometry.graphs import trails
from ..geometry.places import numbered, with_nodes
from ..geometry.plane import TINY, cross, dot, norm
from ..geometry.polylines import Polyline, edge_counts
from ..geometry.ragged import Array
from ..methods import Family
from ..methods.outlines import Tolerances
from ..proof.tolerances import LONG
from .borders import CELL, Borders, nodes_on_edges
from .paths import Paths, picked_nodes

PROBES = 4  # along each of two edges that may go on into each other
LAST_PROBE = 1 - 1e-6  # short of a far end that both share, so that they still fix a circle
PROBE_FLATNESS, PROBE_STEPS = 20, 64  # parts of a tolerance, and the most steps in a segment
MOST_MISFIT = 1 / 16  # of the length probed: what a turn of 28° leaves between itself and a circle
CROWD = 8  # ends; nothing is looked for at a junction of more

NEARBY = 8.0  # tolerances, over which a worn edge shows where it is heading
LEAST_LEFT = 1 / 8  # of a tolerance, even where nodes that count as one lie further apart than it


def with_shared_nodes(paths: Paths, budget: Budget) -> Paths:
    """Give an edge a node wherever a neighbour has one on it, so that both have the same edges."""
    edge, t, point = nodes_on_edges(paths.curves, paths.borders, budget)
    if not len(edge):
        return paths
    curves, after = with_nodes(paths.curves, edge, t)
    curves.cubics[0, after] = curves.cubics[3, after - 1] = point
    active = np.insert(paths.active, edge, paths.active[edge])
    return replace(paths, curves=curves.straightened(), active=active)


class Edges(NamedTuple):
    """Pieces that are one shared border are one edge, and the first of them stands for all."""

    cut: Cut
    curves: Curves  # the edges, numbered
    piece: Array  # (edges,) that stands for each
    twin: Array  # (pieces,) each one's edge
    backwards: Array  # (pieces,) and whether it runs the other way
    active: Array  # (edges,)
    anchors: Array  # the segments of the edges at whose start a node has to stay
    picked: Array | None  # marks those that start at one of the only nodes to change
    junctions: Array  # (2, edges) a number for the junction at either end; −1 if it cannot move
    filled: Array  # (chains,) of the whole

    @property
    def chain(self) -> Array:
        return self.cut.parent[self.piece]

    def bordering(self, path: Array) -> Array:
        """Mark the chains of the paths that have an edge in common with another chain."""
        shared = np.bincount(self.twin)[self.twin] > 1
        return ragged.among(path, path[self.cut.parent[shared]])

    def moved_to(self, ends: Array, tolerance: Array) -> tuple[Curves, Array]:
        """Return the edges with these (2, edges) ends, and the tolerance that the move leaves."""
        left = tolerance - norm(ends - self.curves.end_points).max(axis=0)
        return self.curves.with_ends_at(ends), np.maximum(left, LEAST_LEFT * tolerance)

    def put_back(self, result: Curves, done: Array) -> tuple[Array, Curves]:
        """Return the pieces of the edges that are `done`, and what becomes of them."""
        pieces = np.flatnonzero(np.isin(self.twin, done))
        result = Curves(result.cubics, result.kinds, result.starts, result.closed)
        return pieces, result.take(self.twin[pieces]).reversed(self.backwards[pieces])

    def whole(self, result: Curves) -> Curves:
        """Return the chains, given one for each edge."""
        return self.cut.mend(self.put_back(result, np.arange(len(result)))[1])


def find_edges(curves: Curves, paths: Paths, keeps_start: Array, shares: Array) -> Edges:
    """Only chains that are marked in `shares` have borders."""
    picked, active = picked_nodes(paths)
    pins, anchors = np.zeros((2, len(active)), bool)
    anchors[curves.starts[:-1]] = keeps_start & curves.closed
    is_known = shares.all() and curves.cubics is paths.curves.cubics
    borders = paths.borders if is_known else Borders(curves, shares) if shares.any() else None
    if borders:
        pins, active = borders.junctions(curves), borders.agreed(active)
        anchors = np.isin(borders.start, borders.start[anchors])
        picked = None if picked is None else np.isin(borders.start, borders.start[picked])
    cut = curves.cut(pins if active.all() else pins | (active != active[curves.before]))
    every = np.arange(len(cut.pieces))
    twin, backwards = borders.twins(cut) if borders else (every, every < 0)
    piece = np.flatnonzero(twin == every)
    edges, own = numbered(cut.pieces.take(piece)), cut.order[cut.pieces.segments_of(piece)]
    ends = own[edges.end_segments]
    junctions = np.full_like(ends, -1)
    if borders:
        fixed = np.append(borders.start[anchors | ~active], borders.end[~active])
        lines = shares & ~curves.closed  # the ends of a line stay where they are
        first, last = curves.end_segments[:, lines]
        fixed = np.concatenate([fixed, borders.start[first], borders.end[last]])
        names = np.stack([borders.start[ends[0]], borders.end[ends[1]]])
        junctions = np.where(np.isin(names, ragged.without(borders.start[pins], fixed)), names, -1)
    return Edges(
        cut,
        edges,
        piece,
        np.searchsorted(piece, twin),
        backwards,
        active[ends[0]],
        np.flatnonzero(anchors[own]),
        None if picked is None else picked[own],
        junctions,
        np.zeros(len(curves), bool) if paths.filled is None else paths.filled[paths.path],
    )


def _probes(edges: Curves, tolerance: Array, reach: float) -> Array:
    """Return (PROBES, ends) points at even steps from each end, relative to it."""
    flatness = np.minimum(tolerance, edges.sizes() + TINY) / PROBE_FLATNESS
    line = Polyline.of(edges, np.minimum(edge_counts(edges, flatness), PROBE_STEPS))
    furthest = np.where(edges.first_points == edges.last_points, 1 / 3, 1)
    share = np.minimum(furthest * line.length, reach * tolerance) / line.length
    steps = np.linspace(0, LAST_PROBE, PROBES + 1)[1:, None] * share
    shares = np.stack([steps, 1 - steps], axis=2).reshape(PROBES, -1)
    return line.at(np.arange(len(edges)).repeat(2), shares) - edges.end_points.T.ravel()


def _misfit(one: Array, other: Array) -> Array:
    """Return how far the probes lie from the circle through the junction and the last two."""
    a, b, points = one[-1], other[-1], np.concatenate([one, other])
    normal = dot(a, a) * b - dot(b, b) * a
    away = np.abs(cross(points, normal) - cross(a, b) * dot(points, points)) / (norm(normal) + TINY)
    return np.where(dot(one[0], other[0]) < 0, away.max(axis=0), np.inf)


def passing_ends(edges: Curves, junctions: Array, tolerance: Array, reach: float) -> Array:
    """Return the end that each goes on into, or −1. Each is followed for `reach` tolerances."""
    junction, partner = junctions.T.ravel(), np.full(junctions.size, -1)
    ends = np.argsort(junction, kind="stable")[(junction < 0).sum() :]
    if not len(ends):
        return partner
    last = junction[ends].searchsorted(junction[ends], "right")
    crowd = np.bincount(junction[ends])[junction[ends]]
    later = (last - 1 - np.arange(len(ends))) * (crowd <= CROWD)
    pairs = np.stack([ends.repeat(later), ends[ragged.ranges(np.arange(len(ends)) + 1, later)]])
    probes = _probes(edges, tolerance, reach)
    allowed = np.minimum(tolerance.repeat(2), MOST_MISFIT * norm(probes[-1]))[pairs].min(axis=0)
    misfit = _misfit(probes[:, pairs[0]], probes[:, pairs[1]]) / (allowed + TINY)
    pairs = pairs[:, np.argsort(misfit, kind="stable")[: (misfit < 1).sum()]]
    for _ in range(CROWD // 2):  # the best that is left at each junction
        pairs = pairs[:, (partner[pairs] < 0).all(axis=0)]
        best = pairs[:, np.unique(junction[pairs[0]], return_index=True)[1]]
        partner[best] = best[::-1]
    return partner


class Layout(NamedTuple):
    """Where each active edge lies in its run."""

    edge: Array  # ascending
    run: Array
    first: Array  # segment of the runs
    backwards: Array
    passes: Array  # (2, edges) it goes on into another at its start, and at its end


class Runs(NamedTuple):
    """What a method draws."""

    curves: Curves  # with places
    tolerances: Tolerances
    path: Array  # (runs,)
    layout: Layout | None  # none where the runs are just the active edges


def _in_step(edges: Edges) -> Array:
    """Mark the pieces that match their edge segment by segment. A repeated node may shift them."""
    pieces, copies = edges.cut.pieces, edges.put_back(edges.curves, np.arange(len(edges.piece)))[1]
    marks = pieces.counts == copies.counts
    pieces, copies = (curves.take(np.flatnonzero(marks)) for curves in (pieces, copies))
    marks[marks] = ~pieces.have(norm(pieces.cubics[0] - copies.cubics[0]) > 2 * CELL)
    return marks


def _wholes(edges: Edges, stroke: Array, tolerance: Array) -> Array:
    """Return for each stroke the finest chain that has all of it, and then the topmost; or −1."""
    cut, whole = edges.cut, np.full(stroke.max() + 1, -1)
    is_free = np.bincount(cut.parent, ~(edges.active[edges.twin] & _in_step(edges))) == 0
    is_free &= np.bincount(cut.parent, edges.junctions.max(axis=0)[edges.twin] >= 0) > 0
    pieces = np.flatnonzero(is_free[cut.parent])
    chain, edge, _ = ragged.distinct_pairs(cut.parent[pieces], edges.twin[pieces])
    chain, own, counts = ragged.distinct_pairs(chain, stroke[edge])
    has_all = counts == np.bincount(stroke)[own]
    order = np.lexsort((-chain, tolerance[chain]))
    order = order[has_all[order]]
    found, best = np.unique(own[order], return_index=True)
    whole[found] = chain[order[best]]
    return whole


def find_runs(
    edges: Edges, path: Array, of_chains: Tolerances, own: Tolerances, family: Family, rounds: bool
) -> Runs:
    """`own` are the edges' tolerances. A method that `rounds` corners gets only strokes."""
    cut, active = edges.cut, np.flatnonzero(edges.active)
    if not (family in Family.REFIT and (edges.junctions >= 0).any()):
        return Runs(edges.curves.take(active), own.take(active), path[edges.chain[active]], None)

    # `fit` keeps a junction where it is, unless the evidence is long.
    reach = NEARBY if family is Family.REDRAW else LONG
    partner = passing_ends(edges.curves, edges.junctions, own.px, reach)
    linked = trails(partner)
    strokes, stroke, back = linked.joined(edges.curves), linked.of_chains, np.argsort(linked.chain)
    first = ragged.offsets(edges.curves.counts[linked.chain])[back]
    host, backwards = stroke.copy(), linked.backwards[back]
    chain = edges.chain[linked.chain[linked.starts[:-1]]]

    wholes = replace(cut.pieces, starts=cut.whole.starts, closed=cut.whole.closed)
    if family is Family.REDRAW and not rounds:
        whole = _wholes(edges, stroke, of_chains.px)[stroke]
        piece = np.flatnonzero(whole[edges.twin] == cut.parent)
        hosted, once = np.unique(edges.twin[piece], return_index=True)
        piece = piece[once]
        host[hosted], backwards[hosted] = len(strokes) + whole[hosted], edges.backwards[piece]
        first[hosted] = len(strokes.kinds) + cut.pieces.starts[piece]

    both, owner = Curves.concatenate([strokes, wholes]), np.append(path[chain], path)
    used = ragged.distinct(host[active])
    used = used[np.argsort(owner[used], kind="stable")]
    runs, number = numbered(both.take(used)), np.zeros(len(both), np.intp)
    number[used] = np.arange(len(used))
    run = number[host[active]]
    first = first[active] - both.starts[host[active]] + runs.starts[run]
    passes = (partner >= 0).reshape(-1, 2).T
    layout = Layout(active, run, first, backwards[active], passes[:, active])
    finest = own.take(active).finest(run).of_paths(owner[used])
    return Runs(runs, finest, owner[used], layout)
