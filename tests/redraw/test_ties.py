"""Like parts come back alike, and a part that differs stays different."""

import numpy as np
import pytest
from support import apply, each_smoothed, paths, share, smoothed

from benchmarks import judge, wear
from benchmarks.designs import oval, polygon
from splinecore.redraw.agree import agree

SEEDS, EXACT = pytest.mark.parametrize("seed", range(4)), 0.005
PLACES = np.array([0, 29.3, 61.7, 90.2, 122.9, 155.4])
DOTS = "".join(
    oval(x + 1j * y, r) for x, y, r in zip(PLACES, [0, 7, 3, 12, 20, 9], [8.3] * 5 + [10.3])
)
BARS = "".join(
    polygon(x + np.array([foot, foot + width, width - 1j * high, -1j * high]))
    for x, high, width, foot in zip(
        PLACES, [43, 38, 49, 55, 66, 60], [9.4] * 5 + [11.9], [0] * 5 + [-3j]
    )
)
ELL = polygon([0, 55, 55 + 45j, 140 + 45j, 140 + 95j, 95j], [9, 9, 0, 9, 9, 9])


def scan(d, seed):
    return wear.scanned(d, wear.Scanner(noise=0.04, seed=seed))


def boxes(d, seed, *flags):
    """Return the low and the high corners of the redrawn subpaths, from left to right."""
    shape = judge.outlines(smoothed(scan(d, seed), "--method=redraw", *flags))
    nodes = sorted((ring.cubics[:, 0] for ring in shape), key=lambda z: z.real.min())
    return (np.array([complex(f(z.real), f(z.imag)) for z in nodes]) for f in (np.min, np.max))


@SEEDS
def test_five_dots_have_one_radius_and_the_sixth_its_own(seed):
    low, high = boxes(DOTS, seed)
    radius = (high - low).real / 2
    assert np.ptp(radius[:5]) < EXACT
    assert radius[5] - radius[0] == pytest.approx(2, abs=0.2)


@SEEDS
def test_five_bars_have_one_width_and_one_baseline_and_the_sixth_neither(seed):
    low, high = boxes(BARS, seed)
    for values, step in (((high - low).real, 2.5), (high.imag, -3)):
        assert np.ptp(values[:5]) < EXACT
        assert values[5] - values[0] == pytest.approx(step, abs=0.4)


def test_round_corners_have_one_radius():
    def are_alike(ring):
        chords = ring.cubics[:, 3] - ring.cubics[:, 0]
        radii = np.abs(chords.real[np.abs(chords.real * chords.imag) > 1])
        return len(radii) == 5 and np.ptp(radii) < EXACT

    shapes = each_smoothed([scan(ELL, seed) for seed in range(32)], "--method=redraw")
    assert share(are_alike(ring) for (ring,) in shapes) >= 0.7


@SEEDS
def test_rings_have_one_centre(seed):
    d = oval(0, 40) + oval(0, 25) + polygon([50, 90 + 10j, 60 + 45j])
    low, high = boxes(d, seed)
    assert abs(np.diff((low + high)[:2])[0]) < EXACT


def test_an_edge_that_is_nearly_diagonal_is_so():
    d = polygon([0, 90, 90 + 30j, 50 + 70j, 70j])
    (ring,) = judge.outlines(smoothed(scan(d, 0), "--method=redraw"))
    chords = ring.cubics[:, 3] - ring.cubics[:, 0]
    assert np.abs(np.abs(chords.real) - np.abs(chords.imag)).min() < 0.002


def test_it_can_be_turned_off():
    low, high = boxes(BARS, 0, "--symmetry=ignore")
    assert min(np.ptp((high - low).real[:5]), np.ptp(high.imag[:5])) > 4 * EXACT


def test_parts_of_different_paths_are_not_tied():
    dots = [scan(oval(0, 20) + oval(60, 12), seed) for seed in range(2)]
    assert apply(paths(*dots), "--method=redraw").d("p1") == smoothed(dots[1], "--method=redraw")


def test_values_agree_in_their_weighted_mean_and_only_within_a_group():
    values, weights = np.array([1.0, 1.3, 9, 1.1]), np.array([2.0, 1, 1, 1])
    assert agree(values, weights, np.array([0, 0, 0, 1])).values == pytest.approx(
        [1.1, 1.1, 9, 1.1]
    )


def test_a_slow_ramp_does_not_melt_into_one_value():
    values = np.arange(200) / 10
    assert np.abs(agree(values, np.full(200, 10.0), np.zeros(200, int)).values - values).max() < 0.6


def test_many_equal_values_agree_within_the_bounded_rounds():
    assert not agree(np.ones(10_000), np.ones(10_000), np.zeros(10_000, int)).label.any()


@pytest.mark.parametrize(
    ("d", "symmetric", "alike"),
    [
        (DOTS, "none", "5 circles or arcs share a radius"),
        (BARS, "6 shapes with 2 mirrors", "5 strokes share a width, 5 edges share a line"),
        (oval(0, 40) + oval(0, 25), "none", "2 circles or arcs share a centre"),
        (polygon([0, 90, 120 + 60j, 30 + 60j]), "1 shape with a turn by 1/2", "none"),
    ],
    ids=["dots", "bars", "ring", "parallelogram"],
)
def test_the_report_names_what_was_found(d, symmetric, alike):
    source = paths(scan(d, 0))
    text = apply(source, "--method=redraw", "--report").messages
    assert f"\nSymmetric: {symmetric}.\nAlike: {alike}.\n" in text
    assert "Alike" not in apply(source, "--method=redraw", "--report", "--symmetry=ignore").messages
