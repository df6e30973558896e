"""Keep in a result the symmetry that its source has exactly."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..fit.promise import keep_promise
from ..geometry import ragged
from ..geometry.curves import KINK, Curves
from ..geometry.places import is_as_drawn
from ..geometry.plane import norm
from ..geometry.ragged import Array
from ..geometry.renumber import Flat, Part, unlike
from .find import find_symmetry, may_be_folded
from .impose import impose
from .limits import EXACT, KEPT, MARGIN, ROUNDED, SLACK_TOLERANCES
from .moves import Groups
from .refit import Refit, with_circles


def slacks(curves: Curves, path: Array, tolerance: Array) -> Array:
    """Return each chain's. Rounding is alike throughout a path."""
    first = np.flatnonzero(np.diff(path, prepend=-1))
    size = np.repeat(np.maximum.reduceat(curves.sizes(), first), np.diff(first, append=len(path)))
    return np.minimum(ROUNDED * size, SLACK_TOLERANCES * tolerance) + 1e-100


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


def _differing(new: Curves, old: Curves) -> Array:
    return (ragged.count_true(unlike(new, old), new.starts) > 0) | (new.counts != old.counts)


def _started_near(result: Curves, points: Array) -> Curves:
    nearest = np.zeros(len(result.kinds), bool)
    nearest[ragged.argmax(-norm(result.cubics[0] - points[result.chain]), result.starts)] = True
    return result.pick(result.rotation(nearest), result.starts, result.closed)


def _kept(
    flat: Flat, result: Curves, symmetry: Groups, tolerance: Array, refits: bool, upright: bool
) -> Curves:
    source, laps = flat.source, flat.laps
    old = replace(result, places=flat.shares(result.chain, result.placed))
    aim, loose = tolerance * (1 - MARGIN) - laps.slack, tolerance * (not refits)
    new = impose(laps, old, symmetry, upright=not refits, same=KEPT, loose=loose)
    if not (changed := _differing(new, old)).any():
        return result
    if not upright:
        passed = ragged.offsets(changed)
        lost = symmetry.take(passed[symmetry.first + symmetry.members] > passed[symmetry.first])
        rounded, finish = (
            with_circles(laps, old, lost.own, aim),
            Refit(flat, aim) if refits else None,
        )
        if finish or rounded is not old:
            new = impose(laps, rounded, lost, finish, upright=not refits, same=KEPT, loose=loose)
            changed = _differing(new, old)
    new = replace(new, places=flat.places(new.chain, new.placed))
    new, suspect = _on_source_nodes(source, new, laps.slack), changed[new.chain]
    new = keep_promise(source, new, suspect, tolerance[new.chain], blunt=suspect)
    # No chain is to gain nodes, and the source itself is symmetric.
    grown = np.flatnonzero(refits & (new.counts > np.maximum(source.counts, result.counts)))
    new = _started_near(new, result.first_points).restarted(source.first_points)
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
    """Return the result of the numbered source, with its symmetry, as far as the tolerance allows.

    If it `refits`, the tolerance is spent on fewer nodes. Otherwise the curves are kept.
    Only the paths of the chains `among` are looked at. If it is to stay `upright`, it gets only
    the symmetry that takes a node at an extreme to another.
    """
    if not np.any(among):
        return result
    altered = among & (ragged.count_true(~is_as_drawn(source, result), result.starts) > 0)
    alone, slack = altered & (source.closed | (result.counts > 1)), slacks(source, path, tolerance)
    if len(opens := np.flatnonzero(alone & ~source.closed)):
        alone[opens] = may_be_folded(Flat(source.take(opens), slack[opens], 1).laps)
    together = np.isin(path, path[altered]) & (np.bincount(path)[path] > 1)
    if not len(some := np.flatnonzero(alone | together)):
        return result
    part = Part(source, some)
    flat = Flat(part.source, slack[some])
    symmetry = find_symmetry(flat.laps, path[some], EXACT, alone[some], together[some])
    symmetry = symmetry.upright() if upright else symmetry
    if not len(symmetry.first):
        return result
    kept = _kept(flat, part.of(result), symmetry, tolerance[some], refits, upright)
    return result.replaced(some, part.back(kept))
