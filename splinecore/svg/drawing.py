"""Smooth a document: select, read, smooth on the page, and write back."""

from collections.abc import Sequence

import numpy as np

from ..batch import ragged
from ..batch.curves import MOVE
from ..batch.ragged import Array
from ..errors import InputError, OptionError
from ..methods import find_method
from ..options import PX_PER_UNIT, Settings
from ..pipeline.deviation import largest_deviation
from ..pipeline.smoothing import Outcome, Paths, differing, smooth_paths
from . import limits, shapes
from .document import Document, name_of
from .frames import Frames
from .guide_group import add_guides
from .looks import looks
from .path_reader import read_paths
from .path_writer import decimals_needed, node_types, write_paths
from .selected_nodes import SelectedNodes, active_segments
from .selection import Target, select
from .summary import Summary

PRECISION = 1e-3  # px on the page: the most that rounding may move a point,
PRECISION_SHARE = 2e-3  # and the share of the tolerance, where there is one
KEPT_PRECISION = 1e-6  # for the parts of a changed path that are to stay as they are


class _Run:
    def __init__(
        self, document: Document, settings: Settings, targets: list[Target], summary: Summary
    ) -> None:
        self.document, self.settings = document, settings
        self.targets, self.summary = targets, summary
        self.frames = Frames([target.context.matrix for target in targets])
        self.precision = PRECISION
        if "tolerance" in find_method(settings.method).options:
            self.precision = min(PRECISION, PRECISION_SHARE * settings.tolerance_px)

    def skip(self, path: int, cause: str) -> None:
        self.summary.skip(name_of(self.targets[path].element), cause)

    def path_data(self, path: int, usable: bool) -> str:
        try:
            if usable:
                return shapes.path_data(self.targets[path])
            self.skip(path, "its transform is singular, so it has no shape on the page")
        except InputError as error:
            self.skip(path, str(error))
        return ""

    def read(self, selected: SelectedNodes) -> Paths:
        texts = [self.path_data(*pair) for pair in enumerate(self.frames.usable.tolist())]
        # To a method that needs nodes, an arc object has those that Object to Path would give it.
        shape = self.document.sodipodi + "type"
        is_arc = np.array([target.element.get(shape) == "arc" for target in self.targets], bool)
        is_arc &= not find_method(self.settings.method).reads_curves
        scales = self.frames.scale * (PRECISION / self.precision)
        curves, path, faults = read_paths(texts, scales, is_arc | bool(selected))
        for number in sorted(faults):
            self.skip(number, shapes.describe_fault(self.targets[number], *faults[number]))
        active = (
            active_segments(curves, path, self.targets, selected, self.summary)
            if selected
            else None
        )
        return Paths.of(self.frames.to_page(curves, path), path, active)

    def write(self, outcome: Outcome) -> None:
        source = outcome.source
        chains = np.flatnonzero(np.isin(source.path, outcome.changed))
        path, curves = source.path[chains], outcome.curves.take(chains)
        whole = ragged.count_true(~source.active, source.curves.starts)[chains] == 0
        whole &= differing(source.curves.take(chains), curves)
        precision = np.where(whole, self.precision, min(self.precision, KEPT_PRECISION))
        local = self.frames.from_page(curves, path)
        decimals = decimals_needed(
            local, precision / self.frames.scale[path], self.frames.skew[path]
        )
        if self.settings.shared_borders:  # both sides of a border have to round alike
            decimals[:] = decimals.max()
        numbers = path[np.diff(path, prepend=-1) != 0]
        reach = np.maximum.reduceat(
            np.abs(local.cubics).max(axis=0), local.starts[np.searchsorted(path, numbers)]
        )
        if not (reach < 1e3 * limits.COORDINATE).all():
            raise InputError(
                f"{name_of(self.targets[numbers[reach.argmax()]].element)} would grow too large"
            )

        types_name, types = self.document.sodipodi + "nodetypes", None
        copying = self.settings.result == "copy"
        for place, (number, data) in enumerate(
            zip(numbers.tolist(), write_paths(local, path, decimals))
        ):
            element, tag, _ = self.targets[number]
            element = shapes.duplicate(self.document, element) if copying else element
            shapes.write(self.document, element, tag, data)
            if element.get(types_name) is not None:
                types = types or node_types(curves, path)
                element.set(types_name, types[place])
        for number in [] if copying else np.setdiff1d(outcome.changed, numbers).tolist():
            shapes.remove(self.targets[number].element)
        self.document.changed = True


def _report(paths: Paths, outcome: Outcome, chains: Array, settings: Settings) -> str:
    before = paths.curves.take(np.flatnonzero(np.isin(paths.path, outcome.taken)))
    after = outcome.curves.take(chains)
    deviation = (
        largest_deviation(outcome.source.curves.take(chains), after) / PX_PER_UNIT[settings.unit]
    )
    return (
        f"Paths: {len(outcome.taken)}. Nodes: {before.node_counts().sum()} before,"
        f" {after.node_counts().sum()} after. Largest deviation: {deviation:.3g} {settings.unit}."
    )


def _why_nothing(
    paths: Paths, outcome: Outcome, selected: SelectedNodes, settings: Settings
) -> str:
    curves = paths.curves
    if outcome.refused or not len(curves):
        return ""
    if selected:
        return "select three or more nodes in a row, or no nodes to smooth whole paths"
    loose = ~curves.closed & (curves.kinds[curves.starts[:-1]] != MOVE)
    if loose.sum() < 2:
        return "a path needs three or more distinct nodes"
    if settings.join:
        return "no ends of lines that look the same lie within the joining distance"
    return "these are loose lines; join them first, with “Join ends within” or --join=0.1"


def smooth_document(
    document: Document, settings: Settings, ids: Sequence[str], selected: SelectedNodes
) -> Summary:
    """Smooth the objects with these ids, or all if there are none, in place."""
    if selected and settings.hull:
        raise OptionError("--hull replaces whole paths, so it cannot be used with selected nodes")
    summary = Summary()
    targets = select(document, [*ids, *selected], summary)
    run = _Run(document, settings, targets, summary)
    paths = run.read(selected)
    if not len(paths.curves):
        summary.why_nothing = "" if summary.skipped else "there is no path to smooth"
        return summary
    outcome = smooth_paths(paths, settings, looks(document, targets) if settings.join else None)
    for number in sorted(outcome.refused):
        run.skip(number, outcome.refused[number])
    summary.taken = len(outcome.taken)
    if not summary.taken:
        summary.why_nothing = _why_nothing(paths, outcome, selected, settings)
        return summary
    if len(outcome.changed):
        run.write(outcome)
    chains = np.flatnonzero(np.isin(outcome.source.path, outcome.taken))
    if settings.guides:
        source, result = outcome.source.curves.take(chains), outcome.curves.take(chains)
        add_guides(document, settings.guides, source, result, outcome.source.path[chains])
    if settings.report:
        summary.report = _report(paths, outcome, chains, settings)
    return summary
