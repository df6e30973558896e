"""Isosceles-triangle handles: one direction per node, and a fixed share of each edge's length."""

from ..geometry.curves import Curves
from ..geometry.plane import norm, unit
from ..geometry.runs import Polylines
from ..options import Settings
from .ends import finish

REVERSAL = 1e-9  # radians short of a half turn


def isosceles(runs: Polylines, settings: Settings) -> Curves:
    into, out = runs.edges
    bisector = unit(into) + unit(out)
    reach = unit(bisector if settings.tangent == "bisector" else into + out) * settings.curviness
    reach[norm(bisector) < REVERSAL] = 0
    return finish(runs, reach * norm(into), reach * norm(out), settings.ends, scale=None)
