"""What a run did, and how to tell its user."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from ..geometry.curves import MOVE
from ..geometry.plane import norm
from ..geometry.ragged import Array
from ..methods import Family, Method
from ..options import Settings, Words
from ..pipeline.outcome import Outcome
from ..pipeline.runs import differing
from ..pipeline.splines import curved
from ..svg.selection import TO_PATH, Skips
from ..topology.paths import Paths
from ..topology.rings import ends_meet
from .choices import KEPT_PRECISION

MOST_NAMED = 20  # in a message box, which does not scroll far

# Each kind of object that is left alone: its name, the plural, and what to do about it.
LEFT_ALONE = {
    "effect": ("path with a live path effect", "paths with a live path effect", TO_PATH),
    "text": ("text", "texts", TO_PATH),
    "rect": ("rectangle", "rectangles", TO_PATH),
    "rounded": (
        "rectangle that is round already",
        "rectangles that are round already",
        "first make the corners sharp, with the Rectangle tool",
    ),
    "ellipse": ("ellipse", "ellipses", TO_PATH),
    "use": ("clone", "clones", "smooth the original, or use Edit > Clone > Unlink Clone"),
    "image": ("image", "images", "use {tracing}"),
    "hidden": (
        "hidden or locked object",
        "hidden or locked objects",
        "show or unlock it, or select it by id",
    ),
}


@dataclass
class Summary(Skips):
    taken: int = 0  # paths that the method took
    words: Words = field(default_factory=Words)
    done: str = "smoothed"
    why_nothing: str = ""
    report: str = ""
    nodes: Array = field(default_factory=lambda: np.zeros(0))  # of the selection, on the page
    advice: str = ""  # ends the report; without one, it is for the command line and the batch log
    notices: Sequence[str] = ()  # for every user
    warnings: list[str] = field(default_factory=list)  # about this drawing, and not for a dialog
    ignored: Sequence[str] = ()  # warnings about the options, the same for every drawing

    @property
    def nothing(self) -> str:
        return f"Nothing was {self.done}{': ' * bool(self.why_nothing)}{self.why_nothing}."

    @property
    def whole_report(self) -> str:
        return self.report and f"{self.report}\n{self.advice}".rstrip()

    def lines(self, quiet: bool = False) -> list[str]:
        """`quiet` is for a dialog: nothing of a success, no warnings, and no long list."""
        if quiet and self.taken and not (self.skipped or self.report or self.notices):
            return []
        lines = self.skipped[: MOST_NAMED if quiet else None]
        if len(lines) < len(self.skipped):
            lines.append(f"Skipped {len(self.skipped) - len(lines):,} more.")
        if not self.taken:
            lines.append(self.nothing)
        for kind, (one, many, advice) in LEFT_ALONE.items():
            if count := self.left_alone[kind]:
                advice = advice.format(tracing=self.words.option("method", "trace"))
                lines.append(f"Left alone: {count:,} {one if count == 1 else many} ({advice}).")
        warnings = [] if quiet else [f"Warning: {w}" for w in (*self.ignored, *self.warnings)]
        last = self.whole_report or self.advice * (not quiet)
        return [*warnings, *lines, *self.notices] + [last] * bool(last)


def advice_on_strength(outcome: Outcome, settings: Settings) -> str:
    """Return what to try, if Clean Up changed nothing that can be seen."""
    chains = outcome.chains_of(outcome.changed)
    removed = len(outcome.changed) > len(set(outcome.source.path[chains]))
    if outcome.wear is None or outcome.specks or removed:
        return ""
    moved = differing(outcome.source.curves.take(chains), outcome.curves.take(chains))
    if (moved & outcome.wear.take(chains).shows(outcome.tolerance[chains])).any():
        return ""
    more = settings.words.option("strength" if settings.automatic else "tolerance")
    return f"Nothing visible changed. To iron out more, raise {more}."


def why_nothing(
    paths: Paths, outcome: Outcome, nodes_selected: bool, method: Method, settings: Settings
) -> str:
    curves, say = paths.curves, settings.words.option
    if outcome.refused or not len(curves):
        return ""
    if (
        method.family in Family.SPLINE
        and settings.curves == "keep"
        and (curved(curves) & paths.active).any()
    ):
        return (
            f"the paths are curves already; tidy them with {say('method', 'redraw')},"
            f" or draw them anew with {say('curves', 'replace')}"
        )
    if paths.picked is not None:
        return "no selected node is a corner that can be rounded"
    if nodes_selected:
        return "select three or more nodes in a row, or no nodes to smooth whole paths"
    loose = ~curves.closed & ~ends_meet(curves) & (curves.kinds[curves.starts[:-1]] != MOVE)
    if loose.sum() < 2:
        return "a path needs three or more distinct nodes"
    if settings.join:
        apart = ", with no object stacked between them" * (outcome.source.stacking is not None)
        return f"no ends of lines that look the same lie within the joining distance{apart}"
    return f"these are loose lines; join them first, with {say('join', '0.1')}"


def _seams(outcome: Outcome) -> int:
    """Inkscape's status bar counts the two ends of a subpath as one node if they coincide."""
    curves = outcome.curves
    meet = norm(curves.last_points - curves.first_points) <= KEPT_PRECISION
    return int((meet & ~curves.closed & (outcome.nodes_written() > 1)).sum())


def why_out_of_reach(paths: Paths, outcome: Outcome, settings: Settings) -> str:
    """Return nothing if the limit is met, by the count that the user sees."""
    assert settings.nodes is not None
    most = settings.nodes.of(int(paths.curves.node_counts().sum()))
    nodes, seams = int(outcome.nodes_written().sum()), _seams(outcome)
    if nodes - seams <= most or not len(outcome.taken):
        return ""
    limit = settings.words.option("nodes")
    cause = f"{nodes - seams:,} nodes are the fewest possible, and {limit} allows {most:,}"
    both_ends = f" (the node tool shows {nodes:,}: where a line ends on its start, it counts two)"
    return cause + both_ends * bool(seams)
