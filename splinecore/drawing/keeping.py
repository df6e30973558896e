"""What lies along a path, and has to survive smoothing: text, motion, dashes and markers."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..geometry import ragged
from ..geometry.curves import ARC_PART, LINE
from ..geometry.ragged import Array
from ..methods import Method
from ..options import Settings
from ..svg.selection import RESTYLED, Selection
from ..svg.styles.properties import ANY_MARKER, MID_MARKERS, TEXT_OR_MOTION
from ..topology.paths import Paths, node_names
from ..topology.sharing import sharing_paths


def paths_with(paths: Paths, segments: Array, count: int) -> Array:
    """Mark the paths that have one of these segments."""
    return np.bincount(paths.path[paths.curves.chain[segments]], minlength=count) > 0


def _markers_at_risk(
    paths: Paths, marks: Array, method: Method, settings: Settings
) -> dict[int, str]:
    curves, count = paths.curves, len(marks)
    # A lone straight line has no node that any method would touch.
    shaped = paths_with(paths, (curves.kinds != LINE) | (curves.counts > 1)[curves.chain], count)
    marked = shaped & (marks & MID_MARKERS > 0)
    if settings.hull:
        marked, cause = (
            marks & ANY_MARKER > 0,
            f"{settings.words.option('hull')} would drop or move them",
        )
    elif not method.keeps_nodes:
        name = settings.words.method(settings.method)
        cause = f"{name} would move them; a curve through the nodes would not"
    else:  # an arc that stays is written as several cubics, each with a marker
        stays = ~paths.active | (curves.node_counts() < 3)[curves.chain]
        stays |= settings.curves == "keep"
        marked &= paths_with(paths, stays & (curves.kinds == ARC_PART), count)
        cause = "its arcs would gain more of them"
    return dict.fromkeys(np.flatnonzero(marked).tolist(), f"its nodes carry markers, and {cause}")


def _neighbours(paths: Paths, settings: Settings) -> Array:
    """Mark the chains that others may have to keep to, or clear of."""
    if settings.hull:
        return np.zeros(len(paths.path), bool)
    if settings.shared_borders is True or settings.weld or settings.crossings == "avoid":
        return np.ones(len(paths.path), bool)
    return np.isin(paths.path, sharing_paths(paths.curves, paths.path)) & bool(
        settings.shared_borders
    )


def protect(selection: Selection, paths: Paths, method: Method, settings: Settings) -> Paths:
    """Say what the pipeline has to keep, and skip the paths on which it cannot."""
    targets = selection.targets
    marks = np.array([target.context.paint.marks for target in targets], np.intp)
    causes = _markers_at_risk(paths, marks, method, settings) if marks.any() else {}
    if settings.join:
        causes.update({n: RESTYLED for n, target in enumerate(targets) if target.restyled})
    marks, skipped = marks[paths.path], np.isin(paths.path, list(causes))
    selection.skip({number: causes[number] for number in paths.path[skipped].tolist()})
    if paths.picked is not None:
        spared = node_names(paths)[skipped[paths.curves.chain]]
        paths = replace(paths, picked=ragged.without(paths.picked, spared))
    # A skipped path stays in the batch only for its neighbours, to keep to it or clear of it.
    matters = settings.shared_borders or settings.weld or settings.crossings == "avoid"
    if skipped.any():
        kept = np.flatnonzero(~skipped | _neighbours(paths, settings))
        paths, marks, skipped = paths.take(kept), marks[kept], skipped[kept]
    # A line that took a node from a border would become a path, which a style sheet may not select.
    is_line = np.array([target.tag == "line" for target in targets], bool)[paths.path]
    held = skipped | (is_line & bool(matters and not settings.join))
    return replace(
        paths,
        active=paths.active & ~held[paths.curves.chain],
        keeps_start=marks > 0,
        joinable=~held & (marks & (ANY_MARKER | TEXT_OR_MOTION) == 0),
    )
