"""The public mathematics."""

import numpy as np
import pytest
from geomdl import NURBS
from geomdl import BSpline as geomdl_bspline
from numpy.testing import assert_allclose
from scipy.integrate import quad
from scipy.interpolate import BPoly, BSpline, CubicHermiteSpline
from scipy.spatial import ConvexHull
from scipy.stats import binom
from support import walk

import splinecore as sc

T = np.linspace(0, 1, 23)
QUARTER = sc.Bezier([(5, 0), (5, 5), (0, 5)], weights=[1, 0.5**0.5, 1])


def circle():
    square = [(1, 0), (1, 1), (0, 1), (-1, 1), (-1, 0), (-1, -1), (0, -1), (1, -1), (1, 0)]
    knots = np.array([0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4]) / 4
    return sc.Nurbs(square, 2, knots, np.resize([1, 0.5**0.5], 9))


@pytest.mark.filterwarnings("ignore:.* in _binom_pdf")  # scipy's own, on i386
@pytest.mark.parametrize("degree", [0, 1, 5, 40, 1500])
def test_bernstein_is_the_binomial_distribution(degree):
    basis = sc.bernstein(degree, T)
    assert_allclose(basis, binom.pmf(np.arange(degree + 1), degree, T[:, None]), atol=1e-13)
    assert_allclose(basis.sum(axis=1), 1)


@pytest.mark.parametrize("count", [1, 2, 4, 13])
def test_points_and_derivatives_agree_with_scipy(count):
    control = walk(count, count)
    reference = BPoly(control[:, None], [0, 1])
    assert_allclose(sc.de_casteljau(control, T), reference(T), atol=1e-9)
    assert sc.de_casteljau(control, 0.3).shape == (2,)
    for order in range(count):
        assert_allclose(sc.Bezier(control).derivative(T, order), reference(T, order), atol=1e-7)


def test_rational_derivatives_agree_with_geomdl():
    curve = NURBS.Curve()
    curve.degree, curve.ctrlpts = 3, walk(1, 4).tolist()
    curve.weights, curve.knotvector = [1, 5, 0.3, 2], [0] * 4 + [1] * 4
    ours = sc.Bezier(curve.ctrlpts, curve.weights)
    assert_allclose([ours.derivative(0.3, k) for k in range(4)], curve.derivatives(0.3, 3))


def test_a_rational_arc_has_a_circles_tangents_and_curvature():
    x, y = QUARTER.point(T).T
    assert_allclose(QUARTER.curvature(T), 1 / 5)
    assert_allclose(QUARTER.tangent_angle(T), np.arctan2(y, x) + np.pi / 2)


def test_the_tangent_is_a_limit_where_the_curve_halts():
    curve = sc.Bezier([(0, 0), (0, 0), (3, 3), (3, 3)])
    assert_allclose(curve.tangent_angle([0, 1]), np.pi / 4)
    assert np.isnan(curve.curvature(0))


@pytest.mark.parametrize("weights", [None, [1, 2, 7, 0.4, 1]])
def test_splitting_and_elevating_keep_the_curve(weights):
    curve = sc.Bezier(walk(2, 5), weights)
    left, right = curve.split(0.3)
    assert_allclose(left.point(T), curve.point(0.3 * T))
    assert_allclose(right.point(T), curve.point(0.3 + 0.7 * T))
    assert curve.elevate(3).degree == 7
    assert_allclose(curve.elevate(3).point(T), curve.point(T))


def test_hermite_agrees_with_scipy():
    p0, m0, p1, m1 = walk(3, 4)
    assert_allclose(
        sc.hermite(p0, m0, p1, m1).point(T), CubicHermiteSpline([0, 1], [p0, p1], [m0, m1])(T)
    )


@pytest.mark.parametrize("degree", range(16))
def test_the_basis_agrees_with_scipy_and_sums_to_one(degree):
    inner = np.sort(np.random.default_rng(degree).uniform(0, 1, 6))
    for knots in (
        [0] * (degree + 1) + [*inner] + [1] * (degree + 1),
        sc.knot_vector(20, degree, "uniform"),
    ):
        basis = sc.bspline_basis(knots, degree, T)
        assert_allclose(basis, BSpline(knots, np.eye(basis.shape[1]), degree)(T), atol=1e-12)
        assert_allclose(basis.sum(axis=1), 1)


@pytest.mark.parametrize("degree", range(1, 16))
def test_nurbs_and_its_beziers_agree_with_geomdl(degree):
    curve, rng = NURBS.Curve(), np.random.default_rng(degree)
    curve.degree, curve.ctrlpts = degree, walk(degree, 18).tolist()
    curve.weights, curve.knotvector = (
        rng.uniform(0.2, 5, 18).tolist(),
        sc.knot_vector(18, degree).tolist(),
    )
    ours = sc.Nurbs(curve.ctrlpts, degree, weights=curve.weights)
    assert_allclose(ours.point(T), curve.evaluate_list(T.tolist()), atol=1e-9)
    spans = ours.beziers()
    middles = (np.arange(len(spans)) + 0.4) / len(spans)
    assert_allclose([span.point(0.4) for span in spans], ours.point(middles), atol=1e-9)


def test_nurbs_is_affine_invariant():
    control, matrix, weights = walk(1, 7), np.array([[1, 3], [-2, 0.5]]), [1, 2, 3, 1, 9, 1, 2]
    moved = sc.Nurbs(control @ matrix + 4, weights=weights).point(T)
    assert_allclose(moved, sc.Nurbs(control, weights=weights).point(T) @ matrix + 4)


def test_the_nine_point_circle_is_round():
    assert np.abs(np.hypot(*circle().point(np.linspace(0, 1, 1001)).T) - 1).max() < 1e-12
    assert sc.arc_length(circle()) == pytest.approx(2 * np.pi, abs=1e-11)


@pytest.mark.parametrize(
    "control", [walk(4, 6), [(0, 0), (60, 60), (0, 60), (60, 0)], [(0, 0), (9, 0), (1, 0)]]
)
def test_arc_length_agrees_with_scipy(control):
    reference = BPoly(np.array(control, float)[:, None], [0, 1])
    expected = quad(lambda t: np.hypot(*reference(t, 1)), 0, 1, points=[0.5, 9 / 17], epsabs=1e-11)[
        0
    ]
    assert sc.arc_length(control) == pytest.approx(expected, rel=1e-9)


def test_point_at_length_walks_along_a_chain():
    angles = np.linspace(0, 2 * np.pi, 9)
    expected = np.column_stack([np.cos(angles), np.sin(angles)])
    assert_allclose(sc.point_at_length(circle(), angles), expected, atol=1e-9)
    corner = sc.smooth([(0, 0), (4, 0), (4, 3)], corners="keep")
    assert_allclose(sc.point_at_length(corner, 5), (4, 1))


def test_every_y_at_an_x():
    assert_allclose(sc.y_at_x(circle(), 0.6), [-0.8, 0.8])
    assert_allclose(sc.y_at_x(circle(), 0), [-1, 1])
    assert_allclose(sc.y_at_x(circle(), 1), [0], atol=1e-7)
    assert len(sc.y_at_x(circle(), 1.001)) == 0
    assert_allclose(sc.y_at_x([(0, 0), (2, 1), (0, 2)], 1), [1])
    assert_allclose(sc.y_at_x([(3, 7), (3, 2)], 3), [2, 7])
    snake = np.array([(-1, 0), (9, 1), (-9, 2), (1, 3)])
    roots = np.roots([56, -84, 30, -1])  # of x(t)
    assert_allclose(sc.y_at_x(snake, 0), np.sort(3 * roots))


@pytest.mark.parametrize("seed", range(6))
def test_the_hull_agrees_with_scipy(seed):
    points = walk(seed, 400).round(-1 * (seed % 2))
    expected = points[ConvexHull(points).vertices]
    assert_allclose(
        sc.convex_hull(points), np.roll(expected, -np.lexsort(expected.T[::-1])[0], axis=0)
    )


def test_degenerate_hulls():
    assert sc.convex_hull([]).shape == (0, 2)
    assert sc.convex_hull([(1, 2), (1, 2)]).tolist() == [[1, 2]]
    assert sc.convex_hull([(2, 2), (0, 0), (1, 1)]).tolist() == [[0, 0], [2, 2]]


def test_a_surface_and_its_iso_curves_agree_with_geomdl():
    net, reference = np.random.default_rng(0).normal(size=(4, 3, 3)), geomdl_bspline.Surface()
    reference.degree_u, reference.degree_v, reference.ctrlpts2d = 3, 2, net.tolist()
    reference.knotvector_u, reference.knotvector_v = [0] * 4 + [1] * 4, [0] * 3 + [1] * 3
    surface, expected = sc.BezierSurface(net), reference.evaluate_single((0.2, 0.7))
    assert_allclose(surface.point([0.2, 0.5], 0.7)[0], expected)
    assert_allclose(sc.de_casteljau(surface.iso_u(0.2), 0.7), expected)
    assert_allclose(sc.de_casteljau(surface.iso_v(0.7), 0.2), expected)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: sc.smooth([1, 2, 3]), r"shape \(n, 2\)"),
        (lambda: sc.smooth([(0, 0), (1, np.nan), (2, 0)]), "finite"),
        (lambda: sc.smooth([(0, 0), (1, 1e200), (2, 0)]), "too large"),
        (lambda: sc.smooth(walk(1, 4), "cubic"), "method must be one of"),
        (lambda: sc.smooth(walk(1, 4), tolerence=1), "'tolerence' is not one of the options"),
        (lambda: sc.smooth(walk(1, 4), alpha=2), "alpha must be a number from 0 to 1"),
        (lambda: sc.bessel_spline(walk(1, 3), [0, 1, 1]), "times must increase"),
        (lambda: sc.Bezier(walk(1, 3), [1, 0, 1]), "weights must be positive"),
        (lambda: sc.Bezier(walk(1, 3)).split(2), "from 0 to 1"),
        (lambda: sc.de_casteljau([], 0.5), "control point"),
        (lambda: sc.Nurbs(walk(1, 5), 2, [0, 1]), "need 8 knots, not 2"),
        (lambda: sc.Nurbs(walk(1, 3), 1, [0, 1, 3, 2, 4]), "must not decrease"),
        (lambda: sc.Nurbs(walk(1, 4)).point(1.5), "from 0 to 1"),
        (lambda: sc.point_at_length(QUARTER, 99), "length must be from 0"),
    ],
)
def test_bad_input_names_its_cause(call, message):
    with pytest.raises((sc.InputError, sc.OptionError), match=message):
        call()
