"""The main line of every job: read a source, smooth its outlines, write the results, and report."""

from __future__ import annotations

from collections.abc import Sequence

from ..methods import method_for
from ..options import Settings
from ..pipeline.smoothing import smooth_paths
from ..svg.document import Document
from .choices import COMMAND, Caller, for_document, ignored_options
from .selected_nodes import SelectedNodes
from .sources import Run, source_of
from .summary import Summary
from .writing import write


def smooth_document(
    document: Document,
    settings: Settings,
    ids: Sequence[str] | None,
    selected: SelectedNodes,
    caller: Caller = COMMAND,
) -> Summary:
    """Work in place on the objects with these ids. No ids mean all, and None means none."""
    method, settings = method_for(for_document(settings, document))
    kind = source_of(method)
    thing, do, done = kind.takes
    summary = Summary(
        done=done, words=settings.words, ignored=ignored_options(method, settings, kind.ignores)
    )
    if ids is None:
        summary.why_nothing = f"select one or more {thing}s first"
        return summary
    source = kind(Run(document, ids, selected, method, settings, caller, summary))
    if source.paths is None:
        summary.why_nothing = "" if summary.skipped else f"there is no {thing} to {do}"
        return summary
    outcome = smooth_paths(source.paths, method, source.settings)
    summary.notices, summary.warnings = outcome.notices, [*outcome.warnings, *summary.warnings]
    if (results := source.results(outcome)) is None:
        return summary
    write(document, results, caller.inkscape)
    if source.settings.guides:
        from .overlays import add_guides  # few runs need it

        add_guides(document, settings.guides, results.outcome, caller.inkscape)
    if settings.report:
        from .report import report  # few runs need it

        summary.report = report(source, results, settings)
        if not summary.nodes.size:
            summary.nodes = source.paths.curves.cubics[::3]
    return summary
