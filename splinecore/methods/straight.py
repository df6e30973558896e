"""Straight lines from node to node, which take a curve back."""

from dataclasses import replace

from ..geometry.curves import LINE, Curves
from ..geometry.polygons import Polygons
from ..options import Settings


def straight(runs: Polygons, settings: Settings) -> Curves:
    into, out = runs.edges
    curves = runs.with_handles(into / 3, out / 3)
    return replace(curves, kinds=curves.kinds * 0 + LINE).straightened()
