"""`--weld=auto`: colour traces come out watertight, and all else stays apart."""

from functools import lru_cache

import numpy as np
import pytest
from neighbours import (
    arc,
    areas,
    box,
    cracks,
    disc_among_three,
    drawing,
    ring,
    shaken_map,
    shared_length,
    traced_emblem,
    unroundness,
)
from shapely import geometry
from shapely.ops import unary_union
from support import ROOT, apply, letters, needs_potrace

from benchmarks import colours, designs, judge

AUTO = "--method=redraw", "--weld=auto"
FILLS = ["#ffffff", "#d02020", "#2040c0", "#20a040", "#101010", "#e0c020", "#8020a0"]
GROUND = box(0, 0, 200, 200)

pytestmark = needs_potrace


def trace(*data, stacked=False):
    return drawing(colours.traced(list(zip(FILLS, data)), stacked))


def of_fill(result, fill):
    (path,) = result.root.xpath("//*[@fill=$fill]", fill=fill)
    return path.get("d")


def assert_unwelded(source):
    assert apply(source, *AUTO).data == apply(source, "--method=redraw").data


@lru_cache(maxsize=None)
def welded_emblem(seed, stacked, method):
    return apply(traced_emblem(seed, stacked)[1], f"--method={method}", "--weld=auto", "--report")


@pytest.mark.parametrize("method", ["fit", "redraw"])
def test_the_cracks_between_colours_close(method):
    before = sum(cracks(traced_emblem(seed)[1]) for seed in range(2))
    after = sum(cracks(welded_emblem(seed, False, method).data) for seed in range(2))
    assert after < 0.08 * before


@pytest.mark.parametrize("stacked", [False, True])
def test_a_welded_trace_is_more_like_the_picture_than_an_unwelded_one(stacked):
    welded = apart = 0
    for seed in range(2):
        original, source = traced_emblem(seed, stacked)
        welded += colours.seams(original, welded_emblem(seed, stacked, "redraw").data).wrong
        apart += colours.seams(original, apply(source, "--method=redraw").data).wrong
    assert welded < apart


def test_order_fills_and_ids_stay():
    results = apply(traced_emblem(0)[1]), welded_emblem(0, False, "redraw")
    before, after = ([p.values()[:2] for p in result.root] for result in results)
    assert before == after


@pytest.mark.parametrize("stacked", [False, True])
def test_a_disc_among_three_neighbours_is_a_true_circle(stacked):
    disc, *sectors = disc_among_three()
    result = apply(trace(GROUND, *sectors, disc, stacked=stacked), *AUTO)
    outlines = judge.outlines(of_fill(result, FILLS[4]))
    assert len(outlines) == 1
    assert unroundness(outlines) < 0.05


def test_a_disc_stays_round_where_it_leaves_another_at_a_slant():
    discs = ring(arc(108 + 108j, 68)[:-1]), ring(arc(88 + 88j, 46)[:-1])
    result = apply(trace(GROUND, *discs), *AUTO)
    assert unroundness(judge.outlines(of_fill(result, FILLS[2]))) < 0.1


def test_three_colours_meet_in_a_point_and_by_straight_lines():
    centre = 100.3 + 99.6j
    tips = centre + 400 * np.exp(1j * np.radians([20, 135, 260, 20]))
    result = apply(trace(*(ring(np.append(centre, tips[i : i + 2])) for i in range(3))), *AUTO)
    nodes = [set(judge.outlines(of_fill(result, f))[0].cubics[:, 0].round(4)) for f in FILLS[:3]]
    (point,) = set.intersection(*nodes)
    assert abs(point - centre) < 0.7
    assert not any("C" in letters(of_fill(result, fill)) for fill in FILLS[:3])
    assert cracks(result.data) < 0.01


def test_trace_bitmaps_spare_colours_leave_no_gap_and_no_kink():
    result = apply((ROOT / "tests/data/traced-badge.svg").read_bytes(), *AUTO)
    assert len(judge.shapes(result.data)) == 8
    assert judge.kinks(result.shape("p3")) == 2
    whole = unary_union(areas(result.data))
    assert geometry.box(1, 1, 399, 399).difference(whole).area < 0.05


def test_the_colours_of_a_picture_get_one_tolerance():
    messages = welded_emblem(0, False, "redraw").messages
    assert " to " not in messages.split("Tolerance:")[1].splitlines()[0]


def test_a_picture_is_welded_alike_beside_one_of_another_size():
    source = traced_emblem(0)[1]
    head, *rows, tail = source.decode().splitlines()
    large = "".join(rows).replace('id="', 'id="large-')
    both = f'{head}{"".join(rows)}<g transform="translate(900) scale(5)">{large}</g>{tail}'
    alone, beside = welded_emblem(0, False, "redraw"), apply(both.encode(), *AUTO)
    assert [alone.d(f"p{i}") for i in range(6)] == [beside.d(f"p{i}") for i in range(6)]


@pytest.mark.parametrize(
    "fills",
    [
        ["#000"],
        ["#000", "black", "rgb(0, 0, 0)", "#000000"],
        ["none", "transparent"],
        ["url(#a)", "url(#b)"],
    ],
)
def test_paths_of_one_fill_or_of_no_flat_colour_stay_apart(fills):
    data = [d for _, d in colours.emblem_layers(0, False)]
    assert_unwelded(drawing(list(zip(fills * 6, data))))


def test_a_fill_may_be_inherited():
    rows = (f'<g style="fill:{f}"><path d="{d}"/></g>' for f, d in colours.emblem_layers(0, False))
    source = drawing([]).replace(b"</svg>", "".join(rows).encode() + b"</svg>")
    assert "Borders welded: 0" not in apply(source, *AUTO, "--report").messages


@pytest.mark.parametrize("gap", [0.1, 0.5, 1.5])
def test_finished_art_keeps_its_hairlines(gap):
    discs = (designs.oval(100 + 100j, 60 - gap * i) for i in range(2))
    assert_unwelded(drawing(list(zip(FILLS, [GROUND, box(gap, gap, 99, 30), *discs]))))


def test_a_worn_outline_that_was_drawn_around_a_shape_stays():
    rng = np.random.default_rng(0)
    outer, inner = (arc(100 + 100j, r + rng.normal(0, 0.15, 200), nodes=200) for r in (61.7, 60))
    assert_unwelded(drawing([(FILLS[4], ring(outer[:-1])), (FILLS[1], ring(inner[:-1]))]))


def test_a_thin_traced_outline_keeps_its_width():
    layers = zip(FILLS, [GROUND, *(ring(arc(100.3 + 100j, r)[:-1]) for r in (61.5, 60))])
    source = drawing(colours.traced(list(layers)))
    outline = colours.area(judge.outlines(of_fill(apply(source, *AUTO), FILLS[1])))
    assert outline.area == pytest.approx(1.5 * 2 * np.pi * 60.75, rel=0.2)


def test_finished_art_on_a_trace_stays_as_it_is():
    label = '<path id="label" fill="#123456" d="M1.5 30H60V50H1.5Z"/></svg>'
    result = apply(traced_emblem(0)[1].replace(b"</svg>", label.encode()), *AUTO)
    assert result.d("label") == "M1.5 30H60V50H1.5Z"


def test_the_reports_deviation_is_a_number_in_a_photograph():
    messages = apply(colours.photograph(900).encode(), *AUTO, "--report").messages
    assert 0 < float(messages.split("deviation: ")[1].split()[0]) < 10


def test_finished_art_keeps_its_shadow():
    d = next(iter(designs.designs(1).values()))
    source = drawing([(FILLS[4], d), (FILLS[1], d)])
    assert_unwelded(source.replace(b'id="p0"', b'id="p0" transform="translate(.4 .2)"'))


def test_a_worn_map_in_colours_is_welded_too():
    assert shared_length(apply(drawing(list(zip(FILLS, shaken_map(1, 0.2)))), *AUTO).data) > 200


def test_a_small_trace_is_welded_inside_a_large_exact_frame():
    layers = colours.traced(list(zip(FILLS, disc_among_three())))
    frame = FILLS[6], box(-1, -1, 3000, 3000)
    assert "Borders welded: 0" not in apply(drawing([frame, *layers]), *AUTO, "--report").messages
