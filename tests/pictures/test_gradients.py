"""A shaded shape is one shape with one gradient, and a flat one gets none."""

import shutil
import subprocess

import numpy as np
import pytest
from lxml import etree
from pictured import (
    GOLD,
    LOGO,
    NAVY,
    PLAIN,
    RED,
    SIZE,
    WHITE,
    assert_fills,
    box,
    covered,
    image,
    segments,
    trace,
)
from PIL import Image, ImageColor

from benchmarks.designs import oval
from benchmarks.pictures import layers_of, link, on_white, painted, picture, saved
from splinecore import smooth_svg, trace_picture

ROW, COLUMN = np.mgrid[: SIZE[1], : SIZE[0]]
Z = COLUMN + 0.5 + 1j * (ROW + 0.5)
CARD, SLANT = box(8, 8, 74, 44), ((Z - 10 - 10j) / (60 + 30j)).real
OVAL = np.hypot((Z.real - 40) / 36, (Z.imag - 28) / 24)


def ramp(along, *stops):
    """Return the RGBA of a gradient with even stops, at these offsets."""
    rgba = np.array([ImageColor.getcolor(stop, "RGBA") for stop in stops]).T
    return np.dstack([np.interp(along, np.linspace(0, 1, len(stops)), row) for row in rgba])


def shaded(*shapes):
    """Return each (RGBA, path data) on those before it, on a clear ground."""
    whole = Image.new("RGBA", SIZE)
    for rgba, d in shapes:
        cover = np.asarray(painted([(WHITE, d)], *SIZE))[..., 3] / 255
        values = np.dstack([rgba[..., :3], rgba[..., 3] * cover])
        whole.alpha_composite(Image.fromarray(np.rint(values).astype(np.uint8)))
    return whole


def gradients(svg):
    return [each for each in etree.fromstring(svg).iter() if each.tag.endswith("Gradient")]


def shown(gradient):
    """Return the RGBA that SVG gives a gradient at each pixel."""
    if gradient.tag.endswith("linearGradient"):
        start, end = (complex(*(float(gradient.get(a + n)) for a in "xy")) for n in "12")
        along = ((Z - start) / (end - start)).real
    else:
        a, b, c, d, e, f = map(float, gradient.get("gradientTransform")[7:-1].split())
        x, y = Z.real - e, Z.imag - f
        along = (
            np.hypot(d * x - c * y, a * y - b * x) / abs(a * d - b * c) / float(gradient.get("r"))
        )
    styles = [dict(rule.split(":") for rule in stop.get("style").split(";")) for stop in gradient]
    rgba = [(*ImageColor.getrgb(s["stop-color"]), 255 * float(s["stop-opacity"])) for s in styles]
    offsets = [float(stop.get("offset")) for stop in gradient]
    return np.dstack([np.interp(along, offsets, row) for row in np.array(rgba).T])


@pytest.mark.parametrize(("form", "within"), [("png", 1), ("jpeg", 3)])
@pytest.mark.parametrize(
    ("kind", "along", "stops"),
    [
        ("linear", SLANT, (RED, GOLD)),
        ("linear", SLANT, (NAVY, RED, GOLD)),
        ("radial", OVAL, (GOLD, RED)),
    ],
)
def test_a_shaded_shape_is_one_path_with_few_stops(form, within, kind, along, stops):
    rgba = ramp(along, *stops)
    svg = trace_picture(saved(on_white(shaded((rgba, CARD))), form))
    (gradient,), (_, card) = gradients(svg), layers_of(svg)
    assert gradient.tag.endswith(kind + "Gradient") and len(gradient) <= len(stops) + (
        form == "jpeg"
    )
    assert np.abs(shown(gradient) - rgba)[10:50, 10:80].mean() < within
    assert (covered(card[1]) ^ covered(CARD)).area < 0.15 * covered(CARD).length


def test_the_handles_of_a_gradient_lie_on_its_shape():
    (gradient,) = gradients(trace_picture(shaded((ramp(Z.real / 90, RED, GOLD), CARD))))
    ends = [float(gradient.get(name)) for name in ("x1", "y1", "x2", "y2")]
    assert ends == pytest.approx([8, 30, 82, 30], abs=2)


def test_a_glow_fades_in_opacity_and_keeps_its_colour():
    rgba = ramp(OVAL, RED, RED + "00")
    (gradient,) = gradients(trace_picture(shaded((rgba, box(0, 0, *SIZE)))))
    assert np.abs(shown(gradient) - rgba).max() < 8


@pytest.mark.parametrize("width", [9, 3])
def test_the_letters_of_a_word_share_one_gradient(width):
    stems = "".join(box(x + 0.3, 8, width, 44) for x in range(6, 80, 15))
    svg = trace_picture(on_white(shaded((ramp(SLANT, NAVY, RED), stems))))
    assert len(gradients(svg)) == 1 and [d.count("M") for _, d in layers_of(svg)] == [1, 5]


def test_a_narrow_shape_in_a_jpeg_keeps_its_gradient():
    rgba = ramp(Z.real / 90, NAVY, GOLD)
    svg = trace_picture(
        saved(on_white(shaded((rgba, oval(45 + 30j, 40, 26j) + oval(45 + 30j, 36, 22j)))), "jpeg")
    )
    (gradient,) = gradients(svg)
    assert len(layers_of(svg)) == 2 and np.abs(shown(gradient) - rgba)[30, [7, 83]].mean() < 12


@pytest.mark.parametrize("ground", [("#4facfe", "#0050c8"), ("#c8c8c8", "#787878")])
def test_a_gradient_behind_white_letters_is_no_uneven_light(ground):
    letters = ramp(0 * OVAL, WHITE, WHITE), box(20, 20, 8, 20) + box(50, 20, 8, 20)
    svg = trace_picture(shaded((ramp(Z.real / 90, *ground), box(0, 0, *SIZE)), letters))
    assert len(gradients(svg)) == 1 and [fill for fill, _ in layers_of(svg)][1:] == [WHITE]


@pytest.mark.parametrize("kind", ["png", "jpeg", "scan", "photograph", "enlarged"])
def test_flat_art_gets_no_gradient(kind):
    assert not gradients(trace_picture(picture(LOGO, *SIZE, kind)))


def test_two_like_colours_in_a_jpeg_are_no_gradient():
    shapes = [("#808080", CARD), ("#858585", box(45, 8, 37, 44))]
    assert_fills(trace(picture(shapes, *SIZE, "jpeg")), [WHITE, "#808080", "#858585"], within=1)


def cheeks():
    """Return a card with two blushes, which no one gradient paints."""
    along = np.minimum(np.abs(Z - 26 - 30j), np.abs(Z - 64 - 30j)) / 17
    return on_white(shaded((ramp(along, "#f08030", GOLD), CARD)))


def test_a_shape_that_needs_two_gradients_is_parted_along_a_simple_line():
    svg = trace_picture(cheeks())
    assert len(gradients(svg)) == 2 and segments(layers_of(svg)) < 30


def test_flat_fills_give_such_a_shape_one_colour_and_no_bands():
    _, (fill, d) = trace(cheeks(), fills="flat")
    assert_fills([(fill, d)], ["#f2b830"], within=8)
    assert segments([(fill, d)]) <= 6


def test_a_shaded_background_is_left_out_whole():
    dot = ramp(0 * OVAL, NAVY, NAVY), oval(45 + 30j, 4)
    whole = shaded((np.asarray(cheeks().convert("RGBA"), float), CARD), dot).crop((8, 8, 82, 52))
    assert_fills(trace(whole, background="drop"), [NAVY])


def drawing_of(picture, attributes):
    links = 'xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink"'
    return f"<svg {links} {PLAIN}>{image(attributes, link(saved(picture)))}</svg>".encode()


@pytest.mark.parametrize("kind", ["linear", "radial"])
def test_a_gradient_is_stretched_as_its_picture_is(kind):
    rgba = ramp(SLANT if kind == "linear" else OVAL, RED, GOLD)
    squeezed = shaded((rgba, box(0, 0, *SIZE))).resize((90, 30), Image.BOX)
    source = drawing_of(squeezed, PLAIN + ' preserveAspectRatio="none"')
    (gradient,) = gradients(smooth_svg(source, "trace"))
    assert np.abs(shown(gradient) - rgba).mean() < 1


@pytest.mark.skipif(not shutil.which("inkscape"), reason="needs inkscape")
def test_in_inkscape_a_gradient_moves_with_its_shape(tmp_path):
    halves = (
        (ramp(SLANT, RED, GOLD), box(4, 8, 30, 44)),
        (ramp(OVAL, GOLD, NAVY), box(38, 8, 36, 44)),
    )
    file, seen = tmp_path / "traced.svg", tmp_path / "seen.png"
    file.write_bytes(smooth_svg(drawing_of(shaded(*halves), PLAIN), "trace"))
    paths = ",".join(path.get("id") for path in etree.parse(str(file)).iter("{*}path"))
    actions = f"select-by-id:{paths};transform-translate:10,0;export-filename:{seen};export-do"
    subprocess.run(["inkscape", file, f"--actions={actions}"], check=True, capture_output=True)
    before, after = np.asarray(shaded(*halves), int), np.asarray(Image.open(seen), int)
    assert np.abs(after[10:50, 10:] - before[10:50, :-10])[before[10:50, :-10, 3] > 0].mean() < 1
