"""Each rule of redrawing, on a shape that needs it. Ties have tests of their own.

Noise decides some cases, so most tests ask how often a rule succeeds, over many placings.
How few segments and facets a shape gets is a figure in benchmarks/figures.md.
"""

import numpy as np
import pytest
from support import distance, each_smoothed, needs_potrace, polyline, share, smoothed

from benchmarks import drawings, judge, wear
from benchmarks.designs import moved, oval, polygon
from benchmarks.likeness import circles, lines

FLAGS = "--method=redraw", "--symmetry=ignore"
FRAME = polygon([0, 160, 160 + 120j, 120j], [0, 30, 0, 20])
SMALL_PRINT = moved(
    "M0 0C8 -3 12 3 6 6C14 8 12 18 0 15V12C8 14 8 8 2 8V5C7 4 5 1 0 3Z", 30 + 50j
) + moved("M10 0C-3 -3 -3 8 5 9C9 10 7 14 0 12V15C13 18 14 7 6 6C2 5 3 1 10 3Z", 52 + 50j)


def placed(d, seed):
    return moved(d, complex(20 + seed * 0.37, 20 + seed * 0.23))


def worn(d, kind, seed, **scanner):
    return wear.KINDS[kind](placed(d, seed), wear.Scanner(seed=seed, **scanner))


def redrawn(d, kind, seeds=range(32), **scanner):
    return each_smoothed([worn(d, kind, seed, **scanner) for seed in seeds], *FLAGS)


def parts(shape):
    """Return the numbers of lines, corners and segments."""
    return len(lines(shape)), judge.kinks(shape), judge.segments(shape)


def data(z, closed=False):
    return polyline(np.column_stack([z.real, z.imag]).round(4), closed)


def test_a_few_pixels_make_a_round_corner_and_no_bevel():
    shapes = redrawn(polygon([0, 70, 70 + 50j, 50j], 5), "pixels")
    assert share(parts(shape)[:2] == (4, 0) for shape in shapes) >= 0.35


def test_a_real_bevel_stays():
    shapes = redrawn(polygon([0, 60, 72 + 12j, 72 + 50j, 50j]), "scanned")
    assert share(parts(shape) == (5, 5, 5) for shape in shapes) >= 0.85


@pytest.mark.parametrize("kind", ["scanned", "penned"])
def test_a_long_line_is_one_line(kind):
    shapes = redrawn(polygon([0, 100 + 12j, 24j]), kind)
    assert share(parts(shape) == (3, 3, 3) for shape in shapes) >= 0.85


@pytest.mark.parametrize("kind", ["scanned", "faceted"])
def test_a_long_gentle_bow_is_one_curve(kind):
    shapes = redrawn("M0 0Q150 9 300 0V30H0Z", kind)
    assert share(parts(shape) == (3, 4, 4) for shape in shapes) >= 0.85


def test_a_long_edge_that_drifts_by_most_of_a_grain_is_level():
    d = worn(polygon([0, 150 + 0.42j, 150 + 60j, 60j]), "scanned", 0, noise=0.02)
    sides = np.diff(judge.outlines(smoothed(d, *FLAGS, "--tolerance=1.1"))[0].cubics[:, ::3])
    assert (sides.real * sides.imag == 0).tolist() == [[True]] * 4


def test_short_level_sides_beside_an_arc_are_lines():
    shapes = redrawn("M0 0H20A40 40 0 0 1 20 80H0Z", "pixels")
    assert share(parts(shape)[:2] == (3, 2) for shape in shapes) >= 0.9


def test_a_needle_between_long_lines_is_a_corner():
    notch = polygon([0, 30, 38 + 70j, 46, 76, 76 + 95j, 95j])
    assert share(parts(shape) == (7, 7, 7) for shape in redrawn(notch, "pixels")) >= 0.9


def test_a_needle_whose_sides_curve_keeps_its_point():
    d = "M0 0H30Q36 50 37.6 60L38 72L38.4 60Q40 50 46 0H76V95H0Z"
    (result,) = judge.outlines(smoothed(d, *FLAGS, "--tolerance=1.5"))
    assert parts([result])[1:] == (7, 7)


@needs_potrace
def test_a_tip_between_a_line_and_a_curve_is_a_corner():
    shapes = redrawn("M0 0H50C80 0 100 -10 110 -50V30H0Z", "traced")
    assert share(judge.kinks(shape) == 4 for shape in shapes) >= 0.5


def test_a_corner_rounder_than_the_blur_gets_its_whole_radius():
    z = 60 * np.exp(2j * np.pi * np.arange(6) / 6 + 0.2j)
    for shape in redrawn(polygon(z, 7), "scanned", range(4)):
        assert parts(shape)[0] == 6
        assert np.abs(np.diff(shape[0].cubics[:, ::3])).min() > 0.7 * 7  # its chord is 7


def test_a_tip_beside_a_curve_stays_near_what_was_seen():
    d = worn("M0 0Q45 24 90 0Q45 -24 0 0Z", "scanned", 0)
    assert distance(smoothed(d, *FLAGS), d) < 0.75


@pytest.mark.parametrize(
    ("kind", "floor"), [("penned", 0.35), pytest.param("traced", 0.9, marks=needs_potrace)]
)
def test_a_lone_dot_of_a_few_cubics_is_a_circle(kind, floor):
    assert share(map(circles, redrawn(oval(0, 14), kind))) >= floor


def test_a_loop_by_hand_is_an_ellipse():
    t = np.linspace(0.3, 6.4, 150)
    z = (75 * np.cos(t) + 45j * np.sin(t)) * (1 + 0.02 * np.cos(4 * t) * np.sin(t / 2))
    (result,) = judge.outlines(smoothed(data(z), *FLAGS, "--tolerance=2.5"))
    assert len(result.cubics) == 4
    p = judge.points_on([result._replace(cubics=result.cubics[1:-1])], 1)
    terms = np.column_stack([p.real**2, p.imag**2, p.real * p.imag, p.real, p.imag])
    assert np.abs(terms @ np.linalg.lstsq(terms, np.ones(len(p)), rcond=None)[0] - 1).max() < 1e-3


def test_a_hexagon_within_the_tolerance_of_a_circle_stays_a_hexagon():
    d = worn(polygon(30 * np.exp(2j * np.pi * np.arange(6) / 6)), "scanned", 0, noise=0.02)
    assert parts(judge.outlines(smoothed(d, *FLAGS, "--tolerance=2.6"))) == (6, 6, 6)


def test_a_slightly_squashed_ring_is_a_circle_and_an_ellipse_is_not():
    for short, expected in ((29.6, 1), (26, 0)):
        for shape in redrawn(oval(0, 30, short * 1j), "scanned", range(4)):
            assert (len(circles(shape)), judge.segments(shape)) == (expected, 4)


@pytest.mark.parametrize(("kind", "floor"), [("pixels", 0.9), ("scanned", 0.7)])
def test_a_small_square_beside_a_large_shape_stays_square(kind, floor):
    square = polygon(np.array([0, 9, 9 + 9j, 9j]) + 40 + 40j)
    shapes = redrawn(FRAME + square + oval(90 + 40j, 4), kind, noise=0.03)
    corners = (max(judge.kinks([ring]) for ring in shape) for shape in shapes)
    assert share(len(circles(shape)) == 1 and n >= 4 for shape, n in zip(shapes, corners)) >= floor


def test_a_hairline_keeps_its_width():
    slot = polygon([20 + 20j, 20 + 22.5j, 100 + 22.5j, 100 + 20j])
    scans = [worn(FRAME + slot, "scanned", seed) for seed in range(4)]
    for d, after in zip(scans, each_smoothed(scans, *FLAGS)):
        assert judge.distance(judge.outlines(d)[1:], after[1:], 0.02) < 0.5


@needs_potrace
def test_small_print_is_not_guessed_at():
    traces = [worn(FRAME + SMALL_PRINT, "traced", seed, noise=0.02) for seed in range(4)]
    for before, after in zip(map(judge.outlines, traces), each_smoothed(traces, *FLAGS)):
        assert len(lines(after[:1])) == 4
        assert judge.distance(before[1:], after[1:], 0.02) < 0.05


@pytest.mark.parametrize("kind", ["pixels", "snapped"])
def test_jagged_small_print_is_smoothed_with_the_rest(kind):
    for shape in redrawn(FRAME + SMALL_PRINT, kind, range(4)):
        assert max(len(letter.cubics) for letter in shape[1:]) < 15


def test_a_short_open_stroke_in_a_worn_path_keeps_its_shape():
    hook = "M40 40L43 44L46 40L49 44"
    result = judge.outlines(smoothed(worn(FRAME, "scanned", 0) + hook, *FLAGS, "--strength=5"))
    assert judge.distance(judge.outlines(hook), result[1:], 0.02) < 0.02


@pytest.mark.parametrize("line", [drawings.pen_stroke, drawings.track])
def test_handwriting_and_tracks_get_no_lines_or_corners(line):
    shapes = each_smoothed([data(*line(seed)) for seed in range(32)], *FLAGS)
    assert share(parts(shape)[:2] == (0, 0) for shape in shapes) >= 0.7


@pytest.mark.parametrize("seed", range(4))
def test_a_drifting_hand_draws_a_triangle_of_three_lines(seed):
    rng, corners = np.random.default_rng(seed), np.array([0, 150, 80 - 120j, 6 - 9j])
    along = np.append(0, np.cumsum(np.abs(np.diff(corners))))
    z = np.interp(np.linspace(0, along[-1], 140), along, corners)
    drift = np.convolve(rng.normal(size=(151, 2)) @ [1, 1j], np.hanning(12), "valid")
    assert parts(judge.outlines(smoothed(data(z + 0.45 * drift), *FLAGS))) == (3, 2, 3)


def test_a_stroke_that_drifts_up_and_down_between_two_corners_is_one_line():
    drift = np.interp(x := np.linspace(0, 130, 60), [0, 45, 80, 130], [0, 1.9, -1.5, 0])
    z = np.append(x + 1j * drift, 130 + np.linspace(0, -30 - 25j, 20)[1:])
    assert parts(judge.outlines(smoothed(data(z), *FLAGS, "--tolerance=2.7"))) == (2, 1, 2)


@needs_potrace
def test_the_rounded_ends_of_traced_lines_do_not_tilt_them(monkeypatch):
    star = polygon(np.resize([60, 25], 10) * np.exp(0.2j * np.pi * np.arange(10)) + 60 + 60j)

    def miss():
        meant = (judge.outlines(placed(star, seed)) for seed in range(32))
        points = (
            [judge.points_on(s, 0.2) for s in pair] for pair in zip(redrawn(star, "traced"), meant)
        )
        return np.mean([judge.gaps(*pair).mean() for pair in points])

    clear_of_the_ends = miss()
    monkeypatch.setattr("splinecore.redraw.prices.ROUNDED_OFF", 0)
    assert clear_of_the_ends < 0.97 * miss()
