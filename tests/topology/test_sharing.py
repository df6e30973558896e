"""With nothing set, edges that paths share stay shared, and other paths are not affected."""

import numpy as np
import pytest
from neighbours import cracks
from shapely.geometry import Polygon
from support import THROUGH_NODES, apply, letters, paths, polyline, svg, walk

from benchmarks import judge
from splinecore import METHODS

APART = "--shared-borders=false"


def area(outline):
    points = judge.points_on([outline], 0.1)
    return Polygon(np.c_[points.real, points.imag]).buffer(0)


def cell(column, row):
    steps = np.arange(6) / 6
    z = np.r_[steps, 1 + 1j * steps, 1 + 1j - steps, 1j - 1j * steps] + column + 1j * row
    z = 60 * z + 3 * np.sin(z.imag * 8) + 3j * np.sin(z.real * 7)
    return polyline(np.c_[z.real, z.imag], True)


@pytest.mark.parametrize("method", [name for name in METHODS if name != "fillet"])
def test_a_map_stays_whole(method):
    cells = [cell(column, row) for column in range(3) for row in range(2)]
    source, flags = paths(*cells), [f"--method={method}"]
    result = apply(source, *flags)
    assert result.data == apply(source, *flags, "--shared-borders").data != source
    assert cracks(result.data) < 0.01 * cracks(apply(source, "--method=hobby", APART).data)


def test_boxes_that_touch_get_their_own_round_corners():
    source = paths("M0 0H30V30H0Z", "M30 0H60V30H30Z")
    assert letters(apply(source, "--method=fillet").d()).count("C") == 4


@pytest.mark.parametrize("method", METHODS)
def test_paths_that_only_cross_or_touch_come_out_as_if_alone(method):
    alone = [polyline(walk(seed, 9)) for seed in range(4)]
    alone += ["M0 0L20 0 20 20 0 20Z", "M20 20L40 20 40 40 20 40Z", "M-20 0L0 0 -9 -9"]
    source = paths(*alone, "M200 0l30 9-9 20 9 20h-30z", "M230 9l-9 20 9 20h30v-40z")
    result, apart = (apply(source, f"--method={method}", *more) for more in ([], [APART]))
    assert [result.d(f"p{n}") for n in range(7)] == [apart.d(f"p{n}") for n in range(7)]


@pytest.mark.parametrize("turn", [0, 45, 77])
def test_an_edge_is_shared_though_no_node_is(turn):
    data = "M0 0H60V30H0Z", "M20 30H40V60H20Z"
    body = "".join(
        f'<path id="p{n}" transform="rotate({turn})" d="{d}"/>' for n, d in enumerate(data)
    )
    result = apply(svg(body))
    wide, narrow = (area(result.shape(name)[0]) for name in ("p0", "p1"))
    assert wide.intersection(narrow).area < 0.1
    assert wide.buffer(0.01).intersection(narrow.boundary).length > 19.9


def chart(seed):
    """Return x and the rows of a stack in which layers are thin in places, or nothing."""
    random = np.random.default_rng(seed)
    x = np.cumsum(random.uniform(20, 60, 9)).round(1)
    layers = random.choice([0, 0, 1, 3, 30, 90], (4, 9)) * random.uniform(0.5, 1, (4, 9))
    layers[0] += 5
    return x, (400 - np.cumsum(np.vstack([0 * x, layers]), axis=0)).round(1)


def between(x, low, high):
    return polyline(np.r_[np.c_[x, high], np.c_[x, low][::-1]], True)


@pytest.mark.parametrize("method", THROUGH_NODES[:-1])
def test_a_fill_stays_on_its_line(method):
    x, rows = chart(0)
    result = apply(
        paths(between(x, rows[0], rows[3]), polyline(np.c_[x, rows[3]])), f"--method={method}"
    )
    (fill,), (line,) = result.shape(), result.shape("p1")
    assert np.abs(fill.cubics[: len(line.cubics)] - line.cubics).max() < 0.002
    assert judge.kinks([line]) == 0


def test_a_line_on_a_fill_is_the_line_that_it_would_be_alone():
    x, rows = chart(1)
    line = polyline(np.c_[x, rows[3]])
    result = apply(paths(between(x, rows[0], rows[3]), line), "--method=monotone")
    alone = apply(paths(line), "--method=monotone").shape()
    assert judge.distance(result.shape("p1"), alone, 0.05) < 0.05


@pytest.mark.parametrize("seed", range(12))
def test_stacked_areas_neither_overlap_nor_kink(seed):
    x, rows = chart(seed)
    result = apply(paths(*(between(x, *rows[n : n + 2]) for n in range(4))), "--method=monotone")
    outlines = [result.shape(f"p{n}")[0] for n in range(4)]
    areas = [area(outline) for outline in outlines]
    assert sum(a.intersection(b).area for n, a in enumerate(areas) for b in areas[:n]) < 1
    for outline, data in zip(outlines, rows[1:]):
        top = outline.cubics[: len(x) - 1]
        assert judge.kinks([judge.Outline(top, False)]) == 0
        assert (np.minimum(data[:-1], data[1:]) - 1e-3 <= top.imag.min(axis=1)).all()
        assert (np.maximum(data[:-1], data[1:]) + 1e-3 >= top.imag.max(axis=1)).all()


def test_lines_that_run_together_for_a_while_stay_smooth_where_they_part():
    result = apply(paths("M0 0L30 20 60 25 90 20 120 0", "M0 30L30 20 60 25 90 20 120 25"))
    assert judge.kinks(result.shape() + result.shape("p1")) == 0
    assert (result.shape()[0].cubics[1:3] == result.shape("p1")[0].cubics[1:3]).all()


def test_a_map_with_exact_borders_is_not_welded():
    random = np.random.default_rng(0)
    border = np.arange(0, 300, 1.5) * 1j + 100 + np.cumsum(random.normal(0, 0.8, 200))
    west, east = (np.append(border, [x + 300j, x]) for x in (0, 200))
    islet = border[50] + np.array([0.4, 1.4, 1.4 + 3j, 0.4 + 3j])
    data = [polyline(np.c_[z.real, z.imag], True) for z in (west, islet, east)]
    source = svg(f'<path id="p0" fill="red" d="{data[0]} {data[1]}"/><path id="p1" d="{data[2]}"/>')
    result = apply(source, "--method=redraw", "--weld=auto", "--report")
    assert "Borders welded: 0. Slivers absorbed: 0." in result.messages
    assert len(result.shape()) == 2


@pytest.mark.parametrize("again", ["M5 5H25V25H5Z", "M25 25V5H5V25Z", "M5 5H15H25V25H5V5"])
def test_a_ring_without_a_fill_is_cut_once(again):
    def joined(style):
        rings = "".join(f'<path d="{d}"/>' for d in ("M5 5H25V25H5Z", again, "M25 5H45V25H25Z"))
        body = f"<g {style}>{rings}</g>"
        return [path.get("d") for path in apply(svg(body), "--method=fit", "--join=0.1").root[0]]

    assert joined('fill="none" stroke="red"') == ["M5 5H25V25H5Z", "M25 5H45V25H25Z"]
    assert len(joined('fill="red" opacity="0.5"')) == 3


@pytest.mark.parametrize("method", ["fit", "redraw"])
def test_a_line_along_a_shape_keeps_its_ends(method):
    z = np.exp(2j * np.pi * np.arange(200) / 200) * (
        60 + np.random.default_rng(0).normal(0, 0.3, 200)
    )
    ring, part = (polyline(np.c_[w.real, w.imag], w is z) for w in (z, z[20:90]))
    (line,) = apply(paths(ring, part), f"--method={method}", "--tolerance=1.5").shape("p1")
    assert np.abs(line.cubics[[0, -1], [0, 3]] - z[[20, 89]]).max() < 0.002
