"""The selected paths and shapes as a source. Each result takes the place of its object."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...errors import InputError, OptionError
from ...geometry import ragged
from ...geometry.curves import Curves
from ...geometry.plane import norm
from ...geometry.ragged import Array
from ...methods import Family
from ...pipeline.outcome import Outcome
from ...pipeline.runs import differing
from ...proof.tolerances import ring_widths
from ...svg import shapes
from ...svg.pathdata.reader import read_paths
from ...svg.selection import SHAPE_TYPE, Scope, Selection
from ...svg.styles.fills import fill_numbers, given_fills
from ...topology.paths import Paths
from ..choices import (
    KEPT_PRECISION,
    PRECISION,
    PRECISION_SHARE,
    arc_accuracy,
    limits_nodes,
    precision,
)
from ..idle import without_idle_changes
from ..keeping import protect
from ..selected_nodes import selected_ends, with_selection
from ..summary import advice_on_strength, why_nothing, why_out_of_reach
from ..writing import Results
from . import Run, Source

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


def read_outlines(selection: Selection, run: Run) -> Paths:
    selected, method, settings = run.selected, run.method, run.settings
    targets, frames = selection.targets, selection.frames
    texts = [_path_data(selection, *pair) for pair in enumerate(frames.usable.tolist())]
    # To a method that needs nodes, an arc object has those that Object to Path would give it.
    is_arc = np.array([target.element.get(SHAPE_TYPE) == "arc" for target in targets], bool)
    is_arc &= method.family in Family.SPLINE
    scales = frames.scale * (PRECISION / precision(method, settings))
    curves, path, faults = read_paths(
        texts, scales, is_arc | bool(selected), arc_accuracy(method, settings)
    )
    selection.skip({n: shapes.describe_fault(targets[n], *faults[n]) for n in faults})
    paths = Paths.of(frames.to_page(curves, path), path)
    if method.family in Family.REFIT and not curves.closed.all():
        paths = replace(paths, filled=_filled(selection, paths))
    if settings.weld == "auto":
        paints = [target.context.paint for target in targets]
        paths = replace(paths, fill=fill_numbers(run.document, paints, run.caller.inkscape))
    if not selected:
        return paths
    ends = selected_ends(curves, path, selection, selected)
    return with_selection(paths, ends, method.family is Family.CORNERS)


def _precisions(outcome: Outcome, chains: Array) -> Array:
    wanted = np.minimum(PRECISION, PRECISION_SHARE * outcome.tolerance[chains])
    source = outcome.source
    whole = ragged.count_true(~source.active, source.curves.starts)[chains] == 0
    whole &= differing(source.curves.take(chains), outcome.curves.take(chains))
    return np.where(whole, wanted, np.minimum(wanted, KEPT_PRECISION))


class Shapes(Source):
    def __init__(self, run: Run) -> None:
        self.run, self.settings = run, (settings := run.settings)
        if run.selected and settings.hull:
            hull = settings.words.option("hull")
            raise OptionError(
                f"{hull} replaces whole paths, so it cannot be used with selected nodes"
            )
        boxes, joins = run.method.family is Family.CORNERS, bool(settings.join)
        scope = Scope(
            joins or settings.weld == "auto",
            run.caller.inkscape,
            boxes,
            boxes and run.caller.menu,
            joins,
        )
        self.selection = selection = run.select(scope)
        paths, self.memory, self.joining = read_outlines(selection, run), None, None
        if run.caller.menu and run.method.family in Family.SPLINE and len(paths.path):
            from ..remembering import Memory  # only one dialog needs it

            self.memory = Memory(selection, paths, run.selected, settings)
        self.read = paths = protect(
            selection, self.memory.paths if self.memory else paths, run.method, settings
        )
        too_few_selected = run.selected and len(paths.curves) and not run.summary.skipped
        self.paths = paths if paths.has_work or too_few_selected else None
        if joins and self.paths:
            from ..joining import Joining  # few runs need it

            self.joining = Joining(selection, paths)
            self.paths = self.joining.paths

    def results(self, outcome: Outcome) -> Results | None:
        run, paths, summary = self.run, self.read, self.run.summary
        self.selection.skip(outcome.refused)
        outcome, points = without_idle_changes(paths, outcome, run.method, run.settings), None
        if self.memory:
            outcome, points = self.memory.after(outcome, paths)
        if run.caller.menu and limits_nodes(run.method, run.settings):
            # The pipeline's notice tells of a limit that it missed, and went ahead all the same.
            summary.notices, summary.why_nothing = (
                (),
                why_out_of_reach(paths, outcome, run.settings),
            )
            if summary.why_nothing:
                return None
        # Picked nodes that are no corners get a word, as stretches that are too short do.
        summary.taken = (paths.picked is None and len(outcome.taken)) or len(outcome.changed)
        if not summary.taken:
            summary.why_nothing = why_nothing(
                paths, outcome, bool(run.selected), run.method, run.settings
            )
            return None
        if run.method.family is Family.REDRAW:
            summary.advice = advice_on_strength(outcome, run.settings)
        return self._in_place(outcome, points)

    def _in_place(self, outcome: Outcome, points: Curves | None) -> Results:
        document, targets, frames = self.run.document, self.selection.targets, self.selection.frames
        chains = outcome.chains_of(outcome.changed)
        path = outcome.source.path[chains]
        numbers, shape = np.unique(path, return_inverse=True)
        homes = [targets[number].element for number in numbers.tolist()]
        if self.settings.result == "copy":
            homes = [shapes.duplicate(document, element) for element in homes]
        else:
            for number in ragged.without(outcome.changed, numbers).tolist():
                shapes.remove(document, targets[number].element)
        unfilled = self.joining.to_unfill(outcome.source) if self.joining else ()
        return Results(
            outcome,
            frames.from_page(outcome.curves.take(chains), path),
            shape,
            _precisions(outcome, chains) / frames.scale[path],
            frames.skew[path],
            outcome.source.shares[chains],
            homes,
            [
                shapes.Unfilled(targets[n].style) if n in unfilled else None
                for n in numbers.tolist()
            ],
            points and frames.from_page(points.take(chains), path),
        )

    def counts(self, results: Results) -> str:
        outcome, paths = results.outcome, self.read
        before = paths.curves.node_counts()[np.isin(paths.path, outcome.taken)].sum()
        after = outcome.nodes_written()[outcome.chains_of(outcome.taken)].sum()
        return f"Paths: {len(outcome.taken)}. Nodes: {before} before, {after} after."

    def details(self, results: Results) -> str:
        from ..report import of_paths  # few runs need it

        return of_paths(results.outcome, self.run.method, self.settings)
