"""The main line: select, read, smooth on the page, write back, and say what happened.

What only some options need is imported when they are given, which keeps start-up short.
"""

from __future__ import annotations

from collections.abc import Sequence

from ..errors import OptionError
from ..methods import Method, method_for
from ..options import Settings
from ..pipeline.outcome import Outcome
from ..pipeline.smoothing import smooth_paths
from ..svg.document import Document
from ..svg.selection import Selection
from ..topology.paths import Paths
from .choices import COMMAND, Caller, for_document, ignored_options, limits_nodes, scope_of
from .idle import without_idle_changes
from .keeping import protect
from .reading import read
from .selected_nodes import SelectedNodes
from .summary import Summary, advice_on_strength, why_nothing, why_out_of_reach
from .writing import write


def _smoothed(
    selection: Selection, paths: Paths, method: Method, settings: Settings
) -> tuple[Outcome, set[int]]:
    """Return the outcome, and the paths that have to lose their fill for having been joined."""
    fills = None
    if settings.weld == "auto":
        from ..svg.styles.fills import fill_numbers

        paints = [target.context.paint for target in selection.targets]
        fills = fill_numbers(selection.document, paints, selection.scope.inkscape)
    if not settings.join:
        return smooth_paths(paths, method, settings, None, fills), set()
    from .joining import Joining

    joining = Joining(selection, paths)
    outcome = smooth_paths(joining.paths, method, settings, joining.looks, fills)
    return outcome, joining.to_unfill(outcome.source)


def smooth_document(
    document: Document,
    settings: Settings,
    ids: Sequence[str],
    selected: SelectedNodes,
    caller: Caller = COMMAND,
) -> Summary:
    """Smooth the objects with these ids, or all if there are none, in place."""
    if settings.method == "trace":
        from .traces import trace_document  # which alone needs Pillow

        return trace_document(document, settings, ids, caller)
    if selected and settings.hull:
        raise OptionError("--hull replaces whole paths, so it cannot be used with selected nodes")
    method, settings = method_for(settings), for_document(settings, document)
    summary = Summary(ignored=ignored_options(method, settings))

    selection = Selection(document, [*ids, *selected], summary, scope_of(method, settings, caller))
    paths = read(selection, selected, method, settings, caller)
    before = None
    if caller.menu and not method.reads_curves and len(paths.path):
        from .remembering import recalled, with_memory

        before = recalled(selection, paths, selected, settings)
    paths = protect(selection, before.paths if before else paths, method, settings)
    too_few_selected = selected and len(paths.curves) and not summary.skipped  # is told below
    if not (paths.has_work or too_few_selected):
        summary.why_nothing = "" if summary.skipped else "there is no path to smooth"
        return summary

    outcome, unfill = _smoothed(selection, paths, method, settings)
    selection.skip(outcome.refused)
    summary.notices, summary.warnings = outcome.notices, outcome.warnings
    outcome = without_idle_changes(paths, outcome, method, settings)
    if before:
        outcome = with_memory(outcome, paths, before, settings)
    if caller.menu and limits_nodes(method, settings):
        # The pipeline's notice tells of a limit that it missed, and went ahead all the same.
        summary.notices, summary.why_nothing = (), why_out_of_reach(paths, outcome, settings)
        if summary.why_nothing:
            return summary
    # Picked nodes that are no corners get a word, as stretches that are too short do.
    summary.taken = (paths.picked is None and len(outcome.taken)) or len(outcome.changed)
    if not summary.taken:
        summary.why_nothing = why_nothing(paths, outcome, bool(selected), settings)
        return summary

    write(selection, outcome, settings, unfill)
    if method.reads_wear:
        summary.advice = advice_on_strength(outcome, settings)
    if settings.guides:
        from .overlays import add_guides

        add_guides(document, settings.guides, outcome, caller.inkscape)
    if settings.report:
        from .report import report

        summary.report = report(paths, outcome, method, settings)
        summary.nodes = paths.curves.cubics[::3]
    return summary
