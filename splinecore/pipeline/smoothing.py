"""Smooth a batch of paths, in page coordinates."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from ..batch import ragged
from ..batch.curves import Curves
from ..batch.ragged import Array
from ..methods import Method
from ..options import Settings
from .borders import Borders
from .hulls import hulls
from .join import join
from .records import Outcome, Paths
from .runs import Job
from .tolerances import Tolerances, tolerances


def _joined(paths: Paths, look: Array, distance: float) -> tuple[Paths, Array]:
    """Also return (2, links): pairs of paths of which one took in a chain from the other."""
    curves, first, into, order = join(paths.curves, look[paths.path], paths.active, distance)
    moved = (np.bincount(into) > 1)[into] | (curves.closed[into] != paths.curves.closed)
    links = np.stack([paths.path[first][into], paths.path])[:, moved]
    return Paths.of(curves, paths.path[first], paths.active[order]), links


def _hulled(paths: Paths) -> tuple[Paths, Array]:
    """Also return the paths that were replaced."""
    hulled, polygons = hulls(paths.curves, paths.path)
    flat = np.flatnonzero(~np.isin(paths.path, hulled))
    path = np.sort(np.append(hulled, paths.path[flat]))
    curves = Curves.gather([(hulled, polygons), (paths.path[flat], paths.curves.take(flat))])
    active = np.isin(path, hulled)[curves.chain]
    return Paths.of(curves, path, active), hulled


def differing(old: Curves, new: Curves) -> Array:
    differs = old.counts != new.counts
    alike = np.flatnonzero(~differs)
    old, new = old.take(alike), new.take(alike)
    differs[alike] = ragged.count_true((old.cubics != new.cubics).any(axis=0), old.starts) > 0
    return differs


def _apply(paths: Paths, method: Method, settings: Settings, tolerance: Tolerances) -> Outcome:
    """Cut out the active runs, smooth each once, and put them back. A refusal changes nothing."""
    curves, active = paths.curves, paths.active
    pins = np.zeros(len(active), bool)
    borders = Borders(curves) if settings.shared_borders else None
    if borders:
        pins, active = borders.junctions(), borders.agreed(active)
    cut = curves.cut(pins if active.all() else pins | (active != active[curves.before]))
    runs, owner = cut.pieces, paths.path[cut.parent]
    twin, backwards = (
        borders.twins(cut) if borders else (np.arange(len(runs)), np.zeros(len(runs), bool))
    )
    wanted = np.flatnonzero(active[cut.order[runs.starts[:-1]]] & (twin == np.arange(len(runs))))
    own = tolerance.take(cut.parent).shared(twin).take(wanted)
    job = Job(runs.take(wanted), cut.pinned()[wanted], own, method, settings)
    refused = {int(owner[wanted[run]]): cause for run, cause in job.refusals().items()}
    if refused or not len(job.chosen):
        return Outcome(paths, curves, owner[:0], owner[:0], refused, tolerance.px)

    done = wanted[job.chosen]
    taken = np.flatnonzero(np.isin(twin, done))
    results = job.result().take(np.searchsorted(done, twin[taken])).reversed(backwards[taken])
    changed = owner[taken][differing(runs.take(taken), results)]
    return Outcome(
        paths, cut.mend(runs.replaced(taken, results)), changed, owner[taken], {}, tolerance.px
    )


def _within_limit(
    attempt: Callable[[Tolerances], Outcome], source: Paths, method: Method, settings: Settings
) -> Outcome:
    own = tolerances(source.curves, source.path, method, settings)
    if settings.nodes is None or "nodes" not in method.options:
        return attempt(own)
    from .node_limit import within_node_limit  # few runs need it

    return within_node_limit(attempt, source, own, settings.nodes)


def smooth_paths(
    paths: Paths, method: Method, settings: Settings, look: Array | None = None
) -> Outcome:
    """`look` has a number for each path; only paths with the same one may be joined."""
    refused: dict[int, str] = {}
    while True:
        source, links, hulled = paths, np.zeros((2, 0), np.intp), np.zeros(0, np.intp)
        if settings.join:
            source, links = _joined(
                source, 0 * paths.path if look is None else look, settings.join_px
            )
        if settings.hull:
            source, hulled = _hulled(source)
            source = replace(source, active=source.active & _spared(source, refused))
        attempt = partial(_apply, source, method, settings)
        outcome = _within_limit(attempt, source, method, settings)
        if not outcome.refused:
            break
        # A refused path stays whole, so start again without it, and without what it took in.
        refused |= outcome.refused
        refused |= {b: refused[a] for a, b in links.T.tolist() if a in outcome.refused}
        paths = replace(paths, active=paths.active & _spared(paths, refused))
    reshaped = np.setdiff1d(np.append(links, hulled), list(refused))
    changed, taken = np.union1d(outcome.changed, reshaped), np.union1d(outcome.taken, reshaped)
    return outcome._replace(changed=changed, taken=taken, refused=refused)


def _spared(paths: Paths, refused: dict[int, str]) -> Array:
    """Mark the segments of the paths that were not refused."""
    return ~np.isin(paths.path, list(refused))[paths.curves.chain]
