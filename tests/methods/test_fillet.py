"""Rounded corners, against circles worked out by hand and against shapely's offsets."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from shapely.geometry import Point, Polygon
from support import apply, distance, letters, paths, polyline, smoothed, svg, walk

from benchmarks import judge
from splinecore.geometry.places import numbered, stood_for
from splinecore.methods.fillet.rounding import fillet
from splinecore.methods.outlines import Outlines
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
    assert apart(result, opened(d, radius)) < 0.025


def test_a_cusp_between_curves_is_rounded_on_the_side_that_has_room():
    for flip in (1, -1):
        d = f"M0 0 H100 V{100 * flip} A100 100 0 0 {int(flip < 0)} 0 0 Z"
        assert apart(rounded(d, 4), opened(d, 4)) < 0.025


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


@pytest.mark.parametrize(
    ("d", "hole"),
    [
        ("M0 0H40V40H0V20H12V28H28V12H12V20H0Z", 4),
        ("M0 0H40V40H0V20H5H12V28H28V12H12V20H9L0 20.005Z", 4),
        ("M0 0H40V40H0V20L5 18 12 20V28H28V12H12V20L5 18 0 20Z", 4),
        ("M0 0H40V40H0V20C4 14 8 26 12 20V28H28V12H12V20C8 26 4 14 0 20Z", 4),
        ("M0 0H40V40H0V12H12V28H28V12H0Z", 3),  # the slit starts in a corner of the hole
    ],
)
def test_the_slit_that_ties_a_hole_to_its_outline_stays_shut(d, hole):
    corner = 4**2 * (1 - np.pi / 4)
    assert region(rounded(d, 4)).area == pytest.approx(40**2 - 16**2 + (hole - 4) * corner, abs=0.1)


@pytest.mark.parametrize("d", ["M0 0H20V20H0ZM20 0H40V20H20Z", "M0 0H40V20H0V0H40V20H0Z"])
def test_subpaths_side_by_side_and_a_second_lap_are_no_slit(d):
    assert letters(rounded(d, 4)).count("C") == 8


@pytest.mark.parametrize("shape", ["round", "chamfer", "inverse"])
@pytest.mark.parametrize(
    "d",
    [
        "M100.327 101.344L100.287 101.158L100.235 100.859L100.158 100.527L104.653 123.935Z",
        "M0 0H30L15 .2Z",
    ],
)
def test_a_hairline_does_not_shrink_to_a_dot(d, shape):
    assert distance(rounded(d + BOX, 2.97, f"--corner-shape={shape}").split("Z")[0] + "Z", d) < 0.01


@pytest.mark.parametrize("radius", [9, 11, 17, 300])
@pytest.mark.parametrize(
    ("d", "least"),
    [
        ("M280 40H40c0-11 9-20 20-20h200a20 20 0 0 1 20 20z", 220),
        ("M280 41L40 40c0-11 9-20 20-20l200-2a20 20 0 0 1 20 23z", 220),
        ("M40 0Q160 -24 280 0Q160 24 40 0Z", 120),
        ("M40 0L160 18 280 0 160 -18Z", 120),
        # The bar is a limb of a larger shape.
        ("M280 40H40c0-11 9-20 20-20H200V-200H280z", 230),
    ],
)
def test_a_circle_does_not_roll_on_along_a_bar_or_a_leaf(d, least, radius):
    result = judge.outlines(rounded(d, radius))
    assert least <= np.ptp(judge.points_on(result, 0.5).real) <= 240.01
    assert judge.kinks(result) == 0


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


def test_only_selected_corners_are_rounded():
    d = rounded(BOX, 10, "--selected-nodes=p0:0:1")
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
@pytest.mark.parametrize("seed", range(4))
def test_every_segment_is_the_old_path_or_an_arc_within_the_radius(seed, radius):
    d = wavy(seed)
    assert kinks(rounded(d, radius)) == 0
    source = numbered(read_paths([d], np.ones(1), np.zeros(1, bool))[0])
    result = fillet(
        Outlines(source, np.full(1, np.inf), None, np.arange(1)), Settings(radius=radius)
    )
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


SQUARE = "M0 0 H100 V100 H0 Z"
SECTOR = "M0 0H50L49.2 8.7 47 17.1 43.3 25 38.3 32.1 32.1 38.3 25 43.3 17.1 47 8.7 49.2 0 50Z"


def radii(d):
    """Return the radius of the circle through each bent segment's ends and middle."""
    a, b, c = points_of(judge.outlines(d)[0].cubics, 3).reshape(-1, 3).T
    area = np.abs(((b - a).conj() * (c - a)).imag)
    bent = area > 1e-3 * np.abs(c - a) ** 2
    return (np.abs((b - a) * (c - b) * (a - c))[bent] / area[bent]) / 2


def ring(z):
    return polyline(np.column_stack([z.real, z.imag]), True)


@pytest.mark.parametrize("flags", ["", "--corner-angle=50"])
@pytest.mark.parametrize(
    "d",
    [
        "M0 0H100L100.01 .01V100H0Z",
        "M0 0H100V100H0V-.01Z",
        "M.01 0H100V100H0V.01Z",
        "M0 0H100.01L100 -.01 100.02 .01 100 .02V100H0Z",
        "M0 0H99.98Q99.99 .01 100 .02V100H0Z",
        "M0 0H97v.01H100V100H0Z",
    ],
    ids=["bevel", "overshoot", "closing edge", "tangle", "curve", "step near a corner"],
)
def test_an_edge_too_short_to_see_does_not_keep_a_corner_sharp(d, flags):
    result = rounded(d, 10, *flags.split())
    assert letters(result) == "MLCLCLCLCZ"
    assert distance(result, rounded(SQUARE, 10)) < 0.025


def test_a_short_edge_between_short_chords_is_found_at_its_own_scale():
    d = "M0 0 H99 L99.6 .02 L100 .06 L100.001 .061 L100.02 .5 L100 1 V100 H0 Z"
    assert_allclose(radii(rounded(d, 20)), 20, rtol=0.01)


def test_an_edge_that_shows_keeps_both_its_corners():
    assert_allclose(sorted(radii(rounded("M0 0H98L100 2V100H0Z", 10)))[:2], 2 + 2**0.5, rtol=0.01)
    assert len(radii(rounded("M0 0H9.7L10 .3V10H0Z", 50))) == 5  # beside the radius that fits


@pytest.mark.parametrize(
    "d", ["M0 0 H100 V.3 H0 Z", "M0 0 L100 -2 V2 L0 .1 Z", "M0 0 L100 -5 V5 L0 .01 Z"]
)
def test_the_blunt_end_of_a_thin_shape_is_no_point(d):
    assert region(rounded(d, 10)).bounds[0] < 0.01


def test_a_sharp_corner_rolls_over_chords():
    result = rounded(SECTOR, 15)
    assert_allclose(radii(result), 15, rtol=0.02)
    assert (kinks(result), apart(result, opened(SECTOR, 15)) < 0.03) == (0, True)


def test_with_too_little_room_it_rolls_as_far_as_it_can():
    assert radii(rounded(SECTOR, 25)).min() > 0.9 * 50 / (1 + 2**0.5)  # the circle inside it


def chords(seed, hollow):
    """Return a shape with one side of uneven chords, from any node and either way, and a radius."""
    random = np.random.default_rng(seed)
    count = random.integers(4, 60)
    steps = np.arange(count + 1) + np.pad(random.uniform(-0.3, 0.3, count - 1), 1)
    turned = np.exp(0.5j * np.pi * steps / count)
    nodes = np.r_[0, 150j, 150 + 150j - 110 * turned, 150] if hollow else np.r_[0, 100 * turned]
    nodes = np.roll(nodes, random.integers(len(nodes)))[:: random.choice([1, -1])]
    return ring(nodes), random.uniform(4, 19 if hollow else 40)


@pytest.mark.parametrize("hollow", [False, True])
@pytest.mark.parametrize("seed", range(4))
def test_corners_beside_chords_are_what_a_rolling_disc_leaves(seed, hollow):
    d, radius = chords(seed, hollow)
    result = rounded(d, radius)
    assert kinks(result) == 0
    assert apart(result, opened(d, radius).buffer(radius, 64).buffer(-radius, 64)) < 0.04


@pytest.mark.parametrize("seed", range(16))
def test_an_arc_turns_about_a_slight_corner_that_is_spared(seed):
    d, radius = chords(seed, hollow=True)
    assert_allclose(radii(rounded(d, radius, "--corner-angle=50")), [radius] * 5, rtol=2e-3)


def test_a_corner_that_is_not_slight_gets_its_share():
    assert_allclose(radii(rounded("M0 50 V0 H5 l40 40", 10)), [5 / 2**0.5] * 2, rtol=0.01)
    assert_allclose(radii(rounded("M-50 0 H0 l2 1.4 l25 40", 30)), [4.7] * 2, rtol=0.01)


@pytest.mark.parametrize("radius", [2, 10])
def test_no_arc_rolls_up_a_thin_limb(radius):
    t = np.linspace(0, np.pi, 13)
    crescent = ring(np.append(100 * np.exp(1j * t), (100 * np.cos(t) + 94j * np.sin(t))[-2:0:-1]))
    assert region(rounded(crescent, radius)).area > 0.95 * region(crescent).area


def test_a_cramped_arc_does_not_roll_far():
    x = np.linspace(0, 100, 11)
    side = x + 12j * np.sin(x * np.pi / 100)
    assert region(rounded(ring(np.append(side, side[-2:0:-1].conj())), 30)).bounds[0] < 10


def test_the_segments_stand_for_one_lap_though_an_arc_rolls_over_the_start():
    source = numbered(read_paths([chords(seed, hollow=True)[0] for seed in range(200)])[0])
    result = fillet(
        Outlines(source, np.full(200, np.inf), None, np.arange(200)), Settings(radius=15)
    )
    spans = np.diff(result.placed, axis=0)[0] % source.counts[result.chain]
    assert_allclose(np.bincount(result.chain, spans), source.counts)


def test_a_chamfer_is_the_line_between_the_ends_of_the_arc():
    assert rounded(BOX, 10, "--corner-shape=chamfer") == (
        "M 10,0 L 90,0 L 100,10 L 100,50 L 90,60 L 10,60 L 0,50 L 0,10 Z"
    )


@pytest.mark.parametrize("d", [BOX, "M0 0 L30 70 L90 10 Z", "M0 0 H100 V40 H40 V100 H0 Z"])
def test_an_inverse_corner_is_an_arc_about_the_corner(d):
    corners = judge.outlines(d)[0].cubics[:, 0]
    ends = judge.outlines(rounded(d, 5, "--corner-shape=chamfer"))[0].cubics[:, 0]
    shape = region(d)
    for corner in corners:
        disc = Point(corner.real, corner.imag).buffer(np.abs(ends - corner).min(), 256)
        shape = shape - disc if (shape & disc).area < disc.area / 2 else shape | disc
    assert apart(rounded(d, 5, "--corner-shape=inverse"), shape) < 0.03


@pytest.mark.parametrize("shape", ["chamfer", "inverse"])
@pytest.mark.parametrize("d", [SECTOR, "M0 0 H80 A80 80 0 0 1 0 80 Z", *map(wavy, range(4))])
def test_every_shape_meets_the_sides_where_the_arc_does(d, shape):
    (arcs,), (other,) = (
        judge.outlines(rounded(d, 8, f"--corner-shape={name}")) for name in ("round", shape)
    )
    sharp = other.cubics[int(not other.closed) :, 0][judge.turns(other) > 1]
    assert len(sharp) >= 3
    assert np.abs(sharp[:, None] - arcs.cubics[:, 0]).min(axis=1).max() < 2e-3


@pytest.mark.parametrize("flags", ["", "--corners=keep", "--corner-angle=40"])
def test_any_mix_of_folds_short_edges_and_slight_turns_is_rounded_as_it_is_alone(flags):
    random = np.random.default_rng(1)
    turns = random.choice([0.1, -0.1, 0.25, 0.03, np.pi / 2, -np.pi / 2, np.pi, 2], (60, 12))
    lengths = random.choice([1e-3, 0.05, 3, 9, 30], turns.shape)
    data = [ring(z) for z in np.cumsum(lengths * np.exp(1j * np.cumsum(turns, 1)), 1)]
    together = apply(paths(*data), "--method=fillet", "--radius=8", *flags.split())
    for number in (0, 30):
        assert together.d(f"p{number}") == rounded(data[number], 8, *flags.split()) != data[number]


def test_a_short_edge_beside_a_kept_corner_keeps_it():
    assert "100,0 " in rounded("M0 0 H100 l0 .01 l-.2 3 l-5 30", 9, "--corners=keep")


def test_a_small_circle_does_not_run_down_a_thin_spike_to_find_room():
    d = "M74.2 104.3C73.9 121.8 75.2 140.9 76.5 157.8C76.6 158.9 75.6 164.9 76.5 165.7"
    d += "C79 168.1 90.5 164.8 93.7 166.6L60.4 165.7V104Z"
    assert judge.points_on(judge.outlines(rounded(d, 0.73)), 0.1).real.max() > 86
