"""Drawings that a click could make worse: flowing, detailed, thin or finished ones."""

import io
from pathlib import Path

import numpy as np
import pytest
import svgelements
from support import apply, distance, each_smoothed, needs_potrace, polyline, share, smoothed

from benchmarks import colours, designs, drawings, judge, wear
from benchmarks.likeness import corners, lines

CLEAN_UP, FEWER_NODES = ("--method=redraw", "--weld=auto"), ("--method=fit", "--tolerance=auto")
either = pytest.mark.parametrize("click", [CLEAN_UP, FEWER_NODES], ids=["clean up", "fewer nodes"])
CLIP_ART = Path("/usr/share/openclipart/svg")

PLOT = (
    "M0 71.7 10 73.1 20 78.9 30 87.4 40 95.7 50 99.9 60 97 70 85.4 80 66.6 90 43.7 100 21.7 110 5.8"
    " 120 0 130 5.6 140 21.5 150 43.4 160 66.3 170 85.2 180 96.9 190 99.9 200 95.8 210 87.5"
    " 220 78.9 230 73.1 240 71.7"
)
WING = (
    "M200 0 194-1.3 176.6-4.6 150-8.9 117.4-12.9 82.6-15.5 50-15.3 23.4-11.9 6-6.3 0 0 6 5.1"
    " 23.4 7.9 50 8.4 82.6 7.5 117.4 5.7 150 3.6 176.6 1.8 194 .5Z"
)
BUS = (
    "M179 0C139 0 83 12 60 21S22 40 17 64L0 197V380H30V409C30 444 81 444 81 409V380H274V409"
    "C274 444 325 444 325 409V380H355V197L338 64C333 40 318 31 295 21S216 0 176 0"
)
HORSE = (
    "M60 120C100 95 150 125 200 105C230 90 240 55 272 40L274 24L280 36L285 22L288 42"
    "C300 60 310 80 322 104C322 116 308 120 302 110C292 96 280 92 270 88C262 130 250 150 244 180"
    "C240 220 238 260 242 290L252 302H232C226 270 226 230 222 196C180 204 150 196 124 184"
    "C112 210 96 230 100 288L110 302H90C84 270 78 240 84 214C70 190 66 170 62 150"
    "C54 180 58 220 52 250L48 238L44 254L39 236C34 190 36 140 60 120Z"
)
SERIF_H = (
    "M0 0H17V2C13 2 12 3 12 7V18H28V7C28 3 27 2 23 2V0H40V2C36 2 35 3 35 7V33C35 37 36 38 40 38V40"
    "H23V38C27 38 28 37 28 33V21H12V33C12 37 13 38 17 38V40H0V38C4 38 5 37 5 33V7C5 3 4 2 0 2Z"
)


def points(d, spacing=0.05):
    return judge.points_on(judge.outlines(d), spacing)


def data(z, closed=False):
    return polyline(np.column_stack([z.real, z.imag]).round(3), closed)


def traced(d, seed=0):
    placed = designs.moved(d, 20 + 20j + seed * (0.37 + 0.23j))
    return placed, wear.traced(placed, wear.Scanner(seed=seed, noise=0.03))


@needs_potrace
@either
@pytest.mark.parametrize("seed", range(3))
def test_a_traced_horse_keeps_its_ears_hooves_and_tufts(click, seed):
    _, trace = traced(HORSE, seed)
    result = smoothed(trace, *click)
    z = points(result)
    assert np.count_nonzero(np.diff(z.imag < z.imag.min() + 6)) == 4  # up and down two ears
    assert distance(result, trace, 0.05) < 2


@either
def test_a_plot_stays_smooth_and_within_its_range(click):
    result = smoothed(PLOT, *click)
    assert judge.kinks(judge.outlines(result)) == 0
    assert -1 < points(result).imag.min() < points(result).imag.max() < 101


@pytest.mark.parametrize("count", [16, 25, 60])
def test_nodes_on_a_smooth_curve_come_back_as_that_curve(count):
    def curve(x):
        return 200 * x + 40j * np.sin(7 * x) * np.exp(-x)

    nodes = curve(np.linspace(0, 1, count))
    z = points(smoothed(data(nodes), *CLEAN_UP), 0.02)
    assert judge.furthest(nodes, z) < 0.2
    assert judge.hausdorff(z, curve(np.linspace(0, 1, 20_000))) < 0.3


def test_a_wing_keeps_its_length_and_its_round_nose():
    result = smoothed(WING, *CLEAN_UP)
    x = points(result).real
    assert (x.min(), x.max()) == pytest.approx((0, 200), abs=0.5)
    assert corners(judge.outlines(result), 1).tolist() == [200]


@either
def test_stems_stay_straight(click):
    d = "M0 0H25L35 3 41 9 45 16 47 26V38L45 48 41 55 35 61 25 64H0"
    found = lines(judge.outlines(smoothed(d, *click)))
    assert found[np.abs(np.diff(found))[:, 0] >= 20].imag.tolist() == [[0, 0], [64, 64]]


@either
def test_an_even_stroke_keeps_its_width(click):
    x = np.linspace(0, 220, 70)
    middle = x + 30j * np.sin(x / 14)
    side = 2j * np.gradient(middle) / np.abs(np.gradient(middle))
    cap = np.exp(-1j * np.pi * np.arange(1, 10) / 10)
    ends = middle[-1] + side[-1] * cap, middle[0] - side[0] * cap
    z = np.concatenate([middle + side, ends[0], (middle - side)[::-1], ends[1]])
    halfway = (z + np.roll(z, -1)) / 2
    spelled = (f"{p.real:.2f} {p.imag:.2f}" for p in np.column_stack([z, halfway]).ravel())
    d = f"M{halfway[-1].real:.2f} {halfway[-1].imag:.2f}Q{' '.join(spelled)}Z"
    assert distance(smoothed(d, *click), d) < 0.3


@needs_potrace
def test_a_serif_letter_grows_no_thorn_or_ball():
    letters, traces = zip(*(traced(SERIF_H, seed) for seed in range(32)))
    beyond = [
        judge.furthest(judge.points_on(result, 0.05), np.append(points(letter), points(trace)))
        for letter, trace, result in zip(letters, traces, each_smoothed(traces, *CLEAN_UP))
    ]
    assert share(far < 0.8 for far in beyond) >= 0.75


@pytest.mark.parametrize("seed", range(3))
def test_a_centre_line_keeps_its_pointed_ears(seed):
    head = "M0 60C-5 40 0 25 6 18L2 -22L34 2C45 -2 58 -2 70 2L100 -24L98 20C108 40 104 60 96 72"
    z = np.round(points(head, 0.05)[::60] + seed * (0.37 + 0.23j))
    result = smoothed(d := data(z), *CLEAN_UP)
    assert distance(result, d) < 2.5
    assert judge.furthest(np.array([2 - 22j, 100 - 24j]), corners(judge.outlines(result), 60)) < 2.5


def test_exact_geometry_does_not_melt():
    assert distance(smoothed(BUS, *CLEAN_UP), BUS) < 0.001 * 435


@either
def test_curves_that_were_placed_by_hand_stay(click):
    assert distance(smoothed(HORSE, *click), HORSE) < 0.5


@either
@pytest.mark.parametrize(("count", "step"), [(45, 2), (62, 3), (39, 4), (23, 3), (61, 7)])
def test_a_star_of_many_blunt_points_is_no_circle(click, count, step):
    d = data(100 * np.exp(2j * np.pi * np.arange(count) * step / count), True)
    (result,) = judge.outlines(smoothed(d, *click))
    assert (len(lines([result])), judge.kinks([result])) == (count, count)


def clip_art(name):
    found = next(CLIP_ART.rglob(name), None) if CLIP_ART.is_dir() else None
    return found.read_bytes() if found else pytest.skip("needs Debian's openclipart-svg")


def on_page(svg):
    elements = svgelements.SVG.parse(io.BytesIO(svg), reify=False).elements()
    return [ring for e in elements if isinstance(e, svgelements.Path) for ring in judge.outlines(e)]


@pytest.mark.parametrize(
    "name", ["contour_kangaroo.svg", "silhouette_female_2.svg", "star_39pt04step.svg"]
)
def test_finished_clip_art_does_not_change_visibly(name):
    art = clip_art(name)
    before, after = on_page(art), on_page(apply(art, *CLEAN_UP).data)
    z = np.concatenate([ring.cubics.ravel() for ring in before])
    size = max(np.ptp(z.real), np.ptp(z.imag))
    assert judge.distance(before, after, size / 4000) < 0.002 * size


def test_finished_art_is_not_welded():
    art = clip_art("ornamental_d_j.svg")
    assert apply(art, *CLEAN_UP).data == apply(art, "--method=redraw").data


@needs_potrace
@pytest.mark.parametrize("stacked", [False, True])
def test_a_second_click_seldom_moves_a_colour_of_a_trace(stacked):
    trace = colours.sheet([colours.traced(colours.emblem(seed), stacked) for seed in range(8)])
    once = apply(trace.encode(), *CLEAN_UP).data
    before, after = judge.shapes(once), judge.shapes(apply(once, *CLEAN_UP).data)
    assert share(judge.distance(before[n], after[n], 0.05) < 0.5 for n in before) >= 0.8


@needs_potrace
def test_shapes_says_how_hard_to_look_for_lines():
    traces = [traced(d, seed)[1] for d in (HORSE, SERIF_H) for seed in range(8)]
    flowing, auto, geometric = (
        sum(len(lines(shape)) for shape in each_smoothed(traces, *CLEAN_UP, f"--shapes={shapes}"))
        for shapes in ("flowing", "auto", "geometric")
    )
    assert flowing < auto < geometric


@needs_potrace
def test_one_path_may_hold_lines_and_flowing_curves():
    blob = data(drawings.blob(2)[0], True)
    both = blob + designs.polygon(points(blob).real.max() + np.array([20, 90, 90 + 50j, 20 + 50j]))
    rings = judge.outlines(smoothed(traced(both)[1], *CLEAN_UP))
    assert sorted((len(lines([r])), judge.kinks([r])) for r in rings) == [(0, 0), (4, 4)]


@pytest.mark.parametrize("kind", ["pixels", "scanned", "penned"])
def test_neither_the_direction_nor_the_start_of_a_ring_matters(kind):
    (ring,) = judge.outlines(wear.KINDS[kind](HORSE, wear.Scanner()))

    def spelled(z):
        start, *rest = (f"{p.real:.5f} {p.imag:.5f}" for p in [z[0, 0], *z[:, 1:].ravel()])
        return f"M{start}C{' '.join(rest)}Z"

    ways = ring.cubics, ring.cubics[::-1, ::-1], np.roll(ring.cubics, 17, axis=0)
    first, *others = each_smoothed(list(map(spelled, ways)), *CLEAN_UP)
    assert max(judge.distance(first, other, 0.05) for other in others) < 0.1
