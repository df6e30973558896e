"""Isosceles-triangle handles: one direction per node, and a fixed share of each edge's length."""

from ..geometry.curves import Curves
from ..geometry.plane import ROUNDOFF, norm, unit
from ..geometry.polygons import Polygons
from ..options import Settings


def isosceles(runs: Polygons, settings: Settings) -> Curves:
    into, out = runs.edges
    bisector = unit(into) + unit(out)
    reach = unit(bisector if settings.tangent == "bisector" else into + out) * settings.curviness
    reach[norm(bisector) < ROUNDOFF] = 0  # a reversal stays a cusp
    return runs.with_ends(reach * norm(into), reach * norm(out), settings.ends, scale=None)
