"""The table of methods. A new method is one file here, and one row below."""

from __future__ import annotations

from collections.abc import Callable
from importlib import import_module
from typing import Any, NamedTuple

from ..errors import OptionError
from ..options import Settings


class Method(NamedTuple):
    """`function` is "module.name" in this package, and takes (runs, settings).

    The module may also have `check(runs, settings)`, which returns {run: why it is refused}.
    """

    function: str
    title: str
    when: str  # one line on when to use it
    options: tuple[str, ...]
    reads_curves: bool = False  # its runs are Outlines as drawn, not Polygons cut at corners
    reads_wear: bool = False  # and it is told how rough they are, whatever the tolerance
    refits: bool = False  # it puts nodes where it likes, and a tighter fit can mend any part
    takes_leaves: bool = False  # two nodes are enough for it, where they have curves between them
    by_corner: bool = False  # it takes rectangles, and a third argument: the only nodes to change
    through_nodes: bool = False  # every node stays where it is
    adds_nodes: bool = False  # between those
    monotone: bool = False  # it never overshoots a node
    finds_rings: bool = True  # an open subpath that ends on its start is a ring to it
    most_nodes: int | None = None
    instead: str = ""  # what to use past `most_nodes`

    @property
    def textbook_name(self) -> str:
        """What the title has in brackets, or else all of it."""
        return self.title.rpartition("(")[2].rstrip(")")

    @property
    def avoids_crossings(self) -> bool:
        return self.refits or self.through_nodes

    def load(self) -> tuple[Callable[..., Any], Callable[..., dict[int, str]]]:
        """Return the function and its check. Only what a run needs is imported."""
        name, function = self.function.rsplit(".", 1)
        module = import_module(f"{__name__}.{name}")
        return getattr(module, function), getattr(module, "check", lambda *_: {})


_TOLERANCE = ("tolerance", "strength", "unit")

METHODS = {
    "catmull-rom": Method(
        "catmull_rom.catmull_rom", "Through every node (Catmull-Rom)",
        "A smooth curve through every node. For nodes that were placed on purpose.",
        ("tension", "alpha", "ends"), through_nodes=True,
    ),
    "isosceles": Method(
        "isosceles.isosceles", "Close to the edges (isosceles)",
        "Through every node, with handles in proportion to the edges. Stays close to the polygon.",
        ("curviness", "tangent", "ends"), through_nodes=True,
    ),
    "bspline": Method(
        "bspline.bspline", "Near the nodes (B-spline)",
        "Passes near the nodes, not through them, which irons out jitter.",
        ("degree", "knots", "weights", *_TOLERANCE), finds_rings=False,
    ),
    "natural": Method(
        "natural.natural", "Like a bent ruler (natural spline)",
        "Through every node with no jump in curvature, like a bent ruler. For cutters and roads.",
        ("alpha",), through_nodes=True,
    ),
    "bessel": Method(
        "catmull_rom.bessel", "At an even speed (Bessel)",
        "Through every node at an even speed. For unevenly sampled motion.",
        ("tension", "ends"), through_nodes=True,
    ),
    "hobby": Method(
        "hobby.hobby", "In round, full arcs (Hobby)",
        "Through every node in round, full arcs. For lettering, and shapes of few nodes.",
        ("tension",), through_nodes=True,
    ),
    "monotone": Method(
        "monotone.monotone", "Never past the data (monotone)",
        "Through every node, and never above or below the data. For charts.",
        ("ends",), through_nodes=True, monotone=True, finds_rings=False,
    ),
    "lagrange": Method(
        "lagrange.lagrange", "One swinging polynomial (Lagrange)",
        "One polynomial through all nodes. It swings widely, so use few. For teaching.",
        _TOLERANCE, through_nodes=True, adds_nodes=True, finds_rings=False,
        most_nodes=30, instead="natural",
    ),
    "bezier": Method(
        "bezier.bezier", "One broad sweep (Bézier)",
        "One Bézier curve with the nodes as its control points. Keeps only the broad sweep.",
        ("weights", *_TOLERANCE), finds_rings=False, most_nodes=1000, instead="bspline",
    ),
    "fit": Method(
        "fit.fit", "Fewer nodes (fit)",
        "The same shape with far fewer nodes. For pen strokes, traces, maps and CAD exports.",
        (*_TOLERANCE, "nodes", "symmetry", "extrema"), reads_curves=True, refits=True,
    ),
    "redraw": Method(
        "redraw.redraw", "Clean up (redraw)",
        "Straight lines, true circles and sharp corners again. For traces, scans and shaky hands.",
        (*_TOLERANCE, "shapes", "symmetry", "extrema"),
        reads_curves=True, reads_wear=True, refits=True, takes_leaves=True,
    ),
    "fillet": Method(
        "fillet.rounding.fillet", "Round corners (fillet)",
        "A circular arc in each corner, and the rest as it is. For boxes, icons and cut parts.",
        ("radius", "corner_shape", "unit"), reads_curves=True, takes_leaves=True, by_corner=True,
    ),
}  # fmt: skip
# It takes pictures, where all the others take paths, and hands their outlines to redraw.
TRACE = METHODS["redraw"]._replace(
    title="Trace picture (trace)",
    when="Paths from a PNG, a JPEG or a scan, read from its greys. For logos, lettering and ink.",
    options=(*METHODS["redraw"].options, "colours", "background", "layers"),
)
STRAIGHT = Method(
    "straight.straight", "Straight lines, as clicked",
    "Straight lines from node to node. With --curves=replace, it takes all curves out.",
    (), through_nodes=True, finds_rings=False,
)  # fmt: skip
WITH_TRACE = {**METHODS, "straight": STRAIGHT, "trace": TRACE}


def find_method(name: str) -> Method:
    if name not in WITH_TRACE:
        raise OptionError(f"--method must be one of {', '.join(WITH_TRACE)}, not {name!r}")
    return WITH_TRACE[name]


def method_for(settings: Settings) -> Method:
    """Return the method, if it can do what the other options ask."""
    method = find_method(settings.method)
    if settings.crossings == "avoid" and not method.avoids_crossings:
        raise OptionError(
            f"--crossings=avoid cannot be used with {settings.method}: its definition fixes the"
            " whole curve, and leaves nothing to tighten;"
            " use fit, redraw or a curve through the nodes"
        )
    if settings.weld and not method.refits:
        raise OptionError(
            f"--weld cannot be used with {settings.method}: welding gives a border other nodes;"
            " use fit or redraw, or --shared-borders where the nodes are the same already"
        )
    return method
