"""The methods that pass through the nodes, against independent references."""

import numpy as np
import pytest
import splines
from numpy.testing import assert_allclose
from scipy.interpolate import BarycentricInterpolator, CubicSpline
from scipy.signal import resample
from support import ROOT, as_complex, evaluate, gap, walk

from splinecore import InputError, bessel_spline, smooth

T = np.linspace(0, 1, 7)


def same_curve(segments, reference, grid):
    times = np.array(grid[:-1])[:, None] + np.diff(grid)[:, None] * T
    expected = reference(np.minimum(times.ravel(), grid[-1])).reshape(-1, len(T), 2)
    assert_allclose(evaluate(segments, T), expected, rtol=0, atol=1e-9)


def edges_of(points, closed):
    return np.diff(np.vstack([points, points[:closed]]), axis=0)


@pytest.mark.parametrize("closed", [False, True])
@pytest.mark.parametrize(
    ("method", "alpha"), [*(("catmull-rom", a) for a in (0, 0.3, 0.5, 1)), ("bessel", 1)]
)
def test_catmull_rom_agrees_with_splines(method, alpha, closed):
    points = walk(1, 12)
    ends = "closed" if closed else "natural"
    reference = splines.CatmullRom(points, alpha=alpha, endconditions=ends)
    options = {"alpha": alpha} if method == "catmull-rom" else {}
    same_curve(smooth(points, method, closed=closed, **options), reference.evaluate, reference.grid)


@pytest.mark.parametrize("alpha", [0, 0.5, 1])
def test_extend_adds_a_phantom_node_half_an_edge_out(alpha):
    p = walk(2, 6)
    padded = np.vstack([p[0] - (p[1] - p[0]) / 2, p, p[-1] + (p[-1] - p[-2]) / 2])
    reference = splines.CatmullRom(padded, alpha=alpha)
    same_curve(smooth(p, alpha=alpha, ends="extend"), reference.evaluate, reference.grid[1:-1])


@pytest.mark.parametrize("closed", [False, True])
def test_bessel_takes_any_times(closed):
    points, times = walk(3, 6), [0, 0.1, 2, 2.5, 7, 7.2, 9][: 6 + closed]
    reference = splines.CatmullRom(points, times, endconditions="closed" if closed else "natural")
    same_curve(bessel_spline(points, times, closed=closed), reference.evaluate, times)


@pytest.mark.parametrize("method", ["catmull-rom", "bessel", "hobby"])
def test_tension_scales_the_handles(method):
    loose, tight = (smooth(walk(4, 7), method, closed=True, tension=t) for t in (0, 0.75))
    assert_allclose(tight[:, 1] - tight[:, 0], (loose[:, 1] - loose[:, 0]) / 4)
    assert_allclose(tight[:, 2] - tight[:, 3], (loose[:, 2] - loose[:, 3]) / 4)
    taut = smooth(walk(4, 7), method, tension=1)
    assert_allclose(taut[:, [1, 2]], taut[:, [0, 3]])


@pytest.mark.parametrize("method", ["catmull-rom", "isosceles", "bessel", "monotone"])
def test_ends_have_no_curvature_or_follow_the_end_edge(method):
    points = [(0, 0), (10, 8), (25, 3), (30, 20)]
    for ends, towards in (("natural", 2), ("extend", 3)):
        z = as_complex(smooth(points, method, ends=ends, tension=0.3))
        for p in (z[0], z[-1, ::-1]):
            assert np.angle((p[1] - p[0]) / (p[towards] - p[0])) == pytest.approx(0, abs=1e-12)


def test_isosceles_bisects_the_edges():
    second = 30 * np.exp(np.radians(-50.2) * 1j)
    z = as_complex(smooth([(-10, 0), (0, 0), (second.real, second.imag)], "isosceles"))
    direction = np.exp(np.radians(-25.1) * 1j)
    assert_allclose([z[0, 2], z[1, 1]], [-2.5 * direction, 7.5 * direction])


def test_isosceles_chord_is_parallel_to_the_neighbours():
    z = as_complex(smooth([(-4, 0), (0, 0), (0, 3)], "isosceles", tangent="chord", curviness=0.5))
    assert_allclose([z[0, 2], z[1, 1]], [-2 * (0.8 + 0.6j), 1.5 * (0.8 + 0.6j)])


@pytest.mark.parametrize("tangent", ["bisector", "chord"])
def test_isosceles_keeps_a_reversal_as_a_cusp(tangent):
    z = as_complex(smooth([(0, 0), (30, 0), (10, 0)], "isosceles", tangent=tangent))
    assert z[0, 2] == z[1, 1] == 30


@pytest.mark.parametrize("closed", [False, True])
@pytest.mark.parametrize("alpha", [0, 0.5, 1])
@pytest.mark.parametrize("count", [3, 4, 300])
def test_natural_agrees_with_scipy(count, alpha, closed):
    points = walk(count, count)
    grid = np.append(0, np.cumsum(np.linalg.norm(edges_of(points, closed), axis=1) ** alpha))
    ring = np.vstack([points, points[:closed]])
    reference = CubicSpline(grid, ring, bc_type="periodic" if closed else "natural")
    same_curve(smooth(points, "natural", closed=closed, alpha=alpha), reference, grid)


@pytest.mark.parametrize("seed", range(10))
def test_natural_joins_are_c2_however_uneven_the_edges(seed):
    rng = np.random.default_rng(seed)
    points = np.cumsum(rng.normal(size=(200, 2)) * 10 ** rng.uniform(-1, 2, (200, 1)), axis=0)
    z = as_complex(smooth(points, "natural", closed=True, alpha=1))
    second = np.diff(z, 2, axis=1) / np.abs(z[:, 3:] - z[:, :1]) ** 2
    assert_allclose(second[:, 0], np.roll(second[:, 1], 1), rtol=1e-6, atol=1e-8)


@pytest.mark.parametrize("line", (ROOT / "tests/data/hobby.txt").read_text().splitlines(), ids=len)
def test_hobby_matches_metapost(line):
    kind, *numbers = line.split()
    expected = np.array(numbers, float).reshape(-1, 4, 2)
    points = np.vstack([expected[:, 0], expected[-1:, 3]])
    assert_allclose(smooth(points, "hobby", closed=kind == "closed"), expected, rtol=0, atol=1e-9)


@pytest.mark.parametrize("ends", ["natural", "extend"])
@pytest.mark.parametrize("seed", range(12))
def test_monotone_never_overshoots(seed, ends):
    points = walk(seed, 30).round(-1 * (seed % 2))
    if seed % 3 < 2:
        points[:, seed % 3] = np.cumsum(np.random.default_rng(seed).uniform(0.1, 30, 30))
    segments = smooth(points, "monotone", closed=seed == 5, ends=ends)
    steps = np.diff(evaluate(segments, np.linspace(0, 1, 50)), axis=1)
    rise = (segments[:, 3] - segments[:, 0])[:, None]
    assert (steps * np.sign(rise) >= -1e-9).all()
    assert_allclose(np.abs(steps).sum(axis=1), np.abs(rise[:, 0]), atol=1e-9)


@pytest.mark.parametrize("swap", [1, -1])
def test_monotone_has_steffens_slopes_along_either_axis(swap):
    # At x = 1 the parabola's slope, 4/3, holds. At x = 3 it is capped at twice the gentler edge's.
    points = np.array([(0, 0), (1, 1), (3, 5), (4, 5.1), (5, 0)])
    handles = np.diff(smooth(points[:, ::swap], "monotone")[1:3, :2, ::swap], axis=1)[:, 0]
    assert_allclose(handles, [(2 / 3, 2 / 3 * 4 / 3), (1 / 3, 0.2 / 3)])


@pytest.mark.parametrize("count", [3, 4, 5, 9, 14])
def test_lagrange_agrees_with_scipy(count):
    points = walk(count, count, 5)
    segments = smooth(points, "lagrange", tolerance=0.2)
    assert gap(segments, BarycentricInterpolator(np.linspace(0, 1, count), points), 0.2) <= 0.201
    assert set(as_complex(points)) <= set(as_complex(segments[:, [0, 3]]).ravel())


def test_lagrange_of_thirty_nodes_reproduces_a_parabola():
    x = np.arange(30.0)
    points = evaluate(smooth(np.column_stack([x, x * x]), "lagrange", tolerance=0.01), T)
    assert np.abs(points[..., 1] - points[..., 0] ** 2).max() < 0.1


@pytest.mark.parametrize("count", [3, 6, 11])
def test_closed_lagrange_is_the_trigonometric_polynomial(count):
    points = walk(count, count)
    ring = resample(points, 4000)

    def curve(t):
        return np.column_stack([np.interp(t * 4000, range(4000), c, period=4000) for c in ring.T])

    assert gap(smooth(points, "lagrange", closed=True, tolerance=0.1), curve, 0.1) <= 0.101


@pytest.mark.parametrize(
    ("method", "most", "other"), [("lagrange", 30, "natural"), ("bezier", 1000, "bspline")]
)
def test_a_method_past_its_limit_suggests_another(method, most, other):
    assert np.isfinite(smooth(walk(0, most), method)).all()
    with pytest.raises(InputError, match=f"{most + 1:,} nodes.*{most:,} at most; try {other}"):
        smooth(walk(0, most + 1), method)
