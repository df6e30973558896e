"""Designers' outlines, worn down and given back."""

from functools import cache

import numpy as np
import pytest
from support import apply, needs_potrace, smoothed, svg

from benchmarks import designs, judge, wear
from benchmarks.likeness import circles, likeness

REDRAW = "--method=redraw"
DESIGNS = designs.designs(12, seed=7)
ORIGINALS = judge.shapes(designs.svg(DESIGNS).encode())
KINDS = ["coarse", "pixels", "scanned", pytest.param("traced", marks=needs_potrace)]


@cache
def worn(kind, **scanner):
    return designs.svg(wear.worn(DESIGNS, kind, wear.Scanner(**scanner))).encode()


def given_back(source, *flags):
    return likeness(ORIGINALS, judge.shapes(apply(source, *flags).data))


def segments(data):
    return sum(map(judge.segments, judge.shapes(data).values()))


def test_a_clean_drawing_stays_as_it_is():
    found = given_back(designs.svg(DESIGNS).encode(), REDRAW)
    assert found.distance < 0.02
    assert found[1:] == (0, 1, 1, 1, 1)


@pytest.mark.parametrize("kind", KINDS)
def test_lines_circles_and_corners_come_back(kind):
    found = given_back(worn(kind), REDRAW)
    assert found.distance < {"coarse": 0.04, "pixels": 0.16, "scanned": 0.09, "traced": 0.22}[kind]
    assert found.strays == 0
    assert found.corners > 0.9
    assert found.lines > (0.75 if kind == "traced" else 0.9)
    assert found.circles == 1
    assert found.segments < 1.25


def test_fit_does_not_do_that():
    found = given_back(worn("scanned"), "--method=fit")
    assert max(found.lines, found.circles) < 0.2


@pytest.mark.parametrize(
    "scanner",
    [
        {"pixel": 0.5},
        {"pixel": 1.5},
        {"blur": 1.3},
        {"noise": 0.1},
        {"noise": 0.02},
        {"noise": 0.02, "blur": 1.3},
    ],
    ids=str,
)
def test_other_scanners_do_too(scanner):
    found = given_back(worn("scanned", **scanner), REDRAW)
    assert min(found.corners, found.lines, found.circles) > 0.8


@pytest.mark.parametrize("kind", KINDS)
def test_circles_have_four_nodes_at_their_extremes(kind):
    shapes = judge.shapes(apply(worn(kind), REDRAW).data)
    rings = [(o, *circles([o])[0]) for shape in shapes.values() for o in shape if circles([o])]
    assert len(rings) == 8
    for ring, centre, radius in rings:
        assert len(ring.cubics) == 4
        assert np.abs(((ring.cubics[:, 0] - centre) / radius) ** 4 - 1).max() < 0.01


@pytest.mark.parametrize("method", ["redraw", "fit"])
@pytest.mark.parametrize("kind", KINDS)
def test_the_scale_changes_nothing(kind, method):
    body = worn(kind).decode().split(">", 1)[1].removesuffix("</svg>\n")
    flags = f"--method={method}", "--tolerance=auto"
    small, usual, large = (
        segments(apply(svg(f'<g transform="scale({scale})">{body}</g>'), *flags).data)
        for scale in (0.05, 1, 40)
    )
    assert (small, large) == pytest.approx((usual, usual), rel=0.02)


@pytest.mark.parametrize("kind", KINDS)
def test_a_second_run_changes_next_to_nothing(kind):
    once = apply(worn(kind), REDRAW).data
    twice = apply(once, REDRAW).data
    assert segments(twice) == pytest.approx(segments(once), rel=0.03)
    before, after = judge.shapes(once), judge.shapes(twice)
    assert max(judge.distance(before[name], after[name], 0.05) for name in before) < 0.15


@pytest.mark.parametrize(("radius", "corners"), [(0, 4), (5, 0)])
def test_a_soft_scan_tells_sharp_corners_from_round_ones(radius, corners):
    box = designs.polygon(np.array([0, 90, 90 + 70j, 70j]) + (9.3 + 9.6j), radius)
    result = smoothed(wear.scanned(box, wear.Scanner(blur=1.3, noise=0.02)), REDRAW)
    assert judge.kinks(judge.outlines(result)) == corners
