"""Catmull-Rom and Bessel–Overhauser: a node's velocity is that of the parabola through three."""

from ..geometry.curves import Curves
from ..geometry.plane import norm
from ..geometry.polygons import Polygons
from ..geometry.ragged import Array
from ..options import Settings


def with_gaps(runs: Polygons, d0: Array, d1: Array, settings: Settings) -> Curves:
    """Velocity (d₁v₀ + d₀v₁)/(d₀ + d₁), for knot gaps d and edge velocities v = ΔP/d."""
    into, out = runs.edges
    slack = 1 - settings.tension
    third = (into * (d1 / d0) + out * (d0 / d1)) * (slack / 3 / (d0 + d1))
    return runs.with_ends(third * d0, third * d1, settings.ends, slack)


def catmull_rom(runs: Polygons, settings: Settings) -> Curves:
    into, out = runs.edges
    return with_gaps(runs, norm(into) ** settings.alpha, norm(out) ** settings.alpha, settings)


def bessel(runs: Polygons, settings: Settings) -> Curves:
    into, out = runs.edges
    return with_gaps(runs, norm(into), norm(out), settings)
