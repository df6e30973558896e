"""Every kind of file gives the same logo, and a bad one a clear error."""

import struct
import subprocess
import sys
import zlib

import numpy as np
import pytest
from lxml import etree
from pictured import (
    LOGO,
    NAVY,
    RED,
    SIZE,
    WEDGE,
    WHITE,
    assert_fills,
    box,
    logo,
    logo_png,
    strays,
    trace,
)
from PIL import Image, features
from support import ROOT

from benchmarks.pictures import on_white, painted, saved, seams
from splinecore import InputError, OptionError, smooth, smooth_path_data, trace_picture
from splinecore.pictures.network import WEIGHTS

needs_webp = pytest.mark.skipif(not features.check("webp"), reason="this Pillow reads no WebP")


def wedge():
    return on_white(painted([("#000000", WEDGE)], *SIZE)).convert("L")


@pytest.mark.parametrize(
    ("form", "mode"),
    [
        *((form, "RGB") for form in ("jpeg", "bmp", "tiff")),
        pytest.param("webp", "RGB", marks=needs_webp),
        *((form, "P") for form in ("gif", "png")),
        *((form, "CMYK") for form in ("jpeg", "tiff")),
    ],
)
def test_each_format_in_colour(form, mode):
    layers = trace(
        saved(logo().quantize() if mode == "P" else logo().convert(mode), form), layers="tiles"
    )
    assert_fills(layers, [WHITE, NAVY, RED], within=6)
    assert seams([(WHITE, box(0, 0, *SIZE)), *LOGO], layers, *SIZE).wrong < 0.07


@pytest.mark.parametrize("form", ["png", "tiff"])
def test_sixteen_bits_are_not_cut_off(form):
    deep = (0x2020 + np.asarray(wedge()) / 255 * 0xC0C0).astype("<u2")
    layers = trace(saved(Image.frombytes("I;16", SIZE, deep.tobytes()), form))
    assert_fills(layers, ["#e0e0e0", "#202020"])
    assert strays(layers, NAVY, WEDGE) < 0.3


def test_one_bit_gives_lines_and_no_stairs():
    _, (_, d) = trace(saved(wedge().point(lambda grey: 255 * (grey > 127)).convert("1"), "tiff"))
    assert d.count("L") == 2 and "C" not in d


@pytest.mark.parametrize("hidden", [0, 255])
def test_transparent_stays_transparent_whatever_colour_hides_there(hidden):
    rgba = np.array(painted(LOGO, *SIZE))
    rgba[rgba[..., 3] == 0, :3] = hidden
    layers = trace(saved(Image.fromarray(rgba)), layers="tiles")
    assert_fills(layers, [NAVY, RED])
    assert strays(layers, RED, WEDGE) < 0.3


def test_a_colour_that_a_gif_calls_transparent_gets_no_path():
    image = wedge().point(lambda grey: grey > 127).convert("P")
    image.putpalette([255, 0, 0, 0, 0, 255])
    assert_fills(trace(saved(image, "gif", transparency=1)), ["#ff0000"])


def test_a_translucent_colour_keeps_its_opacity():
    (path,) = etree.fromstring(trace_picture(painted([(RED + "80", WEDGE)], *SIZE))).iter("{*}path")
    assert "fill-opacity:0.502;" in path.get("style")
    assert_fills([(path.get("fill"), "")], [RED], within=1)


@pytest.mark.parametrize("white", [1, 255, 65535])
def test_an_array_is_read_as_the_file_is(white):
    assert trace_picture(np.asarray(logo()) * (white / 255)) == trace_picture(logo_png())


def png_header(width, height):
    chunks = b"IHDR" + struct.pack(">IIBBBBB", width, height, 8, 2, 0, 0, 0), b"IDAT"
    return b"\x89PNG\r\n\x1a\n" + b"".join(
        struct.pack(">I", len(chunk) - 4) + chunk + struct.pack(">I", zlib.crc32(chunk))
        for chunk in chunks
    )


BAD = {
    "empty": (lambda: b"", "no PNG, JPEG"),
    "unknown": (lambda: b"%PDF-1.4", "no PNG, JPEG"),
    "svg": (lambda: b'<svg xmlns="http://www.w3.org/2000/svg"/>', "SVG drawing, not a picture"),
    "cut-off png": (lambda: logo_png()[:700], "cut off"),
    "cut-off jpeg": (lambda: saved(logo(), "jpeg")[:1100], "cut off"),
    "large": (lambda: png_header(10_001, 10_000), "over 100 million pixels"),
    "huge": (lambda: png_header(60_000, 60_000), "over 100 million pixels"),
    "white": (lambda: np.ones((40, 40)), "blank"),
    "clear": (lambda: np.zeros((40, 40, 4)), "blank"),
    "one pixel": (lambda: np.zeros((1, 1)), "blank"),
    "bare paper": (lambda: np.random.default_rng(0).normal(200, 4, (80, 80)), "blank"),
    "a name": (lambda: "logo.png", "bytes of its file, or an array"),
    "a row": (lambda: np.zeros(9), "shape"),
    "not a number": (lambda: np.full((9, 9), np.nan), "must lie from 0"),
}


@pytest.mark.parametrize("name", BAD)
def test_a_bad_picture_is_refused_with_its_cause(name):
    picture, cause = BAD[name]
    with pytest.raises(InputError, match=cause):
        trace_picture(picture())


@pytest.mark.parametrize("shape", [(1, 2), (2, 1), (1, 40), (2, 2), (3, 5, 3), (12, 9, 4)])
def test_a_tiny_picture_is_traced_or_called_blank(shape):
    values = np.random.default_rng(1).integers(2, size=shape)
    try:
        assert trace(values)
    except InputError as error:
        assert "blank" in str(error)


def test_points_and_path_data_are_no_pictures():
    with pytest.raises(OptionError, match="use trace_picture"):
        smooth([[0, 0], [1, 1], [2, 0]], "trace")
    with pytest.raises(OptionError, match="use trace_picture"):
        smooth_path_data(WEDGE, "trace")


def test_without_pillow_only_tracing_fails_and_says_what_to_install(tmp_path):
    (tmp_path / "logo.png").write_bytes(logo_png())
    script = """import sys; sys.modules["PIL"] = None
from splinecore.app.cli import run
print([run([name, "-o", sys.argv[1] + ".svg"]) for name in ("examples/shapes.svg", sys.argv[1])])"""
    done = subprocess.run(
        [sys.executable, "-c", script, str(tmp_path / "logo.png")], cwd=ROOT, capture_output=True
    )
    assert done.stdout.strip() == b"[0, 1]"
    assert b"needs Pillow: install" in done.stderr.splitlines()[-1]


def test_the_weights_are_small_and_need_no_pickle():
    assert WEIGHTS.stat().st_size <= 500_000
    with np.load(WEIGHTS, allow_pickle=False) as stored:
        assert all(np.isfinite(stored[name]).all() for name in stored.files)
