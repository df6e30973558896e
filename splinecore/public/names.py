"""Everything that `splinecore` exports."""

from ..errors import InputError, OptionError, SmoothingWarning
from ..maths.bernstein import bernstein, de_casteljau
from ..maths.bezier import Bezier, BezierSurface, hermite
from ..maths.measures import arc_length, point_at_length, y_at_x
from ..maths.nurbs import Nurbs, bspline_basis, knot_vector
from ..topology.extents import convex_hull
from .implicit import implicit_curves
from .smoothing import METHODS, bessel_spline, smooth, smooth_path_data, smooth_svg, trace_picture

__all__ = [
    "METHODS",
    "Bezier",
    "BezierSurface",
    "InputError",
    "Nurbs",
    "OptionError",
    "SmoothingWarning",
    "arc_length",
    "bernstein",
    "bessel_spline",
    "bspline_basis",
    "convex_hull",
    "de_casteljau",
    "hermite",
    "implicit_curves",
    "knot_vector",
    "point_at_length",
    "smooth",
    "smooth_path_data",
    "smooth_svg",
    "trace_picture",
    "y_at_x",
]
