"""Where the outlines come from. A new source is one file here, which its method's row names."""

from __future__ import annotations

from collections.abc import Sequence
from importlib import import_module
from typing import NamedTuple

from ...methods import Method
from ...options import Settings
from ...pipeline.outcome import Outcome
from ...svg.document import Document
from ...svg.selection import Scope, Selection
from ...topology.paths import Paths
from ..choices import Caller
from ..selected_nodes import SelectedNodes
from ..summary import Summary
from ..writing import Results


class Run(NamedTuple):
    """What was asked for, and where to note what happens."""

    document: Document
    ids: Sequence[str]
    selected: SelectedNodes
    method: Method
    settings: Settings
    caller: Caller
    summary: Summary

    def select(self, scope: Scope) -> Selection:
        return Selection(self.document, [*self.ids, *self.selected], self.summary, scope)


class Source:
    """Reads the selected objects, and later says what becomes of them."""

    takes = "path", "smooth", "smoothed"  # in messages: what it takes, and what it does to that
    ignores: tuple[str, ...] = ()  # options that mean nothing to it
    paths: Paths | None  # for the pipeline; None if there is nothing to do
    settings: Settings  # for the pipeline
    scale = 1.0  # the most px on the page that a unit of its paths comes to

    def __init__(self, run: Run) -> None:
        raise NotImplementedError

    def results(self, outcome: Outcome) -> Results | None:
        """Return what to write, or None after telling the summary why there is nothing."""
        raise NotImplementedError

    def counts(self, results: Results) -> str:
        """Return the sentences with which the report begins."""
        raise NotImplementedError

    def details(self, results: Results) -> str:
        """Return the lines with which the report ends."""
        raise NotImplementedError


def source_of(method: Method) -> type[Source]:
    """Only what a run needs is imported, and so only a picture needs Pillow."""
    module, name = method.source.split(".")
    return getattr(import_module(f"{__name__}.{module}"), name)
