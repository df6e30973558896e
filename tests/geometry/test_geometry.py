"""What every other layer builds on."""

import numpy as np
import pytest
import shapely.geometry
from numpy.testing import assert_allclose, assert_array_equal

from splinecore.geometry import ragged
from splinecore.geometry.arcs import arc_chains, arcs_between
from splinecore.geometry.columns import Columns
from splinecore.geometry.cubics import point_at, straight
from splinecore.geometry.curves import LINE, Curves
from splinecore.geometry.places import numbered
from splinecore.geometry.polylines import Polyline

T = np.linspace(0, 1, 9)[:, None]


@pytest.mark.parametrize("sizes", [(0, 0), (0, 5), (5, 0), (40, 15)])
def test_the_operations_on_sets_are_numpys(sizes):
    a, b = (np.random.default_rng(size).integers(20, size=size) for size in sizes)
    assert_array_equal(ragged.distinct(a, b), np.union1d(a, b))
    assert_array_equal(ragged.among(a, b), np.isin(a, b))
    assert_array_equal(ragged.without(a, b), np.setdiff1d(a, b))


def test_a_record_is_taken_in_all_its_columns():
    class Inner(Columns):
        size: np.ndarray

    class Outer(Columns):
        name: np.ndarray
        inner: Inner

    taken = Outer(np.array([1, 2, 3]), Inner(np.array([4, 5, 6]))).take(np.array([2, 0]))
    assert (taken.name.tolist(), taken.inner.size.tolist()) == ([3, 1], [6, 4])


def test_the_nearest_point_of_a_polyline_is_shapelys():
    rng = np.random.default_rng(0)
    nodes, points = (rng.normal(size=(count, 2)) @ [1, 1j] for count in (12, 30))
    curves = Curves.of(straight(nodes[:-1], nodes[1:]), np.array([11]), np.array([False]), LINE)
    line, chain = Polyline.within(numbered(curves), np.ones(1)), np.zeros(30, int)
    theirs = shapely.geometry.LineString(np.column_stack([nodes.real, nodes.imag]))
    expected = [theirs.project(shapely.geometry.Point(z.real, z.imag)) for z in points]
    shares = line.nearest(chain, points)
    assert_allclose(shares * theirs.length, expected, atol=1e-6)
    assert_allclose(line.shares(chain, line.places(chain, shares)), shares, atol=1e-6)


def test_a_whole_ellipse_has_its_nodes_exactly_on_its_axes():
    given = (np.array([value]) for value in (5 + 0j, 2j, -5 + 0j, 2 * np.pi, 4))
    ellipse = arc_chains(*given)
    assert (ellipse.cubics[3].tolist(), ellipse.closed.tolist()) == ([2j, -5, -2j, 5], [True])
    z = point_at(ellipse.cubics[:, None], T)
    assert_allclose(np.hypot(z.real / 5, z.imag / 2), 1, atol=3e-4)


@pytest.mark.parametrize("sweep", [0, 1e-7, 1, -3, 6])
def test_an_arc_bulges_by_its_sagitta_however_flat_it_is(sweep):
    arc = arcs_between(np.array([[0j], [2]]), np.zeros((2, 1)), np.array([sweep], float))
    z = point_at(arc.cubics[:, None], T)
    assert z.imag.flat[np.abs(z.imag).argmax()] == pytest.approx(-np.tan(sweep / 4), 1e-3, 1e-9)
