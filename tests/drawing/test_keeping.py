"""Text, motion, dashes, markers and the lack of a fill all survive."""

import pytest
from support import ZIGZAG, apply, letters, paths, smoothed, svg

RING = "M100 40 H180 V160 H20 V40 Z"
ROW = "M20 9 H60 H100 H140"
LINES = (
    '<line id="p0" x2="30"/><line x1="30" x2="30" y2="30"/><line x1="30" y1="30" x2="60" y2="40"/>'
)
JOIN = "--join=0.1"


def path(d, attributes=""):
    return f'<path id="p0" {attributes} d="{d}"/>'


def ways_to_set(name, value, d):
    return [
        path(d, f'{name}="{value}"'),
        path(d, f'style="{name}:{value}"'),
        f'<g {name}="{value}"><g>{path(d)}</g></g>',
        f'<style>.chart path{{{name}:{value}}}</style><g class="chart">{path(d)}</g>',
        f"<style>path:first-child{{{name}:{value}}}</style><g>{path(d)}</g>",
        f'<g id="g">{path(d)}</g><use id="u" href="#g"/><use href="#u" {name}="{value}"/>',
        f'{path(d)}<set href="#p0" attributeName="{name}" to="{value}"/>',
    ]


def test_a_plain_ring_may_lose_a_start_in_mid_side():
    plain = path(RING, 'style="marker:none;stroke-dasharray:none"')
    body = f'<g stroke-dasharray="4" marker-end="url(#m)">{plain}</g><use href="#p0"/>'
    assert letters(apply(svg(body), "--method=fit").d()) == "MLLLZ"


@pytest.mark.parametrize("method", ["fit", "redraw"])
@pytest.mark.parametrize(
    "body",
    [
        path(RING) + '<text><textPath xlink:href="#p0">Text</textPath></text>',
        '<circle><animateMotion><mpath href="#p0"/></animateMotion></circle>' + path(RING),
        path(RING) + """<circle style='offset-path: url("#p0")'/>""",
        "<style>circle{offset:url(#p0) 10%}</style><circle/>" + path(RING),
        "<style>@keyframes k{to{stroke-dasharray:9}} path{animation:k 1s}</style>" + path(RING),
        *ways_to_set("stroke-dasharray", "4 2", RING),
        *ways_to_set("marker-start", "url(#m)", RING),
    ],
)
def test_a_path_that_carries_something_keeps_its_start(body, method):
    (ring,) = apply(svg(body), f"--method={method}").shape()
    assert ring.cubics[0, 0] == 100 + 40j


@pytest.mark.parametrize(
    "body", [*ways_to_set("marker-mid", "url(#m)", ROW), path(ROW, 'style="marker:url(#m)"')]
)
def test_marked_nodes_are_not_fitted_away(body):
    result = apply(svg(body), "--method=fit")
    assert result.data == svg(body)
    assert "Skipped path 'p0': its nodes carry markers" in result.messages


@pytest.mark.parametrize(
    "option",
    ["--method=bspline", "--method=bezier", "--method=lagrange", "--method=redraw", "--hull"],
)
def test_what_would_move_marked_nodes_skips_their_path_alone(option):
    body = path(ZIGZAG, 'marker-mid="url(#m)"') + f'<path id="p1" d="{ZIGZAG}"/>'
    result = apply(svg(body), option, "--shared-borders=false")
    assert (result.d("p0"), result.d("p1")) == (ZIGZAG, smoothed(ZIGZAG, option))
    assert "'p0': its nodes carry markers" in result.messages


def test_a_curve_through_marked_nodes_is_drawn():
    result = apply(svg(path(ZIGZAG, 'marker-mid="url(#m)"')))
    assert (result.d(), result.messages) == (smoothed(ZIGZAG), "")


def test_a_marked_arc_is_not_cut_into_more_nodes():
    source = svg(path(ZIGZAG + " a20 20 0 0 1 40 0", 'marker-mid="url(#m)"'))
    assert apply(source, "--curves=keep").data == source
    assert letters(apply(source, "--curves=replace").d()) == "MCCCCC"


def test_a_neighbour_keeps_to_the_border_of_a_skipped_path():
    marked = path("M0 0 H20 L30 7 L33 14 L32 20 H0 Z", 'marker-mid="url(#m)"')
    other = '<path id="p1" d="M20 0 L45 -6 V20 H32 L33 14 L30 7 Z"/>'
    result = apply(svg(marked + other), "--method=bspline", "--shared-borders")
    assert "L 33,14 L 30,7" in result.d("p1")
    assert "C" in result.d("p1")


@pytest.mark.parametrize(
    "body",
    [
        f'<g marker-end="url(#m)">{LINES}</g>',
        path("M0 0 H30 M30 0 V30", 'marker-start="url(#m)"'),
        path("M30 0 H0 M30 0 V30") + '<text><textPath href="#p0">Text</textPath></text>',
    ],
)
def test_lines_with_markers_or_text_are_not_joined(body):
    assert apply(svg(body), JOIN).data == svg(body)


@pytest.mark.parametrize(
    ("body", "name", "value"),
    [
        (f'<g stroke="red">{LINES}</g>', "fill", "none"),
        (LINES, "fill", "none"),
        (path("M0 0 H9 H30 M30 0 V30", 'stroke="red" fill="blue"'), "fill", "none"),
        (
            path("M0 0 H30 M30 0 V30", 'style="fill:blue;stroke:red;fill-rule:evenodd"'),
            "style",
            "stroke:red;fill-rule:evenodd;fill:none",
        ),
        (
            "<style>*{stroke:red;fill:red!important}</style>" + LINES,
            "style",
            "fill:none !important",
        ),
        (f'<g stroke="red" fill="none">{LINES}</g>', "fill", None),
        (path("M0 0 H30 V9 M30 9 L0 30", 'stroke="red" fill="blue"'), "fill", "blue"),
    ],
)
def test_joined_lines_gain_no_fill(body, name, value):
    result = apply(svg(body), JOIN)
    assert letters(result.d()).count("M") == 1
    assert result.element("p0").get(name) == value


@pytest.mark.parametrize(("fill", "objects"), [("none", 1), ("blue", 2)])
def test_lines_join_an_unfilled_curve_but_not_a_filled_one(fill, objects):
    body = f'<g stroke="red">{LINES}<path fill="{fill}" d="M60 40 Q80 40 80 60"/></g>'
    assert len(apply(svg(body), JOIN, "--method=fit").root[0]) == objects


def test_removing_specks_alone_is_written():
    speck = "M50 50 h.1 v.1 Z"
    result = apply(paths("M0 0 H9.1234567 " + speck, speck), "--specks=1")
    assert [element.get("d") for element in result.root] == ["M 0,0 L 9.123457,0"]


def test_a_speck_that_is_linked_to_leaves_no_broken_link():
    assert apply(svg(path("M5 5 h.1 v.1 Z") + '<use href="#p0"/>'), "--specks=1").d() == ""
