"""Chains as the polylines that a fit follows, and the way back from those to the page."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..geometry import places, ragged
from ..geometry.curves import LINE, Curves
from ..geometry.plane import norm
from ..geometry.polylines import edge_counts, flatten
from ..geometry.ragged import Array
from ..geometry.simplify import run_ends
from ..geometry.track import DISTANCE_STEP, Track, end_mask, localized, quantized, ring_order
from ..proof.tolerances import FLATNESS, ROUNDING
from .nodes import Nodes


@dataclass(frozen=True)
class Flattened:
    """Polylines without the vertices inside straight runs. A ring ends on its first point."""

    page: Array  # (vertices,)
    starts: Array  # (runs + 1,)
    closed: Array  # (runs,)
    tolerance: Array  # (runs,) what flattening and rounding have left of it
    drawn_node: Array  # (vertices,) a designer's nodes are good candidates
    arc: Array  # (vertices,) distance along the chains
    place_at: Callable[[Array], Array]  # of such a distance

    @classmethod
    def of(cls, pieces: Curves, tolerance: Array) -> Flattened:
        counts = edge_counts(pieces, FLATNESS * tolerance)
        page, starts, node = flatten(pieces, counts)
        curved = pieces.kinds != LINE
        drawn_node = np.zeros(len(page), bool)
        drawn_node[node[(curved | curved[pieces.before]) & (pieces.kinds <= LINE)]] = True
        points = localized(page, starts, tolerance)
        order = ring_order(points, starts, pieces.closed)
        points = points[order]
        needed, shift = run_ends(points, end_mask(starts))
        spent = ROUNDING + np.maximum.reduceat(shift, starts[:-1])
        spent += FLATNESS * (ragged.count_true(curved, pieces.starts) > 0)
        steps = np.maximum(quantized(norm(np.diff(points, append=0))), DISTANCE_STEP)
        arc = np.cumsum(steps) - steps

        def place_at(distance: Array) -> Array:
            edge = np.searchsorted(arc, distance, "right") - 1
            share = np.floor((distance - arc[edge]) / steps[edge] * 2**20) / 2**20
            return places.of_vertices(pieces, counts, node, order[edge] + share)

        kept, starts = order[needed], ragged.offsets(ragged.count_true(needed, starts))
        left = tolerance * (1 - spent)
        return cls(page[kept], starts, pieces.closed, left, drawn_node[kept], arc[needed], place_at)

    def take(self, runs: Array) -> Flattened:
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
