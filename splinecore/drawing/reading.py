"""The selected objects, as one batch of paths on the page."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..errors import InputError
from ..geometry import ragged
from ..geometry.plane import norm
from ..geometry.ragged import Array
from ..methods import Method
from ..options import Settings
from ..proof.tolerances import ring_widths
from ..svg import shapes
from ..svg.pathdata.reader import read_paths
from ..svg.selection import Selection
from ..svg.styles.fills import given_fills
from ..topology.paths import Paths
from .choices import PRECISION, Caller, arc_accuracy, precision
from .selected_nodes import SelectedNodes, selected_ends, with_selection

TURNED_BACK = 2 / 3  # of its length, between its ends; a half circle has less, a zigzag more


def _path_data(selection: Selection, path: int, usable: bool) -> str:
    try:
        if usable:
            return shapes.path_data(selection.targets[path])
        selection.skip({path: "its transform is singular, so it has no shape on the page"})
    except InputError as error:
        selection.skip({path: str(error)})
    return ""


def _filled(selection: Selection, paths: Paths) -> Array:
    """Mark the filled paths, at least among those with an open subpath that has an area.

    Bare lines are often left with the default fill, so that counts only where a subpath turns back.
    """
    curves, filled = paths.curves, np.zeros(len(selection.targets), bool)
    asked = ragged.distinct(
        paths.path[~curves.closed & (ring_widths(curves, ~curves.closed) < np.inf)]
    )
    if len(asked):
        turns_back = norm(curves.last_points - curves.first_points) < TURNED_BACK * curves.lengths()
        elements = [selection.targets[path].element for path in asked.tolist()]
        fills = np.array(given_fills(selection.document, elements, selection.scope.inkscape))
        is_area = np.bincount(paths.path, turns_back)[asked] > 0
        filled[asked] = (fills != "none") & ((fills != "") | is_area)
    return filled


def read(
    selection: Selection,
    selected: SelectedNodes,
    method: Method,
    settings: Settings,
    caller: Caller,
) -> Paths:
    targets, frames = selection.targets, selection.frames
    texts = [_path_data(selection, *pair) for pair in enumerate(frames.usable.tolist())]
    # To a method that needs nodes, an arc object has those that Object to Path would give it.
    shape = selection.document.sodipodi + "type"
    is_arc = np.array([target.element.get(shape) == "arc" for target in targets], bool)
    is_arc &= not method.reads_curves
    scales = frames.scale * (PRECISION / precision(method, settings))
    curves, path, faults = read_paths(
        texts, scales, is_arc | bool(selected), arc_accuracy(method, settings)
    )
    selection.skip({n: shapes.describe_fault(targets[n], *faults[n]) for n in faults})
    paths = Paths.of(frames.to_page(curves, path), path)
    if method.refits and not curves.closed.all():
        paths = replace(paths, filled=_filled(selection, paths))
    if not selected:
        return paths
    ends = selected_ends(curves, path, selection, selected)
    return with_selection(paths, ends, method, settings, caller)
