"""The selected objects, as one batch of paths on the page."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from ..errors import InputError
from ..methods import Method
from ..options import Settings
from ..svg.file.document import Document, name_of
from ..svg.objects import shapes
from ..svg.objects.frames import Frames
from ..svg.objects.selected_nodes import SelectedNodes, selected_ends
from ..svg.objects.selection import Target
from ..svg.objects.skips import Skips
from ..svg.pathdata.reader import read_paths
from ..topology.paths import Paths
from .doors.door import Door
from .doors.picking import with_selection
from .rounding import PRECISION, arc_accuracy, precision


class Selection:
    """The objects of a run. A path's number is its place among the targets."""

    def __init__(
        self,
        document: Document,
        targets: list[Target],
        others: list[tuple[int, Target]],
        skips: Skips,
        door: Door,
    ) -> None:
        self.document, self.targets, self.skips, self.door = document, targets, skips, door
        self.others = others  # see `select`
        self.frames = Frames([target.context.matrix for target in targets])

    def skip(self, path: int, cause: str) -> None:
        target = self.targets[path]
        self.skips.skip(name_of(target.element), cause, target.tag)

    def skip_all(self, causes: Mapping[int, str]) -> None:
        for path in sorted(causes):
            self.skip(path, causes[path])


def _path_data(selection: Selection, path: int, usable: bool) -> str:
    try:
        if usable:
            return shapes.path_data(selection.targets[path])
        selection.skip(path, "its transform is singular, so it has no shape on the page")
    except InputError as error:
        selection.skip(path, str(error))
    return ""


def read(
    selection: Selection, selected: SelectedNodes, method: Method, settings: Settings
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
    selection.skip_all({n: shapes.describe_fault(targets[n], *faults[n]) for n in faults})
    paths = Paths.of(frames.to_page(curves, path), path)
    if not selected:
        return paths
    ends = selected_ends(curves, path, targets, selected, selection.skips)
    return with_selection(paths, ends, method, settings, selection.door)
