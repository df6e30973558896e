"""Follow chains that have no corner inside: search, polish, and prove the distance."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..geometry import ragged
from ..geometry.cubics import straight
from ..geometry.curves import LINE, Curves
from ..geometry.plane import norm, unit
from ..geometry.polylines import Polyline
from ..geometry.ragged import Array
from ..geometry.simplify import run_ends
from ..geometry.track import DISTANCE_STEP, Track, end_mask, localized, quantized, ring_order
from ..proof.tolerances import FLATNESS, ROUNDING
from .candidates import Candidates, find_candidates, find_lines, straight_runs
from .nodes import END, LOCKED, Nodes
from .search import choose_nodes
from .settle import PASSES, enforce, prune, settle

FINENESS = 3  # the density of the search for nodes; more is slower, and saves under 2% of them
HOPEFUL = 1.8  # spans that miss by this many tolerances mostly fit once their nodes may move
HOPEFUL_BETWEEN = 1.5  # the lower limit for `trace_between`, whose end nodes may not move


@dataclass(frozen=True, eq=False)
class Reduced:
    """Polylines without the vertices inside straight runs. A ring ends on its first point."""

    page: Array  # (vertices,) their positions on the page
    starts: Array  # (runs + 1,)
    closed: Array  # (runs,)
    tolerance: Array  # (runs,) the tolerance that is left after flattening and rounding
    drawn_node: Array  # (vertices,) marks the nodes of drawn curves, which are good candidates
    arc: Array  # (vertices,) distance along the chains
    place_at: Callable[[Array], Array]  # converts `arc` distances into places on the source

    @classmethod
    def of(cls, pieces: Curves, tolerance: Array) -> Reduced:
        line = Polyline.within(pieces, FLATNESS * tolerance)
        page, starts, curved = line.points, line.starts, pieces.kinds != LINE
        drawn_node = np.zeros(len(page), bool)
        drawn_node[line.nodes[(curved | curved[pieces.before]) & (pieces.kinds <= LINE)]] = True
        points = localized(page, starts, tolerance)
        order = ring_order(points, starts, pieces.closed)
        points = points[order]
        needed, shift = run_ends(points, end_mask(starts))
        spent = ROUNDING + np.maximum.reduceat(shift, starts[:-1])
        spent += FLATNESS * pieces.have(curved)
        steps = np.maximum(quantized(norm(np.diff(points, append=0))), DISTANCE_STEP)
        arc = np.cumsum(steps) - steps

        def place_at(distance: Array) -> Array:
            edge = np.searchsorted(arc, distance, "right") - 1
            return line.place_at(order[edge], (distance - arc[edge]) / steps[edge])

        kept, starts = order[needed], ragged.offsets(ragged.count_true(needed, starts))
        left = tolerance * (1 - spent)
        return cls(page[kept], starts, pieces.closed, left, drawn_node[kept], arc[needed], place_at)

    def take(self, runs: Array) -> Reduced:
        counts = np.diff(self.starts)[runs]
        index = ragged.ranges(self.starts[runs], counts)
        vertices = {name: getattr(self, name)[index] for name in ("page", "drawn_node", "arc")}
        own = {"closed": self.closed[runs], "tolerance": self.tolerance[runs]}
        return replace(self, starts=ragged.offsets(counts), **vertices, **own)

    @cached_property
    def points(self) -> Array:
        return localized(self.page, self.starts, self.tolerance)

    @cached_property
    def track(self) -> Track:
        return Track.of(self.points, self.starts, self.closed, self.drawn_node)

    def on_page(self, nodes: Nodes) -> Curves:
        vertex, share = self.track.edge_at(nodes.s)
        length = self.arc.take(vertex + 1, mode="clip") - self.arc[vertex]
        place = self.place_at(self.arc[vertex] + quantized(share * length))
        return nodes.on_page(self.track, self.page, self.tolerance, place)


class Ends(NamedTuple):
    """Where open chains have to begin and end, within the tolerance of their own ends."""

    points: Array  # (2, chains)
    directions: Array  # (2, chains) directions of travel; zero leaves an end free to turn


def follow(
    reduced: Reduced, candidates: Candidates, hopeful: float = HOPEFUL, passes: int = PASSES
) -> Curves:
    track = reduced.track
    nodes = enforce(track, settle(track, choose_nodes(track, candidates, hopeful, FINENESS)))
    return reduced.on_page(prune(track, nodes, passes))


def trace(pieces: Curves, tolerance: Array) -> Curves:
    """Return lines and cubics that flow into each other. Open ends stay where they are."""
    reduced = Reduced.of(pieces, tolerance)
    chords = straight(*pieces.end_points)
    result = Curves.of(chords, np.ones(len(pieces), int), pieces.closed, LINE, pieces.end_places)
    bent = np.flatnonzero(~straight_runs(reduced.points, reduced.starts))
    if not len(bent):
        return result
    reduced = reduced.take(bent)
    candidates = find_candidates(reduced.track, find_lines(reduced.track))
    return result.replaced(bent, follow(reduced, candidates))


def trace_between(pieces: Curves, tolerance: Array, ends: Ends) -> Curves:
    """Return cubics and no lines, with the given ends. A ring ignores its ends."""
    reduced, opens = Reduced.of(pieces, tolerance), ~pieces.closed
    candidates, ends = find_candidates(reduced.track), Ends(*(part[:, opens] for part in ends))
    nodes, own = candidates.nodes, pieces.end_points[:, opens]
    for marks, point, direction, was in zip(candidates[1:], *ends, own):
        index, given = np.flatnonzero(marks)[opens], norm(direction) > 0
        nodes.point[index] += (point - was) / reduced.tolerance[opens]
        nodes.direction[index[given]] = unit(direction[given])
        nodes.role[index] = np.where(given, LOCKED, END)
    result = follow(reduced, candidates, HOPEFUL_BETWEEN, passes=1)  # short pieces need less
    first, last = result.open_ends
    result.cubics[0, first], result.cubics[3, last] = ends.points
    return result
