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
