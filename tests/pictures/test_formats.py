"""Every kind of file gives the same logo, and a bad one a clear error."""

import io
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
from PIL import Image, PngImagePlugin, features
from support import ROOT

from benchmarks import judge
from benchmarks.pictures import layers_of, on_white, painted, saved, seams
from splinecore import (
    InputError,
    OptionError,
    SmoothingWarning,
    smooth,
    smooth_path_data,
    trace_picture,
)
from splinecore.app.cli import run
from splinecore.options import without_pillow
from splinecore.pictures.network import WEIGHTS
from splinecore.pictures.raster import Raster
from splinecore.svg.transforms import parse_length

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


NEITHER = "neither SVG nor a picture"
BAD = {
    "empty": (lambda: b"", NEITHER),
    "unknown": (lambda: b"%PDF-1.4", NEITHER),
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
jobs = ["examples/shapes.svg"], [sys.argv[1]], [sys.argv[1], "--colours=navy"]
print([run([*job, "-o", sys.argv[1] + ".svg"]) for job in jobs])"""
    done = subprocess.run(
        [sys.executable, "-c", script, str(tmp_path / "logo.png")], cwd=ROOT, capture_output=True
    )
    assert done.stdout.strip() == b"[0, 1, 1]"
    for line in done.stderr.splitlines()[-2:]:
        assert b"needs Pillow" in line and b"PIL" in line and b"pip install pillow" in line


@pytest.mark.parametrize("platform", ["win32", "linux"])
def test_a_pillow_that_does_not_load_gives_its_error_and_advice_for_the_system(
    platform, monkeypatch
):
    monkeypatch.setattr(sys, "platform", platform)
    said = str(without_pillow(ImportError("DLL load failed")))
    assert "DLL load failed" in said
    assert ("download Inkscape again" in said) == (platform == "win32") != ("python3-pil" in said)


def fixed(*values):
    return np.rint(np.array(values) * 65536).astype(">i4").tobytes()


def profile(kind, space, connection, tags):
    """Return an ICC profile of version 2 with these tags."""
    white, table, body = fixed(0.9642, 1, 0.8249), b"", b""
    tags = {b"wtpt": b"XYZ \0\0\0\0" + white, **tags}
    start = 132 + 12 * len(tags)
    for name, data in tags.items():
        table += struct.pack(">4sII", name, start + len(body), len(data))
        body += data + bytes(-len(data) % 4)
    head = struct.pack(">I4xI", start + len(body), 0x02100000) + kind + space + connection
    head += struct.pack(">12x4s28x12s48xI", b"acsp", white, len(tags))
    return head + table + body


def display_p3():
    primaries = (0.5151, 0.2412, -0.0011), (0.2920, 0.6922, 0.0419), (0.1571, 0.0666, 0.7841)
    curve = b"para\0\0\0\0\0\3\0\0" + fixed(2.4, 1 / 1.055, 0.055 / 1.055, 1 / 12.92, 0.04045)
    tags = dict.fromkeys((b"rTRC", b"gTRC", b"bTRC"), curve)
    for name, xyz in zip((b"rXYZ", b"gXYZ", b"bXYZ"), primaries):
        tags[name] = b"XYZ \0\0\0\0" + fixed(*xyz)
    return profile(b"mntr", b"RGB ", b"XYZ ", tags)


def green_press():
    """Return the profile of a press on which any full ink but black prints as GREEN."""
    white, green, black = [255, 128, 128], [146, 128 - 46, 128 + 31], [0, 128, 128]  # CIELAB
    corners = bytes(white + black + (green + black) * 7)
    ramp, same = bytes(range(256)), fixed(*np.eye(3).ravel())
    table = b"mft1\0\0\0\0\4\3\2\0" + same + ramp * 4 + corners + ramp * 3
    return profile(b"prtr", b"CMYK", b"Lab ", {b"A2B0": table})


GREEN, GREEN_IN_P3 = "#2a9d4f", "#4f9b57"
FINE = {"jpeg": {"quality": 100, "subsampling": 0}}


@pytest.mark.parametrize(
    ("form", "mode"),
    [("png", "RGB"), ("png", "P"), ("png", "RGBA"), ("jpeg", "RGB"), ("tiff", "RGB")],
)
def test_colours_are_read_through_their_profile(form, mode):
    image = painted([(GREEN_IN_P3, WEDGE)], *SIZE)
    image = image if mode == "RGBA" else on_white(image)
    image = image.quantize() if mode == "P" else image
    image.info["icc_profile"] = p3 = display_p3()  # where Pillow 7 looks for a TIFF's
    layers = trace(saved(image, form, icc_profile=p3, **FINE.get(form, {})))
    assert_fills(layers, [WHITE, GREEN][mode == "RGBA" :], within=5)


def test_inks_are_read_through_their_profile():
    inks = Image.new("CMYK", SIZE)
    inks.paste((255, 0, 255, 0), (20, 10, 70, 50))
    layers = trace(saved(inks, "jpeg", quality=95, icc_profile=green_press()))
    assert_fills(layers, [WHITE, GREEN], within=5)


def test_a_copy_of_the_picture_is_not_converted_twice():
    picture = saved(Image.new("RGB", (4, 4), GREEN_IN_P3), icc_profile=display_p3())
    copy = Image.open(io.BytesIO(Raster(picture).as_png()))
    assert "icc_profile" not in copy.info
    assert_fills([("#{:02x}{:02x}{:02x}".format(*copy.getpixel((0, 0))), "")], [GREEN], within=2)


def exif(**tags):
    numbers, made = {"orientation": 274, "maker": 271}, Image.Exif()
    made.update({numbers[name]: value for name, value in tags.items()})
    return made.tobytes()


def with_text(text):
    notes = PngImagePlugin.PngInfo()
    notes.add_text("XML:com.adobe.xmp", text, zip=True)
    return saved(logo(), pnginfo=notes)


def with_xmp(jpeg):
    note = b"http://ns.adobe.com/xap/1.0/\0" + TURNED.encode()
    return jpeg[:2] + struct.pack(">HH", 0xFFE1, len(note) + 2) + note + jpeg[2:]


TURNED = '<rdf:Description tiff:Orientation="6"/>'
ODD = {
    "exif that is none": ("jpeg", lambda: saved(logo(), "jpeg", exif=b"Exif\0\0garbagegarbage")),
    "the same beside a resolution": (
        "jpeg",
        lambda: saved(logo(), "jpeg", exif=b"Exif\0\0garbagegarbage", dpi=(96, 96)),
    ),
    "exif that is cut off": ("jpeg", lambda: saved(logo(), "jpeg", exif=exif(maker="a")[:17])),
    "a long text": ("png", lambda: with_text("a" * 3_000_000)),
    "a long profile that is none": ("png", lambda: saved(logo(), icc_profile=bytes(3_000_000))),
    "a profile for other channels": ("png", lambda: saved(logo(), icc_profile=green_press())),
    "a turn in a png's xmp": ("png", lambda: with_text(TURNED)),
    "a turn in a jpeg's xmp": ("jpeg", lambda: with_xmp(saved(logo(), "jpeg"))),
    "the same beside exif": ("jpeg", lambda: with_xmp(saved(logo(), "jpeg", exif=exif(maker="a")))),
    "a turn in a tiff's xmp": (
        "png",
        lambda: saved(logo(), "tiff", tiffinfo={700: TURNED.encode()}),
    ),
}


@pytest.mark.parametrize("name", ODD)
def test_odd_metadata_and_xmp_change_nothing(name):
    form, picture = ODD[name]
    assert trace_picture(picture()) == trace_picture(saved(logo(), form))


@pytest.mark.parametrize(
    ("form", "options", "inches"),
    [
        *((form, {"dpi": (300, 300)}, (0.3, 0.2)) for form in ("png", "jpeg", "tiff", "bmp")),
        ("tiff", {"dpi": (200, 100)}, (0.45, 0.6)),
        ("jpeg", {"dpi": (200, 100), "exif": exif(orientation=6)}, (0.6, 0.45)),
        ("tiff", {"dpi": (200, 100), "tiffinfo": {274: 6}}, (0.6, 0.45)),
        *((form, {}, (90 / 96, 60 / 96)) for form in ("png", "jpeg", "tiff", "gif")),
        ("png", {"dpi": (0, 0)}, (90 / 96, 60 / 96)),
        ("jpeg", {"exif": exif(maker="a")}, (90 / 96, 60 / 96)),
    ],
)
def test_a_file_gets_the_size_that_it_states(form, options, inches):
    root = etree.fromstring(trace_picture(saved(logo(), form, **options)))
    page = np.array([parse_length(root.get(side), 0) for side in ("width", "height")])
    units = np.array(root.get("viewBox").split()[2:], float)
    (ground,) = judge.outlines(root[0][0].get("d"))
    assert page / 96 == pytest.approx(inches)
    assert page[0] / units[0] == pytest.approx(page[1] / units[1])
    assert [ground.cubics.real.max(), ground.cubics.imag.max()] == pytest.approx(units, abs=0.01)


@pytest.mark.parametrize("form", ["ico", "ppm", "tga", "pcx"])
def test_the_command_traces_what_pillow_reads_and_never_replaces_it(form, tmp_path, capsys):
    picture = saved(on_white(painted([(RED, box(9, 9, 40, 30))], 64, 64)), form)
    (file := tmp_path / "picture").write_bytes(picture)
    assert run([str(file), "-o", str(tmp_path)]) == 0
    assert_fills(layers_of((tmp_path / "picture.svg").read_bytes()), [WHITE, RED], within=1)
    assert run([str(file), "--in-place"]) == 1
    assert "never replaced" in capsys.readouterr().err and file.read_bytes() == picture


@pytest.mark.parametrize(
    "data",
    [
        b"\0\0\0\x18ftypheic\0\0\0\0mif1heic" + bytes(99),
        b"%PDF-1.4\n%\xe2\xe3\xcf\xd3\n",
        b"%!PS-Adobe-3.0 EPSF-3.0\n%%BoundingBox: 0 0 9 9\n%%EndComments\nshowpage\n%%EOF\n",
        b"some words",
    ],
    ids=["heic", "pdf", "eps", "text"],
)
def test_the_command_calls_another_format_neither_svg_nor_a_picture(data, tmp_path, capsys):
    (tmp_path / "file").write_bytes(data)
    assert run([str(tmp_path / "file")]) == 1
    assert NEITHER in capsys.readouterr().err


@pytest.mark.parametrize("form", ["tiff", "gif"])
def test_more_pages_get_a_warning(form):
    with pytest.warns(SmoothingWarning, match="Only the first page"):
        layers = trace(saved(wedge(), form, save_all=True, append_images=[wedge().rotate(180)]))
    assert strays(layers, NAVY, WEDGE) < 0.3


def test_the_weights_are_small_and_need_no_pickle():
    assert WEIGHTS.stat().st_size <= 500_000
    with np.load(WEIGHTS, allow_pickle=False) as stored:
        assert all(np.isfinite(stored[name]).all() for name in stored.files)
