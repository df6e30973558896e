"""What Centre Lines takes, and what it leaves in the drawing."""

import re

import numpy as np
import pytest
from lxml import etree
from PIL import Image
from scipy.ndimage import gaussian_filter
from support import apply, command, paths, svg

from benchmarks import centres, pictures
from benchmarks.centres import strokes_of

BAR = "M10 48H110V52H10Z"
FRAME = "M0 0H100V100H0Z M4 4H96V96H4Z"  # both rings run the same way
TWO_PENS = BAR + "M10 70H110V80H10Z"


def converted(body, *flags):
    return apply(svg(body), "--method=strokes", *flags)


def test_a_path_keeps_its_place_id_and_look():
    style = "fill:teal;fill-opacity:.5;stroke-width:9;opacity:.8"
    result = converted(f'<g><path id="a" transform="scale(3)" style="{style}" d="{BAR}"/></g>')
    (path,) = result.root[0]
    look = dict(part.split(":") for part in path.get("style").split(";"))
    assert (path.get("id"), path.get("transform"), result.messages) == ("a", "scale(3)", "")
    assert [look[name] for name in ("fill", "stroke", "stroke-opacity", "opacity")] == [
        "none",
        "teal",
        ".5",
        ".8",
    ]
    (got,) = strokes_of(result.data)
    assert got.width == pytest.approx(12, rel=0.01)
    assert np.allclose(got.points[[0, -1]], [30 + 150j, 330 + 150j], atol=0.15)


def test_strokes_that_look_alike_are_one_path():
    result = converted(f'<path id="a" d="{TWO_PENS}M10 90H110V94H10Z"/>')
    assert sorted(path.get("d").count("M") for path in result.root) == [1, 2]
    assert len({path.get("id") for path in result.root}) == 2


def test_a_copy_leaves_the_original():
    original, *copies = converted(f'<path id="a" d="{TWO_PENS}"/>', "--result=copy").root
    assert dict(original.attrib) == {"id": "a", "d": TWO_PENS}
    assert [path.get("fill") for path in copies] == ["none"] * 2


def test_the_fill_rule_decides_what_is_ink():
    (ring,) = strokes_of(converted(f'<g fill-rule="evenodd"><path d="{FRAME}"/></g>').data)
    assert ring.closed and ring.join == "miter"
    assert not strokes_of(converted(f'<path d="{FRAME}"/>').data)


def test_a_fill_rule_may_come_from_a_style_sheet():
    body = f'<style>.a{{fill-rule:evenodd}}</style><path class="a" d="{FRAME}"/>'
    (ring,) = strokes_of(converted(body).data)
    assert ring.closed


def test_subpaths_that_overlap_are_one_ink():
    got = strokes_of(converted(f'<path d="{BAR}M58 0H62V100H58Z M30 49H50V51H30Z"/>').data)
    assert [one.segments for one in got] == [1, 1]


@pytest.mark.parametrize("paint", ['stroke="red"', 'fill="none"', 'fill="url(#g)"'])
def test_a_stroke_or_a_gradient_is_not_lost(paint):
    stops = '<stop stop-color="red"/><stop offset="1" stop-color="blue"/>'
    body = f'<linearGradient id="g">{stops}</linearGradient><path {paint} d="{BAR}"/>'
    result = converted(body)
    assert result.data == svg(body) and ("no flat colour" in result.messages) == ("url" in paint)


@pytest.mark.parametrize(
    "d",
    [
        "",
        "M5 5",
        "M5 5Z",
        "M0 0H9",
        "M0 0H9H0Z",
        "M0 0H1e6V1e-6H0Z",
        "M1e8 1e8h1e-4v9h-1e-4z",
        BAR * 2,
    ],
)
def test_an_odd_path_does_not_affect_its_neighbour(d):
    alone = apply(paths(BAR), "--method=strokes").d()
    assert apply(paths(BAR, d), "--method=strokes").d() == alone != BAR
    assert "Skipped" not in apply(paths(d), "--method=strokes").messages


def test_a_picture_gets_a_group_without_its_paper_and_paths_beside_it_are_taken_too():
    link = pictures.link(centres.picture(centres.drawing(0), 160, "png"))
    result = converted(
        f'<image id="i" x="200" width="80" height="80" xlink:href="{link}"/><path d="{BAR}"/>'
    )
    assert result.element("i").get("style") == "display:none" and result.messages == ""
    assert [path.get("fill") for path in result.element("i-paths")] == ["none"]
    *lines, bar = strokes_of(result.data)
    assert np.allclose([lines[0].width, bar.width], [2.5, 4], rtol=0.02)
    assert (
        centres.distances(
            [s._replace(points=s.points / 2 + 200) for s in centres.drawing(0)], lines
        ).max()
        < 0.1
    )


def test_a_picture_without_lines_stays_in_sight():
    disc = pictures.picture([("#000000", "M20 20H60V50H20Z")], 80, 80, "png")
    source = pictures.drawing(disc, 80, 80).encode()
    assert apply(source, "--method=strokes").data == source


def test_the_command_takes_a_pictures_file_and_reports(tmp_path):
    (tmp_path / "in.png").write_bytes(centres.picture(centres.drawing(0), 160, "png"))
    done = command("--method=strokes", "--report", tmp_path / "in.png")
    assert re.match(rb"Paths: 1\. Strokes: 4\. Nodes: \d+\. Largest deviation", done.stderr)
    assert [etree.QName(e).localname for e in etree.fromstring(done.stdout).iter()] == [
        "svg",
        "g",
        "path",
    ]


def test_a_photograph_is_refused():
    noise = np.random.default_rng(0).normal(size=(160, 160, 3))
    rgb = sum(blur * gaussian_filter(noise, (blur, blur, 0)) for blur in (7, 15))
    rgb[::30] = rgb[:, ::30] = rgb.min()  # sharp twigs before a soft sky
    rgb = (128 + 50 * rgb / rgb.std()).clip(0, 255).astype(np.uint8)
    scene = pictures.saved(Image.fromarray(rgb))
    source = pictures.drawing(scene, 160, 160).encode()
    result = apply(source, "--method=strokes")
    assert result.data == source and "photograph" in result.messages


def test_paths_need_no_pillow():
    code = "import sys, splinecore; splinecore.smooth_svg(sys.stdin.buffer.read(), 'strokes')"
    done = command(script=["-c", code + "; print('PIL' in sys.modules)"], input=paths(BAR))
    assert done.stdout.split() == [b"False"]
