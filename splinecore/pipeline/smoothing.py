"""Smooth a batch of paths, in page coordinates."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ..batch import ragged
from ..batch.curves import Curves
from ..batch.ragged import Array
from ..methods import Method
from ..options import Settings
from .borders import Borders
from .hulls import hulls
from .join import join
from .runs import Job


@dataclass(frozen=True)
class Paths:
    curves: Curves
    path: Array  # (chains,) ascending
    active: Array  # (segments,) may be changed

    @classmethod
    def of(cls, curves: Curves, path: Array, active: Array | None = None) -> Paths:
        active = np.ones(len(curves.kinds), bool) if active is None else active
        return cls(curves, path, active)


class Outcome(NamedTuple):
    source: Paths  # what the method was given: joined, or replaced by hulls
    curves: Curves  # one chain for each of the source's
    changed: Array  # the paths to write; one that has no chain left was joined into another
    taken: Array  # the paths that the method took, even if it found nothing to improve
    refused: dict[int, str]  # path: cause

    def chains_of(self, paths: Array) -> Array:
        return np.flatnonzero(np.isin(self.source.path, paths))


def _joined(paths: Paths, look: Array, distance: float) -> tuple[Paths, Array]:
    """Also return (2, links): pairs of paths of which one took in a chain from the other."""
    curves, first, into, order = join(paths.curves, look[paths.path], paths.active, distance)
    moved = (np.bincount(into) > 1)[into] | (curves.closed[into] != paths.curves.closed)
    links = np.stack([paths.path[first][into], paths.path])[:, moved]
    return Paths(curves, paths.path[first], paths.active[order]), links


def _hulled(paths: Paths) -> tuple[Paths, Array]:
    """Also return the paths that were replaced."""
    hulled, polygons = hulls(paths.curves, paths.path)
    flat = np.flatnonzero(~np.isin(paths.path, hulled))
    path = np.sort(np.append(hulled, paths.path[flat]))
    curves = Curves.gather([(hulled, polygons), (paths.path[flat], paths.curves.take(flat))])
    active = np.isin(path, hulled)[curves.chain]
    return Paths(curves, path, active), hulled


def differing(old: Curves, new: Curves) -> Array:
    differs = old.counts != new.counts
    alike = np.flatnonzero(~differs)
    old, new = old.take(alike), new.take(alike)
    differs[alike] = ragged.count_true((old.cubics != new.cubics).any(axis=0), old.starts) > 0
    return differs


def _apply(paths: Paths, method: Method, settings: Settings) -> Outcome:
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
    job = Job(runs.take(wanted), cut.pinned()[wanted], method, settings)
    refused = {int(owner[wanted[run]]): cause for run, cause in job.refusals().items()}
    if refused or not len(job.chosen):
        return Outcome(paths, curves, owner[:0], owner[:0], refused)

    done = wanted[job.chosen]
    taken = np.flatnonzero(np.isin(twin, done))
    results = job.result().take(np.searchsorted(done, twin[taken])).reversed(backwards[taken])
    changed = owner[taken][differing(runs.take(taken), results)]
    return Outcome(paths, cut.mend(runs.replaced(taken, results)), changed, owner[taken], {})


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
        outcome = _apply(source, method, settings)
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
