"""Rounded corners, against circles worked out by hand and against shapely's offsets."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from shapely.geometry import Polygon
from support import apply, distance, letters, paths, polyline, smoothed, svg, walk

from benchmarks import judge
from splinecore.batch.places import numbered, stood_for
from splinecore.fitting.outlines import Outlines
from splinecore.methods.fillet.arcs import fillet
from splinecore.options import Settings
from splinecore.svg.pathdata.reader import read_paths

BOX = "M0 0 H100 V60 H0 Z"


def rounded(d, radius, *args):
    return smoothed(d, "--method=fillet", f"--radius={radius}", *args)


def points_of(cubics, count=200):
    t = np.linspace(0, 1, count)[:, None]
    basis = np.hstack([(1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t**2 * (1 - t), t**3])
    return (basis @ np.atleast_2d(cubics).T).T.ravel()


def region(d):
    z = points_of(judge.outlines(d)[0].cubics)
    return Polygon(np.column_stack([z.real, z.imag])).buffer(0)


def opened(d, radius):
    """Return what a disc reaches from inside; from outside, with a negative radius."""
    return region(d).buffer(-radius, 64).buffer(radius, 64)


def apart(d, polygon):
    """On i386, shapely's own distance puts a ring far from itself."""
    return distance(d, polyline(polygon.exterior.coords))


def kinks(d):
    return judge.kinks(judge.outlines(d))


def test_a_box_becomes_the_rounded_rectangle_of_svg():
    d, arc = rounded(BOX, 10), "a10 10 0 0 1"
    exact = f"M10 0 H90 {arc} 10 10 V50 {arc} -10 10 H10 {arc} -10 -10 V10 {arc} 10 -10 Z"
    assert letters(d) == "MLCLCLCLCZ"
    nodes = judge.outlines(d)[0].cubics[:, 0]
    assert list(nodes) == [10, 90, 100 + 10j, 100 + 50j, 90 + 60j, 10 + 60j, 50j, 10j]
    assert distance(d, exact, 0.002) < 0.004


def test_a_ring_without_z_is_rounded_at_its_seam_too():
    assert rounded("M0 0 H100 V60 H0 V0", 10) + " Z" == rounded(BOX, 10)


@pytest.mark.parametrize(("radius", "cubics"), [(0.01, 1), (100, 1), (1000, 2), (1e5, 4)])
def test_a_large_radius_takes_more_cubics(radius, cubics):
    arc = judge.outlines(rounded(f"M0 {-2 * radius} V0 H{2 * radius}", radius))[0].cubics[1:-1]
    assert len(arc) == cubics
    error = np.abs(np.abs(points_of(arc) - radius * (1 - 1j)) - radius).max()
    assert error <= min(0.03, 3e-4 * radius + 1e-3)


@pytest.mark.parametrize(
    ("d", "radius"),
    [
        ("M0 0 L90 10 L30 70 Z", 8),
        ("M0 0 H80 A80 80 0 0 1 0 80 Z", 15),
        ("M0 0 Q20 -30 50 -30 T100 0 Q50 40 0 0 Z", 12),
        ("M0 0 C0 0 60 -30 100 0 C100 0 90 80 50 80 C20 70 0 0 0 0 Z", 9),
        ("M0 0 h3 h2 h30 c30 0 40 10 45 50 L4 2.5 Z", 4),
        ("M0 0 H100 A100 100 0 0 0 0 100 Z", 3),
    ],
    ids=["triangle", "sector", "leaf", "retracted handles", "several segments", "hollow side"],
)
def test_convex_corners_are_what_a_rolling_disc_leaves(d, radius):
    result = rounded(d, radius)
    assert kinks(result) == 0
    assert apart(result, opened(d, radius)) < 0.05


def test_a_cusp_between_curves_is_rounded_on_the_side_that_has_room():
    for flip in (1, -1):
        d = f"M0 0 H100 V{100 * flip} A100 100 0 0 {int(flip < 0)} 0 0 Z"
        assert apart(rounded(d, 4), opened(d, 4)) < 0.05


def test_a_concave_corner_is_filled():
    d = rounded("M0 0 H100 V40 H40 V100 H0 Z", 10)
    assert_allclose(region(d).area, 6400 - (5 - 1) * 100 * (1 - np.pi / 4), atol=0.1)
    arc = points_of(judge.outlines(d)[0].cubics[5])
    assert_allclose(np.abs(arc - (50 + 50j)), 10, atol=0.004)


def test_arcs_that_meet_leave_no_line():
    stadium = rounded("M0 0 H100 V20 H0 Z", 50)
    assert letters(stadium) == "MLCCLCCZ"
    assert distance(stadium, "M10 0 H90 a10 10 0 0 1 0 20 H10 a10 10 0 0 1 0 -20 Z", 0.005) < 0.01
    hexagon = 50 * np.exp(1j * np.pi / 3 * np.arange(6))
    circle = rounded(polyline(np.column_stack([hexagon.real, hexagon.imag]).round(3), True), 99)
    assert letters(circle) == "MCCCCCCZ"
    assert_allclose(np.abs(points_of(judge.outlines(circle)[0].cubics)), 25 * 3**0.5, atol=0.005)


def test_a_corner_takes_the_room_that_its_neighbour_cannot_use():
    assert distance(
        rounded("M0 2 V0 H20 V50", 15), "M0 2 a2 2 0 0 1 2 -2 H5 a15 15 0 0 1 15 15 V50", 0.005
    ) == pytest.approx(0, abs=0.01)


def test_open_ends_and_smooth_nodes_stay():
    d = "M0 0 C10 -20 30 0 40 0 H60 H100 V50"
    (before,), (after,) = judge.outlines(d), judge.outlines(rounded(d, 10))
    assert_allclose(after.cubics[:2], before.cubics[:2])
    assert list(after.cubics[2:, 3]) == [90, 100 + 10j, 100 + 50j]


@pytest.mark.parametrize("d", ["M0 0 H50 H20 H10", "M0 0 L50 .2 L100 0", "M0 0 q9 9 18 0 t18 0"])
def test_folds_and_turns_under_a_degree_are_left(d):
    assert rounded(d, 5) == d


def test_a_given_angle_spares_gentler_turns():
    d = "M0 0 H50 L100 10 V60"
    assert (kinks(rounded(d, 5)), kinks(rounded(d, 5, "--corner-angle=50"))) == (0, 1)
    assert rounded(BOX, 5, "--corner-angle=90") == BOX


def test_kept_corners_are_spared_and_the_gentler_ones_rounded():
    d = rounded("M0 0 H50 L100 10 V60", 5, "--corners=keep")
    assert (letters(d), kinks(d), "100,10 " in d) == ("MLCLL", 1, True)


def test_the_radius_is_measured_on_the_page():
    source = svg(f'<path id="p0" transform="scale(3 1)" d="{BOX}"/>')
    (shape,) = apply(source, "--method=fillet", "--radius=2.54", "--unit=mm").shape()
    assert_allclose(np.abs(points_of(shape.cubics[-1]) - 9.6 * (1 + 1j)), 9.6, atol=0.004)


def test_only_corners_between_selected_nodes_are_rounded():
    d = rounded(BOX, 10, *(f"--selected-nodes=p0:0:{node}" for node in (0, 1, 2)))
    assert distance(d, "M0 0 H90 a10 10 0 0 1 10 10 V60 H0 Z", 0.005) < 0.01


def test_a_shared_border_is_rounded_once():
    source = paths("M0 0 H50 L60 20 L50 40 H0 Z", "M50 0 H100 V40 H50 L60 20 Z")
    result = apply(source, "--method=fillet", "--radius=8", "--shared-borders")
    left, right = region(result.d("p0")), region(result.d("p1"))
    assert left.intersection(right).area < 1e-6
    assert_allclose((left | right).area, 4000 - 64 * (4 - np.pi), atol=0.1)
    assert left.bounds[2] < 59.5


def wavy(seed):
    nodes = walk(seed, 9, 40)
    bends = np.random.default_rng(seed).normal(size=(8, 2, 2)) * 0.12
    d = f"M{nodes[0, 0]} {nodes[0, 1]}"
    for a, b, bend in zip(nodes, nodes[1:], bends):
        handles = [a + (b - a) * k / 3 for k in (1, 2)] + bend * np.hypot(*(b - a))
        d += " C" + " ".join(map(str, [*handles.ravel(), *b]))
    return d + " Z" * (seed % 2)


@pytest.mark.parametrize("radius", [0.5, 6, 500])
@pytest.mark.parametrize("seed", range(12))
def test_every_segment_is_the_old_path_or_an_arc_within_the_radius(seed, radius):
    d = wavy(seed)
    assert kinks(rounded(d, radius)) == 0
    source = numbered(read_paths([d], np.ones(1), np.zeros(1, bool))[0])
    result = fillet(Outlines(source, np.full(1, np.inf), None), Settings(radius=radius))
    behind = stood_for(source, result, np.arange(len(result.kinds)))
    assert behind.counts.sum() <= 2 * len(result.kinds)
    for cubic, old in zip(result.cubics.T, behind.cubics.T[behind.starts[:-1]]):
        if np.abs(cubic - old).max() > 1e-3:
            a, b, c = points_of(cubic, 3) - cubic[0]
            centre = (abs(b) ** 2 * c - abs(c) ** 2 * b) / (b.conjugate() * c - b * c.conjugate())
            assert abs(centre - a) <= radius * 1.001
            assert_allclose(np.abs(points_of(cubic) - cubic[0] - centre), abs(centre), rtol=1e-3)


@pytest.mark.parametrize("d", ["M0 0 Q30 -30 60 0 Q30 30 0 0 Z", "M0 0 A20 20 0 0 1 40 0 Z"])
def test_a_leaf_and_a_half_disc_have_corners_too(d):
    assert judge.kinks(judge.outlines(d)) == 2
    assert judge.kinks(judge.outlines(smoothed(d, "--method=fillet", "--radius=3"))) == 0
