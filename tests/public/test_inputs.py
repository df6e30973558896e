"""What the library accepts, and how it refuses the rest."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import splinecore as sc

POINTS = [(0, 0), (30, 30), (60, 0), (90, 30)]
CURVE = sc.Bezier(POINTS)
SURFACE = sc.BezierSurface([POINTS, POINTS])
X = np.linspace(0, 300, 200)
WAVE = np.column_stack([X, 30 * np.sin(X / 20) + np.random.default_rng(0).normal(0, 0.3, 200)])

CALLS = [
    (sc.smooth, POINTS, "fit"),
    (sc.bessel_spline, POINTS, [0, 1, 2, 4]),
    (sc.Bezier, POINTS, [1, 2, 1, 1]),
    (sc.Nurbs, POINTS, 2, "clamped", [1, 2, 1, 1]),
    (sc.BezierSurface, [POINTS]),
    (sc.hermite, *POINTS),
    (sc.bernstein, 2, 0.5),
    (sc.de_casteljau, POINTS, 0.5),
    (sc.knot_vector, 4, 2, "uniform"),
    (sc.bspline_basis, [0, 0, 1, 1], 1, 0.5),
    (sc.arc_length, CURVE),
    (sc.point_at_length, CURVE, 1),
    (sc.y_at_x, CURVE, 1),
    (sc.convex_hull, POINTS),
    (CURVE.derivative, 0.5, 1),
    (CURVE.tangent_angle, 0.5),
    (CURVE.split, 0.5),
    (CURVE.elevate, 1),
    (SURFACE.point, [0, 0.5, 1], 0.5),
    (SURFACE.iso_u, 0.5),
]
ODD = [None, "text", -1, 1.5, 1j, [], [1, 2], [[1], [2, 3]], {}, np.ones((3, 3)), [CURVE, None]]


@pytest.mark.filterwarnings("ignore:Creating an ndarray from ragged")
@pytest.mark.parametrize("call", CALLS, ids=lambda call: call[0].__name__)
def test_an_odd_argument_raises_only_the_librarys_errors(call):
    function, *good = call
    function(*good)
    refused = 0
    for place in range(len(good)):
        for odd in ODD:
            try:
                function(*good[:place], odd, *good[place + 1 :])
            except (sc.InputError, sc.OptionError):
                refused += 1
    assert refused >= 5 * len(good)


def test_y_at_x_takes_one_x():
    with pytest.raises(sc.InputError, match="x must be one number"):
        sc.y_at_x(CURVE, [1, 2])


def test_nothing_is_dropped_in_silence():
    with pytest.raises(sc.InputError, match="real numbers"):
        sc.smooth(np.array(POINTS) * 1j)
    assert sc.arc_length([CURVE, POINTS]) == pytest.approx(2 * sc.arc_length(CURVE))


@pytest.mark.parametrize("closed", ["false", "true", [False]])
def test_closed_is_not_text(closed):
    with pytest.raises(sc.OptionError, match="closed must be True or False"):
        sc.smooth(POINTS, closed=closed)
    with pytest.raises(sc.OptionError, match="closed must be True or False"):
        sc.bessel_spline(POINTS, range(4), closed=closed)


@pytest.mark.parametrize(("closed", "segments"), [(np.True_, 4), (1, 4), (0, 3), (None, 3)])
def test_closed_may_be_any_truth_value_but_text(closed, segments):
    assert len(sc.smooth(POINTS, closed=closed)) == segments


def test_a_curve_that_is_not_closed_stays_open_where_its_ends_meet():
    loop = np.array([(0, 0), (30, 0), (30, 30), (0, 30), (0, 0)], float)
    apart = loop.copy()
    apart[-1, 1] = 0.1
    assert_allclose(sc.smooth(loop), sc.smooth(apart), atol=0.2)
    assert np.abs(sc.smooth(loop) - sc.smooth(loop, closed=True)).max() > 1


def test_the_options_of_fitting_work_on_points():
    assert len(sc.smooth(WAVE, "fit", nodes=8, crossings="allow")) < 8
    weak, strong = (sc.smooth(WAVE, "Fit", tolerance="auto", strength=s) for s in (0.1, 10))
    assert len(strong) < len(weak)
