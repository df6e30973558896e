"""Designers' outlines, worn down and given back. How closely is in benchmarks/figures.md."""

from functools import lru_cache

import numpy as np
import pytest
from support import apply, each_smoothed, needs_potrace, share, svg

from benchmarks import designs, judge, wear
from benchmarks.likeness import circles

REDRAW = "--method=redraw"
DESIGNS = designs.designs(6, seed=7)
KINDS = ["coarse", "pixels", "scanned", pytest.param("traced", marks=needs_potrace)]


@lru_cache(maxsize=None)
def worn(kind):
    return designs.svg(wear.worn(DESIGNS, kind)).encode()


@lru_cache(maxsize=None)
def redrawn(kind):
    return apply(worn(kind), REDRAW).data


def segments(data):
    return sum(map(judge.segments, judge.shapes(data).values()))


def test_a_clean_drawing_stays_as_it_is():
    results = judge.shapes(apply(designs.svg(DESIGNS).encode(), REDRAW).data)
    for name, d in DESIGNS.items():
        assert judge.segments(results[name]) == judge.segments(judge.outlines(d))
        assert judge.distance(results[name], judge.outlines(d), 0.02) < 0.02


@pytest.mark.parametrize("kind", KINDS)
def test_circles_have_four_nodes_at_their_extremes(kind):
    shapes = judge.shapes(redrawn(kind))
    rings = [(o, *circles([o])[0]) for shape in shapes.values() for o in shape if circles([o])]
    assert len(rings) == 4
    for ring, centre, radius in rings:
        assert len(ring.cubics) == 4
        assert np.abs(((ring.cubics[:, 0] - centre) / radius) ** 4 - 1).max() < 0.01


@pytest.mark.parametrize(
    ("kind", "method"),
    [
        *((kind, "redraw") for kind in ("coarse", "pixels", "scanned")),
        pytest.param("traced", "redraw", marks=needs_potrace),
        ("coarse", "fit"),
        ("pixels", "fit"),
    ],
)
def test_the_scale_changes_nothing(kind, method):
    body = (
        designs.svg(wear.worn(designs.designs(24, seed=7), kind))
        .split(">", 1)[1]
        .replace("</svg>", "")
    )
    flags = f"--method={method}", "--tolerance=auto"
    small, usual, large = (
        segments(apply(svg(f'<g transform="scale({scale})">{body}</g>'), *flags).data)
        for scale in (0.05, 1, 40)
    )
    assert (small, large) == pytest.approx((usual, usual), rel=0.02)


@pytest.mark.parametrize("kind", KINDS)
def test_a_second_run_changes_next_to_nothing(kind):
    once = redrawn(kind)
    twice = apply(once, REDRAW).data
    assert segments(twice) == pytest.approx(segments(once), rel=0.03)
    before, after = judge.shapes(once), judge.shapes(twice)
    assert max(judge.distance(before[name], after[name], 0.05) for name in before) < 0.05


@pytest.mark.parametrize(("radius", "floor"), [(0, 0.15), (5, 0.9)])
def test_a_soft_scan_tells_sharp_corners_from_round_ones(radius, floor):
    box = np.array([0, 90, 90 + 70j, 70j]) + (9.3 + 9.6j)
    boxes = {k: designs.polygon(box + k * (0.37 + 0.23j), radius) for k in range(32)}
    scans = wear.worn(boxes, "scanned", wear.Scanner(blur=1.3, noise=0.02)).values()
    shapes = each_smoothed(scans, REDRAW)
    assert share(judge.kinks(shape) == 4 * (not radius) for shape in shapes) >= floor
