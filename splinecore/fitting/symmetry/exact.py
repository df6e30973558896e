"""Keep in a result the symmetry that its source has exactly."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...batch import ragged
from ...batch.curves import KINK, LINE, Curves
from ...batch.places import is_as_drawn
from ...batch.plane import norm
from ...batch.ragged import Array
from ..model.laps import Laps
from ..model.renumber import Flat, Part, unlike
from ..proof.distance import segment_bounds
from ..proof.promise import keep_promise
from ..tolerances import ROUNDING
from ..trace import Ends, trace_between
from .copy.circles import draw_circles
from .copy.impose import impose
from .copy.stretch import Stretch
from .copy.unfold import settled, span_creases
from .find import Symmetry, find_symmetry
from .limits import EXACT, FEWEST_ROUND, MARGIN, ROUNDED, SLACK_TOLERANCES
from .moves import Groups


def slacks(curves: Curves, path: Array, tolerance: Array) -> Array:
    """Return each chain's. Rounding is alike throughout a path."""
    first = np.flatnonzero(np.diff(path, prepend=-1))
    size = np.repeat(np.maximum.reduceat(curves.sizes(), first), np.diff(first, append=len(path)))
    return np.minimum(ROUNDED * size, SLACK_TOLERANCES * tolerance) + 1e-100


class _Refit:
    """Spends the tolerance on a stretch anew, now that its ends are known."""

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


def _with_circles(laps: Laps, result: Curves, own: Groups, aim: Array) -> Curves:
    """Draw a circle for each smooth ring that has many turns, if that is close enough."""
    smooth = ragged.count_true(result.turns() > KINK, result.starts) == 0
    rings = own.take((own.order >= FEWEST_ROUND) & smooth[own.first])
    if not len(chains := rings.first):
        return result
    vertex, starts = laps.vertices(chains), ragged.offsets(laps.counts[chains])[:-1]
    away = laps.points[vertex] - np.repeat(rings.centre, laps.counts[chains])
    outer = np.maximum.reduceat(norm(away), starts)
    inner = np.minimum.reduceat(norm(away + laps.edges[vertex] / 2), starts)
    radius = np.maximum(
        (outer + inner) / 2, outer - aim[chains] / 2
    )  # chords lie inside their curve
    near = (outer - inner < 1.5 * aim[chains]) & (laps.length[chains] < 1.2 * 2 * np.pi * radius)
    if not near.any():
        return result
    circles = draw_circles(laps, chains[near], rings.centre[near], radius[near], 0 * radius[near])
    return result.replaced(chains[near], settled(laps, chains[near], circles))


def _on_source_nodes(source: Curves, result: Curves, slack: Array) -> Curves:
    """Put corners and open ends back where rounding had left them."""
    first, size = source.starts[result.chain], source.counts[result.chain]
    node = first + (np.rint(result.placed[0]).astype(np.intp) - first) % size
    shift = source.cubics[0, node] - result.cubics[0]
    fixed = np.flatnonzero((result.turns() > KINK) & (norm(shift) < 2 * slack[result.chain]))
    cubics, places, before = result.cubics.copy(), result.placed.copy(), result.before[fixed]
    cubics[1, fixed] += shift[fixed]
    cubics[2, before] += shift[fixed]
    cubics[0, fixed] = cubics[3, before] = source.cubics[0, node[fixed]]
    places[0, fixed] = node[fixed]
    places[1, before] = np.where(node == first, first + size, node)[fixed]
    opens = ~source.closed
    begins, ends = result.starts[:-1][opens], result.starts[1:][opens] - 1
    cubics[0, begins], cubics[3, ends] = source.first_points[opens], source.last_points[opens]
    places[0, begins], places[1, ends] = source.end_places[:, opens]
    return replace(result, cubics=cubics, places=places).straightened()


def _kept(
    flat: Flat, result: Curves, symmetry: Symmetry, tolerance: Array, refits: bool, upright: bool
) -> Curves:
    source, laps = flat.source, flat.laps
    aim = tolerance * (1 - MARGIN) - laps.slack
    old = new = replace(result, places=flat.shares(result.chain, result.placed))
    if refits:
        new = _with_circles(laps, old, symmetry.own, aim)
    new = impose(laps, new, symmetry, _Refit(flat, aim) if refits else None, upright)
    if new is old:
        return result
    changed = (ragged.count_true(unlike(new, old), new.starts) > 0) | (new.counts != old.counts)
    new = _on_source_nodes(
        source, replace(new, places=flat.places(new.chain, new.placed)), laps.slack
    )
    suspect = changed[new.chain]
    new = keep_promise(source, new, suspect, tolerance[new.chain], suspect)
    # The source itself is symmetric, and no chain is to gain nodes.
    if len(
        grown := np.flatnonzero(refits & (new.counts > np.maximum(source.counts, result.counts)))
    ):
        new = new.replaced(grown, source.take(grown))
    chains = np.flatnonzero(changed)
    return result.replaced(chains, new.take(chains)).restarted(source.first_points)


def _may_be_folded(source: Curves, slack: Array) -> Array:
    """Mark the open chains whose middle is as far from one end as from the other."""
    middle = Flat(source, slack, 1).laps.middle
    return np.abs(norm(middle - source.first_points) - norm(middle - source.last_points)) < slack


def keep_symmetry(
    source: Curves,
    result: Curves,
    tolerance: Array,
    path: Array,
    refits: bool,
    upright: bool = False,
    among: Array | bool = True,
) -> Curves:
    """Return the result of the numbered source, with its symmetry, as far as the tolerance allows.

    If it `refits`, the tolerance is spent on fewer nodes. Otherwise the curves are kept.
    Only the paths of the chains `among` are looked at, and `upright` is as for `impose`.
    """
    if not np.any(among):
        return result
    altered = among & (ragged.count_true(~is_as_drawn(source, result), result.starts) > 0)
    alone, slack = altered & (source.closed | (result.counts > 1)), slacks(source, path, tolerance)
    if len(opens := np.flatnonzero(alone & ~source.closed)):
        alone[opens] = _may_be_folded(source.take(opens), slack[opens])
    together = np.isin(path, path[altered]) & (np.bincount(path)[path] > 1)
    if not len(some := np.flatnonzero(alone | together)):
        return result
    part = Part(source, some)
    flat = Flat(part.source, slack[some])
    symmetry = find_symmetry(flat.laps, path[some], EXACT, alone[some], together[some])
    if not any(len(groups.first) for groups in symmetry):
        return result
    kept = _kept(flat, part.of(result), symmetry, tolerance[some], refits, upright)
    return result.replaced(some, part.back(kept))
