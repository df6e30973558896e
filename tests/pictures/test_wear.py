"""Halos, hard pixels, tight crops and pencil are read as what was drawn."""

import numpy as np
import pytest
from pictured import (
    GOLD,
    LOGO,
    NAVY,
    RED,
    SIZE,
    WEDGE,
    WHITE,
    assert_fills,
    box,
    covered,
    segments,
    strays,
    trace,
)
from PIL import Image, ImageColor, ImageDraw, ImageFilter
from scipy.ndimage import gaussian_filter

from benchmarks import judge
from benchmarks.designs import oval
from benchmarks.pictures import on_white, painted, picture, saved
from splinecore import InputError
from splinecore.drawing.sources import pictures as source
from splinecore.pictures import layers as layering

BLACK = "#000000"


@pytest.mark.parametrize("ground", [WHITE, "#c0c0c0"])
def test_a_halo_is_no_colour(ground):
    shapes = [(ground, box(0, 0, *SIZE)), ("#f05138", WEDGE), ("#4070a0", oval(22 + 30j, 14))]
    sharpened = on_white(painted(shapes, *SIZE)).filter(ImageFilter.UnsharpMask(0.8, 130, 0))
    layers = trace(sharpened)
    assert_fills(layers, [fill for fill, _ in shapes], within=1)
    assert segments(layers) <= 14


def test_a_dark_outline_is_no_halo():
    shapes = [
        ("#c0c0c0", box(0, 0, *SIZE)),
        (BLACK, oval(45 + 30j, 24)),
        ("#282828", oval(45 + 30j, 22)),
    ]
    assert_fills(trace(picture(shapes, *SIZE, "png")), [fill for fill, _ in shapes], within=6)


def test_a_hairline_round_colours_is_black():
    shapes = [(RED, box(10, 10, 35, 40)), (GOLD, box(45, 10, 35, 40))]
    lines = box(9.4, 9.4, 71.2, 41.2) + box(10.6, 10.6, 33.8, 38.8) + box(45.6, 10.6, 33.8, 38.8)
    assert_fills(trace(picture([*shapes, (BLACK, lines)], *SIZE, "png")), [WHITE, RED, GOLD, BLACK])


def test_a_hairline_on_a_clear_ground_is_opaque():
    ring = oval(45 + 30j, 20) + oval(45 + 30j, 19.3)
    layers = trace(painted([(RED, ring)], *SIZE))
    assert_fills(layers, [RED], within=4)
    assert covered(layers[0][1]).area == pytest.approx(covered(ring).area, rel=0.25)


def test_hard_lines_keep_their_colours_and_their_one_pixel():
    plan = Image.new("RGB", SIZE, WHITE)
    ImageDraw.Draw(plan).rectangle((5, 5, 84, 54), outline=BLACK)
    ImageDraw.Draw(plan).line((15, 41, 70, 18), RED)
    layers = trace(plan, background="drop")
    assert_fills(layers, [BLACK, RED], within=8)
    assert strays(layers, BLACK, box(5, 5, 80, 50) + box(6, 6, 78, 48)) < 0.05


@pytest.mark.parametrize("times", [1, 2, 5])
def test_each_square_of_pixel_art_keeps_its_colour(times):
    fills = WHITE, NAVY, RED, GOLD
    sprite = np.random.default_rng(0).integers(4, size=(12, 12))
    rgb = np.array([ImageColor.getrgb(fill) for fill in fills])[sprite]
    layers = trace(rgb.repeat(times, 0).repeat(times, 1), layers="tiles")
    assert_fills(layers, fills)
    for fill, d in layers:
        own = times * np.argwhere(sprite == fills.index(fill))
        squares = "".join(box(x, y, times, times) for y, x in own)
        assert "C" not in d and (covered(d) ^ covered(squares)).area < 1e-3


@pytest.mark.parametrize("colours", ["auto", 1])
def test_stems_stay_upright_in_a_tight_crop(colours):
    stems = "".join(box(x + 0.4, 0.25, 15.3, 39.6) for x in (0, 21, 42))
    d = trace(on_white(painted([(BLACK, stems)], 58, 40)), colours=colours)[-1][1]
    sides = np.concatenate([ring.cubics[:, 3] - ring.cubics[:, 0] for ring in judge.outlines(d)])
    assert len(sides) == 12 and np.minimum(abs(sides.real), abs(sides.imag)).max() < 0.05
    assert strays([(BLACK, d)], BLACK, stems) < 0.2


@pytest.mark.parametrize(("grain", "width"), [(0, 7), (3, 3.5), (3, 7)])
def test_pencil_is_one_ink_and_its_faint_stretches_are_whole(grain, width):
    rings = "".join(oval(x + 60j, 44) + oval(x + 60j, 44 - width) for x in (50, 150))
    cover = np.asarray(painted([(BLACK, rings)], 200, 120))[..., 3] / 255
    random = np.random.default_rng(0)
    pressure = gaussian_filter(random.normal(size=cover.shape), 3)
    pressure = np.clip(0.65 + 0.2 * pressure / pressure.std(), 0.3, 1)
    grey = 235 - 200 * gaussian_filter(cover, 0.6) * pressure + random.normal(0, grain, cover.shape)
    _, (_, d) = trace(saved(Image.fromarray(grey.clip(0, 255).astype(np.uint8)), "jpeg"))
    assert d.count("M") == 4 and (covered(d) ^ covered(rings)).area < 0.5 * covered(rings).length


def test_a_large_picture_is_redrawn_in_batches_to_the_same_shapes(monkeypatch):
    dots = "".join(oval(x + 8j, radius) for x, radius in ((8, 3), (20, 3), (32, 4), (82, 5)))
    data = picture([*LOGO, (GOLD, dots)], *SIZE, "png")
    whole = trace(data)
    monkeypatch.setattr(source, "POINTS_AT_ONCE", 150)
    for (fill, d), (same, parted) in zip(whole, trace(data)):
        assert fill == same and (covered(d) ^ covered(parted)).area < 0.02 * covered(d).length


@pytest.mark.parametrize(
    ("limit", "words"),
    [
        ("MOST_OUTLINE", "pixels of outline"),
        ("MOST_REGIONS", "separate patches"),
        ("MOST_SHARED", "on which colours meet"),
    ],
)
def test_what_would_take_too_much_memory_is_refused_with_its_limit(monkeypatch, limit, words):
    monkeypatch.setattr(layering, limit, 3)
    with pytest.raises(InputError, match=f"over 3 .*{words}"):
        trace(picture(LOGO, *SIZE, "png"))
