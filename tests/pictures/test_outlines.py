"""Shapes come back as they were drawn, however the picture was taken."""

import numpy as np
import pytest
from pictured import (
    GOLD,
    NAVY,
    RED,
    RING,
    SIZE,
    box,
    covered,
    logo,
    logo_png,
    segments,
    strays,
    trace,
)
from PIL import Image

from benchmarks import judge
from benchmarks.designs import moved, oval, polygon
from benchmarks.pictures import drawing, layers_of, on_white, painted, picture
from splinecore import smooth_svg
from splinecore.pictures import exposure

STEM = [0, 16, 16 + 3j, 11 + 3j, 11 + 29j, 16 + 29j, 16 + 32j, 32j, 29j, 5 + 29j, 5 + 3j, 3j]
SERIFS = polygon(60.3 + 13.6j + np.array(STEM))


@pytest.mark.parametrize("kind", ["png", "jpeg", "scan", "photograph", "enlarged"])
def test_circles_and_square_serifs_come_back(kind):
    source = drawing(picture([(NAVY, RING + SERIFS)], *SIZE, kind), *SIZE)
    _, ink = layers_of(smooth_svg(source.encode(), "trace"))
    assert strays([ink], NAVY, RING + SERIFS) < 0.4
    # A photograph's blur is nearly as wide as a serif, so noise decides whether two ends are round.
    assert ink[1].count("C") + ink[1].count("L") == 19
    assert ink[1].count("C") in ((8, 9, 10) if kind == "photograph" else (8,))


@pytest.mark.parametrize("times", [3, 4.5])
def test_repeated_pixels_are_read_as_the_picture_that_they_repeat(times):
    large = logo().resize([round(times * side) for side in SIZE], Image.NEAREST)
    assert segments(trace(large)) <= 1.2 * segments(trace(logo_png()))


def test_squares_without_greys_are_the_design():
    code = np.pad(np.random.default_rng(0).integers(2, size=(13, 13)), 1, constant_values=1)
    ((_, d),) = trace(code.repeat(3, 0).repeat(3, 1), colours=1)
    assert "C" not in d
    assert covered(d).area == pytest.approx(9 * (code == 0).sum(), rel=0.01)


def test_a_large_picture_is_read_smaller_and_keeps_its_place(monkeypatch):
    monkeypatch.setattr(exposure, "MOST_PIXELS", 8000)
    source = drawing(picture([(NAVY, RING)], 90, 60, "enlarged"), *SIZE)
    assert strays(layers_of(smooth_svg(source.encode(), "trace")), NAVY, RING) < 0.15


def test_a_shape_that_leaves_the_picture_ends_on_its_frame():
    image = on_white(painted([(NAVY, oval(45 + 30j, 25))], *SIZE)).crop((45, 30, 90, 60))
    ((_, d),) = trace(image, background="drop")
    assert covered(d).bounds == pytest.approx((0, 0, 25, 25), abs=0.1)
    assert covered(d).bounds[:2] == (0, 0) and segments([("", d)]) <= 4


def test_a_straight_border_stays_straight_past_its_junctions():
    fills = "#ffe8b6", RED, "#ffe8b6", GOLD, "#ffe8b6"
    walls = [(fill, box(10 + 14 * n, 10, 14, 30)) for n, fill in enumerate(fills)]
    layers = trace(picture([*walls, (NAVY, box(5, 40, 80, 12))], *SIZE, "png"), layers="tiles")
    assert not any("C" in d for _, d in layers)


def letters(*extras, **options):
    """Trace a row of bowls in a JPEG, and return each as it lies from its first node."""
    shapes = [
        moved(f"M0 0H8C{24 + extra} 2 20 26 6 28L0 20Z", 6 + 21.37 * number + 15.2j + 0.3j * number)
        for number, extra in enumerate(extras)
    ]
    _, (_, d) = trace(picture([(NAVY, "".join(shapes))], 95, 60, "jpeg"), **options)
    rings = sorted(judge.outlines(d), key=lambda ring: ring.cubics[0, 0].real)
    return [ring.cubics - ring.cubics[0, 0] for ring in rings]


def are_alike(a, b):
    return a.shape == b.shape and np.abs(a - b).max() < 0.002


def test_repeated_letters_come_back_the_same_and_a_different_one_does_not():
    first, *others = letters(0, 0, 2, 0)
    assert [are_alike(first, other) for other in others] == [True, False, True]
    first, *others = letters(0, 0, 0, symmetry="ignore")
    assert not any(are_alike(first, other) for other in others)


def test_strength_and_a_tolerance_iron_out_more():
    turns = np.exp(2j * np.pi * np.arange(300) / 300)
    image = on_white(
        painted([(NAVY, polygon(45 + 30j + turns * (24 + 0.35 * (turns**12).real)))], *SIZE)
    )
    options = {}, {"strength": 4}, {"tolerance": 2}
    plain, *ironed = (segments(trace(image, colours=1, **more)) for more in options)
    assert plain >= 12 and ironed == [4, 4]


def test_extrema_put_nodes_at_the_tops_of_curves():
    image = on_white(painted([(NAVY, oval(45 + 30j, 28 + 14j, -6 + 12j) + box(2, 2, 8, 8))], *SIZE))
    ((_, d),) = trace(image, colours=1, extrema=True)
    nodes = np.concatenate([ring.cubics[:, 0] for ring in judge.outlines(d)])
    assert (nodes.real.max(), nodes.imag.max()) == pytest.approx(covered(d).bounds[2:], abs=0.01)
