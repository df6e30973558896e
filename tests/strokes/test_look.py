"""The result looks like what went in: what is no line stays filled, and nothing is dropped."""

import numpy as np
import pytest
from shapely.geometry import Point, Polygon, box
from shapely.ops import unary_union
from support import apply, paths

from benchmarks import centres, judge
from benchmarks.centres import Stroke, arc, ink, path_data, strokes_of

BAR = box(0, 48, 200, 52)
STAR = Polygon(
    [(z.real, z.imag) for z in np.exp(0.2j * np.pi * np.arange(10)) * np.tile([12, 5], 5)]
)


def converted(area, *flags):
    return apply(paths(path_data(area)), "--method=strokes", *flags)


def filled(result):
    """Return what the paths without a stroke cover. Their rings do not overlap."""
    area = Polygon()
    for path in result.root.xpath("*[not(@stroke)]"):
        for ring in judge.outlines(path.get("d")):
            points = judge.points_on([ring], 0.2)
            area ^= Polygon(np.column_stack([points.real, points.imag])).buffer(0)
    return area


def changed(area, result):
    """Return the share of the area that is missing or new, but for a hair along the edges."""
    drawn = unary_union([filled(result), *map(ink, strokes_of(result.data))])
    return (drawn ^ area).buffer(-0.15).area / area.area


@pytest.mark.parametrize(
    "shape",
    [Point(0, 0).buffer(20), box(0, 0, 30, 20), STAR, Point(0, 0).buffer(20) - box(0, 0, 4, 4)],
)
def test_a_shape_that_is_no_line_is_left_as_it_is(shape):
    result = converted(shape)
    assert result.data == paths(path_data(shape))
    assert result.messages == "Nothing was converted: there is no line drawing to convert."


@pytest.mark.parametrize("radius", [5, 8, 20])
@pytest.mark.parametrize("x", [0, 100])
def test_a_solid_part_of_a_line_stays_filled(x, radius):
    disc = Point(x, 50).buffer(radius)
    result = converted(area := unary_union([BAR, box(198, 48, 202, 250), disc]))
    assert strokes_of(result.data) and changed(area, result) < 0.002
    assert disc.area * 0.9 < filled(result).area < disc.area + 50


def test_a_pupil_keeps_its_very_curves():
    pupil = "M 90,100 C 90,80 110,80 110,100 C 110,120 90,120 90,100 Z"
    result = apply(
        paths(centres.outlined([Stroke(arc(100 + 100j, 40), 3)]) + pupil), "--method=strokes"
    )
    assert result.d() == pupil and len(strokes_of(result.data)) == 1


def test_a_hole_in_a_solid_shape_stays_open_however_its_ring_is_written():
    solid = "M0 70H40V110H0Z M30 80H10V100H30"
    result = apply(paths(path_data(BAR) + solid), "--method=strokes")
    turning = [np.sum(o.cubics[:, 0].conj() * o.cubics[:, 3]).imag for o in result.shape()]
    assert len(turning) == 2 and turning[0] * turning[1] < 0


def test_a_hairline_beside_a_broad_line_is_not_dropped():
    area = unary_union([box(0, 0, 400, 12), box(200, 12, 200.6, 40)])
    result = converted(area)
    drawn = unary_union([filled(result), *map(ink, strokes_of(result.data))])
    assert strokes_of(result.data) and drawn.distance(Point(200.3, 38)) < 0.3


def test_bold_lettering_stays_filled_unless_the_widest_line_is_large():
    letter = Point(0, 0).buffer(30) - Polygon(
        np.array(Point(0, 0).buffer(1).exterior.coords) * [13, 24]
    )
    assert converted(letter).data == paths(path_data(letter))
    result = converted(letter, "--widest=40")
    (ring,) = strokes_of(result.data)
    assert ring.closed and filled(result).is_empty


def test_what_is_wider_than_the_widest_line_stays_filled():
    area = unary_union([BAR, box(0, 100, 200, 110)])
    assert sorted(round(one.width) for one in strokes_of(converted(area).data)) == [4, 10]
    result = converted(area, "--widest=6")
    assert [round(one.width) for one in strokes_of(result.data)] == [4]
    assert filled(result).area == pytest.approx(2000)


@pytest.mark.parametrize("seed", range(12))
def test_a_tangle_of_lines_and_blots_keeps_its_look(seed):
    rng = np.random.default_rng(seed)
    lines = [Stroke(rng.uniform(0, 200, (3, 2)) @ [1, 1j], rng.choice([3, 6])) for _ in range(4)]
    blots = [Point(rng.uniform(0, 200, 2)).buffer(rng.uniform(3, 20)) for _ in range(3)]
    area = unary_union([*map(ink, lines), *blots])
    assert changed(area, converted(area)) < 0.02


def test_specks_go_by_their_size_and_dots_stay():
    area = unary_union([BAR, Point(20, 20).buffer(2), Point(60, 20).buffer(0.4)])
    assert not filled(converted(area)).is_empty
    result = converted(area, "--specks=2")
    assert len(strokes_of(result.data)) == 2 and filled(result).is_empty


def brushed(top, swell):
    """Return a long line whose width swings by this share about 5."""
    x = np.linspace(0, 600, 601)
    half = 2.5 * (1 + swell * np.sin(x / 15))
    return Polygon(np.column_stack([np.append(x, x[::-1]), top + np.append(half, -half[::-1])]))


def test_a_brush_stroke_that_swells_and_thins_stays_filled():
    area = brushed(0, 0.7)
    assert converted(area).data == paths(path_data(area))


def test_a_short_line_by_the_same_hand_is_a_stroke_too():
    short = brushed(20, 0.3) & box(0, 0, 60, 40)
    got = strokes_of(converted(unary_union([brushed(0, 0.3), short])).data)
    assert len(got) == 2 and got[0].width == got[1].width


def test_a_broad_stripe_that_is_cut_on_a_slant_keeps_its_ends():
    stripe = Polygon([(0, 0), (100, 0), (112, 20), (12, 20)])
    assert changed(stripe, converted(stripe)) < 0.01
