"""One method, applied once: cut out the active runs, smooth each once, and put them back."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..batch import ragged
from ..batch.curves import Curves, Cut
from ..batch.places import numbered
from ..batch.plane import norm
from ..batch.ragged import Array
from ..methods import Method
from ..options import Settings
from .borders import Borders
from .drawn import curved, flow_into_curves
from .picked import picked_nodes
from .records import Outcome, Paths
from .rings import Seams, ends_meet
from .runs import Job
from .tolerances import Tolerances


class _Runs(NamedTuple):
    """The chains in pieces. Of the pieces that are one shared border, the first stands for all."""

    cut: Cut
    distinct: Array  # the pieces that stand for themselves
    twin: Array  # (pieces,) which of those stands for each
    backwards: Array  # (pieces,) and whether it runs the other way
    active: Array  # (distinct,)
    anchors: Array  # the segments of the distinct pieces at whose start a node has to stay
    picked: Array | None  # marks those of them that start at one of the only nodes to change


def differing(old: Curves, new: Curves) -> Array:
    differs = old.counts != new.counts
    alike = np.flatnonzero(~differs)
    old, new = old.take(alike), new.take(alike)
    differs[alike] = ragged.count_true((old.cubics != new.cubics).any(axis=0), old.starts) > 0
    return differs


def _runs(curves: Curves, paths: Paths, keeps_start: Array, shared: bool) -> _Runs:
    picked, active = picked_nodes(paths)
    pins, anchors = np.zeros((2, len(active)), bool)
    anchors[curves.starts[:-1]] = keeps_start & curves.closed
    borders = Borders(curves) if shared else None
    if borders:
        pins, active = borders.junctions(), borders.agreed(active)
        anchors = np.isin(borders.start, borders.start[anchors])
        picked = None if picked is None else np.isin(borders.start, borders.start[picked])
    cut = curves.cut(pins if active.all() else pins | (active != active[curves.before]))
    pieces = cut.pieces
    every = np.arange(len(pieces))
    twin, backwards = borders.twins(cut) if borders else (every, every < 0)
    distinct = np.flatnonzero(twin == every)
    active = active[cut.order[pieces.starts[distinct]]]
    own = cut.order[pieces.segments_of(distinct)]
    marks = np.flatnonzero(anchors[own]), None if picked is None else picked[own]
    return _Runs(cut, distinct, np.searchsorted(distinct, twin), backwards, active, *marks)


def _traced(paths: Paths, tolerance: Tolerances) -> Array:
    """Mark the chains of the worn paths that have curves."""
    has_curves = np.isin(paths.path, paths.path[paths.curves.chain[curved(paths.curves)]])
    return has_curves & (tolerance.wear is not None and tolerance.wear.is_worn)


def apply(paths: Paths, method: Method, settings: Settings, tolerance: Tolerances) -> Outcome:
    """A refusal changes nothing."""
    rings = ends_meet(paths.curves, tolerance.px) & method.finds_rings
    # Some tracers leave out the Z of a ring that was meant to be closed.
    mended = method.reads_wear and settings.automatic and _traced(paths, tolerance)
    seams = Seams(paths.curves, rings, mended & ~paths.keeps_start)
    keeps_curves = settings.curves == "keep" and not method.reads_curves
    if keeps_curves:
        paths = replace(paths, active=paths.active & ~curved(paths.curves))
    runs = _runs(seams.closed, paths, paths.keeps_start | seams.rings, settings.shared_borders)
    cut, wanted = runs.cut, np.flatnonzero(runs.active)
    source, owner = numbered(cut.pieces.take(runs.distinct)), paths.path[cut.parent]
    own = tolerance._replace(px=tolerance.px - norm(seams.gap)).take(cut.parent).finest(runs.twin)
    pinned = cut.pinned()[runs.distinct[wanted]]
    job = Job(source.take(wanted), pinned, own.take(wanted), method, settings)
    refused = {int(owner[runs.distinct[wanted[run]]]): why for run, why in job.refusals().items()}
    outcome = Outcome(
        paths, paths.curves, owner[:0], owner[:0], refused, tolerance.px, wear=tolerance.wear
    )
    if refused or not len(job.chosen):
        return outcome

    done, result = wanted[job.chosen], job.result(runs.picked)
    if keeps_curves and method.through_nodes and not method.adds_nodes:
        flow_into_curves(cut, runs.distinct[done], result)
    result, warnings = source.replaced(done, result), outcome.warnings
    anchors = runs.anchors[np.isin(source.chain[runs.anchors], done)]
    if method.refits and len(anchors):
        from ..fitting.anchors import anchored  # only some runs need it

        result = anchored(source, result, anchors, own.px)
    if settings.crossings == "avoid" or (settings.crossings == "auto" and method.refits):
        from .crossings.avoid import without_new_crossings  # only some runs need it

        all_together = settings.crossings == "avoid" or settings.shared_borders
        group = owner[runs.distinct] * (not all_together)
        in_ring = cut.whole.closed[cut.parent[runs.distinct]]
        result, warnings = without_new_crossings(source, result, group, in_ring, own.px, method)
    taken = np.flatnonzero(np.isin(runs.twin, done))
    results = replace(result, places=None).take(runs.twin[taken]).reversed(runs.backwards[taken])
    return outcome._replace(
        curves=seams.reopened(cut.mend(cut.pieces.replaced(taken, results))),
        changed=owner[taken][differing(cut.pieces.take(taken), results)],
        taken=owner[taken],
        warnings=warnings,
        runs=(source, result),
    )
