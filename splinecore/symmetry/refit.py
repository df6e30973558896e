"""Spend the tolerance anew, once it is known where the nodes on the axes are."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..fit.follow import Ends, trace_between
from ..geometry import ragged
from ..geometry.curves import KINK, LINE, Curves
from ..geometry.laps import Laps
from ..geometry.plane import norm
from ..geometry.ragged import Array
from ..geometry.renumber import Flat
from ..proof.distance import segment_bounds
from ..proof.tolerances import ROUNDING
from .circles import draw_circles
from .limits import FEWEST_ROUND
from .moves import Groups
from .stretch import Stretch
from .unfold import settled, span_creases


class Refit:
    """Finishes stretches in as few segments as stay within each chain's `aim`."""

    def __init__(self, flat: Flat, aim: Array) -> None:
        self.flat, self.aim = flat, aim

    def _holds(self, chain: Array, shares: Array, cubics: Array) -> Array:
        aim = self.aim[chain]
        return segment_bounds(self.flat.behind(chain, shares), cubics, aim) <= aim * (1 - ROUNDING)

    def _retraced(self, stretch: Stretch, chains: Array) -> Curves:
        """Fit the curves at both ends again, as far as the next corner or line."""
        curves = stretch.curves
        lines = curves.kinds == LINE
        cut = curves.cut((curves.turns() > KINK) | lines | lines[curves.before])
        at_end = np.array([np.diff(cut.parent, prepend=-1), np.diff(cut.parent, append=-1)]) != 0
        some = np.flatnonzero(at_end.any(axis=0) & ~lines[cut.pieces.starts[:-1]])
        if not len(some):
            return curves
        old, parent, at_end = cut.pieces.take(some), cut.parent[some], at_end[:, some]
        chain, (leave, arrive) = chains[parent], old.end_tangents()
        behind = self.flat.behind(chain, old.end_places)
        points = np.array([old.first_points, old.last_points])
        free = at_end & stretch.corner[:, parent]
        for end, (fold, point) in enumerate(
            zip(stretch.folds, (behind.first_points, behind.last_points))
        ):
            on_axis = (point + fold.take(parent).of_points(point)) / 2
            points[end] = np.where(
                (at_end & stretch.creased[:, parent] & ~free)[end], on_axis, points[end]
            )
        directions = np.array([leave[old.starts[:-1]], arrive[old.starts[1:] - 1]]) * ~free
        new = trace_between(behind, self.aim[chain], Ends(points, directions))
        places = self.flat.shares(chain[new.chain], new.placed)
        places[0, new.starts[:-1]], places[1, new.starts[1:] - 1] = old.end_places
        strays = ~self._holds(chain[old.chain], old.placed, old.cubics)
        better = np.flatnonzero(
            (new.counts < old.counts) | (ragged.count_true(strays, old.starts) > 0)
        )
        pieces = cut.pieces.replaced(some[better], replace(new, places=places).take(better))
        mended = cut.mend(pieces)
        begin = mended.placed[0, mended.starts[:-1]][mended.chain]
        turns = np.ceil(begin - mended.placed - 1e-6)  # the places of a stretch keep rising
        return replace(mended, places=mended.placed + turns)

    def __call__(self, stretch: Stretch, chains: Array) -> tuple[Stretch, Array]:
        def judge(curves: Curves, segments: Array, cubics: Array) -> Array:
            return self._holds(chains[curves.chain[segments]], curves.placed[:, segments], cubics)

        stretch = stretch._replace(curves=self._retraced(stretch, chains))
        return stretch, span_creases(stretch, stretch.creased, judge)


def with_circles(laps: Laps, result: Curves, own: Groups, aim: Array) -> Curves:
    """Draw a circle for each smooth ring that has many turns, if that is close enough."""
    smooth = ragged.count_true(result.turns() > KINK, result.starts) == 0
    rings = own.take((own.order >= FEWEST_ROUND) & smooth[own.first])
    if not len(chains := rings.first):
        return result
    vertex, starts = laps.vertices(chains), ragged.offsets(laps.counts[chains])[:-1]
    away = laps.points[vertex] - np.repeat(rings.centre, laps.counts[chains])
    outer = np.maximum.reduceat(norm(away), starts)
    inner = np.minimum.reduceat(norm(away + laps.edges[vertex] / 2), starts)
    radius = (outer + inner) / 2
    near = (outer - inner < 1.9 * aim[chains]) & (laps.length[chains] < 3 * np.pi * radius)
    if not near.any():
        return result
    circles = draw_circles(laps, chains[near], rings.centre[near], radius[near], 0 * radius[near])
    return result.replaced(chains[near], settled(laps, chains[near], circles))
