"""Welding within a length that the user gives."""

import numpy as np
import pytest
from neighbours import arc, areas, box, cracks, open_ends, ring, shaken_map, shared_length
from support import apply, letters, paths, svg

from benchmarks import judge
from splinecore import OptionError, smooth_svg
from splinecore.topology.weld import samples

FIT = "--method=fit", "--tolerance=0.2"
LEFT, RIGHT = box(0, 0, 50, 40), box(50.4, 0, 90, 40)
FLAT_LENS = ring(np.array([50.1 + 10j, 50.3 + 15j, 50.3 + 25j, 50.1 + 30j]))
ELSEWHERE = box(200, 200, 220, 220)

both_methods = pytest.mark.parametrize("method", ["fit", "redraw"])


@both_methods
@pytest.mark.parametrize("seed", range(2))
def test_a_badly_drawn_map_gets_its_shared_borders_back(method, seed):
    source = paths(*shaken_map(seed, 0.2))
    result = apply(source, f"--method={method}", "--tolerance=0.5", "--weld=0.8").data
    assert shared_length(source) == 0
    assert cracks(result) < 0.03 * cracks(source)
    inner = (sum(part.length for part in areas(result)) - 420) / 2
    assert shared_length(result) > 0.9 * inner


@both_methods
def test_shared_borders_finds_what_was_welded(method):
    welded = apply(paths(*shaken_map(0, 0.2)), f"--method={method}", "--weld=0.8").data
    again = apply(welded, "--method=hobby", "--curves=replace").data
    assert cracks(again) < 0.1 * cracks(
        apply(welded, "--method=hobby", "--curves=replace", "--shared-borders=false").data
    )


@pytest.mark.parametrize(("length", "shared"), [("0.5", 40), ("0.3", 0), ("0.15mm", 40), ("0", 0)])
def test_only_what_lies_within_the_length_is_welded(length, shared):
    result = apply(paths(LEFT, RIGHT), *FIT, f"--weld={length}")
    assert shared_length(result.data) == pytest.approx(shared, abs=1.5)


def test_welding_is_off_unless_asked_for():
    assert shared_length(smooth_svg(paths(LEFT, RIGHT), "redraw")) == 0


def test_the_length_is_on_the_page_across_groups_and_transforms():
    body = f'<g transform="scale(10)"><path id="a" d="{box(0, 0, 5, 4)}"/></g>'
    turned = f'<path id="b" transform="rotate(90)" d="{box(0, 0, 40, 39.6)}"/>'
    body += f'<g transform="translate(90)">{turned}</g>'
    result = apply(svg(body), *FIT, "--weld=0.5")
    a, b = areas(result.data)
    assert (a.buffer(1e-3) & b).length / 2 == pytest.approx(40, abs=1.5)
    assert (a & b).area < 0.01


def test_a_shape_on_top_shares_the_edge_below_it():
    result = apply(paths(LEFT, box(20, 0.3, 49.7, 39.7)), *FIT, "--weld=0.5")
    assert shared_length(result.data) > 95


def test_a_path_is_not_welded_to_itself():
    source = paths(LEFT + RIGHT, ELSEWHERE)
    assert apply(source, *FIT, "--weld=1").data == apply(source, *FIT).data


def test_lines_that_only_cross_are_not_welded():
    source = paths("M0 0 L60 60", "M0 60 L60 0")
    assert apply(source, *FIT, "--weld=1").data == apply(source, *FIT).data


def test_open_lines_are_welded_where_they_run_together():
    result = apply(paths("M0 0 H100", "M20 30 V0.4 H80 V30"), *FIT, "--weld=1")
    assert shared_length(result.data) == pytest.approx(60, abs=2)
    assert list(result.shape("p1")[0].cubics[[0, -1], [0, 3]]) == [20 + 30j, 80 + 30j]


@both_methods
@pytest.mark.parametrize(
    "data",
    [
        ("M0 0H100V50H0Z", "M20 90V50.6H80"),
        ("M0 0H100V50H0Z", "M80 50.2H20V90"),
        ("M0 50H100", "M20 50.6H80"),
        ("M0 50H80", "M80 50.6H0"),
        ("M0 50Q50 30 100 50V0H0Z", "M20 44.1Q50 36.9 80 44.1"),
    ],
)
def test_open_ends_stay(method, data):
    result = apply(paths(*data), f"--method={method}", "--tolerance=0.1", "--weld=1")
    assert shared_length(result.data) > 50
    assert open_ends(result.data) == open_ends(paths(*data))


def test_a_thin_shape_keeps_its_two_sides():
    source = paths(LEFT, box(50.1, 0, 50.6, 40), box(50.7, 0, 90, 40))
    result = apply(source, "--method=fit", "--tolerance=0.05", "--weld=1").data
    assert areas(result)[1].area == pytest.approx(20, rel=0.3)
    assert shared_length(result) > 70


def test_a_sliver_is_absorbed_and_counted_if_its_path_has_other_parts():
    result = apply(paths(LEFT, RIGHT, FLAT_LENS + ELSEWHERE), *FIT, "--weld=1", "--report")
    assert letters(result.d("p2")).count("M") == 1
    assert cracks(result.data) < 0.01
    assert "Borders welded: 1, within 1 px. Slivers absorbed: 1." in result.messages


def test_a_path_that_is_only_a_sliver_stays():
    result = apply(paths(LEFT, RIGHT, FLAT_LENS), *FIT, "--weld=1", "--report")
    assert areas(result.data)[2].area > 1
    assert "Slivers absorbed: 0" in result.messages


def test_the_scrap_that_a_path_keeps_does_not_dent_the_border():
    result = apply(paths(LEFT, RIGHT, box(50.1, 18, 50.3, 23)), *FIT, "--weld=1")
    assert [letters(result.d(f"p{i}")) for i in (0, 1)] == ["MLLLZ"] * 2
    assert areas(result.data)[2].area == pytest.approx(1)


@pytest.mark.parametrize(
    "part",
    [
        pytest.param(box(100, 10, 100.3, 30), id="thin, and far from any border"),
        pytest.param(box(50.1, 10, 51.3, 11.2), id="small, and thicker than the weld"),
    ],
)
def test_what_is_no_sliver_stays(part):
    result = apply(paths(LEFT, part + ELSEWHERE), *FIT, "--weld=1")
    assert letters(result.d("p1")).count("M") == 2


def test_a_thin_island_is_not_taken_out_of_its_hole():
    source = paths(LEFT + box(20, 10, 21, 30), box(20.2, 10.2, 20.8, 29.8) + ELSEWHERE)
    result = apply(source, "--method=fit", "--tolerance=0.05", "--weld=1")
    assert cracks(result.data) < 1


def test_a_path_that_may_not_change_lends_its_border():
    nodes = [f"--selected-nodes=p1:0:{node}" for node in range(4)]
    source = paths(LEFT, box(50.4, 5, 290, 235))
    result = apply(source, *FIT, "--weld=1", "--id=p0", "--id=p1", *nodes)
    assert judge.distance(result.shape("p0"), judge.outlines(LEFT), 0.01) < 0.01
    assert shared_length(result.data) > 30


def test_past_the_limit_of_work_the_paths_are_smoothed_unwelded(monkeypatch):
    source = paths(*shaken_map(0, 0.2))
    monkeypatch.setattr(samples, "MOST_SAMPLES", 100)
    result = apply(source, *FIT, "--weld=1")
    assert result.data == apply(source, *FIT).data
    assert "none was welded" in result.messages


def test_a_heap_of_lines_within_one_length_is_past_the_limit():
    heap = paths(*(f"M0 {i / 1e4} L300 {i / 1e4}" for i in range(400)))
    assert "none was welded" in apply(heap, *FIT, "--weld=1").messages


def test_so_are_many_rings_in_one_place_but_not_a_few():
    rng = np.random.default_rng(0)
    heap = [ring(arc(0, 10 + rng.normal(0, 0.1, 20), nodes=20)[:-1]) for _ in range(100)]
    assert "none was welded" in apply(paths(*heap), *FIT, "--weld=1").messages
    assert shared_length(apply(paths(*heap[:10]), *FIT, "--weld=1").data) > 30


@pytest.mark.parametrize(
    ("length", "odd"),
    [
        *(("1e9", odd) for odd in ("M5 5", "M5 5Z", "M50 0V40Z", "M50 0V40", LEFT)),
        *(("1e-9", odd) for odd in ("M5 5", "M50 0V40")),
        *(("1e-300", odd) for odd in ("M5 5Z", "M50 0V40Z", LEFT)),
    ],
)
def test_odd_lengths_and_paths_lose_nothing(length, odd):
    result = apply(paths(LEFT, odd, RIGHT), *FIT, f"--weld={length}")
    assert len(result.root) == 3
    assert min(areas(result.data)[i].area for i in (0, -1)) > 390


@pytest.mark.parametrize("method", ["catmull-rom", "bspline", "fillet"])
def test_a_method_that_cannot_weld_says_which_can(method):
    with pytest.raises(OptionError, match=f"--weld cannot be used with {method}.*fit or redraw"):
        smooth_svg(paths(LEFT, RIGHT), method, weld="auto")


@pytest.mark.parametrize("length", ["-1", "wide", "nan", "inf", "1parsec", "", True, None])
def test_a_length_that_is_no_length_is_an_error(length):
    with pytest.raises(OptionError, match="weld"):
        smooth_svg(paths(LEFT, RIGHT), "fit", weld=length)
