"""What has to survive smoothing: text, motion, dashes and markers, and the lack of a fill."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..geometry import ragged
from ..geometry.curves import ARC_PART, LINE
from ..geometry.plane import norm
from ..geometry.ragged import Array
from ..methods import Method
from ..options import Settings
from ..svg.objects.looks import looks
from ..svg.objects.selection import RESTYLED
from ..svg.styles.paint import ANY_MARKER, MID_MARKERS, TEXT_OR_MOTION
from ..topology.paths import Paths, node_names
from .reading import Selection

FLAT = 1e-6  # the width of a chain that encloses nothing, as a share of its length


def _any_of(paths: Paths, segments: Array, count: int) -> Array:
    """Mark the paths that have one of these segments."""
    return np.bincount(paths.path[paths.curves.chain[segments]], minlength=count) > 0


def _markers_at_risk(
    paths: Paths, marks: Array, method: Method, settings: Settings
) -> dict[int, str]:
    curves, count = paths.curves, len(marks)
    # A lone straight line has no node that any method would touch.
    shaped = _any_of(paths, (curves.kinds != LINE) | (curves.counts > 1)[curves.chain], count)
    marked = shaped & (marks & MID_MARKERS > 0)
    if settings.hull:
        marked, cause = marks & ANY_MARKER > 0, "--hull would drop or move them"
    elif not method.through_nodes or method.adds_nodes:
        cause = f"{settings.method} would move them; a curve through the nodes would not"
    else:  # an arc that stays is written as several cubics, each with a marker
        stays = ~paths.active | (curves.node_counts() < 3)[curves.chain]
        stays |= settings.curves == "keep"
        marked &= _any_of(paths, stays & (curves.kinds == ARC_PART), count)
        cause = "its arcs would gain more of them"
    return dict.fromkeys(np.flatnonzero(marked).tolist(), f"its nodes carry markers, and {cause}")


def protect(selection: Selection, paths: Paths, method: Method, settings: Settings) -> Paths:
    """Say what the pipeline has to keep, and skip the paths on which it cannot."""
    targets = selection.targets
    marks = np.array([target.context.paint.marks for target in targets], np.intp)
    causes = _markers_at_risk(paths, marks, method, settings) if marks.any() else {}
    if settings.join:
        causes.update({n: RESTYLED for n, target in enumerate(targets) if target.restyled})
    marks, skipped = marks[paths.path], np.isin(paths.path, list(causes))
    selection.skip_all({number: causes[number] for number in paths.path[skipped].tolist()})
    if paths.picked is not None:
        spared = node_names(paths)[skipped[paths.curves.chain]]
        paths = replace(paths, picked=np.setdiff1d(paths.picked, spared))
    # A skipped path stays in the batch only for its neighbours, to keep to it or clear of it.
    matters = settings.shared_borders or settings.weld or settings.crossings == "avoid"
    if skipped.any() and (settings.hull or not matters):
        kept = np.flatnonzero(~skipped)
        paths, marks, skipped = paths.take(kept), marks[kept], skipped[kept]
    return replace(
        paths,
        active=paths.active & ~skipped[paths.curves.chain],
        keeps_start=marks > 0,
        joinable=~skipped & (marks & (ANY_MARKER | TEXT_OR_MOTION) == 0),
    )


def _has_area(paths: Paths, count: int) -> Array:
    """Mark the paths with a chain that leaves the line through its start and its furthest node."""
    curves = paths.curves
    offsets = curves.cubics - curves.first_points[curves.chain]
    axis = offsets[3, ragged.argmax(norm(offsets[3]), curves.starts)][curves.chain]
    across = np.abs((offsets * axis.conj()).imag).max(axis=0)
    leaves = np.where(axis == 0, offsets.any(axis=0), across > FLAT * norm(axis) ** 2)
    return _any_of(paths, leaves, count)


class Joining:
    """Straight lines show no fill, whichever they are given. Once joined, they would."""

    def __init__(self, selection: Selection, paths: Paths) -> None:
        targets = selection.targets
        self.flat = flat = ~_has_area(paths, len(targets))
        strokes = flat & np.array([target.context.paint.stroked for target in targets])
        self.looks = looks(selection.document, targets, strokes)
        lines = np.array([target.tag == "line" for target in targets])
        self._unfilled = strokes | (lines & ~np.isin(self.looks, self.looks[~flat]))
        self._unfilled &= [target.context.paint.fill.lower() != "none" for target in targets]

    def to_unfill(self, joined: Paths) -> set[int]:
        if not (self._unfilled.any() and len(joined.curves)):
            return set()
        return set(np.flatnonzero(self._unfilled & _has_area(joined, len(self.looks))).tolist())
