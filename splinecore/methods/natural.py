"""The C² cubic spline through the nodes: natural ends, periodic when closed."""

from ..geometry.curves import Curves
from ..geometry.plane import norm
from ..geometry.polygons import Polygons
from ..maths.linear import solve_dominant
from ..options import Settings


def natural(runs: Polygons, settings: Settings) -> Curves:
    """Solve d₁m₋ + 2(d₀ + d₁)m + d₀m₊ = 3(d₁v₀ + d₀v₁) for the velocities m."""
    into, out = runs.edges
    first, last = runs.open_ends
    d0, d1 = norm(into) ** settings.alpha, norm(out) ** settings.alpha
    below, above = d1.copy(), d0.copy()
    below[first] = above[last] = 0  # which leaves 2m + m₊ = 3v₁: no second derivative
    right = into * (below / d0) + out * (above / d1)
    third = solve_dominant(below, 2 * (below + above), above, right, runs.neighbours)
    return runs.with_handles(third * d0, third * d1)
