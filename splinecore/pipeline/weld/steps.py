"""Weld: absorb slivers, find what each chain can borrow, and keep what does no harm."""

from dataclasses import replace

import numpy as np

from ...batch import ragged
from ...batch.ragged import Array
from ...options import Settings
from ..records import Paths, Weld
from ..rings import Seams, ends_meet
from .beside import facing, find_beside
from .faults import Inspector
from .legs import Legs, find_legs
from .plan import Plan, automatic_plan, given_plan
from .ports import find_ports
from .routes import Routes, follow_routes
from .samples import Samples, TooMuchWork
from .slivers import find_slivers, thin_rings

__all__ = ["TooMuchWork", "weld"]

MOST_ROUNDS = 8  # of holding back what went wrong; each holds more around it


def _held(paths: Paths, samples: Samples) -> Array:
    """Mark the samples that have to stay their chain's own."""
    held, first = ~paths.active[samples.segment], samples.starts[:-1][paths.keeps_start]
    held[first] = held[samples.starts[1:][paths.keeps_start] - 1] = True
    return held


def _ranks(paths: Paths, samples: Samples) -> Array:
    """What cannot give way lends; then what is too thin to; then what is on top, and is seen."""
    fixed = ragged.count_true(_held(paths, samples), samples.starts) > 0
    return np.argsort(np.lexsort((paths.path, thin_rings(samples), fixed)))[samples.chain]


def _sound_routes(paths: Paths, plan: Plan) -> tuple[Routes, Legs, Array]:
    """Also mark the chains that keep to their routes: all, unless the rounds run out."""
    samples = plan.samples(paths.curves)
    rows, rank = find_beside(samples, plan.picture, plan.kind), _ranks(paths, samples)
    upward = rank[rows.other] > rank[rows.sample]
    faces = facing(samples, rows, plan.kind)
    import os
    from .middle import node_shifts, shifted
    shift = node_shifts(samples, rows.take(faces & ~upward), thin_rings(samples)) * plan.length[paths.curves.chain]
    paths = replace(paths, curves=shifted(paths.curves, shift*float(os.environ.get("M",1))))
    rows, faces = rows.take(upward), faces[upward]
    inspector, held = Inspector(samples, paths.path, float(os.environ.get("SL",1.6))), _held(paths, samples)
    own = np.ones(len(samples), bool)
    for turn in range(MOST_ROUNDS):
        legs = find_legs(samples, rows, faces, held, own)
        routes, own = follow_routes(paths.curves, legs, find_ports(legs)), legs.stretches.own
        blamed = inspector.faults(plan.samples(routes.curves, samples.step), routes.is_new, own)
        if not blamed.any():
            break
        for _ in range(turn * turn):
            blamed |= blamed[samples.before] | blamed[samples.after]
        held |= blamed
    return routes, legs, ~np.isin(paths.path, paths.path[samples.chain[blamed]])


def _as_rings(paths: Paths) -> Paths:
    return replace(paths, curves=Seams(paths.curves, ends_meet(paths.curves)).closed)


def _without_slivers(paths: Paths, plan: Plan) -> tuple[Paths, Plan, Array]:
    """Also return the path of each sliver."""
    chosen = np.flatnonzero(plan.length)
    some, own = _as_rings(paths.take(chosen)), plan.take(chosen)
    samples = own.samples(some.curves)
    free = ragged.count_true(_held(some, samples), samples.starts) == 0
    slivers = chosen[find_slivers(samples, own.picture, own.kind, some.path, free)]
    left = np.delete(np.arange(len(paths.path)), slivers)
    return paths.take(left), plan.take(left), paths.path[slivers]


def _with_borders_borrowed(paths: Paths, plan: Plan) -> tuple[Paths, Array, int]:
    """Also return the paths that lend or borrow, and the number of borders."""
    chosen = np.flatnonzero(plan.length)
    some = _as_rings(paths.take(chosen))
    (curves, source, _), legs, sound = _sound_routes(some, plan.take(chosen))
    loans = np.stack([legs.chain, legs.stretches.chain[legs.stretch]])
    loans = loans[:, legs.borrowed & sound[legs.chain]]
    order = curves.rotation(curves.cubics[0] == some.curves.first_points[curves.chain])
    curves = curves.pick(order, curves.starts, paths.curves.closed[chosen])
    routed = replace(some, curves=curves, active=(some.active[source] | (source < 0))[order])
    changed = np.intersect1d(loans, np.flatnonzero(sound))
    return paths.replaced(chosen[changed], routed.take(changed)), some.path[changed], loans.shape[1]


def weld(paths: Paths, fill: Array, settings: Settings) -> tuple[Paths, Weld]:
    """No point moves by more than the length, and a path with nothing beside it not at all."""
    automatic = settings.weld == "auto"
    plan = automatic_plan(paths, fill) if automatic else given_plan(paths, settings.weld_px)
    if len(np.unique(plan.kind[plan.length > 0])) < 2:
        return paths, Weld()
    paths, plan, thinned = _without_slivers(paths, plan)
    paths, touched, borders = _with_borders_borrowed(paths, plan)
    lengths = np.zeros(len(fill))
    np.maximum.at(lengths, paths.path, plan.length * np.isin(paths.path, np.append(touched, thinned)))
    return replace(paths, weld=lengths), Weld(borders, len(thinned))
