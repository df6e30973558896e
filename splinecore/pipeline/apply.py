"""One method, applied once: part the paths into edges, draw each once, and put them back."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..geometry.plane import norm
from ..methods import Family, Method
from ..methods.outlines import Tolerances
from ..options import Settings
from ..topology.edges import find_edges
from ..topology.paths import Paths
from ..topology.rings import Seams, ends_meet
from . import refits, splines
from .outcome import Outcome
from .runs import Refusal, Work, differing


def _close_rings(paths: Paths, method: Method, settings: Settings, tolerance: Tolerances) -> Seams:
    """An open subpath that ends on its start is a ring, unless the curve needs its two ends."""
    has_ends = method.family in Family.SPLINE and (
        method.family is Family.CHART or not method.keeps_nodes
    )
    rings = ends_meet(paths.curves, tolerance.px) & (paths.infers_rings and not has_ends)
    if not (method.family is Family.REDRAW and settings.automatic and tolerance.wear):
        return Seams(paths.curves, rings)
    # Some tracers leave out the Z of a ring that was meant to be closed.
    has_curves = np.isin(paths.path, paths.path[paths.curves.chain[splines.curved(paths.curves)]])
    return Seams(paths.curves, rings, has_curves & (tolerance.wear.belief > 0) & ~paths.keeps_start)


def apply(paths: Paths, method: Method, settings: Settings, tolerance: Tolerances) -> Outcome:
    """A refusal changes nothing."""
    is_spline = method.family in Family.SPLINE
    if is_spline and settings.curves == "keep":
        paths = replace(paths, active=paths.active & ~splines.curved(paths.curves))
    seams = _close_rings(paths, method, settings, tolerance)
    edges = find_edges(seams.closed, paths, paths.keeps_start | seams.rings, paths.shares)
    of_chains, cut = tolerance._replace(px=tolerance.px - norm(seams.gap)), edges.cut
    work = Work(
        paths, edges, method, settings, of_chains, of_chains.take(cut.parent).finest(edges.twin)
    )
    none = paths.path[:0]
    untouched = Outcome(paths, paths.curves, none, none, {}, tolerance.px, wear=tolerance.wear)
    try:
        drawn = (splines if is_spline else refits).draw(work)
    except Refusal as refusal:
        return untouched._replace(refused=refusal.causes)
    if not len(drawn.done):
        return untouched
    pieces, results = edges.put_back(drawn.curves, drawn.done)
    path = paths.path[cut.parent[pieces]]
    return untouched._replace(
        curves=seams.reopened(cut.mend(cut.pieces.replaced(pieces, results))),
        changed=path[differing(cut.pieces.take(pieces), results)],
        taken=path,
        warnings=drawn.warnings,
        runs=(edges.curves, drawn.curves),
    )
