"""Faults that users of other smoothers report."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from support import (
    SODIPODI,
    THROUGH_NODES,
    apply,
    distance,
    each_smoothed,
    letters,
    paths,
    polyline,
    smoothed,
    svg,
)

from benchmarks import judge
from splinecore import METHODS

FIT = "--method=fit"
WAVE_POINTS = np.column_stack([np.arange(9) * 5, [0, 3, 4, 3, 0, -3, -4, -3, 0]])
WAVE = polyline(WAVE_POINTS)

every_method = pytest.mark.parametrize("method", [f"--method={name}" for name in METHODS])


def points_of(d):
    return judge.points_on(judge.outlines(d), 0.02)


@every_method
def test_the_result_does_not_depend_on_what_else_is_selected(method):
    among = apply(paths("M0 0 L900 50 L2000 -700 L90 3000", WAVE, "m1 1 2 3 4-5z"), method)
    assert among.d("p1") == smoothed(WAVE, method)


@every_method
def test_the_result_does_not_depend_on_scale(method):
    (full,) = judge.outlines(smoothed(WAVE, method, "--tolerance=0.5"))
    lengths = "--tolerance=0.005", "--radius=0.02"
    (small,) = judge.outlines(smoothed(polyline(WAVE_POINTS / 100), method, *lengths))
    assert_allclose(small.cubics * 100, full.cubics, atol=0.01)


@pytest.mark.parametrize(("flags", "px"), [([], 0.5), (["--tolerance=0.05", "--unit=mm"], 0.189)])
def test_the_tolerance_holds_on_the_page(flags, px):
    style, transform = "fill: none ;stroke:#000;;", "scale(10, 2.000000001)"
    page = 'width="210mm" height="297mm" viewBox="0 0 210 297"'
    x = np.linspace(0, 40, 200)
    wave = polyline(np.column_stack([x, 4 * np.sin(x * np.pi / 20)]))
    source = svg(f'<path id="p0" style="{style}" transform="{transform}" d="{wave}"/>', page)
    result = apply(source, FIT, *flags)
    assert "C" in result.d()
    assert judge.distance(judge.shapes(source)["p0"], result.shape(), px / 10) <= 1.002 * px
    assert (result.element("p0").get("style"), result.element("p0").get("transform")) == (
        style,
        transform,
    )


@every_method
def test_plain_lines_get_no_handles(method):
    d = smoothed("M0 0 L10 2 L20 3 L30 2 L40 0 M20 -5 L20 8", method)
    assert d.startswith("M 0,0 L" if "fillet" in method else "M 0,0 C")
    assert d.endswith("40,0 M 20,-5 L 20,8")


def test_straight_sides_do_not_bend():
    d = smoothed("M0 0 H100 L103.83 .76 L107.07 2.93 L109.24 6.17 L110 10 V110", FIT)
    (result,) = judge.outlines(d)
    assert letters(d) == "MLCL"
    assert (result.cubics[0].imag == 0).all()
    assert (result.cubics[2].real == 110).all()
    assert judge.turns(result).max() < 1e-9
    assert_allclose(result.cubics[1, [0, 3]], [100, 110 + 10j], atol=2)


@every_method
def test_corners_are_kept(method):
    d = smoothed("M0 20 L4 9 L10 3 L20 0 L30 3 L36 9 L40 20 Z", method, "--corners=keep")
    (result,) = judge.outlines(d)
    assert result.cubics[judge.turns(result) > 1, 0].tolist() == [20j, 40 + 20j]
    assert (result.cubics[-1].imag == 20).all()


def test_collinear_nodes_go():
    assert smoothed("M0 0 H7 H19 H30 V12 H14 H0 Z", FIT) == "M 0,0 L 30,0 L 30,12 L 0,12 Z"


def test_old_handles_count_and_no_nodes_are_added():
    d = "M0 0 C0 40 30 40 30 0 C30 -40 60 -40 60 0"
    assert judge.segments(judge.outlines(smoothed(d, FIT))) <= 2
    assert distance(d, smoothed(d, FIT)) <= 0.5


def test_arcs_do_not_break_it():
    circle = smoothed("M10 0 A10 10 0 0 1 -10 0 A10 10 0 0 1 10 0 Z", FIT)
    assert np.abs(np.abs(points_of(circle)) - 10).max() <= 0.5
    packed = "M0 0a5 5 0 015 5 5 5 0 005 5"
    assert distance(smoothed(packed, FIT), "M0 0 A5 5 0 0 1 5 5 A5 5 0 0 0 10 10") <= 0.5
    assert distance(smoothed(packed, "--curves=replace"), "M0 0 L10 10") < 0.02


def test_the_error_is_checked_between_nodes():
    y = points_of(smoothed("M0 0 L.2 .2 L1 .3 L99 .3 L99.8 .2 L100 0", FIT)).imag
    assert -0.5 <= y.min() <= y.max() <= 0.8


@every_method
def test_a_fold_returns_finite_and_open(method):
    d = smoothed("M5 0 L30 0 L5 0", method)
    assert "Z" not in d
    assert points_of(d).real.max() == pytest.approx(30)


@every_method
def test_stacked_nodes_change_nothing(method):
    stacked = smoothed("M 0,0 L 10,6 L 10,6 L 10,6 L 20,8 L 30,6", method)
    assert stacked == smoothed("M 0,0 L 10,6 L 20,8 L 30,6", method)


@every_method
def test_tiny_subpaths_do_not_vanish(method):
    _, tiny = judge.outlines(smoothed("M0 0 L10 5 L20 0 M5 20 L5.02 20.01 L5.03 20 Z", method))
    z = judge.points_on([tiny], 1e-4) - (5 + 20j)
    assert tiny.closed
    assert abs((z.conj() * np.roll(z, -1)).imag.sum()) / 2 > 2e-5  # the triangle has 15e-5


@pytest.mark.parametrize("radius", [10, 100])
@pytest.mark.parametrize("name", [*THROUGH_NODES, "bspline", "fit"])
def test_no_kink_at_the_seam(name, radius):
    angle = np.arange(8) * np.pi / 4
    octagon, method = (
        (radius * np.column_stack([np.cos(angle), np.sin(angle)])).round(3),
        f"--method={name}",
    )
    ring = smoothed(polyline(octagon, True), method)
    repeated = smoothed(polyline([*octagon, octagon[0]], True), method)
    too_angular = (name, radius) == ("fit", 100)  # for any curve within the tolerance
    assert repeated == ring or (too_angular and distance(repeated, ring) == 0)
    assert judge.kinks(judge.outlines(ring)) == 8 * too_angular
    assert name == "fit" or letters(ring) == "M" + 8 * "C" + "Z"
    others = [polyline(np.roll(octagon, start, axis=0), True) for start in (1, 3, 6)]
    for other in each_smoothed(others, method):
        assert judge.distance(other, judge.outlines(ring), 0.02) < 0.012


def test_a_chart_does_not_overshoot():
    z = points_of(smoothed("M0 0 L10 0 L20 0 L30 50 L40 50 L50 50", "--method=monotone"))
    assert (np.diff(z.imag) >= -1e-12).all()
    assert_allclose(z.imag[z.real <= 20], 0)
    assert_allclose(z.imag[z.real >= 30], 50)


def test_pixel_steps_are_not_corners():
    assert smoothed("M0 0" + "h3 v1" * 7 + "h3", FIT, "--tolerance=1") == "M 0,0 L 24,7"


@every_method
def test_neighbours_share_one_curve(method):
    source = paths("M0 -6 L20 0 L30 7 L33 14 L32 20 H0 Z", "M20 0 L45 -6 V20 H32 L33 14 L30 7 Z")
    result = apply(source, method, "--shared-borders")

    def border(name, start, end):
        cubics = result.shape(name)[0].cubics
        cubics = np.roll(cubics, -cubics[:, 0].tolist().index(start), axis=0)
        return cubics[: cubics[:, 3].tolist().index(end) + 1]

    left = border("p0", 20, 32 + 20j)
    assert left.tolist() == border("p1", 32 + 20j, 20)[::-1, ::-1].tolist()
    finished = "redraw" in method  # three edges are a polygon, and no sign of a curve
    assert judge.kinks([judge.Outline(left, False)]) == 2 * finished


def test_loose_lines_are_joined_or_explained():
    loose = "M0 0 L10 4 M20 6 L10 4 M30 4 L40 0 M20.01 6 L30 4"
    (joined,) = judge.outlines(smoothed(loose, "--join=0.1"))
    assert_allclose([0, *joined.cubics[:, 3]], [0, 10 + 4j, 20 + 6j, 30 + 4j, 40], atol=0.011)
    result = apply(paths(loose))
    assert result.d() == loose
    assert "--join" in result.messages


def test_a_star_becomes_a_path_and_an_effect_is_explained():
    source = svg(
        f'<path id="star" sodipodi:type="star" sodipodi:r1="9" inkscape:rounded="0" d="{WAVE}z"/>'
        f'<path id="live" inkscape:path-effect="#e" inkscape:original-d="{WAVE}" d="{WAVE}"/>'
    )
    result = apply(source)
    assert result.element("star").keys() == ["id", "d", SODIPODI + "nodetypes"]
    assert "C" in result.d("star")
    assert result.element("live").get(SODIPODI + "nodetypes") is None
    assert result.d("live") == WAVE
    assert "'live': it has a live path effect; use Path > Object to Path" in result.messages
