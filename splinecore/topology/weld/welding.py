"""Weld: absorb slivers, snap each chain to those beside it, and keep what does no harm."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...geometry import ragged
from ...geometry.curves import Curves
from ...geometry.grid import Grid
from ...geometry.plane import turn
from ...geometry.ragged import Array
from ...options import Settings
from ..edges import find_edges
from ..paths import Paths, Weld
from ..rings import Seams, ends_meet
from .faults import Inspector
from .plan import Plan, automatic_plan, find_slivers, given_plan
from .routes import follow_routes
from .samples import WeldSamples, facing, find_beside, near
from .sections import find_sections
from .traces import Knots, node_shifts, shifted

MOST_ROUNDS = 8  # rounds of undoing faulty snaps; each undoes a wider area round the fault
TRACE_MOVES = 2.0  # weld lengths that a trace may move, as its rounded corners lie further apart


def _as_rings(paths: Paths) -> Paths:
    return replace(paths, curves=Seams(paths.curves, ends_meet(paths.curves)).closed)


def _fixed(paths: Paths) -> Array:
    """Mark the chains that have an inactive segment, or have to keep their start."""
    return paths.keeps_start | paths.curves.have(~paths.active)


def _held(paths: Paths, samples: WeldSamples) -> Array:
    """Mark the samples that may not snap to another chain."""
    held = ~paths.active[samples.segment]
    pinned = paths.keeps_start | ~paths.curves.closed
    held[samples.starts[:-1][pinned]] = held[samples.starts[1:][pinned] - 1] = True
    return held


def _ranks(paths: Paths, samples: WeldSamples) -> Array:
    """Rank the chains of the samples: fixed ones highest, then thin ones, then the smoother.

    Lower ranks snap to higher. A hole ranks low, as it rounds off where the shapes in it meet.
    """
    turning = np.bincount(samples.chain, np.abs(turn(samples.edge[samples.before], samples.edge)))
    radius = samples.perimeter / (1 + turning)
    area = samples.areas
    solid = area * np.sign(np.bincount(paths.path, area))[paths.path] >= 0
    return np.argsort(np.lexsort((radius, solid, samples.thin, _fixed(paths))))[samples.chain]


def _snap(paths: Paths, plan: Plan, inspector: Inspector, is_trace: bool) -> tuple[Paths, Array]:
    """Return the snapped paths, and (2, borders) pairs of a snapped chain and its reference.

    A path that still has a fault when the rounds run out stays as it was.
    """
    samples, curves = inspector.old, paths.curves
    rows, rank = find_beside(samples, plan.picture, plan.kind), _ranks(paths, samples)
    faces, upward = facing(samples, rows, plan.kind), rank[rows.other] > rank[rows.sample]
    below, rows, faces = rows.take(faces & ~upward), rows.take(upward), faces[upward]
    held, own = _held(paths, samples), np.ones(len(samples), bool)
    shift = np.zeros(len(curves.kinds), complex)
    if is_trace:
        own = find_sections(samples, rows, faces, held, own).stretches.own
        snaps = rows.nearest(faces & own[rows.other] & ~own[rows.sample])
        shift = node_shifts(samples, below, snaps) * plan.length[curves.chain]
    for tried in range(MOST_ROUNDS):
        stays = ragged.count_true(held, samples.firsts) > 0
        shift[stays | stays[curves.before]] = 0
        sections = find_sections(samples, rows, faces, held, own)
        new, source, is_new = follow_routes(shifted(curves, shift), sections)
        is_new |= ((shift != 0) | (shift[curves.after] != 0))[source]
        own = sections.stretches.own
        blamed = inspector.blamed(inspector.faults(plan.samples(new, samples.step), is_new, ~own))
        if not blamed.any():
            break
        for _ in range(tried * tried):
            blamed |= blamed[samples.before] | blamed[samples.after]
        held |= blamed
    sound = ~np.isin(paths.path, paths.path[samples.chain[blamed]])
    borders = np.stack([sections.chain, sections.stretches.chain[sections.stretch]])
    routed = replace(paths, curves=new, active=paths.active[source] | (source < 0))
    chains = np.flatnonzero(sound)
    borders = borders[:, sections.snapped & sound[sections.chain]]
    return paths.replaced(chains, routed.take(chains)), borders


def _sharpen(paths: Paths, plan: Plan, inspector: Inspector) -> Paths:
    free = ~paths.curves.have(~paths.active)
    edges = find_edges(paths.curves, paths, paths.keeps_start, np.ones_like(free))
    own, step = plan.take(edges.chain), inspector.old.step
    junctions = Knots(edges, own.samples(edges.curves, step), own.length)
    knots = junctions.wanted.copy()
    knots[junctions.knot[:, edges.twin[~free[edges.cut.parent]]]] = False
    open_ends = paths.curves.end_points[:, ~paths.curves.closed]
    knots[junctions.knot[np.isin(edges.curves.end_points, open_ends)]] = False
    for _ in range(MOST_ROUNDS):
        if not knots.any():
            break
        curves, knot = junctions.sharpened(knots)
        new = plan.samples(curves, step)
        leads = np.flatnonzero(knot[new.segment])
        point, chain, lead_knot = new.middle[leads], new.chain[leads], knot[new.segment[leads]]
        faults = inspector.faults(new, knot > 0, inspector.near(point, chain))
        if not faults:
            chains = np.flatnonzero(free)
            return paths.replaced(chains, Paths.of(curves, paths.path).take(chains))
        knots[lead_knot[faults.lost[chain]]] = False
        for _, lead in near(Grid(point, chain, inspector.reach), faults.point, faults.chain):
            knots[lead_knot[lead]] = False
    return paths


def _as_before(new: Paths, old: Curves) -> Paths:
    """Start each ring where it did, if it still has that node, and give it no Z that it lacked."""
    curves = new.curves
    order = curves.rotation(curves.cubics[0] == old.first_points[curves.chain])
    curves = curves.pick(order, curves.starts, old.closed)
    return replace(new, curves=curves, active=new.active[order])


def weld(paths: Paths, fill: Array, settings: Settings) -> tuple[Paths, Weld]:
    """Weld the borders that run side by side, and leave the rest. May raise `TooMuchWork`."""
    is_trace = settings.weld == "auto"
    whole = automatic_plan(paths, fill) if is_trace else given_plan(paths, settings.px("weld"))
    chosen, most = np.flatnonzero(whole.length), TRACE_MOVES if is_trace else 1
    if len(ragged.distinct(whole.kind[chosen])) < 2:
        return paths, Weld()
    some, plan = _as_rings(paths.take(chosen)), whole.take(chosen)
    samples = plan.samples(some.curves)
    absorbed, scraps = find_slivers(samples, plan, some.path, ~_fixed(some))
    slivers, broad = chosen[absorbed], np.flatnonzero(~absorbed & ~scraps)
    if len(broad) < len(chosen):
        chosen, some, plan = chosen[broad], some.take(broad), plan.take(broad)
        samples = plan.samples(some.curves)
    inspector = Inspector(samples, some.path, most)
    some, borders = _snap(some, plan, inspector, is_trace)
    if is_trace and borders.size:
        some = _sharpen(some, plan, inspector)

    touched, lengths = ragged.distinct(borders), np.zeros(len(fill))
    changed = chosen[touched]
    lengths[paths.path[changed]] = most * whole.length[changed]  # the length that the user is told
    new = _as_before(some.take(touched), paths.curves.take(changed))
    paths = replace(paths.replaced(changed, new), weld=lengths)
    left = np.delete(np.arange(len(paths.path)), slivers)
    return paths.take(left), Weld(borders.shape[1], len(slivers), lengths.max())
