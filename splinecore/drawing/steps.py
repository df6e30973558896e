"""The main line: select, read, smooth on the page, write back, and say what happened."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from ..errors import OptionError
from ..methods import Method, method_for
from ..options import Settings
from ..pipeline.smoothing import smooth_paths
from ..svg.file.document import Document
from ..svg.objects.selected_nodes import SelectedNodes
from ..svg.objects.selection import Scope, Target, select
from ..svg.styles.fills import fill_numbers
from .choices import for_document, ignored_options, limits_nodes
from .doors.door import COMMAND, Door
from .doors.idle import without_idle_changes
from .doors.limit import why_out_of_reach
from .keeping import Joining, protect
from .reading import Selection, read
from .stacking import stacking
from .summary import Summary, advice_on_strength, why_nothing
from .writing import write


def selection_of(
    document: Document,
    ids: Sequence[str],
    method: Method,
    settings: Settings,
    door: Door,
    summary: Summary,
) -> Selection:
    rectangles = method.by_corner, method.by_corner and door.menu
    scope = Scope(bool(settings.join) or settings.weld == "auto", door.inkscape, *rectangles)
    others: list[tuple[int, Target]] = []
    targets = select(document, ids, summary, scope, others if settings.join else None)
    return Selection(document, targets, others, summary, door)


def smooth_document(
    document: Document,
    settings: Settings,
    ids: Sequence[str],
    selected: SelectedNodes,
    door: Door = COMMAND,
) -> Summary:
    """Smooth the objects with these ids, or all if there are none, in place."""
    if selected and settings.hull:
        raise OptionError("--hull replaces whole paths, so it cannot be used with selected nodes")
    method, settings = method_for(settings), for_document(settings, document)
    summary = Summary(ignored=ignored_options(method, settings))
    selection = selection_of(document, [*ids, *selected], method, settings, door, summary)
    paths = protect(selection, read(selection, selected, method, settings), method, settings)
    if not (paths.has_work or (selected and len(paths.curves) and not summary.skipped)):
        summary.why_nothing = "" if summary.skipped else "there is no path to smooth"
        return summary

    joining = Joining(selection, paths) if settings.join else None
    if joining:
        paths = replace(paths, stacking=stacking(selection, paths, joining.flat))
    paints = [target.context.paint for target in selection.targets]
    fill = fill_numbers(document, paints, door.inkscape) if settings.weld == "auto" else None
    outcome = smooth_paths(paths, method, settings, joining.looks if joining else None, fill)
    if door.menu and method.refits:
        outcome = without_idle_changes(paths, outcome, settings)
    selection.skip_all(outcome.refused)
    summary.notices, summary.warnings = outcome.notices, outcome.warnings
    if door.menu and limits_nodes(method, settings):
        # The pipeline's notice tells of a limit that it missed, and went ahead all the same.
        summary.notices, summary.why_nothing = (), why_out_of_reach(outcome, settings)
        if summary.why_nothing:
            return summary
    # Picked nodes that are no corners get a word, as stretches that are too short do.
    summary.taken = (paths.picked is None and len(outcome.taken)) or len(outcome.changed)
    if not summary.taken:
        summary.why_nothing = why_nothing(paths, outcome, bool(selected), settings)
        return summary

    write(selection, outcome, settings, joining.to_unfill(outcome.source) if joining else set())
    if method.reads_wear:
        summary.advice = advice_on_strength(outcome, settings)
    # These two load only when they are asked for, which keeps start-up short.
    if settings.guides:
        from .guide_group import add_guides

        add_guides(document, settings.guides, outcome, door)
    if settings.report:
        from .report import report

        summary.report = report(paths, outcome, method, settings)
        summary.nodes = paths.curves.cubics[::3]
    return summary
