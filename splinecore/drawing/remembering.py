"""Curve from Nodes starts from the points that were clicked, and remembers them for next time."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..geometry import ragged
from ..geometry.curves import Curves
from ..geometry.ragged import Array
from ..options import Settings
from ..pipeline.outcome import Outcome
from ..pipeline.recall import Recalled, as_lines, recall, with_smooth_joints, without_repeats
from ..svg.memory import remembered
from ..svg.pathdata.reader import read_paths
from ..svg.selection import Selection
from ..topology.paths import Paths
from .selected_nodes import SelectedNodes


def _with_a_stretch(paths: Paths, count: int) -> Array:
    """Mark the paths in which three nodes in a row are selected."""
    curves, every = paths.curves, np.arange(len(paths.active))
    inner = paths.active & paths.active[curves.before] & (curves.before != every)
    return np.bincount(paths.path, curves.have(inner), count) > 0


def _recalled(
    selection: Selection, paths: Paths, selected: SelectedNodes, settings: Settings
) -> Recalled:
    """A memory counts only for the subpaths that still have as many nodes as were drawn."""
    memories = [remembered(target.element) for target in selection.targets]
    count, nothing = len(memories), Recalled(paths, paths.curves, paths.path[:0], np.zeros(0))
    if not any(drawn for _, drawn in memories):
        return nothing
    stored = [read_paths(texts) for texts in zip(*memories)]
    subpaths = [
        np.bincount(path, minlength=count) for path in (paths.path, stored[0].path, stored[1].path)
    ]
    fits = (subpaths[0] == subpaths[1]) & (subpaths[0] == subpaths[2])
    chains = np.flatnonzero(fits[paths.path])
    if not len(chains):
        return nothing
    points, drawn = (
        without_repeats(selection.frames.to_page(curves, path).take(np.flatnonzero(fits[path])))[0]
        for curves, path, _ in stored
    )
    some = paths.take(chains)
    now, stays = without_repeats(some.curves)
    alike = np.flatnonzero((now.counts == drawn.counts) & (now.closed == drawn.closed))
    if not len(alike):
        return nothing
    chains, some = chains[alike], Paths.of(now, some.path, some.active[stays]).take(alike)
    # A node that has just been dragged is still selected, and stands for its whole curve.
    has_nodes = np.array([target.element.get("id") in selected for target in selection.targets])
    whole = (has_nodes & ~_with_a_stretch(paths, count))[some.path]
    points, drawn, replacing = points.take(alike), drawn.take(alike), settings.curves == "replace"
    return recall(paths.replaced(chains, some), chains, points, drawn, whole, replacing)


def _points_behind(outcome: Outcome, before: Recalled, settings: Settings) -> Curves:
    """Return what to remember for each chain. Joining and shared borders may have added nodes."""
    source, given, count = outcome.source, before.paths, before.paths.path.max() + 1
    same = np.bincount(source.path, minlength=count) == np.bincount(given.path)
    if not settings.hull:
        same &= np.bincount(source.path, source.curves.counts, count) == np.bincount(
            given.path, given.curves.counts
        )
        same &= np.bincount(source.path, source.curves.closed, count) == np.bincount(
            given.path, given.curves.closed
        )
    own = replace(given, curves=before.points).take(np.flatnonzero(same[given.path]))
    points = source.replaced(np.flatnonzero(same[source.path]), own)
    return as_lines(points.curves, points.active & (settings.curves == "replace"))


class Memory:
    def __init__(
        self, selection: Selection, paths: Paths, selected: SelectedNodes, settings: Settings
    ) -> None:
        self._before, self._settings = _recalled(selection, paths, selected, settings), settings
        self.paths = self._before.paths

    def after(self, outcome: Outcome, paths: Paths) -> tuple[Outcome, Curves | None]:
        """Return the outcome of these paths as it is to be written, and the points to remember."""
        before, curves = self._before, outcome.curves
        # A path that was taken back is written, even if the method left its lines as they are.
        free = paths.path[paths.curves.have(paths.active)]
        undone = ragged.without(
            free[ragged.among(free, before.taken_back)], np.array([*outcome.refused])
        )
        if len(before.smooth_joints) and self._settings.method != "straight":
            curves = with_smooth_joints(curves, before)
        changed, taken = (
            ragged.distinct(some, undone) for some in (outcome.changed, outcome.taken)
        )
        points = _points_behind(outcome, before, self._settings) if len(curves) else None
        return outcome._replace(curves=curves, changed=changed, taken=taken), points
