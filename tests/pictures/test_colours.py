"""The right colours and no others, and how they are laid on each other."""

import re
from itertools import combinations

import numpy as np
import pytest
from pictured import (
    GOLD,
    GREY,
    LOGO,
    NAVY,
    RED,
    RING,
    SIZE,
    WEDGE,
    WHITE,
    assert_fills,
    box,
    covered,
    logo_png,
    segments,
    strays,
    trace,
)
from PIL import Image
from scipy.ndimage import gaussian_filter
from support import ROOT

from benchmarks import judge
from benchmarks.designs import oval, polygon
from benchmarks.pictures import on_white, painted, picture, saved, seams
from splinecore import InputError, OptionError, SmoothingWarning, trace_picture
from splinecore.pictures import palette

GROUND = WHITE, box(0, 0, *SIZE)
BLACK = "#000000"


def small_print(width):
    """Return a row of rings and slashes with strokes this wide, as a line of letters has."""
    rings = (oval(x + 50.3j, 3.5) + oval(x + 50.3j, 3.5 - width) for x in np.arange(9, 80, 15.3))
    slash = np.array([0, width, width + 2 - 8j, 2 - 8j])
    return "".join([*rings, *(polygon(x + 54j + slash) for x in np.arange(15, 80, 15.3))])


@pytest.mark.parametrize("kind", ["png", "jpeg"])
def test_small_print_keeps_a_colour_that_is_nowhere_flat(kind):
    layers = trace(picture([(NAVY, box(8, 8, 70, 25)), (GREY, small_print(1.3))], *SIZE, kind))
    assert_fills(layers, [WHITE, NAVY, GREY], within=20)
    assert strays(layers, NAVY, box(8, 8, 70, 25)) < 0.3


@pytest.mark.parametrize("ink", [RED, "#2e8b57"])
def test_a_jpeg_washes_out_small_print_but_its_colour_is_found(ink):
    layers = trace(picture([(RED, box(8, 8, 70, 25)), (ink, small_print(1.3))], *SIZE, "jpeg"))
    assert_fills(layers, {WHITE, RED, ink}, within=25)


@pytest.mark.parametrize(("ink", "width"), [(BLACK, 0.7), (GREY, 2.2)])
def test_thin_black_print_is_told_from_broader_grey(ink, width):
    layers = trace(picture([(BLACK, box(8, 8, 70, 25)), (ink, small_print(width))], *SIZE, "png"))
    assert_fills(layers, {WHITE, BLACK, ink}, within=10)


def test_the_serifs_in_a_jpeg_have_the_colour_of_their_letters():
    layers = trace((ROOT / "examples/logo.jpg").read_bytes())
    assert_fills(layers, [WHITE, "#1b4965", "#e4572e"], within=6)


def test_a_hairline_between_two_rows_of_pixels_is_no_paler_colour():
    shapes = box(8, 8, 70, 25) + box(8, 44.4, 70, 1.2)
    layers = trace(picture([(RED, shapes)], *SIZE, "png"))
    assert_fills(layers, [WHITE, RED])
    assert strays(layers, RED, shapes) < 0.5


def test_a_hairline_keeps_the_colour_of_the_shape_that_it_leaves():
    flag = polygon([8 + 8j, 30 + 8j, 30 + 14j, 80 + 22j, 80 + 22.8j, 30 + 14.8j, 30 + 30j, 8 + 30j])
    layers = trace(picture([(BLACK, flag), (GREY, box(8, 40, 70, 12))], *SIZE, "png"))
    assert strays(layers, GREY, box(8, 40, 70, 12)) < 0.3


@pytest.mark.parametrize("kind", ["png", "jpeg"])
def test_a_thin_outline_among_many_colours_is_whole(kind):
    fills, shapes = (RED, GOLD, "#43aa8b"), []
    for number, fill in enumerate(fills):
        centre = 22.2 + 22 * number + 30.4j
        shapes += [(BLACK, oval(centre, 19)), (fill, oval(centre, 17.4))]
    layers = trace(picture(shapes, *SIZE, kind))
    assert_fills(layers, [WHITE, BLACK, *fills], within=30)
    assert seams([GROUND, *shapes], layers, *SIZE).wrong < 0.15


def test_a_pale_shape_beside_a_strong_one_has_no_ragged_edge_in_a_jpeg():
    shapes = [("#eeeeee", box(10.3, 10.6, 70, 40)), (NAVY, box(30.5, 10.6, 20, 40))]
    layers = trace(picture(shapes, *SIZE, "jpeg"))
    assert_fills(layers, [WHITE, "#eeeeee", NAVY], within=4)
    assert segments(layers) <= 30


def test_a_count_makes_a_gradient_a_few_whole_bands():
    rgb = np.full((60, 130, 3), 255.0)
    rgb[10:50, 10:120] = np.linspace([255, 60, 0], [255, 200, 0], 110)
    layers = trace(rgb, layers="tiles", colours=5)[1:]
    assert len(layers) == 4
    assert [d.count("M") for _, d in layers] == [1] * len(layers)


def test_a_count_of_colours_drops_those_that_are_missed_least():
    shapes = [*LOGO, ("#c03028", oval(78 + 48j, 6))]
    assert_fills(trace(picture(shapes, *SIZE, "png"), colours=3), [WHITE, NAVY, RED])
    assert_fills(trace(logo_png(), colors=8), [WHITE, NAVY, RED])


def test_a_count_of_colours_finds_more_than_auto_does():
    rgb = np.full((60, 130, 3), 255.0)
    rgb[10:50, 10:120] = np.linspace([255, 60, 0], [255, 200, 0], 110)
    assert len(trace(rgb, colours=9)) == 9


def test_a_count_keeps_a_small_dot_before_a_second_black():
    shapes = [("#101010", box(4, 4, 40, 52)), ("#262626", box(44, 4, 28, 52))]
    dots = [("#6680e0", oval(81 + 15j, 4)), ("#aa78c0", oval(81 + 40j, 4.5))]
    layers = trace(picture(shapes + dots, *SIZE, "png"), colours=4)
    assert_fills(layers, [WHITE, "#101010", "#6680e0", "#aa78c0"], within=2)


@pytest.mark.parametrize("kind", ["png", "jpeg"])
def test_typed_colours_are_the_only_ones(kind):
    shapes = [*LOGO, ("#a02020", oval(78 + 48j, 6))]
    layers = trace(picture(shapes, *SIZE, kind), colours="#c00,navy,#fff,lime", layers="tiles")
    assert_fills(layers, ["#cc0000", "#000080", WHITE])
    assert strays(layers, "#cc0000", WEDGE + oval(78 + 48j, 6)) < 1


def test_typed_colours_leave_a_clear_ground_clear():
    assert_fills(trace(painted(LOGO, *SIZE), colours="black,red"), [BLACK, "#ff0000"])


def test_a_typed_background_leaves_out_the_nearest_colour():
    assert_fills(trace(logo_png(), background="red"), [WHITE, NAVY])


def test_the_background_of_a_badge_is_what_lies_in_its_corners():
    badge = on_white(painted([(NAVY, oval(45 + 30j, 52, 35j)), (GOLD, oval(45 + 30j, 9))], *SIZE))
    assert_fills(trace(badge, background="drop"), [NAVY, GOLD])


def test_many_colours_are_no_photograph():
    random = np.random.default_rng(0)
    fills = ["#{:02x}{:02x}{:02x}".format(*random.integers(200, size=3)) for _ in range(40)]
    discs = [
        (fill, oval(10 + 18 * (n % 8) + 10j + 18j * (n // 8), 7)) for n, fill in enumerate(fills)
    ]
    assert_fills(trace(picture(discs, 146, 92, "png")), [WHITE, *fills], within=1)


def test_what_is_all_but_clear_or_opaque_is_quite_so():
    svg = trace_picture(painted([(GOLD + "01", box(0, 0, *SIZE)), (NAVY + "fd", RING)], *SIZE))
    assert re.findall(rb"fill-opacity:([\d.]+)", svg) == [b"1"]


def test_no_third_colour_lies_under_the_rim_of_what_it_does_not_touch():
    row = [(fill, box(6 + 20 * n, 10, 20, 40)) for n, fill in enumerate((NAVY, RED, GOLD, GREY))]
    layers = trace(painted(row, *SIZE))
    assert max(covered(d).area for _, d in layers) < 3.1 * 20 * 40


def test_one_colour_is_the_ink_alone():
    ((_, d),) = trace(picture([("#f0f0f0", box(4, 4, 82, 52)), *LOGO], *SIZE, "png"), colours=1)
    assert (covered(d) ^ (covered(RING) | covered(WEDGE))).area < 0.1 * covered(d).length


@pytest.mark.parametrize("value", [0, 33, 2.5, "many"])
def test_a_wrong_count_names_the_range(value):
    with pytest.raises(OptionError, match=r"--colours must be .*1 to 32.*auto"):
        trace(logo_png(), colours=value)


@pytest.mark.parametrize("layers", ["stacked", "tiles"])
def test_a_dropped_background_leaves_holes_too(layers):
    found = trace(logo_png(), background="drop", layers=layers)
    assert_fills(found, [NAVY, RED])
    whole = covered(found[0][1]) | covered(found[1][1])
    assert (whole ^ (covered(RING) | covered(WEDGE))).area < 15


def test_dropping_all_that_shows_is_refused():
    card = painted([(RED, box(-2, -2, 94, 64) + oval(45 + 30j, 15))], *SIZE)
    with pytest.raises(InputError, match="blank, but for its background"):
        trace(card, background="drop")


@pytest.mark.parametrize("kind", ["png", "jpeg"])
def test_tiles_fill_the_picture_and_share_every_curve(kind):
    layers = trace(picture(LOGO, *SIZE, kind), layers="tiles")
    tiles = [covered(d) for _, d in layers]
    assert sum(tile.area for tile in tiles) == pytest.approx(90 * 60, abs=0.05)
    assert all((a & b).area < 0.05 for a, b in combinations(tiles, 2))
    cubics = np.concatenate([ring.cubics for _, d in layers for ring in judge.outlines(d)])
    twins = np.abs(cubics[:, None] - cubics[:, ::-1]).max(axis=2).min(axis=1) < 1e-9
    assert (~twins).sum() == 4  # the frame


def test_a_stack_has_no_holes_under_what_lies_on_it():
    shapes = [(NAVY, oval(45 + 30j, 26)), (GOLD, oval(45 + 30j, 22)), (RED, box(38, 24, 14, 12))]
    layers = trace(picture(shapes, *SIZE, "png"))
    assert [fill for fill, _ in layers] == [WHITE, NAVY, GOLD, RED]
    assert [judge.segments(judge.outlines(d)) for _, d in layers] == [4] * 4


def test_a_dark_colour_does_not_lie_under_the_rim_of_a_pale_one():
    shapes = [(BLACK, box(8, 8, 50, 44)), ("#d0d0d0", box(58, 15, 22, 30))]
    assert [fill for fill, _ in trace(picture(shapes, *SIZE, "png"))] == [WHITE, "#d0d0d0", BLACK]


def test_nothing_runs_on_beneath_a_translucent_colour():
    image = painted([(NAVY, box(8, 8, 40, 44)), (RED + "80", box(48, 8, 30, 44))], *SIZE)
    one, other = (covered(d) for _, d in trace(image))
    assert (one & other).area < 0.05


def test_specks_go_by_their_size():
    image = on_white(painted([(NAVY, RING + oval(70 + 20j, 2) + oval(70 + 40j, 4))], *SIZE))
    assert [trace(image, specks=size)[1][1].count("M") for size in (0, 5)] == [4, 3]


def test_dust_on_a_scan_is_no_colour():
    dust = "".join(oval(complex(x, y), 1.6) for x in range(10, 90, 25) for y in (5, 55))
    bars = "".join(box(x, 12, 4, 36) for x in range(6, 84, 8))
    layers = trace(picture([(BLACK, bars), ("#d8d8d8", dust)], *SIZE, "scan"))
    assert len(layers) == 2 and layers[1][1].count("M") == 10


def test_a_pale_shape_is_not_taken_for_a_shadow():
    shapes = [("#eeeeee", oval(45 + 30j, 40, 25j)), ("#dddddd", oval(45 + 30j, 20, 12j))]
    assert_fills(trace(picture(shapes, *SIZE, "jpeg")), [WHITE, "#eeeeee", "#dddddd"], within=3)


def test_light_is_evened_on_both_sides_of_ink_that_crosses_the_sheet():
    band = box(110, 0, 50, 200)
    values = np.asarray(on_white(painted([("#202020", band)], 300, 200)), float)
    y, x = np.mgrid[-1:1:200j, -1:1:300j][..., None]
    values *= 0.9 - 0.28 * (x * x + y * y)
    layers = trace(saved(Image.fromarray(values.astype(np.uint8)), "jpeg", quality=85))
    assert len(layers) == 2 and strays(layers, "#202020", band) < 0.5


def test_a_photograph_becomes_a_poster_with_few_outlines(monkeypatch):
    monkeypatch.setattr(palette, "POSTER_OUTLINE", 600)
    noise = np.random.default_rng(0).normal(size=(150, 150, 3))
    rgb = sum(blur * gaussian_filter(noise, (blur, blur, 0)) for blur in (7, 15))
    rgb[::30] = rgb[:, ::30] = rgb.min()  # sharp twigs before a soft sky
    image = Image.fromarray((128 + 50 * rgb / rgb.std()).clip(0, 255).astype(np.uint8))
    with pytest.warns(SmoothingWarning, match="looks like a photograph"):
        layers = trace(saved(image))
    assert 4 <= len(layers) <= 8 and segments(layers) < 1000
