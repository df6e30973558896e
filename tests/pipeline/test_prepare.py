"""Specks, doubled lines, and junctions in mid-edge."""

import numpy as np
import pytest
from support import ZIGZAG, apply, distance, letters, pairwise, paths, polyline, smoothed, walk

from benchmarks import judge
from splinecore import METHODS
from splinecore.geometry import capsules

JOIN, TRIANGLE = "--join=0.1", "M0 0 H40 L20 30 Z"
DOT = "M50 50 a1 1 0 0 1 2 0 a1 1 0 0 1 -2 0Z"


@pytest.mark.parametrize(("size", "removed"), [("1.9", 0), ("2.1", 1), ("0.6mm", 1)])
def test_a_speck_is_measured_across_its_curves(size, removed):
    result = apply(paths(ZIGZAG + DOT), f"--specks={size}", "--report")
    assert letters(result.d()).count("M") == 2 - removed
    assert f"Specks removed: {removed}." in result.messages


def test_a_drawing_of_specks_alone_is_emptied():
    result = apply(paths(DOT, DOT), "--specks=3", "--method=redraw", "--report", "--shared-borders")
    assert len(result.root) == 0
    assert "4 before, 0 after" in result.messages


def test_short_lines_are_joined_before_they_count_as_specks():
    assert letters(smoothed("M0 0 L2 1 M2 1 L4 0 M9 9 L10 9", JOIN, "--specks=3")) == "MCC"


def test_a_refused_path_keeps_its_specks():
    source = paths(polyline(walk(1, 40)) + DOT)
    assert apply(source, "--specks=3", "--method=lagrange").data == source


def test_a_speck_outside_the_selected_nodes_stays():
    nodes = (f"--selected-nodes=p0:0:{n}" for n in range(3))
    assert letters(smoothed(ZIGZAG + DOT, "--specks=3", *nodes)).count("M") == 2


@pytest.mark.parametrize(
    "data",
    [
        ["M0 0 H40 H0 M40 0 L20 30 L40 0 M20 30 L0 0 L20 30"],
        ["M0 0 H40 Z", "M40 0 L20 30 Z", "M20 30 L0 0 Z"],
        ["M0 0 H40", "M40 0 L20 30", "M20 30 L0 0", "M40.02 0 L0 0.02", "M20 30 L40 0"],
        ["M0 0 H40 L20 30 L0 0", "M10 0 H25", "M30 15 L20 30"],
        [TRIANGLE, "M0 0 H40 L20 30"],
    ],
    ids=["there and back", "slivers", "copies", "parts", "on a ring"],
)
def test_a_line_that_lies_on_another_counts_once(data):
    result = apply(paths(*data), JOIN)
    assert len(result.root) == 1
    assert result.d() == smoothed(TRIANGLE)


def test_a_doubled_curve_counts_once():
    d = "M0 0 C0 20 30 20 30 0 M30 0 C30 20 0 20 0 0 M30 0 L50 9"
    assert letters(smoothed(d, JOIN, "--curves=keep")) == "MCL"


@pytest.mark.parametrize(
    "other", ["M0 0 H40 L20 -30 Z", "M0 0 H40 L20 -30 L0 0", TRIANGLE, "M0 .2 H40"]
)
def test_areas_lose_no_edge_and_a_near_line_is_no_double(other):
    result = apply(paths(TRIANGLE, other), JOIN, "--method=fit")
    assert distance(result.d("p0"), TRIANGLE) + distance(result.d("p1"), other) < 1e-6


@pytest.mark.parametrize("method", METHODS)
def test_a_junction_on_a_neighbours_edge_is_one_of_all_three(method):
    source = paths(
        "M0 0 H30 V10 H40 V30 H50 V40 H0 Z",
        "M30 0 H70 V20 H40 V10 H30 Z",
        "M40 20 H70 V40 H50 V30 H40 Z",
    )
    result = apply(source, "--shared-borders", f"--method={method}", "--corners=round")
    left, upper, lower = (result.shape(f"p{i}")[0] for i in range(3))
    if method == "monotone":  # which leaves steps as they are
        assert all(
            judge.distance(result.shape(n), s, 0.1) < 0.06 for n, s in judge.shapes(source).items()
        )
        return
    assert all(40 + 20j in ring.cubics[:, 0] for ring in (left, upper, lower))
    others = {tuple(row) for ring in (upper, lower) for row in ring.cubics[:, ::-1].round(6)}
    border = [row for row in left.cubics.round(6) if tuple(row) in others]
    assert (border[0][0], border[-1][3]) == (30, 50 + 40j)
    assert all(a[3] == b[0] for a, b in pairwise(border))
    assert "C" in letters(result.d("p0"))


def test_a_node_on_a_neighbours_curve_is_shared_too():
    source = paths("M0 0 Q20 20 40 0 V-20 H0 Z", "M0 0 Q10 10 20 10 Q30 10 40 0 V40 H0 Z")
    result = apply(source, "--shared-borders")
    assert (result.shape("p0")[0].cubics[:2] == result.shape("p1")[0].cubics[:2]).all()


@pytest.mark.parametrize(("flag", "sought"), [(JOIN, "copies"), ("--shared-borders", "mid-edge")])
def test_a_search_that_gives_up_says_so(flag, sought, monkeypatch):
    source = paths(*map(polyline, np.random.default_rng(0).uniform(0, 400, (600, 3, 2))))
    assert apply(source, flag).messages == ""
    monkeypatch.setattr(capsules, "_LEAST_WORK", 0)
    (warning,) = apply(source, flag).messages.splitlines()
    assert warning.startswith("Warning: ")
    assert "too tangled" in warning
    assert sought in warning


def test_a_copy_and_a_junction_are_found_among_close_rings(monkeypatch):
    monkeypatch.setattr(capsules, "_LEAST_WORK", 0)
    radii = (100 + np.arange(900) / 4).tolist()
    rings = " ".join(f"M{r} 0 L0 {r} L{-r} 0 L0 {-r}Z" for r in radii)
    lines = "M0 0 L4 3 L8 0 M4 3 L8 0", "M20 0 H40 L30 9 Z", "M20 0 H30 L25 -9 Z"
    flags = JOIN, "--shared-borders", "--method=fit", "--crossings=allow"
    crowded, alone = apply(paths(*lines, rings), *flags), apply(paths(*lines), *flags)
    assert crowded.messages == ""
    assert letters(crowded.d()).count("M") == 1
    assert all(crowded.d(name) == alone.d(name) for name in ("p0", "p1", "p2"))
