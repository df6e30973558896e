"""`fit` never makes a path worse: what was drawn cleanly stays, and noise makes no corners."""

import numpy as np
import pytest
from support import apply, distance, each_smoothed, letters, paths, polyline, smoothed

from benchmarks import judge
from splinecore.geometry import ragged
from splinecore.geometry.simplify import douglas_peucker

FIT = "--method=fit"
CHAMFER = np.array([0, 45, 50 + 5j, 50 + 30j, 30j])
SKYLINE = np.array([40j, 60 + 20j, 100 + 32j, 150 + 20j, 150 + 100j, 100j])
ROUNDED_SQUARE = "M6 5h1a1 1 0 0 1 1 1v1a1 1 0 0 1-1 1H6a1 1 0 0 1-1-1V6a1 1 0 0 1 1-1z"


def data(z, closed=True):
    return polyline(np.column_stack([z.real, z.imag]), closed)


def polygon(sides, radius):
    return data(radius * np.exp(2j * np.pi * np.arange(sides) / sides))


def fit(d, tolerance, *flags):
    return smoothed(d, FIT, f"--tolerance={tolerance}", *flags)


def segments(d):
    return judge.segments(judge.outlines(d))


def kinks(d):
    return judge.kinks(judge.outlines(d))


def jittered(z, seed, jitter):
    return z + np.random.default_rng(seed).normal(0, jitter, (len(z), 2)) @ [1, 1j]


@pytest.mark.parametrize(("sides", "tolerance"), [(3, 0.5), (3, 10), (4, 3), (6, 0.5), (6, 10)])
def test_rounded_corners_are_even_and_inside(sides, tolerance):
    d = polygon(sides, 70)
    result = fit(d, tolerance, "--corners=round")
    z, turn = judge.points_on(judge.outlines(result), 0.05), np.exp(2j * np.pi / sides)
    normals = turn ** (np.arange(sides) + 0.5)
    assert (z[:, None] / normals).real.max() < 70 * np.cos(np.pi / sides) + 0.002
    assert judge.hausdorff(z, z * turn) < 0.05
    assert judge.hausdorff(z, z.conj()) < 0.05
    assert (segments(result), kinks(result)) == (2 * sides, 0)
    assert 0.4 * tolerance < distance(d, result, 0.05) <= tolerance


def test_a_corner_between_curves_is_rounded_from_inside():
    lens = "M0 0 C15 -20 32 -30 50 -30 S85 -20 100 0 C70 40 30 40 0 0 Z"
    result = fit(lens, 2, "--corners=round")
    x = judge.points_on(judge.outlines(result), 0.05).real
    assert (x.min(), 100 - x.max()) == pytest.approx((1.8, 1.8), abs=0.2)
    assert kinks(result) == 0


@pytest.mark.parametrize(
    ("shape", "tolerance"),
    [(CHAMFER, 0.1), (CHAMFER, 0.4), (CHAMFER, 1), (SKYLINE, 0.5), (SKYLINE, 2), (SKYLINE, 4)],
)
def test_clean_edges_stay_as_they_are(shape, tolerance):
    source = paths(*(data(shape * np.exp(1j * angle)) for angle in (0, 0.3, 2)))
    assert apply(source, FIT, f"--tolerance={tolerance}").data == source


@pytest.mark.parametrize(
    "d",
    [
        "M2 0 H198 L200 2 V98 L198 100 H2 L0 98 V2 Z",
        "M0 0 H100 L110 3 H200 V50 H0 Z",
        "M0 0 H100 L130 4 L160 16 V80 H0 Z",
    ],
    ids=["small chamfers", "step", "three edges"],
)
def test_small_features_between_long_edges_stay(d):
    assert fit(d, 0.5) == d


def test_a_bend_within_the_tolerance_becomes_one_line():
    assert fit("M0 0 L100 .4 L200 0", 0.5) == "M 0,0 L 200,0"


def test_clean_edges_lose_the_nodes_along_them_and_keep_their_ends():
    d = "M0 0 H20 H45 L50 5 V9 V30 H0 Z"
    assert fit(d, 0.4) == "M 0,0 L 45,0 L 50,5 L 50,30 L 0,30 Z"


def test_a_line_keeps_a_gentle_corner_with_a_flattened_curve():
    arc = 100 + 40 * np.exp(0.5j) * (1j - 1j * np.exp(1j * np.linspace(0, 1.5, 20)))
    result = fit(data(np.append(0, arc), False), 0.5)
    assert result.startswith("M 0,0 L 100,0 C")
    assert (letters(result), kinks(result)) == ("MLC", 1)


@pytest.mark.parametrize(("sides", "radius"), [(8, 10), (30, 75), (12, 20), (200, 500)])
def test_chords_of_a_circle_become_a_smooth_ring(sides, radius):
    result = fit(polygon(sides, radius), 0.5)
    assert kinks(result) == 0
    assert segments(result) <= 6


@pytest.mark.parametrize(
    ("d", "tolerance"),
    [("M0 100C0 50 20 0 80 0C120 15 150 60 160 100", 0.05), (polygon(30, 75), 0.075)],
    ids=["curves", "polygon"],
)
def test_kinks_get_no_fillets_too_small_to_see(d, tolerance):
    assert fit(d, tolerance) == d


@pytest.mark.parametrize("tolerance", [0.02, 0.2, 1])
def test_no_subpath_gains_nodes(tolerance):
    rng, drawn = np.random.default_rng(0), []
    for number in range(120):
        count, swing = rng.integers(3, 25), 10 ** rng.uniform(-1.5, 0)
        steps = 10 ** rng.uniform(-0.5, 1.5) * rng.uniform(0.2, 1, 3 * count + 1)
        z = np.cumsum(steps * np.exp(1j * np.cumsum(rng.normal(0, swing, len(steps)))))
        d = data(z, False)
        drawn.append(
            (d.replace("L", "C", 1).replace("L", "") if number % 3 else d) + "z" * (number % 2)
        )
    shapes = each_smoothed(drawn, FIT, f"--tolerance={tolerance}")
    assert all(judge.segments(shape) <= segments(d) for shape, d in zip(shapes, drawn))


@pytest.mark.parametrize("tolerance", [2, 3, 4])
def test_jitter_makes_no_cusps_in_pen_loops(tolerance):
    angles = [np.linspace(0, 12 * np.pi, count) for count in (150, 240, 480)]
    loops = [
        jittered(advance * t + 15 * np.exp(1j * t), advance, 0.5)
        for t in angles
        for advance in (2, 4, 6)
    ]
    shapes = each_smoothed([data(z, False) for z in loops], FIT, f"--tolerance={tolerance}")
    assert not any(map(judge.kinks, shapes))


@pytest.mark.parametrize("seed", range(4))
def test_jitter_hides_no_real_corner(seed):
    square = np.interp(np.arange(0, 4, 0.04), range(5), [0, 60, 60 + 60j, 60j, 0])
    assert kinks(fit(data(jittered(square, seed, 0.4)), 2)) == 4


@pytest.mark.parametrize("tolerance", [0.2, 0.5, 5])
@pytest.mark.parametrize("angle", [0, 30])
def test_a_small_rounded_square_is_no_egg(angle, tolerance):
    spare_node = ROUNDED_SQUARE.replace("h1", "h.5h.5")
    source = paths(spare_node).replace(b" d=", b' transform="rotate(%d)" d=' % angle)
    result = apply(source, FIT, f"--tolerance={tolerance}").d()
    assert distance(result, ROUNDED_SQUARE, 0.005) < 0.01
    assert segments(result) == 8


def test_a_small_flattened_rounded_square_is_no_egg():
    arc = np.exp(1j * np.linspace(0, np.pi / 2, 8))
    d = data(np.concatenate([centre + arc * 1j**i for i, centre in enumerate([1 + 1j, 1j, 0, 1])]))
    assert distance(fit(d, 0.5), d, 0.005) < 0.03
    assert letters(fit(d, 0.5)).count("C") == 4


def test_a_half_circle_that_is_kept_takes_two_cubics():
    loose = "M10 0 H50 M50 0 A10 10 0 0 1 50 20 M50 20 H10 M10 20 A10 10 0 0 1 10 0"
    result = fit(loose, 0.5, "--join=0.1")
    assert letters(result).count("C") == 4
    assert distance(result, loose) < 0.02


@pytest.mark.parametrize(("tolerance", "most"), [(0.5, 3), (0.05, 4), (0.005, 6)])
def test_kept_arcs_take_the_cubics_that_the_tolerance_needs(tolerance, most):
    d = "M0 0 H-10 H-20 V30 A80 50 20 1 0 0 0"
    result = fit(d, tolerance)
    assert letters(result).count("C") <= most
    exact = smoothed(d + " M0 0 h1 l-1 1", FIT, "--tolerance=1e-4").split(" M")[0]
    assert distance(result, exact, 0.02) <= np.hypot(tolerance, 0.01)


def test_a_looser_fit_of_a_dense_chart_has_no_more_segments():
    d = data(np.arange(2000) / 100 + 1j * np.random.default_rng(0).uniform(0, 100, 2000), False)
    results = [fit(d, tolerance) for tolerance in (0.5, 1, 2, 5, 10)]
    counts = [result.count(",") for result in results]
    assert counts == sorted(counts, reverse=True)
    assert "C" not in results[3]


def test_simplifying_does_not_rest_on_finding_the_farthest_vertex(monkeypatch):
    """Where floats are compared at two precisions, no value need equal its group's largest."""
    monkeypatch.setattr(ragged, "argmax", lambda values, starts: starts[:-1])
    z = np.exp(1j * np.linspace(0, 3, 20_000)) * 100
    kept = z[douglas_peucker(z, np.isin(np.arange(len(z)), [0, len(z) - 1]), 0.5)]
    assert np.abs(kept[1:] + kept[:-1]).min() / 2 > 99.5
    assert len(kept) < 100
