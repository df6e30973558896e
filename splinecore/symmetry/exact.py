"""Keep in a result the symmetry that its source has exactly.

Once the nodes on the axes are known, the curves between them may be refitted with fewer nodes.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..fit.follow import Ends, trace_between
from ..fit.promise import keep_promise
from ..geometry import ragged
from ..geometry.curves import KINK, LINE, Curves, unlike
from ..geometry.places import Part, is_as_drawn
from ..geometry.plane import NO_LENGTH, norm
from ..geometry.ragged import Array
from ..proof.distance import segment_bounds
from ..proof.tolerances import ROUNDING
from .find import find_symmetry, may_be_folded
from .impose import draw_circles, impose
from .laps import Laps
from .limits import (
    EXACT,
    FEWEST_ROUND,
    KEPT,
    MARGIN,
    ROUND_BAND,
    ROUND_LENGTH,
    ROUNDED,
    SAME_SHARE,
    SLACK_TOLERANCES,
)
from .moves import Symmetry
from .stretch import Stretch
from .unfold import settled, span_creases


class Refit:
    """Refits the ends of stretches in as few segments as stay within each chain's `aim`, in px."""

    def __init__(self, laps: Laps, aim: Array) -> None:
        self.laps, self.aim = laps, aim

    def _holds(self, chain: Array, shares: Array, cubics: Array) -> Array:
        aim = self.aim[chain]
        return segment_bounds(self.laps.behind(chain, shares), cubics, aim) <= aim * (1 - ROUNDING)

    def _retraced(self, stretch: Stretch, chains: Array) -> Curves:
        """Fit the curves at both ends again, as far as the next corner or line."""
        curves = stretch.curves
        lines, cut = curves.kinds == LINE, curves.cut(curves.breaks())
        at_end = np.array([np.diff(cut.parent, prepend=-1), np.diff(cut.parent, append=-1)]) != 0
        some = np.flatnonzero(at_end.any(axis=0) & ~lines[cut.pieces.starts[:-1]])
        if not len(some):
            return curves
        old, parent, at_end = cut.pieces.take(some), cut.parent[some], at_end[:, some]
        chain, points = chains[parent], old.end_points
        behind = self.laps.behind(chain, old.end_places)
        free = at_end & stretch.corner[:, parent]
        for end, (fold, point) in enumerate(zip(stretch.folds, behind.end_points)):
            on_axis = (point + fold.take(parent).of_points(point)) / 2
            points[end] = np.where(
                (at_end & stretch.creased[:, parent] & ~free)[end], on_axis, points[end]
            )
        new = trace_between(behind, self.aim[chain], Ends(points, old.end_directions() * ~free))
        places = self.laps.shares(chain[new.chain], new.placed)
        places[0, new.starts[:-1]], places[1, new.starts[1:] - 1] = old.end_places
        strays = ~self._holds(chain[old.chain], old.placed, old.cubics)
        better = np.flatnonzero((new.counts < old.counts) | old.have(strays))
        pieces = cut.pieces.replaced(some[better], replace(new, places=places).take(better))
        mended = cut.mend(pieces)
        begin = mended.placed[0, mended.starts[:-1]][mended.chain]
        turns = np.ceil(begin - mended.placed - SAME_SHARE)  # a stretch's places must rise
        return replace(mended, places=mended.placed + turns)

    def __call__(self, stretch: Stretch, chains: Array) -> tuple[Stretch, Array]:
        def judge(curves: Curves, segments: Array, cubics: Array) -> Array:
            return self._holds(chains[curves.chain[segments]], curves.placed[:, segments], cubics)

        stretch = stretch._replace(curves=self._retraced(stretch, chains))
        return stretch, span_creases(stretch, stretch.creased, judge)


def with_circles(laps: Laps, result: Curves, own: Symmetry, aim: Array) -> Curves:
    """Replace each smooth ring of high rotational order by a circle, if that is close enough."""
    smooth = ~result.have(result.turns() > KINK)
    rings = own.take((own.order >= FEWEST_ROUND) & smooth[own.first])
    if not len(chains := rings.first):
        return result
    vertex, starts = laps.vertices(chains), ragged.offsets(laps.counts[chains])[:-1]
    away = laps.points[vertex] - np.repeat(rings.centre, laps.counts[chains])
    outer = np.maximum.reduceat(norm(away), starts)
    inner = np.minimum.reduceat(norm(away + laps.edges[vertex] / 2), starts)
    radius = (outer + inner) / 2
    lap = 2 * np.pi * radius
    near = (outer - inner < ROUND_BAND * aim[chains]) & (laps.length[chains] < ROUND_LENGTH * lap)
    if not near.any():
        return result
    circles = draw_circles(laps, chains[near], rings.centre[near], radius[near], 0 * radius[near])
    return result.replaced(chains[near], settled(laps, chains[near], circles))


def slacks(curves: Curves, path: Array, tolerance: Array) -> Array:
    """Return each chain's slack in px. It goes by the path's size, as a path is rounded alike."""
    starts = ragged.starts_of(path)
    size = np.repeat(np.maximum.reduceat(curves.sizes(), starts[:-1]), np.diff(starts))
    return np.minimum(ROUNDED * size, SLACK_TOLERANCES * tolerance) + NO_LENGTH


def _on_source_nodes(source: Curves, result: Curves, slack: Array) -> Curves:
    """Snap corners and open ends back onto the source's nodes, which rounding made asymmetric."""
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
    opens, (begins, ends) = ~source.closed, result.open_ends
    cubics[0, begins], cubics[3, ends] = source.end_points[:, opens]
    places[0, begins], places[1, ends] = source.end_places[:, opens]
    return replace(result, cubics=cubics, places=places).straightened()


def _differing(new: Curves, old: Curves) -> Array:
    return new.have(unlike(new, old)) | (new.counts != old.counts)


def _kept(
    laps: Laps, result: Curves, symmetry: Symmetry, tolerance: Array, refits: bool, upright: bool
) -> Curves:
    source = laps.source
    old = replace(result, places=laps.shares(result.chain, result.placed))
    aim, loose = tolerance * (1 - MARGIN) - laps.slack, tolerance * (not refits)
    new = impose(laps, old, symmetry, upright=not refits, same=KEPT, loose=loose)
    if not (changed := _differing(new, old)).any():
        return result
    if not upright:
        passed = ragged.offsets(changed)
        lost = symmetry.take(passed[symmetry.first + symmetry.members] > passed[symmetry.first])
        rounded = with_circles(laps, old, lost.own, aim)
        finish = Refit(laps, aim) if refits else None
        if finish or rounded is not old:
            new = impose(laps, rounded, lost, finish, upright=not refits, same=KEPT, loose=loose)
            changed = _differing(new, old)
    new = replace(new, places=laps.places(new.chain, new.placed))
    new, suspect = _on_source_nodes(source, new, laps.slack), changed[new.chain]
    new = keep_promise(source, new, suspect, tolerance[new.chain], blunt=suspect)
    # A chain that has gained nodes is replaced by its source, which is symmetric too.
    grown = np.flatnonzero(refits & (new.counts > np.maximum(source.counts, result.counts)))
    new = new.started_at_least(norm(new.cubics[0] - result.first_points[new.chain]))
    new = new.restarted(source.first_points)
    chains = np.flatnonzero(changed)
    return result.replaced(chains, new.replaced(grown, source.take(grown)).take(chains))


def keep_symmetry(
    source: Curves,
    result: Curves,
    tolerance: Array,
    path: Array,
    refits: bool,
    upright: bool = False,
    among: Array | bool = True,
) -> Curves:
    """Give the result the symmetry of its numbered source, as far as the tolerance allows.

    With `refits`, curves are fitted again to save nodes; otherwise they keep their shape. Only
    paths with a chain marked in `among` are examined. With `upright`, only the symmetries that map
    extremes in x and y onto such extremes are kept.
    """
    if not np.any(among):
        return result
    altered = among & result.have(~is_as_drawn(source, result))
    alone, slack = altered & (source.closed | (result.counts > 1)), slacks(source, path, tolerance)
    if len(opens := np.flatnonzero(alone & ~source.closed)):
        alone[opens] = may_be_folded(Laps.along(source.take(opens), slack[opens], 1))
    together = np.isin(path, path[altered]) & (np.bincount(path)[path] > 1)
    if not len(some := np.flatnonzero(alone | together)):
        return result
    part = Part(source, some)
    laps = Laps.along(part.source, slack[some])
    symmetry = find_symmetry(laps, path[some], EXACT, alone[some], together[some])
    symmetry = symmetry.upright() if upright else symmetry
    if not len(symmetry.first):
        return result
    kept = _kept(laps, part.of(result), symmetry, tolerance[some], refits, upright)
    return result.replaced(some, part.back(kept))
