"""METAFONT's spline (Hobby 1986), with curl 1.

On each edge the curve leaves at the angle θ to the edge and arrives at φ. At a node that turns
by ψ, θ + φ + ψ = 0, and the mock curvatures on its two sides are equal.
"""

import numpy as np

from ..geometry.curves import Curves
from ..geometry.plane import from_xy, norm, turn
from ..geometry.polygons import Polygons
from ..geometry.ragged import Array
from ..maths.linear import solve_dominant
from ..options import Settings

LONGEST_HANDLE = 4.0  # in edges, as in METAFONT


def _handle_share(near: Array, far: Array) -> Array:
    """Hobby's velocity function, of the angles at an edge's ends given as unit vectors."""
    root5 = np.sqrt(5)
    top = 2 + np.sqrt(2) * (
        (near.imag - far.imag / 16) * (far.imag - near.imag / 16) * (near.real - far.real)
    )
    bottom = 3 + 1.5 * ((root5 - 1) * near.real + (3 - root5) * far.real)
    return top / np.maximum(bottom, top / LONGEST_HANDLE)


def hobby(runs: Polygons, settings: Settings) -> Curves:
    into, out = runs.edges
    before, after = runs.neighbours
    first, last = runs.open_ends
    psi = turn(into, out)
    below, above = norm(out), norm(into)
    diagonal = 2 * (below + above)
    right = -2 * below * psi - above * psi[after]
    # Curl 1 makes θ = φ on the end edges.
    below[first], diagonal[first], above[first], right[first] = 0, 1, 1, -psi[first + 1]
    below[last], diagonal[last], above[last], right[last] = 1, 1, 0, 0
    angle = solve_dominant(below, diagonal, above, right, runs.neighbours)
    theta, phi = (from_xy(np.cos(a), np.sin(a)) for a in (angle, -psi - angle))
    slack = 1 - settings.tension
    ahead = out * theta * (slack * _handle_share(theta, phi[after]))
    behind = into * phi.conj() * (slack * _handle_share(phi, theta[before]))
    return runs.with_handles(behind, ahead)
