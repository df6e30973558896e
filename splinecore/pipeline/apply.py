"""One method, applied once: part the paths into edges, draw each once, and put them back."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..geometry import ragged
from ..geometry.curves import LINE, Curves
from ..geometry.plane import norm
from ..geometry.ragged import Array
from ..methods import Method
from ..methods.outlines import Tolerances
from ..options import Settings
from ..topology.edges import Edges, Runs, find_edges, find_runs
from ..topology.paths import Paths
from ..topology.rings import Seams, ends_meet, with_areas_kept
from .drawn import curved, flow_into_curves
from .outcome import Outcome
from .runs import Job

MENDINGS = 3  # of crossings; each can cost a ring some area, and giving that back can cross anew


class _Drawn(NamedTuple):
    curves: Curves  # a chain for each edge
    done: Array  # the edges that the method took
    warnings: tuple[str, ...] = ()


def differing(old: Curves, new: Curves) -> Array:
    differs = old.counts != new.counts
    alike = np.flatnonzero(~differs)
    old, new = old.take(alike), new.take(alike)
    differs[alike] = old.have((old.cubics != new.cubics).any(axis=0))
    return differs


def _keeps_curves(method: Method, settings: Settings) -> bool:
    return settings.curves == "keep" and not method.reads_curves


def _close_rings(paths: Paths, method: Method, settings: Settings, tolerance: Tolerances) -> Seams:
    rings = ends_meet(paths.curves, tolerance.px) & method.finds_rings
    if not (method.reads_wear and settings.automatic and tolerance.wear):
        return Seams(paths.curves, rings)
    # Some tracers leave out the Z of a ring that was meant to be closed.
    has_curves = np.isin(paths.path, paths.path[paths.curves.chain[curved(paths.curves)]])
    return Seams(paths.curves, rings, has_curves & tolerance.wear.is_worn & ~paths.keeps_start)


def _draw(job: Job, edges: Edges, runs: Runs, bordering: Array, tolerance: Array) -> _Drawn:
    result, method = job.result(edges.picked), job.method
    if runs.layout:
        from ..topology.junctions import cut_at_junctions  # only some runs need it

        curves = cut_at_junctions(edges, runs, runs.curves.replaced(job.chosen, result), tolerance)
        taken = runs.layout.edge[np.isin(runs.layout.run, job.chosen)]
        return _Drawn(
            curves, ragged.distinct(taken, np.flatnonzero(differing(edges.curves, curves)))
        )
    done = np.flatnonzero(edges.active)[job.chosen]
    if (result.kinds == LINE).all():
        return _Drawn(edges.curves.replaced(done, result), done)
    if _keeps_curves(method, job.settings) and method.through_nodes and not method.adds_nodes:
        flow_into_curves(edges.cut, edges.piece[done], result)
    curves = edges.curves.replaced(done, result)
    if method.reads_curves or not (edges.junctions >= 0).any():
        return _Drawn(curves, done)
    from ..topology.through import smooth_through  # only some runs need it

    smooth = smooth_through(edges, curves, bordering, method.monotone, job.settings)
    return _Drawn(smooth, ragged.distinct(done, np.flatnonzero(differing(curves, smooth))))


def _anchor(drawn: _Drawn, edges: Edges, tolerance: Array) -> _Drawn:
    anchors = edges.anchors[np.isin(edges.curves.chain[edges.anchors], drawn.done)]
    if not len(anchors):
        return drawn
    from ..fit.anchors import anchored  # only some runs need it

    return drawn._replace(curves=anchored(edges.curves, drawn.curves, anchors, tolerance))


def _uncross(drawn: _Drawn, edges: Edges, paths: Paths, tolerance: Array, job: Job) -> _Drawn:
    method, settings = job.method, job.settings
    neighbours = paths.shares if method.refits else edges.bordering(paths.path)
    together = neighbours | (settings.crossings == "avoid")
    watched = together | method.refits
    if settings.crossings == "allow" or not (method.avoids_crossings and watched.any()):
        return drawn
    from ..topology.crossings.avoid import without_new_crossings  # only some runs need it

    group = np.where(together, paths.path[together.argmax()], paths.path)[edges.chain]
    most = settings.nodes.give_up_past if settings.nodes else np.inf
    curves, warnings = without_new_crossings(
        edges, drawn.curves, group, watched[edges.chain], tolerance, method, most
    )
    return _Drawn(curves, drawn.done, warnings)


def _mend(drawn: _Drawn, edges: Edges, paths: Paths, tolerance: Array, job: Job) -> _Drawn:
    """Keep the areas of the rings, and let nothing cross."""
    for turn in range(MENDINGS):
        kept = drawn.curves
        if job.method.refits:
            kept = with_areas_kept(edges, kept, tolerance)
        if turn and kept is drawn.curves:
            break
        drawn = _uncross(drawn._replace(curves=kept), edges, paths, tolerance, job)
        if drawn.curves is kept:
            break
    return drawn


def _with_extremes(drawn: _Drawn, edges: Edges, tolerance: Array) -> _Drawn:
    from ..extrema import split_only  # few runs need it

    return drawn._replace(curves=split_only(edges.curves, drawn.curves, drawn.done, tolerance))


def _put_back(drawn: _Drawn, edges: Edges, seams: Seams, untouched: Outcome) -> Outcome:
    cut, (pieces, results) = edges.cut, edges.put_back(drawn.curves, drawn.done)
    path = untouched.source.path[cut.parent[pieces]]
    return untouched._replace(
        curves=seams.reopened(cut.mend(cut.pieces.replaced(pieces, results))),
        changed=path[differing(cut.pieces.take(pieces), results)],
        taken=path,
        warnings=drawn.warnings,
        runs=(edges.curves, drawn.curves),
    )


def apply(paths: Paths, method: Method, settings: Settings, tolerance: Tolerances) -> Outcome:
    """A refusal changes nothing."""
    if _keeps_curves(method, settings):
        paths = replace(paths, active=paths.active & ~curved(paths.curves))
    seams = _close_rings(paths, method, settings, tolerance)
    edges = find_edges(seams.closed, paths, paths.keeps_start | seams.rings, paths.shares)
    of_chains = tolerance._replace(px=tolerance.px - norm(seams.gap))
    own = of_chains.take(edges.cut.parent).finest(edges.twin)
    runs = find_runs(edges, paths.path, of_chains, own, method, settings.corners == "round")
    bordering = edges.bordering(paths.path)
    job = Job(
        runs.curves,
        runs.pinned,
        ragged.among(runs.path, paths.path[bordering]),
        runs.tolerances,
        method,
        settings,
    )
    refused = {int(runs.path[run]): why for run, why in job.refusals().items()}
    none = paths.path[:0]
    untouched = Outcome(paths, paths.curves, none, none, refused, tolerance.px, wear=tolerance.wear)
    if refused or not len(job.chosen):
        return untouched
    drawn = _draw(job, edges, runs, bordering, own.px)
    if method.refits:
        drawn = _anchor(drawn, edges, own.px)
    drawn = _mend(drawn, edges, paths, own.px, job)
    if method.refits and settings.extrema:
        drawn = _with_extremes(drawn, edges, own.px)
    return _put_back(drawn, edges, seams, untouched)
