"""What happens to each kind of object, and to everything else in the document."""

import numpy as np
import pytest
from lxml import etree
from numpy.testing import assert_allclose
from support import SODIPODI, ZIGZAG, apply, letters, paths, smoothed, svg

from splinecore import InputError, OptionError
from splinecore.drawing.summary import Summary
from splinecore.svg.document import Document
from splinecore.svg.selection import Scope, Selection

PATH = f'<path id="p0" d="{ZIGZAG}"/>'


def with_attribute(attribute):
    return PATH.replace("<path", f"<path {attribute}")


@pytest.mark.parametrize(("tag", "close"), [("polyline", ""), ("polygon", "z")])
def test_lists_of_points_become_paths(tag, close):
    result = apply(
        svg(f'<{tag} id="p0" class="a" points="0,0 10,8 20,0 30,8 40,0"><title>T</title></{tag}>')
    )
    element = result.element("p0")
    assert etree.QName(element).localname == "path"
    assert element.attrib.pop(SODIPODI + "nodetypes") == ("ssssss" if close else "csssc")
    assert dict(element.attrib) == {"id": "p0", "class": "a", "d": smoothed(ZIGZAG + close)}
    assert element[0].text == "T"


@pytest.mark.parametrize(
    ("points", "fault"),
    [("0,0 1,1 2", "character 10: a number is missing"), ("0,0 L1,1 2,0", "character 5")],
)
def test_a_malformed_list_of_points_is_named(points, fault):
    assert (
        f"points attribute is malformed at {fault}"
        in apply(svg(f'<polyline points="{points}"/>')).messages
    )


@pytest.mark.parametrize(
    "body",
    [
        *(
            f"<{tag}>{PATH}</{tag}>"
            for tag in ("defs", "clipPath", "mask", "marker", "pattern", "symbol")
        ),
        f'<g style="fill:red; display : none">{PATH}</g>',
        f'<g display="none">{PATH}</g>',
        f'<g visibility="hidden">{PATH}</g>',
        f'<g sodipodi:insensitive="true">{PATH}</g>',
        "<style>/* } */ .a, .b { display: none }</style>" + with_attribute('class="x b"'),
    ],
)
def test_what_is_not_on_show_changes_only_when_named(body):
    assert apply(svg(body)).d() == ZIGZAG
    assert apply(svg(f'<g id="all">{body}</g>'), "--id=all").d() == ZIGZAG
    assert apply(svg(body), "--id=p0").d() == smoothed(ZIGZAG)


@pytest.mark.parametrize(
    "body",
    [
        f"<a><switch><g>{PATH}</g></switch></a>",
        f'<g visibility="hidden">{with_attribute("""style="visibility:visible" """)}</g>',
        f"<style>@media print {{ path {{ display: none }} }}</style>{PATH}",
    ],
)
def test_what_is_on_show_is_smoothed(body):
    assert apply(svg(body)).d() == smoothed(ZIGZAG)


def test_other_objects_are_left_and_counted():
    others = '<text>a</text><rect/><rect/><circle/><ellipse/><use xlink:href="#p0"/><image/>'
    result = apply(svg(PATH + others))
    assert others.encode() in result.data
    for phrase in (
        "1 text (use Path > Object",
        "2 rectangles",
        "2 ellipses",
        "1 clone (smooth the",
        "1 image",
    ):
        assert f"Left alone: {phrase}" in result.messages


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        (f'<g inkscape:path-effect="#e">{PATH}</g>', "live path effect"),
        (with_attribute('sodipodi:type="inkscape:offset"'), "Inkscape redraws"),
        (with_attribute('inkscape:connector-type="polyline"'), "Inkscape redraws"),
        (with_attribute('transform="scale(1 0)"'), "singular"),
        (with_attribute('transform="matrix(1 2 2 4 0 0)"'), "singular"),
        (f'<g transform="scale(1e200)"><g transform="scale(1e200)">{PATH}</g></g>', "singular"),
        (f'<g transform="turn(4)">{PATH}</g>', "the transform 'turn(4)' cannot be read"),
        (f'<svg width="wide">{PATH}</svg>', "the length 'wide' cannot be read"),
        (PATH.replace("/>", '><animate attributeName="d"/></path>'), "animated"),
        (
            '<style>polygon { fill: red }</style><polygon id="p0" points="0 0 5 5 9 0"/>',
            "style sheet",
        ),
    ],
)
def test_a_path_that_would_be_damaged_is_skipped_by_name(body, cause):
    result = apply(svg(body))
    assert result.data == svg(body)
    assert "'p0': " in result.messages
    assert cause in result.messages


def test_a_rule_for_polygons_and_paths_alike_is_no_obstacle():
    assert (
        "C"
        in apply(
            svg(
                '<style>g polygon, g path {fill:red}</style><polygon id="p0" points="0 0 5 5 9 0"/>'
            )
        ).d()
    )


@pytest.mark.parametrize("kind", ["spiral", "arc"])
def test_spirals_and_arcs_become_plain_paths(kind):
    d = "M0 0 A20 20 0 0 1 40 0 A20 20 0 0 1 0 0 z" if kind == "arc" else ZIGZAG
    result = apply(
        svg(f'<path id="p0" sodipodi:type="{kind}" sodipodi:cx="1" inkscape:label="L" d="{d}"/>'),
        "--curves=replace",
    )
    types = "sssss" if kind == "arc" else "csssc"
    assert result.element("p0").values() == ["p0", "L", result.d(), types]
    assert letters(result.d()).count("C") == 4


def test_an_object_reached_twice_is_smoothed_once():
    result = apply(
        svg(f'<g id="g">{PATH}</g>'), "--method=bspline", "--id=g", "--id", "p0", "--id=p0"
    )
    assert result.d() == smoothed(ZIGZAG, "--method=bspline")


def test_an_unknown_id_is_named():
    result = apply(paths(ZIGZAG, ZIGZAG), "--id=p0", "--id=no\nsuch")
    assert result.messages == "Skipped 'no\\nsuch': no object has this id."
    assert (result.d("p0"), result.d("p1")) == (smoothed(ZIGZAG), ZIGZAG)
    with pytest.raises(InputError, match="no object has the id 'ghost'"):
        apply(paths(ZIGZAG), "--id=ghost")


@pytest.mark.parametrize(
    ("root", "nested", "matrix"),
    [
        ('width="1in" height="72pt" viewBox="1 2 48 48"', "", (2, 0, 0, 2, -2, -4)),
        ('width="400" height="100" viewBox="0 0 50 50"', "", (2, 0, 0, 2, 150, 0)),
        (
            'width="400" height="100" viewBox="0,0,50,50" preserveAspectRatio="none"',
            "",
            (8, 0, 0, 2, 0, 0),
        ),
        (
            'width="400" height="100" viewBox="0 0 50 50" preserveAspectRatio="xMinYMax slice"',
            "",
            (8, 0, 0, 8, 0, -300),
        ),
        ('width="100%" height="100%" viewBox="0 0 50 50"', "", (1, 0, 0, 1, 0, 0)),
        ('width="200" viewBox="0 0 50 20"', "", (4, 0, 0, 4, 0, 0)),
        (
            'width="200" height="100"',
            'x="10%" y="5" width="50%" viewBox="0 0 10 10"',
            (10, 0, 0, 10, 20, 5),
        ),
    ],
)
def test_viewports(root, nested, matrix):
    (target,) = Selection(
        Document(svg(f"<svg {nested}>{PATH}</svg>", root)), [], Summary(), Scope()
    ).targets
    assert_allclose(target.context.matrix, matrix)


def test_a_copy_lies_above_the_original_with_fresh_ids():
    body = f'<path id="p0" fill="red" d="{ZIGZAG}"><title id="t">T</title></path>'
    body += '<rect id="p0-smooth"/>'
    original, copy, _ = apply(svg(body), "--result=copy").root
    assert (original.get("id"), original.get("d")) == ("p0", ZIGZAG)
    assert copy.attrib.pop(SODIPODI + "nodetypes") == "csssc"
    assert dict(copy.attrib) == {"id": "p0-smooth-2", "fill": "red", "d": smoothed(ZIGZAG)}
    assert copy[0].get("id") == "t-smooth"


def test_everything_else_survives():
    extras = "<!-- a --><?keep this?>"
    extras += '<metadata><x:y xmlns:x="urn:x" x:z="1">é &amp; <![CDATA[<b>]]></x:y></metadata>'
    source = b"<!--before-->" + svg(extras + PATH) + b"<!--after-->"
    written = f'{smoothed(ZIGZAG)}" sodipodi:nodetypes="csssc'
    assert apply(source).data == source.replace(ZIGZAG.encode(), written.encode()) + b"\n"


def test_the_hull_replaces_all_of_a_paths_nodes():
    assert smoothed("M0 0 L5 2 L20 0 M20 20 L9 9 L0 20", "--hull") == smoothed("M0 0 H20 V20 H0 Z")
    assert smoothed("M0 0 L1 1 L5 5", "--hull") == "M0 0 L1 1 L5 5"
    with pytest.raises(OptionError, match="selected nodes"):
        smoothed(ZIGZAG, "--hull", "--selected-nodes=p0:0:0")


def test_guides_lie_on_the_path_in_one_group_that_is_never_smoothed():
    source = svg(
        with_attribute('transform="translate(5 7)"'),
        'width="200" height="200" viewBox="0 0 100 100"',
    )
    result = apply(source, "--guides=polygon, handles;hull tangents,comb")
    _, group = result.root
    names = {path.get("id").rpartition("-")[2]: path.get("id") for path in group}
    assert list(names) == ["polygon", "handles", "hull", "tangents", "comb"]
    (curve,) = result.shape()
    assert_allclose(result.shape(names["polygon"])[0].cubics[:, ::3], curve.cubics[:, ::3])
    tips = [line.cubics[0, 3] for line in result.shape(names["handles"])]
    assert_allclose(np.sort(tips), np.sort(curve.cubics[:, 1:3].ravel()), atol=0.003)
    assert len(result.shape(names["hull"])[0].cubics) == 4
    for again in ([], ["--id=p0", f"--id={group.get('id')}", f"--id={names['hull']}"]):
        second = apply(result.data, "--method=bspline", "--curves=replace", *again)
        assert etree.tostring(second.root[1]) == etree.tostring(group)
        assert second.messages == ""


def test_the_comb_of_a_circle_is_even_and_points_outwards():
    result = apply(paths("M50 0 L0 50 L-50 0 L0 -50 Z"), "--method=hobby", "--guides=comb")
    radii = np.abs([tooth.cubics[0, 3] for tooth in result.shape("smooth-path-guides-comb")])
    assert radii.min() > 60
    assert np.ptp(radii) < 1
