"""The table of methods. A new method is one file here, and one row below."""

from __future__ import annotations

from collections.abc import Callable
from enum import Flag, auto
from importlib import import_module
from typing import Any, NamedTuple

from ..errors import OptionError
from ..options import Settings

SHAPES = "shapes.Shapes"


class Family(Flag):
    """What a method is given, and what it promises. The pipeline goes by nothing else."""

    THROUGH = auto()  # It gets the nodes, and passes through each.
    CHART = auto()  # It does the same, and never overshoots one.
    NEAR = auto()  # It gets the nodes, and takes them for a control polygon.
    CORNERS = auto()  # It gets the curves as drawn, and changes only their corners.
    FIT = auto()  # It gets the curves as drawn, and puts nodes where it likes within a tolerance.
    REDRAW = auto()  # It does the same, and is told how worn the curves are.
    SPLINE = THROUGH | CHART | NEAR
    REFIT = FIT | REDRAW


class Method(NamedTuple):
    """`function` is "module.name" in this package, and takes (runs, settings).

    The module may also have `check(runs, settings)`, which returns {run: why it is refused}.
    """

    function: str
    title: str
    when: str  # one line on when to use it
    options: tuple[str, ...]
    family: Family = Family.THROUGH
    source: str = SHAPES  # "module.class" in drawing/sources/, which reads what it takes
    defaults: tuple[tuple[str, Any], ...] = ()  # where they differ from those of the options
    most_nodes: int | None = None
    instead: str = ""  # what to use past `most_nodes`

    @property
    def textbook_name(self) -> str:
        """What the title has in brackets, or else all of it."""
        return self.title.rpartition("(")[2].rstrip(")")

    @property
    def takes_only_paths(self) -> bool:
        return self.source == SHAPES

    @property
    def keeps_nodes(self) -> bool:
        """Whether its result has just the nodes that it was given. A tolerance may add more."""
        return self.family in Family.THROUGH | Family.CHART and "tolerance" not in self.options

    def load(self) -> tuple[Callable[..., Any], Callable[..., dict[int, str]]]:
        """Return the function and its check. Only what a run needs is imported."""
        name, function = self.function.rsplit(".", 1)
        module = import_module(f"{__name__}.{name}")
        return getattr(module, function), getattr(module, "check", lambda *_: {})


_TOLERANCE = ("tolerance", "strength", "unit")
_REDRAWING = (*_TOLERANCE, "shapes", "symmetry", "extrema")
_AUTOMATIC = (("tolerance", "auto"),)

METHODS = {
    "catmull-rom": Method(
        "catmull_rom.catmull_rom", "Through every node (Catmull-Rom)",
        "A smooth curve through every node. For nodes that were placed on purpose.",
        ("tension", "alpha", "ends"),
    ),
    "isosceles": Method(
        "isosceles.isosceles", "Close to the edges (isosceles)",
        "Through every node, with handles in proportion to the edges. Stays close to the polygon.",
        ("curviness", "tangent", "ends"),
    ),
    "bspline": Method(
        "bspline.bspline", "Near the nodes (B-spline)",
        "Passes near the nodes, not through them, which irons out jitter.",
        ("degree", "knots", "weights", *_TOLERANCE), Family.NEAR,
    ),
    "natural": Method(
        "natural.natural", "Like a bent ruler (natural spline)",
        "Through every node with no jump in curvature, like a bent ruler. For cutters and roads.",
        ("alpha",),
    ),
    "bessel": Method(
        "catmull_rom.bessel", "At an even speed (Bessel)",
        "Through every node at an even speed. For unevenly sampled motion.",
        ("tension", "ends"),
    ),
    "hobby": Method(
        "hobby.hobby", "In round, full arcs (Hobby)",
        "Through every node in round, full arcs. For lettering, and shapes of few nodes.",
        ("tension",),
    ),
    "monotone": Method(
        "monotone.monotone", "Never past the data (monotone)",
        "Through every node, and never above or below the data. For charts.",
        ("ends",), Family.CHART,
    ),
    "lagrange": Method(
        "lagrange.lagrange", "One swinging polynomial (Lagrange)",
        "One polynomial through all nodes. It swings widely, so use few. For teaching.",
        _TOLERANCE, most_nodes=30, instead="natural",
    ),
    "bezier": Method(
        "bezier.bezier", "One broad sweep (Bézier)",
        "One Bézier curve with the nodes as its control points. Keeps only the broad sweep.",
        ("weights", *_TOLERANCE), Family.NEAR, most_nodes=1000, instead="bspline",
    ),
    "fit": Method(
        "fit.fit", "Fewer nodes (fit)",
        "The same shape with far fewer nodes. For pen strokes, traces, maps and CAD exports.",
        (*_TOLERANCE, "nodes", "symmetry", "extrema"), Family.FIT,
    ),
    "redraw": Method(
        "redraw.redraw", "Clean up (redraw)",
        "Straight lines, true circles and sharp corners again. For traces, scans and shaky hands.",
        _REDRAWING, Family.REDRAW, defaults=_AUTOMATIC,
    ),
    "fillet": Method(
        "fillet.rounding.fillet", "Round corners (fillet)",
        "A circular arc in each corner, and the rest as it is. For boxes, icons and cut parts.",
        ("radius", "corner_shape", "unit"), Family.CORNERS,
        defaults=(("shared_borders", False),),  # boxes that touch are to get round corners each
    ),
    "straight": Method(
        "straight.straight", "Straight lines, as clicked",
        "Straight lines from node to node. With --curves=replace, it takes all curves out.", (),
    ),
    "trace": Method(
        "redraw.retrace", "Trace picture (trace)",
        "Paths from a PNG, a JPEG or a scan, read from its greys. For logos, lettering and ink.",
        (*_REDRAWING, "colours", "fills", "background", "layers"),
        Family.REDRAW, "pictures.Pictures", _AUTOMATIC,
    ),
    "strokes": Method(
        "redraw.retrace", "Centre lines (strokes)",
        "The strokes that drew a picture or a filled path. For plotters, engravers and embroidery.",
        (*_REDRAWING, "widest"), Family.REDRAW, "lines.LineArt", _AUTOMATIC,
    ),
}  # fmt: skip


def find_method(settings: Settings) -> Method:
    if settings.method not in METHODS:
        choices, flag = ", ".join(METHODS), settings.words.option("method")
        raise OptionError(f"{flag} must be one of {choices}, not {settings.method!r}")
    return METHODS[settings.method]


def method_for(settings: Settings) -> tuple[Method, Settings]:
    """Return the method, if it can do what the other options ask, and those with its defaults."""
    method, say = find_method(settings), settings.words.option
    cannot = f"cannot be used with {settings.words.method(settings.method)}"
    if settings.crossings == "avoid" and method.family in Family.NEAR | Family.CORNERS:
        raise OptionError(
            f"{say('crossings', 'avoid')} {cannot}: its definition fixes the whole curve, and"
            " leaves nothing to tighten; use fit, redraw or a curve through the nodes"
        )
    if settings.weld and method.family not in Family.REFIT:
        raise OptionError(f"{say('weld')} {cannot}: it gives a border new nodes; use fit or redraw")
    left = {
        n: v
        for n, v in method.defaults
        if n not in settings.given or getattr(settings, n) == "auto"
    }
    return method, settings.with_values(**left)
