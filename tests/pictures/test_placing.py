"""Where the paths go in a drawing, which links are followed, and each way in."""

import io
import shutil
import subprocess
from base64 import b64decode

import numpy as np
import pytest
from pictured import (
    LOGO,
    PLAIN,
    SIZE,
    WEDGE,
    WHITE,
    image,
    logo,
    logo_png,
    trace,
)
from PIL import Image
from scipy.ndimage import binary_erosion
from support import Result, apply, svg

from benchmarks.pictures import layers_of, link, painted, saved
from splinecore import SmoothingWarning, smooth_svg, trace_picture
from splinecore.app import cli

TRACE = "--method=trace"


def turned(orientation):
    exif = Image.Exif()
    exif[274] = orientation
    return saved(logo(), "jpeg", quality=95, exif=exif.tobytes())


def test_the_paths_lie_just_above_the_picture_which_is_hidden():
    source = svg(
        image(PLAIN + ' style="opacity:0.5;display:inline"') + f'<path id="p1" d="{WEDGE}"/>'
    )
    result = apply(source, TRACE)
    assert [child.get("id") for child in result.root] == ["p0", "p0-paths", "p1"]
    assert result.element("p0").get("style") == "opacity:0.5;display:none"
    assert result.element("p0-paths").get("style") == "opacity:0.5"
    assert layers_of(result.data) == [*trace(logo_png()), (None, WEDGE)]
    assert result.messages == ""
    assert apply(result.data, TRACE).data == result.data


def test_a_copy_leaves_the_picture_showing_and_a_second_trace_has_new_ids():
    once = apply(svg(image()), TRACE, "--result=copy")
    assert once.element("p0").get("style") is None
    ids = apply(once.data, TRACE).root.xpath("//@id")
    assert len(ids) == len(set(ids)) == 9


def test_a_picture_with_a_clone_is_not_hidden():
    result = apply(svg(image() + '<use x="100" xlink:href="#p0"/>'), TRACE)
    assert len(result.element("p0-paths")) == 3 and result.element("p0").get("style") is None


@pytest.mark.skipif(not shutil.which("inkscape"), reason="needs inkscape")
def test_the_paths_lie_where_inkscape_draws_the_pictures(tmp_path):
    clips = '<clipPath id="c"><circle cx="45" cy="30" r="25"/></clipPath>'
    cases = [
        image('x="5" y="8" width="60" height="70"'),
        image('width="60" height="70" preserveAspectRatio="none"'),
        image('x="9" width="50" height="80" preserveAspectRatio="xMaxYMin slice"'),
        image('width="95" height="40" preserveAspectRatio="xMaxYMid meet"'),
        image('width="60" height="40" transform="matrix(-1 .4 .2 1.1 75 5)"'),
        image(PLAIN + ' clip-path="url(#c)" transform="rotate(10)"'),
        image('x="10%" y="5" width="0.9in" height="20mm"'),
        image('x="3" y="4"'),
        *(image('width="90" height="90"', link(turned(way))) for way in (2, 5, 6, 8)),
    ]
    body = "".join(
        f'<g transform="translate({n % 4}00 {n // 4}00)">{case.replace("p0", f"p{n}", 1)}</g>'
        for n, case in enumerate(cases)
    )
    source = svg(clips + body, 'width="200mm" height="150mm" viewBox="0 0 400 300"')
    files = [tmp_path / "before.svg", tmp_path / "after.svg"]
    for file, data in zip(files, (source, apply(source, TRACE).data)):
        file.write_bytes(data)
    export = ["--export-type=png", "--export-width=400", "-b", "white", "-y", "1"]
    subprocess.run(["inkscape", *export, *files], check=True, capture_output=True)
    before, after = (
        np.asarray(Image.open(f.with_suffix(".png")).convert("RGB"), int) for f in files
    )
    differs = np.abs(before - after).max(axis=2) > 110
    assert len(layers_of(files[1].read_bytes())) == 3 * len(cases) - 1  # the slice has no ring
    assert differs.reshape(3, 100, 4, 100).sum(axis=(1, 3)).max() < 12


LOOKS = {
    "a clip and opacity by class": (
        ".a{clip-path:url(#c);opacity:.4}",
        image(PLAIN + ' class="a"'),
    ),
    "a mask by id": ("#p0{mask:url(#m)}", image()),
    "a filter by tag": ("image{filter:url(#f)}", image()),
    "a transform": (".a{transform:translate(30px,9px)}", image(PLAIN + ' class="a"')),
    "a rule over an attribute": ("image{opacity:.3}", image(PLAIN + ' opacity="1"')),
    "a switch": ("", f'<switch>{image()}<rect width="99" height="99"/></switch>'),
    "a switch that passes it over": (
        "",
        f"""<switch>{image(PLAIN + ' systemLanguage="xx"')}<rect width="9" height="9"/></switch>""",
    ),
}
HALF = '<rect width="{}" height="{}" fill="white"/>'
DEFINITIONS = f"""<clipPath id="c">{HALF.format(45, 60)}</clipPath>
<mask id="m">{HALF.format(45, 60)}</mask>
<filter id="f"><feColorMatrix type="hueRotate" values="180"/></filter>"""


@pytest.mark.skipif(not shutil.which("inkscape"), reason="needs inkscape")
def test_a_trace_looks_as_its_picture_did_in_a_switch_or_under_a_style_sheet(tmp_path):
    for name, (sheet, body) in LOOKS.items():
        source = svg(f"<style>{sheet}</style>{DEFINITIONS}{body}", PLAIN)
        (tmp_path / f"{name} before.svg").write_bytes(source)
        (tmp_path / f"{name} after.svg").write_bytes(traced := apply(source, TRACE).data)
        assert b"p0-paths" in traced
    export = ["--export-type=png", "-b", "white", "-y", "1", *tmp_path.iterdir()]
    subprocess.run(["inkscape", *export], check=True, capture_output=True)
    for name in LOOKS:
        before, after = (
            np.asarray(Image.open(tmp_path / f"{name} {when}.png").convert("RGB"), int)
            for when in ("before", "after")
        )
        # The soft pixels along an edge may differ, but no patch may.
        assert not binary_erosion(np.abs(before - after).max(axis=2) > 20, np.ones((3, 3))).any(), (
            name
        )


def test_a_transform_from_a_style_sheet_goes_to_the_group():
    sheet = "<style>image{transform:scale(2);rotate:9deg;transform-origin:9px 9px}</style>"
    style = apply(svg(sheet + image()), TRACE).element("p0-paths").get("style")
    assert style == "rotate:9deg;transform:scale(2);transform-origin:9px 9px"


PATTERN = '<pattern id="t" width="1" height="1"><use xlink:href="#p0"/></pattern>'


@pytest.mark.parametrize(
    ("shown", "advice"),
    [
        ('<use id="a" xlink:href="#p0"/>', "Unlink Clone"),
        ('<use id="a" href="#group"/>', "Unlink Clone"),
        ('<rect id="a" width="90" height="60" fill="url(#t)"/>', "Make a Bitmap Copy"),
        (
            f'<style>g{{fill:url(#t)}}</style><g><path id="a" d="{WEDGE}"/></g>',
            "Make a Bitmap Copy",
        ),
    ],
)
def test_a_picture_in_a_clone_or_a_pattern_is_named_with_the_way_round(shown, advice):
    source = svg(f'<defs>{PATTERN}<g id="group">{image()}</g></defs>{shown}')
    result = apply(source, TRACE)
    assert result.data == source
    assert "'a': it" in result.messages and advice in result.messages
    assert "no picture" not in result.messages


def test_a_clone_or_a_fill_that_hides_no_picture_is_passed_in_silence():
    others = '<linearGradient id="g"/><rect id="r" fill="url(#g)"/><use xlink:href="#r"/>'
    source = svg(f'<defs>{image(name="p1")}</defs>{image()}{others}<use xlink:href="#p0"/>')
    assert apply(source, TRACE).messages == ""


def test_a_mask_that_is_measured_by_the_pictures_box_keeps_its_size():
    mask = f'<mask id="b" maskContentUnits="objectBoundingBox">{HALF.format(0.5, 1)}</mask>'
    result = apply(svg("<style>image{mask:url('#b')}</style>" + mask + image()), TRACE)
    own = result.element(result.element("p0-paths").get("mask")[5:-1])
    assert own.get("maskContentUnits") == "userSpaceOnUse"
    assert own[0].get("transform") == "matrix(90 0 0 60 0 0)"


def test_a_clip_that_is_measured_by_the_pictures_box_keeps_its_size():
    half = '<rect width=".5" height="1"/>'
    clip = f'<clipPath id="b" clipPathUnits="objectBoundingBox">{half}</clipPath>'
    clear = link(saved(painted(LOGO, *SIZE)))
    result = apply(svg(clip + image(PLAIN + ' x="7" clip-path="url(#b)"', clear)), TRACE)
    own = result.element(result.element("p0-paths").get("clip-path")[5:-1])
    assert own.get("clipPathUnits") == "userSpaceOnUse"
    assert own[0].get("transform") == "matrix(90 0 0 60 7 0)"


@pytest.mark.parametrize(
    ("attributes", "href", "cause"),
    [
        (PLAIN, "data:image/png;base64,iVBORw0KGgoAAA", "cut off"),
        (PLAIN, "data:image/svg+xml,%3Csvg/%3E", "SVG drawing"),
        (PLAIN, "https://pictures.invalid/logo.png", "never fetched"),
        (PLAIN, "file://pictures.invalid/logo.png", "never fetched"),
        (PLAIN, "//pictures.invalid/logo.png", "never fetched"),
        ('width="0" height="60"', None, "no width"),
        (PLAIN + ' transform="scale(0)"', None, "singular"),
    ],
)
def test_a_bad_picture_is_named_and_changes_nothing(attributes, href, cause):
    source = svg(image(attributes, href))
    result = apply(source, TRACE)
    assert result.data == source
    assert result.messages.startswith("Skipped image 'p0'") and cause in result.messages


def test_a_bad_picture_does_not_stop_the_others():
    result = apply(svg(image(href="data:,") + image(name="p1")), TRACE)
    assert [child.get("id") for child in result.root] == ["p0", "p1", "p1-paths"]


@pytest.fixture
def job(tmp_path):
    """A drawing's folder, with a picture inside it and one beside it."""
    (tmp_path / "job/art").mkdir(parents=True)
    for name in ("job/art/my logo.png", "outside.png"):
        (tmp_path / name).write_bytes(logo_png())
    (tmp_path / "job/linked.png").symlink_to(tmp_path / "outside.png")
    return tmp_path / "job"


@pytest.mark.parametrize(
    ("href", "cause"),
    [
        ("art/my%20logo.png", ""),
        ("file://{job}/art/my logo.png", ""),
        ("art/gone.png", "is missing"),
        ("../outside.png", "leads out of the drawing's folder"),
        ("{job}/../outside.png", "leads out of the drawing's folder"),
        ("linked.png", "leads out of the drawing's folder"),
    ],
)
def test_the_command_follows_links_only_below_the_drawing(href, cause, job, capsys):
    (job / "in.svg").write_bytes(svg(image(href=href.format(job=job))))
    assert cli.run([TRACE, str(job / "in.svg"), "-o", str(job / "out.svg")]) == 0
    assert len(layers_of((job / "out.svg").read_bytes())) == (0 if cause else 3)
    assert cause in capsys.readouterr().err


@pytest.mark.parametrize(
    "links",
    [
        'href="art/my logo.png" xlink:href="art/my%2520logo.png"',
        'xlink:href="art/my%20logo.png"',
        'xlink:href="art/50%41.png"',
    ],
)
def test_href_counts_first_and_a_link_is_decoded_if_that_finds_a_file(links, job):
    (job / "art/my%20logo.png").write_bytes(b"the wrong file")
    (job / "art/50%41.png").write_bytes(logo_png())
    (job / "in.svg").write_bytes(svg(f"<image {links}/>"))
    assert cli.run([TRACE, str(job / "in.svg"), "--in-place"]) == 0
    assert len(layers_of((job / "in.svg").read_bytes())) == 3


def test_the_library_follows_no_link(job, monkeypatch):
    monkeypatch.chdir(job)
    source = svg(image(href="art/my logo.png"))
    with pytest.warns(SmoothingWarning, match="embed the picture"):
        assert smooth_svg(source, "trace") == source


def test_a_pictures_file_needs_no_method_and_gets_an_svg_name(job, capsys):
    assert cli.run([str(job / "linked.png"), "--report", "--colors=3", "-o", str(job / "art")]) == 0
    assert (job / "art/linked.svg").read_bytes() == trace_picture(logo_png())
    report = capsys.readouterr().err
    assert report.startswith("Pictures: 1. Paths: 3.") and f"Colours: {WHITE}, " in report


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["--in-place"], "never replaced"),
        (["-o", "linked.png"], "has to end in .svg"),
        (["-o", "../outside.png"], "has to end in .svg"),
        (["--method=redraw"], "use --method=trace"),
    ],
)
def test_a_pictures_file_is_never_overwritten_or_smoothed(flags, cause, job, capsys, monkeypatch):
    monkeypatch.chdir(job)
    assert cli.run(["linked.png", *flags]) == 1
    assert cause in capsys.readouterr().err
    assert (job / "linked.png").read_bytes() == logo_png()


def test_a_file_is_turned_as_its_exif_says_and_a_copy_shows_it_so():
    result = Result(trace_picture(turned(6), result="copy"), "")
    assert result.root.get("viewBox") == "0 0 60 90"
    (href,) = result.root.xpath("//@*[local-name()='href']")
    assert Image.open(io.BytesIO(b64decode(href.partition(",")[2]))).size == (60, 90)
