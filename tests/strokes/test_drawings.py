"""Random drawings are stroked, and come back as the strokes that drew them."""

import numpy as np
import pytest
from support import apply, paths

from benchmarks import centres
from benchmarks.centres import Stroke, arc, distances, drawing, given, side, strokes_of

FIGURES = 9  # of four lines each


def back(meant, kind="outlined", size=160, *flags):
    return strokes_of(apply(given(meant, size, kind), "--method=strokes", *flags).data)


def nearest(stroke, got):
    points = centres.evenly([stroke], 1)
    return min(got, key=lambda other: centres.judge.gaps(points, centres.evenly([other], 1)).mean())


def with_caps_as_line(stroke):
    """A square cap looks like a butt on a line that is longer by half its width."""
    ends, inner = stroke.points[[0, -1]], stroke.points[[1, -2]]
    ends = ends + (ends - inner) / np.abs(ends - inner) * stroke.width / 2
    return stroke._replace(points=np.hstack([ends[0], stroke.points, ends[1]]))


def line(*points, width=5.0, **look):
    return Stroke(np.array(points, complex), width, **look)


@pytest.mark.parametrize("kind", ["outlined", "png"])
@pytest.mark.parametrize("join", ["round", "miter", "bevel"])
@pytest.mark.parametrize("cap", ["round", "butt", "square"])
def test_each_cap_and_join_comes_back_in_two_widths(cap, join, kind):
    meant = drawing(len(cap + join), FIGURES, (6.5, 4), cap, join)
    got = back(meant, kind, side(FIGURES))
    if cap == "square":
        meant = [one if one.closed else with_caps_as_line(one) for one in meant]
        meant[3::4] = [stem._replace(points=stem.points[1:]) for stem in meant[3::4]]
    off, found = distances(meant, got), [nearest(one, got) for one in meant]
    assert np.mean(off) < 0.02 and np.mean(off > centres.NEAR) < 0.005
    assert len(got) <= 1.1 * len(meant)
    assert np.allclose([one.width for one in found], [one.width for one in meant], rtol=0.02)
    caps = [one.cap for one, true in zip(found, meant) if not true.closed]
    assert np.mean(np.array(caps) == cap.replace("square", "butt")) > 0.9
    assert np.mean([one.join == join for one in found[::4]]) > 0.75
    assert sum(one.segments for one in got) <= 1.3 * 9 * FIGURES


def test_a_scan_gives_its_lines():
    meant = drawing(1, 4)
    off = distances(meant, got := back(meant, "scan", side(4)))
    assert np.mean(off) < 0.015 and np.mean(off > centres.NEAR) < 0.005
    assert len(got) <= 1.1 * len(meant)


def test_a_pencil_whose_pressure_varies_is_one_round_pen():
    meant = drawing(2, FIGURES)
    off = distances(meant, got := back(meant, "pencil", side(FIGURES)))
    assert np.mean(off) < 0.045 and np.mean(off > centres.NEAR) < 0.025
    assert len(got) <= 1.15 * len(meant)
    ((width, cap, join, colour),) = {one[1:5] for one in got}
    assert (cap, join) == ("round", "round") and abs(width / 5 - 1) < 0.15
    assert "#303030" < colour < "#808080"


def test_a_line_whose_weight_varies_gets_its_usual_width():
    x = np.linspace(0, 600, 601)
    half = 2.5 * (1 + 0.3 * np.sin(x / 12))
    edge = np.append(x + 1j * half, (x - 1j * half)[::-1])
    d = "M" + "L".join(f"{z.real} {z.imag}" for z in edge) + "Z"
    (got,) = strokes_of(apply(paths(d), "--method=strokes").data)
    assert abs(got.width - 5) < 0.5 and np.abs(got.points.imag).max() < 0.3


@pytest.mark.parametrize("degrees", [25, 45, 90])
def test_lines_run_straight_through_a_crossing(degrees):
    meant = [
        line(*(80 + 80j + np.exp(1j * np.radians(a)) * np.array([-60, 60])))
        for a in (7, 7 + degrees)
    ]
    got = back(meant)
    assert [one.segments for one in got] == [1, 1] and distances(meant, got).max() < 0.1


def test_an_end_lies_exactly_on_the_line_that_it_meets():
    got = back(meant := drawing(3, FIGURES), "png", side(FIGURES))
    for bow, stem in zip(meant[2::4], meant[3::4]):
        bow, stem = nearest(bow, got), nearest(stem, got)
        assert centres.judge.gaps(stem.points[[0, -1]], centres.evenly([bow], 0.01)).min() < 0.04


def test_a_circle_is_a_circle_and_a_dot_is_a_dot():
    ring, dot = sorted(
        back([Stroke(arc(80 + 80j, 50), 5), line(80 + 80j)]), key=lambda one: -one.segments
    )
    assert ring.closed and ring.segments == 4
    assert np.abs(np.abs(ring.points - (80 + 80j)) - 50).max() < 0.1
    assert dot.cap == "round" and np.abs(dot.points - (80 + 80j)).max() < 0.2


def test_a_stub_that_is_little_more_than_its_cap_is_drawn():
    meant = [line(20 + 80j, 140 + 80j), line(80 + 77j, 80 + 140j)]
    assert distances(meant, back(meant)).max() < 0.15


def test_a_line_of_one_colour_runs_on_under_that_of_another():
    for lower, upper in (("#d9302a", "#17324d"), ("#17324d", "#d9302a")):
        meant = [line(20 + 30j, 140 + 120j, colour=lower), line(30 + 130j, 130 + 40j, colour=upper)]
        got = back(meant, "png")
        assert [one.segments for one in got] == [1, 1]
        assert [int(one.colour[1:3], 16) > 128 for one in got] == [lower > upper, upper > lower]


def test_nothing_is_drawn_twice_where_two_lines_share_a_stretch():
    bow = np.hstack([20 + 20j, arc(50 + 60j, 20, np.pi, -np.pi / 2), 110 + 80j])
    meant = [line(10 + 80j, 150 + 80j), Stroke(np.append(bow[1:-1], 160 - bow[-2:0:-1].conj()), 5)]
    length = sum(np.abs(np.diff(one.points)).sum() for one in back(meant))
    assert 140 + 40 < length < 140 + 20 * np.pi + 5


def test_a_plotter_travels_little():
    rng = np.random.default_rng(0)
    rows = [np.array([0, 100])[:: rng.choice([1, -1])] + 10j * k for k in rng.permutation(30)]
    got = back([Stroke(row, 2) for row in rows])
    assert len(got) == 30 and centres.travel(got) < 1.05 * 29 * 10


def test_join_links_the_dashes_of_a_line():
    meant = [line(x + 50j, x + 20 + 50j, width=3) for x in range(0, 130, 26)]
    assert (len(back(meant)), len(back(meant, "outlined", 160, "--join=7"))) == (5, 1)
