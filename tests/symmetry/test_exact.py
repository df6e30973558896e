"""A fit keeps the symmetry that its input has, and invents none."""

import numpy as np
import pytest
from support import apply, distance, each_smoothed, paths, smoothed
from symmetric import (
    MIDDLE,
    controls,
    data,
    least_mirror_error,
    mirror_error,
    rosette,
    turn_error,
)

from benchmarks import designs, drawings, judge

FIT, IGNORE, EXACT = "--method=fit", "--symmetry=ignore", 0.005


def fitted(d, *flags):
    return judge.outlines(smoothed(d, FIT, *flags))


def test_a_wavy_ring_keeps_its_eight_turns_and_mirrors_from_any_start():
    t = 2 * np.pi * np.arange(400) / 400
    ring = MIDDLE + (30 + 9 * np.cos(8 * t)) * np.exp(1j * t)
    rings = [data(np.roll(ring, start)) for start in (0, 1, 12, 25, 37, 213)]
    for shape in each_smoothed(rings, FIT, "--tolerance=1"):
        assert max(turn_error(shape, 8), mirror_error(shape, 0)) < EXACT
        assert judge.segments(shape) == 16


@pytest.mark.parametrize("tolerance", [0.1, 0.4, 1])
def test_nodes_and_handles_are_symmetric_and_the_tolerance_holds(tolerance):
    kinds, drawn = [], []
    for seed in range(24):
        rng = np.random.default_rng(seed)
        order, angle = [1, 2, 3, 4, 5, 7, 12, 20][seed % 8], rng.uniform(0, 3)
        kind = order, order == 1 or seed % 3 > 0, angle
        if rng.choice([0.1, 0.4, 1]) == tolerance:
            kinds.append(kind)
            drawn.append(data(np.roll(rosette(seed, *kind, 480), rng.integers(400))))
    assert drawn
    flags = FIT, f"--tolerance={tolerance}"
    results = each_smoothed(drawn, *flags), each_smoothed(drawn, *flags, IGNORE)
    for (order, mirrored, angle), d, shape, free in zip(kinds, drawn, *results):
        assert turn_error(shape, order) < EXACT
        assert not mirrored or mirror_error(shape, angle) < EXACT
        assert judge.distance(judge.outlines(d), shape, tolerance / 10) <= 1.005 * tolerance
        assert judge.kinks(shape) <= judge.kinks(free) + order


def test_it_can_be_turned_off():
    assert mirror_error(fitted(data(rosette(0, 1, True)), IGNORE), 0) > 1


def test_subpaths_that_mirror_each_other_get_the_same_nodes():
    wing = drawings.blob(3, 200)[0] / 3 + 70
    shape = fitted(data(wing) + data(np.roll(-wing.conj(), 50)))
    assert mirror_error(shape, np.pi / 2) < EXACT


@pytest.mark.parametrize("wave", [np.cos, np.sin])
def test_an_open_line_keeps_its_ends_and_its_mirror_or_half_turn(wave):
    x = np.linspace(-60, 60, 121)
    d = data(x + 25j * wave(x / 9) / (1 + (x / 40) ** 2), False)
    shape = fitted(d)
    assert (mirror_error(shape, np.pi / 2) if wave is np.cos else turn_error(shape, 2)) < EXACT
    assert np.abs(controls(shape)[[0, -1]] - controls(judge.outlines(d))[[0, -1]]).max() < 1e-3


def test_corners_stay_where_they_are():
    side = np.linspace(0, 1, 40, endpoint=False)
    petal = (40 + 22 * np.sin(np.pi * side)) * np.exp(0.4j * np.pi * side)
    z = (petal * np.exp(0.4j * np.pi * np.arange(5))[:, None]).ravel().round(4)
    shape = fitted(data(z))
    assert turn_error(shape, 5) < EXACT
    assert np.abs(shape[0].cubics[:, :1] - z[::40]).min(axis=0).max() < 1e-3


@pytest.mark.parametrize("seed", range(2))
def test_a_symmetry_that_is_only_within_the_tolerance_is_not_made_exact(seed):
    z = rosette(seed, 4, True)
    z += 0.3 * np.exp(-((np.arange(len(z)) - 20) ** 2) / 50)
    assert smoothed(data(z), FIT, "--tolerance=1") == smoothed(
        data(z), FIT, "--tolerance=1", IGNORE
    )


def test_a_chiral_shape_gets_no_mirror():
    assert least_mirror_error(fitted(data(rosette(1, 3, False)))) > 0.5


@pytest.mark.parametrize("corners", ["keep", "round"])
def test_a_ring_whose_waves_are_within_the_tolerance_takes_four_cubics(corners):
    t = 2 * np.pi * np.arange(360) / 360
    d = data(MIDDLE + (40 + 0.2 * np.cos(9 * t)) * np.exp(1j * t))
    assert judge.segments(fitted(d, "--tolerance=1", f"--corners={corners}")) == 4
    assert distance(d, smoothed(d, FIT, "--tolerance=1")) < 1


def test_no_subpath_gains_nodes():
    drawn = designs.designs(12).values()
    for d, shape in zip(drawn, each_smoothed(drawn, FIT, "--tolerance=1")):
        assert judge.segments(shape) <= judge.segments(judge.outlines(d))


def test_a_result_does_not_depend_on_its_company():
    shapes = [data(rosette(seed, seed + 1, seed % 2 == 0, seed)) for seed in range(5)]
    together = apply(paths(*shapes), FIT)
    for i, d in enumerate(shapes):
        (alone,), (among,) = judge.outlines(smoothed(d, FIT)), together.shape(f"p{i}")
        assert among.cubics == pytest.approx(alone.cubics, abs=0.005)  # the last digit may differ


@pytest.mark.parametrize("method", ["fit", "redraw"])
@pytest.mark.parametrize(
    "d",
    [
        "M0 0 H10 H20 H10 Z",
        "M0 0 H10 H20 H30",
        "M0 0 L20 20 L40 0 L20 20 L0 0",
        "M5 5 Z M9 5 Z M5 5 h0",
        "M0 0 H10 H20 V20 H0 Z" * 3,
        data(np.tile(rosette(0, 3, True, points=60), 2)),
        data(40 * np.sin(np.arange(80) * np.pi / 40) + 20j * np.sin(np.arange(80) * np.pi / 20)),
    ],
    ids=["flat", "line", "back", "dots", "heap", "twice round", "eight"],
)
def test_degenerate_symmetric_shapes_keep_the_tolerance(d, method):
    result = apply(paths(d), f"--method={method}", "--tolerance=0.3", "--extrema", "--report")
    assert distance(d, result.d()) < 0.302
