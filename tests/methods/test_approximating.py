"""B-splines, NURBS and Bézier curves, and the converter behind them."""

import numpy as np
import pytest
from geomdl import NURBS
from numpy.testing import assert_allclose
from scipy.interpolate import BPoly, BSpline
from scipy.spatial import ConvexHull
from support import (
    apply,
    as_complex,
    evaluate,
    gap,
    letters,
    outline,
    paths,
    polyline,
    smoothed,
    walk,
)

from benchmarks import judge
from splinecore import InputError, smooth

T = np.linspace(0, 1, 7)
SQUARE = np.array([(1, 0), (1, 1), (0, 1), (-1, 1), (-1, 0), (-1, -1), (0, -1), (1, -1), (1, 0)])
CIRCLE_KNOTS = "0,0,0,1/4,1/4,1/2,1/2,3/4,3/4,1,1,1"


def reference(points, degree, knots="clamped", closed=False, weights=None):
    """Return scipy's curve as a function of t in [0, 1]."""
    lifted = np.column_stack([points, np.ones(len(points))])
    lifted *= np.resize(weights or [1], len(points))[:, None]
    if closed:
        lifted, knots = (
            lifted[(np.arange(len(points) + degree) - degree // 2) % len(points)],
            "uniform",
        )
    if isinstance(knots, str):
        even = np.arange(-degree, len(lifted) + 1) / (len(lifted) - degree)
        knots = even.clip(0, 1) if knots == "clamped" else even
    spline = BSpline(knots, lifted, degree)
    return lambda t: (p := spline(t))[..., :2] / p[..., 2:]


@pytest.mark.parametrize("degree", [1, 2, 3])
@pytest.mark.parametrize(
    ("knots", "closed"), [("clamped", False), ("uniform", False), ("clamped", True)]
)
def test_low_degrees_are_exact(degree, knots, closed):
    points = walk(degree, 9)
    segments = smooth(points, "bspline", degree=degree, knots=knots, closed=closed)
    t = (np.arange(len(segments))[:, None] + T) / len(segments)
    expected = reference(points, degree, knots, closed)(t)
    assert_allclose(evaluate(segments, T), expected, rtol=0, atol=1e-9)


def test_typed_knots_are_exact_with_repeats_and_fractions():
    points, knots = walk(5, 8), [-1, -0.5, 0, 0, 1 / 3, 1 / 3, 0.5, 0.9, 1, 1, 2, 4]
    segments = smooth(points, "bspline", knots="[-1, -.5; 0 0, 1/3, 1 / 3, .5, 9e-1, 1, 1, 2, 4]")
    breaks = np.array([0, 1 / 3, 0.5, 0.9, 1])
    t = breaks[:-1, None] + np.diff(breaks)[:, None] * T
    assert_allclose(evaluate(segments, T), reference(points, 3, knots)(t), rtol=0, atol=1e-9)


def test_a_closed_path_takes_one_period_of_knots():
    points, period = walk(6, 5), np.array([0, 1, 3, 3.5, 6, 10])
    spline = BSpline(
        np.concatenate([period[2:-1] - 10, period, period[1:4] + 10]),
        points[np.arange(-1, 7) % 5],
        3,
    )
    expected = spline(period[:-1, None] + np.diff(period)[:, None] * T)
    assert_allclose(
        evaluate(smooth(points, "bspline", closed=True, knots=period), T), expected, atol=1e-9
    )


@pytest.mark.parametrize("weights", [None, [1, 4, 0.3]])
@pytest.mark.parametrize(
    ("degree", "closed"),
    [(1, False), (2, True), (3, False), (3, True), (4, False), (5, True), (8, True), (15, False)],
)
def test_every_degree_is_within_tolerance_both_ways(degree, closed, weights):
    points, tolerance = walk(degree, 20), [0.5, 0.05][degree % 2]
    options = {"degree": degree, "weights": weights, "tolerance": tolerance}
    segments = smooth(points, "bspline", closed=closed, **options)
    curve = reference(points, degree, closed=closed, weights=weights)
    assert gap(segments, curve, tolerance) <= 1.002 * tolerance
    assert degree == 1 or judge.kinks([outline(segments, closed)]) == 0


def test_nurbs_agrees_with_geomdl():
    curve = NURBS.Curve()
    curve.degree, curve.ctrlpts = 4, walk(8, 8, 6).tolist()
    curve.weights, curve.knotvector = (
        [1, 2, 9, 1, 0.2, 3, 1, 1],
        [0] * 5 + [0.1, 0.5, 0.6] + [1] * 5,
    )
    segments = smooth(
        curve.ctrlpts, "bspline", degree=4, knots=curve.knotvector, weights=curve.weights
    )
    assert gap(segments, lambda t: np.array(curve.evaluate_list(t.tolist())), 0.5) <= 0.501


@pytest.mark.parametrize("closed", [False, True])
@pytest.mark.parametrize("tolerance", [0.5, 0.002])
def test_the_nine_point_circle_is_round_in_the_svg(tolerance, closed):
    flags = ["--degree=2", f"--knots={CIRCLE_KNOTS}", f"--weights=1 {0.5**0.5}"]
    d = smoothed(
        polyline(100 * SQUARE, closed), "--method=bspline", f"--tolerance={tolerance}", *flags
    )
    (ring,) = judge.outlines(d)
    assert np.abs(np.abs(judge.points_on([ring], 0.5)) - 100).max() <= tolerance
    assert len(ring.cubics) <= (4 if tolerance == 0.5 else 8)
    assert judge.kinks([ring._replace(closed=True)]) == 0


def test_a_short_open_path_lowers_the_degree():
    assert_allclose(
        smooth([(0, 0), (3, 6), (6, 0)], "bspline", degree=9), [[(0, 0), (2, 4), (4, 4), (6, 0)]]
    )


def test_degree_one_gives_lines():
    assert (
        letters(
            smoothed(
                "M0 0 C1 5 9 5 10 0 L20 9 L30 0",
                "--method=bspline",
                "--degree=1",
                "--curves=replace",
            )
        )
        == "MLLL"
    )


def test_the_converter_spans_many_knots_with_one_cubic():
    angle = np.linspace(0, np.pi, 200)
    assert (
        len(smooth(100 * np.column_stack([np.cos(angle), np.sin(angle)]), "bspline", degree=5)) <= 3
    )


def test_a_full_knot_stays_a_corner():
    points = walk(9, 9)
    segments = smooth(points, "bspline", degree=4, knots=[0] * 5 + [1] * 4 + [2] * 5)
    (corner,) = np.flatnonzero(judge.turns(outline(segments)) > 1)
    assert_allclose(segments[corner, 3], points[4])


@pytest.mark.parametrize("end", [1, 0.8])
def test_a_cusp_stays_a_cusp(end):
    # The semicubical parabola (t², t³), for t from −1 to `end`, as a quintic.
    t = np.linspace(0, 1, 6)
    u = t * (1 + end) - 1
    basis = BPoly(np.eye(6)[:, None], [0, 1])(t)
    segments = smooth(np.linalg.solve(basis, 100 * np.column_stack([u**2, u**3])), "bezier")
    turns = judge.turns(outline(segments))
    assert (turns > 1).sum() == 1
    assert turns.max() > 175
    assert_allclose(segments[turns.argmax(), 3], (0, 0), atol=0.01)


@pytest.mark.parametrize("weights", [None, [1, 30, 2]])
@pytest.mark.parametrize("count", [3, 4, 5, 12, 60, 300])
def test_bezier_agrees_with_scipy(count, weights):
    points, w = walk(count, count, 8), np.resize(weights or [1], (count, 1))
    lifted = BPoly(np.hstack([points * w, w])[:, None], [0, 1])
    segments = smooth(points, "bezier", weights=weights)
    assert gap(segments, lambda t: (p := lifted(t))[:, :2] / p[:, 2:], 0.5) <= 0.501
    assert_allclose(segments[[0, -1], [0, 3]], points[[0, -1]])


def test_a_cubic_bezier_is_its_own_control_polygon():
    assert_allclose(smooth(walk(1, 4), "bezier"), [walk(1, 4)])


@pytest.mark.parametrize("seed", range(8))
def test_the_curve_stays_in_the_convex_hull(seed):
    points = walk(seed, 10)
    planes = ConvexHull(points).equations
    for method, options, slack in [
        ("bspline", {}, 1e-9),
        ("bspline", {"degree": 6}, 0.5),
        ("bezier", {}, 0.5),
    ]:
        on_curve = evaluate(
            smooth(points, method, closed=seed % 2, **options), np.linspace(0, 1, 40)
        )
        assert (on_curve @ planes[:, :2].T + planes[:, 2]).max() <= slack


@pytest.mark.parametrize(
    ("method", "options"),
    [("bspline", {}), ("catmull-rom", {"alpha": 0}), ("natural", {"alpha": 0})],
)
def test_affine_invariance(method, options):
    points, matrix = walk(3, 9), np.array([[2, 0.7], [-3, 0.1]])
    moved = smooth(points @ matrix + 5, method, **options)
    assert_allclose(moved, smooth(points, method, **options) @ matrix + 5, atol=1e-9)


def test_uniform_knots_still_meet_kept_corners():
    z = as_complex(
        smooth(
            [(0, 0), (10, 1), (20, 0), (21, 10), (20, 20)],
            "bspline",
            knots="uniform",
            corners="keep",
        )
    )
    assert z[0, 3] == z[1, 0] == 20


@pytest.mark.parametrize(
    ("knots", "closed", "message"),
    [
        ("0 0 0 1 1 1", False, "6 nodes at degree 2 need 9 knots, not 6"),
        ("0 0 0 1 1 1", True, "need 10 knots, or 7 for one period, not 6"),
        ("0 0 0 1 1 1 2 2 2", False, "repeats more than 2 times"),
        ("0 1 1 1 1 1 1 1 2", False, "no length"),
    ],
)
def test_knots_that_do_not_suit_a_path_leave_it_as_it_was(knots, closed, message):
    d = polyline(walk(1, 6), closed)
    result = apply(paths(d), "--method=bspline", "--degree=2", f"--knots={knots}")
    assert result.d() == d
    assert "'p0'" in result.messages
    assert message in result.messages


def test_one_refused_subpath_spares_its_whole_path_but_no_other():
    both = polyline(walk(1, 5)) + polyline(walk(2, 31))
    result = apply(paths(both, polyline(walk(3, 5))), "--method=lagrange")
    assert result.d("p0") == both
    assert "C" in result.d("p1")


@pytest.mark.parametrize("method", ["bspline", "bezier", "lagrange"])
def test_a_hopeless_tolerance_is_refused(method):
    with pytest.raises(InputError, match="tolerance is too small"):
        smooth(walk(1, 9), method, degree=5, tolerance=1e-15)
