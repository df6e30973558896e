"""Rings without a Z, and rings that have to keep their start."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from support import apply, as_complex, distance, pairwise, paths, polyline, smoothed, svg

from benchmarks import drawings, judge
from splinecore import smooth

ICON = "M6 5h1a1 1 0 0 1 1 1v1a1 1 0 0 1-1 1H6a1 1 0 0 1-1-1V6a1 1 0 0 1 1-1"
RING_METHODS = ["catmull-rom", "isosceles", "natural", "bessel", "hobby", "fit", "redraw"]
PENTAGON = [(0, 0), (20, -4), (33, 10), (25, 28), (4, 22)]


def rough_ring(seed):
    rng, ring = np.random.default_rng(seed), drawings.blob(seed, 300)[0]
    return (np.column_stack([ring.real, ring.imag]) + rng.normal(0, 0.15, (300, 2))).round(3)


def as_ring(d):
    (outline,) = judge.outlines(d)
    assert not outline.closed
    return judge.Outline(outline.cubics, True)


@pytest.mark.parametrize("method", RING_METHODS)
@pytest.mark.parametrize("miss", ["1-1", "1.001-1"])
def test_the_seam_of_an_icon_is_smooth_and_both_ends_stay(method, miss):
    ring = as_ring(smoothed(ICON[: -len("1-1")] + miss, f"--method={method}"))
    assert_allclose(ring.cubics[[0, -1], [0, 3]], [6 + 5j, 5 + float(miss[:-2]) + 5j], atol=1e-6)
    assert judge.kinks([ring]) == 0


@pytest.mark.parametrize("method", RING_METHODS[:5])
def test_the_curve_is_that_of_the_closed_path(method):
    closed = smoothed(polyline(PENTAGON, True), f"--method={method}")
    assert smoothed(polyline([*PENTAGON, (0, 0)]), f"--method={method}") + " Z" == closed


@pytest.mark.parametrize("method", ["fit", "redraw"])
@pytest.mark.parametrize("seed", range(2))
def test_a_refitted_ring_keeps_its_start_and_its_tolerance(method, seed):
    points = rough_ring(seed)
    d = polyline([*points, points[0]])
    result = smoothed(d, f"--method={method}", "--tolerance=1")
    ring = as_ring(result)
    assert_allclose(ring.cubics[[0, -1], [0, 3]], as_complex(points[0]), rtol=1e-14)
    assert judge.turns(ring)[0] < 1
    assert distance(d, result) <= 1.003
    assert len(ring.cubics) < 30


def test_a_side_stays_straight_through_a_start_that_has_to_stay():
    corners = np.array([50, 100, 100 + 60j, 60j, 0, 50])
    z = np.concatenate([np.linspace(a, b, 60, endpoint=False) for a, b in pairwise(corners)])
    points = np.column_stack([z.real, z.imag]) + np.random.default_rng(0).normal(0, 0.1, (300, 2))
    body = f'<path id="p0" stroke-dasharray="3" d="{polyline(points.round(3), True)}"/>'
    (ring,) = apply(svg(body), "--method=redraw").shape()
    assert ring.cubics[0, 0] == as_complex(points[0].round(3))
    assert (len(ring.cubics), judge.kinks([ring])) == (5, 4)


@pytest.mark.parametrize("method", ["fit", "redraw"])
def test_an_island_and_its_hole_match_and_keep_their_own_starts(method):
    island = rough_ring(5)
    hole = np.roll(island, 77, axis=0)[::-1]
    source = paths(*(polyline([*ring, ring[0]]) for ring in (island, hole)))
    result = apply(source, f"--method={method}", "--shared-borders")
    assert [result.shape(n)[0].cubics[0, 0] for n in ("p0", "p1")] == [
        *as_complex([island[0], hole[0]])
    ]
    assert distance(result.d("p0"), result.d("p1")) < 1e-6


@pytest.mark.parametrize("method", ["bspline", "bezier", "lagrange", "monotone"])
def test_the_other_methods_take_it_as_open(method):
    ring = as_ring(smoothed(polyline([*PENTAGON, (0, 0)]), f"--method={method}"))
    assert judge.turns(ring)[0] > 2


def test_the_library_takes_it_as_open():
    assert judge.turns(judge.Outline(as_complex(smooth([*PENTAGON, (0, 0)])), True))[0] > 10


def test_ends_that_are_only_near_stay_ends():
    assert judge.turns(as_ring(smoothed(polyline([*PENTAGON, (0, 0.1)]))))[0] > 10


def test_circles_of_two_arcs_are_not_loose_lines():
    circle = "M0 0a5 5 0 0 1 10 0a5 5 0 0 1-10 0"
    result = apply(paths(circle, circle), "--curves=replace")
    assert result.d() == circle
    assert "three or more distinct nodes" in result.messages
