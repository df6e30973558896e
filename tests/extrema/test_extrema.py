"""`--extrema`: a node wherever a curve is level or upright."""

import numpy as np
import pytest
from support import smoothed
from symmetric import data, mirror_error, rosette, turn_error

from benchmarks import designs, drawings, judge, wear
from benchmarks.alike import passed_extremes

METHODS = pytest.mark.parametrize("method", ["fit", "redraw"])


def pinned(d, method, tolerance):
    return judge.outlines(
        smoothed(d, f"--method={method}", f"--tolerance={tolerance}", "--extrema")
    )


def assert_level_at_the_outermost_nodes(ring):
    nodes = ring.cubics[:, 0]
    arms = np.array([ring.cubics[:, 1], np.roll(ring.cubics[:, 2], 1)]) - nodes
    for way in (1, 1j, -1, -1j):
        assert not (arms[:, (nodes * way).real.argmax()] * way).real.any()


@METHODS
@pytest.mark.parametrize("seed", range(4))
def test_no_curve_passes_an_extreme_and_the_tolerance_holds(method, seed):
    line = [drawings.blob(seed, 300), drawings.pen_stroke(seed, 150)][seed % 2]
    d, tolerance = data(*line), [0.2, 1, 0.5, 1.5][seed % 4]
    shape = pinned(d, method, tolerance)
    assert not passed_extremes(shape, tolerance)
    if not judge.kinks(shape):  # the tip of a restored corner may reach further
        assert judge.distance(judge.outlines(d), shape, tolerance / 10) <= 1.005 * tolerance
    if shape[0].closed and method == "fit":
        assert_level_at_the_outermost_nodes(shape[0])


def test_it_takes_fewer_nodes_than_splitting_a_fit():
    d = "".join(data(*drawings.blob(seed, 400)) for seed in range(4))
    plain = judge.outlines(smoothed(d, "--method=fit", "--tolerance=0.2"))
    split = judge.segments(plain) + passed_extremes(plain, 0)
    assert judge.segments(pinned(d, "fit", 0.2)) <= 0.9 * split


@pytest.mark.parametrize(("height", "segments"), [(0.3, 1), (4, 2)])
def test_a_bump_lower_than_the_tolerance_needs_no_node(height, segments):
    d = data(np.linspace(0, 100, 41) + 1j * height * np.sin(np.linspace(0, np.pi, 41)), False)
    assert judge.segments(pinned(d, "fit", 0.5)) == segments


@METHODS
def test_a_turned_circle_takes_four_cubics(method):
    (ring,) = pinned(designs.oval(50 + 50j, 30 + 17j), method, 0.2)
    assert len(ring.cubics) == 4
    assert_level_at_the_outermost_nodes(ring)


def test_a_scan_gets_nodes_at_its_extremes_and_stays_smooth():
    d = wear.scanned(designs.oval(0, 45 + 20j, -10 + 22.5j), wear.Scanner())
    shape = pinned(d, "redraw", "auto")
    assert_level_at_the_outermost_nodes(shape[0])
    assert judge.segments(shape) == 4
    assert not judge.kinks(shape)


@METHODS
@pytest.mark.parametrize("order", [1, 2, 4])
def test_symmetry_is_kept(method, order):
    d = data(rosette(order, order, True))
    if method == "redraw":
        d = wear.scanned(d, wear.Scanner())
    shape = pinned(d, method, 0.5 if method == "fit" else "auto")
    assert max(mirror_error(shape, 0), turn_error(shape, order)) < 0.005
    assert not passed_extremes(shape, 1)


@METHODS
def test_corners_and_lines_are_left_alone(method):
    d = "M0 0 L50 20 L90 -10 L60 70 Z"
    assert smoothed(d, f"--method={method}", "--extrema") == smoothed(d, f"--method={method}")


@METHODS
def test_a_lone_cubic_gets_its_node(method):
    (arch,) = pinned("M0 0C20 -40 60 -50 100 10", method, 0.2)
    assert len(arch.cubics) == 2
    assert arch.cubics[0, 2].imag == arch.cubics[0, 3].imag == arch.cubics[1, 1].imag
