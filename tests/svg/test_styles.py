"""Style sheets, and the geometry that CSS sets."""

import pytest
from numpy.testing import assert_allclose
from support import ZIGZAG, apply, smoothed, svg

from splinecore.drawing.summary import Summary
from splinecore.svg.document import Document
from splinecore.svg.selection import Scope, Selection
from splinecore.svg.styles import sheets

POLYLINE = '<polyline id="p0" points="0,0 10,8 20,0 30,8 40,0"/>'
XHTML = 'xmlns="http://www.w3.org/1999/xhtml"'


def path(attributes="", inside=""):
    return f'<path id="p0" {attributes} d="{ZIGZAG}">{inside}</path>'


def target(body, root='width="400" height="200"'):
    (found,) = Selection(Document(svg(body, root)), [], Summary(), Scope()).targets
    return found


@pytest.mark.parametrize(
    ("selector", "skipped"),
    [("path, polyline", False), (":not(path)", True), ("path.a, polyline.b", True)],
)
def test_a_polyline_is_converted_if_the_sheet_treats_it_as_a_path(selector, skipped):
    source = svg(f"<style>{selector}{{opacity:.5}}</style>{POLYLINE}")
    assert (apply(source).data == source) == skipped


def test_classes_need_no_search_and_other_selectors_are_searched_within_a_bound(monkeypatch):
    monkeypatch.setattr(sheets, "MOST_TESTS", 0)
    assert (
        target(f"<style>.b,.a{{fill:red}}</style>{path('class=' + repr('a'))}").context.paint.fill
        == "red"
    )
    assert "may or may not" in apply(svg(f"<style>g path{{scale:2}}</style>{path()}")).messages


@pytest.mark.parametrize(
    ("sheet", "attributes", "fill"),
    [
        ("", "", "black"),
        ("path{fill:red}", 'fill="blue"', "red"),
        ("path{fill:red}", 'style="FILL : blue"', "blue"),
        ("path{fill:red!important}", 'style="fill:blue"', "red"),
        ("#p0{fill:red} .a{fill:blue} path{fill:lime}", 'class="a"', "red"),
        (".b{fill:red} .a{fill:blue}", 'class="a b"', "blue"),
        ("svg{fill:red} path{fill:inherit}", 'fill="blue"', "red"),
        ("@media screen{path{fill:red}} @media print{path{fill:blue}}", "", "red"),
        ("path:hover{fill:red} g>path{fill:red} path::before{fill:red}", "", "black"),
        ("svg>path:nth-child(2){fill:red} @layer a{path{fill:blue}}", "", "red"),
        ("path:not(:hover){fill:red}", "", "red"),
        ('[k="a],(b|"]{fill:red}', 'k="a],(b|"', "red"),
        ("a{content:'}/*'} /* { */ path{fill:red", "", "red"),
        ("@font-face{src:url(data:a;b/*{)} } path{fill:red}", "", "red"),
    ],
)
def test_the_cascade(sheet, attributes, fill):
    assert target(f"<style>{sheet}</style>{path(attributes)}").context.paint.fill == fill


@pytest.mark.parametrize(
    ("attributes", "same_as"),
    [
        ('style="transform:scale(10)"', "scale(10)"),
        ('style="transform:scale(10)" transform="scale(3)"', "scale(10)"),
        ('style="transform:none" transform="scale(3)"', ""),
        ('class="big"', "scale(4 1)"),
        ('style="transform:translate(1in,10%) rotate(.25turn)"', "translate(96 20) rotate(90)"),
        ('style="transform:translateY(2px) skewX(30deg)"', "translate(0 2) skewX(30)"),
        ('style="transform:translate3d(1px,2px,0) matrix(1,2,3,4,5,6)"', "matrix(1 2 3 4 6 8)"),
        ('style="scale:200%;translate:5px" transform="skewY(9)"', "translate(5) scale(2) skewY(9)"),
        ('style="transform:rotate(30deg);transform-origin:center"', "rotate(30 200 100)"),
        ('transform="rotate(30)" transform-origin="bottom left"', "rotate(30 0 200)"),
        ('transform="translate(3)" style="transform-box:fill-box"', "translate(3)"),
    ],
)
def test_a_css_transform_counts(attributes, same_as):
    sheet = "<style>svg > .big{transform:scaleX(4)} path:hover{transform:scale(9)}</style>"
    ours, plain = target(sheet + path(attributes)), target(path(f'transform="{same_as}"'))
    assert_allclose(ours.context.matrix, plain.context.matrix, atol=1e-12)


def test_the_tolerance_holds_under_a_transform_in_style():
    fit, style = ("--method=fit", "--tolerance=8"), 'style="transform:scale(10)"'
    result = apply(svg(f"<g {style}>{path()}</g>"), *fit)
    assert result.d() == apply(svg(path('transform="scale(10)"')), *fit).d()
    assert result.d() != smoothed(ZIGZAG, *fit)
    assert style.encode() in result.data


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        (svg(f"<style>@import url(a.css);</style>{POLYLINE}"), "style sheet"),
        (svg(f"<style>@IMPORT 'a.css'</style>{POLYLINE}"), "style sheet"),
        (b'<?xml-stylesheet href="a.css"?>' + svg(POLYLINE), "style sheet"),
        (svg(f'<link {XHTML} rel="stylesheet" href="a.css"/>{POLYLINE}'), "style sheet"),
        (svg(f"<style>[points]{{fill:none}}</style>{POLYLINE}"), "style sheet"),
        (svg(path("""style="d:path('M0 0H9')" """)), "property d"),
        (svg("<style>@media (width>9px){#p0{d:path('M0 0')}}</style>" + path()), "property d"),
        (
            svg("<style>@keyframes k{to{d:path('M0 0')}} path{animation:1s k}</style>" + path()),
            "property d",
        ),
        (svg('<animate href="#p0" attributeName="d"/>' + path()), "animated"),
        (svg(POLYLINE + '<set xlink:href="#p0" attributeName="points"/>'), "animated"),
        (svg(path('style="transform:scale(2);transform-box:fill-box"')), "transform-box"),
        (svg(path('style="transform:scale(var(--s))"')), "cannot be read"),
        (svg("<style>@layer a{path{scale:3}}</style>" + path()), "may or may not"),
        (svg("<style>path:unheard-of{scale:3}</style>" + path()), "may or may not"),
        (svg(f"<style>{':is(' * 2000}a{')' * 2000}{{scale:3}}</style>{path()}"), "may or may not"),
    ],
    ids=range(15),
)
def test_what_css_or_an_animation_would_spoil_is_skipped_by_name(source, cause):
    result = apply(source)
    assert result.data == source
    assert "'p0': " in result.messages
    assert cause in result.messages


@pytest.mark.parametrize(
    "source",
    [
        svg(f"<style>@import url(a.css);</style>{path()}"),
        svg(f"<style>/* @import 'a.css'; */</style>{POLYLINE}"),
        b'<?xml-stylesheet href="#own"?>' + svg(POLYLINE),
        svg(path(inside='<animate href="#other" attributeName="d"/>')),
        svg("<style>@keyframes k{to{d:path('M0 0')}} rect{animation:1s k}</style>" + path()),
    ],
    ids=range(5),
)
def test_the_rest_is_smoothed(source):
    assert apply(source).d() == smoothed(ZIGZAG)


@pytest.mark.parametrize(
    "kept",
    [
        '<style>line{stroke:red}</style><line x2="40" y2="1"/>',
        '<marker id="dot"/><path d="M0 0 40 1 40-20" marker-mid="url(#dot)"/>',
    ],
    ids=["line", "markers"],
)
def test_what_may_not_change_gains_no_nodes_from_a_weld(kept):
    ring = '<path id="p0" d="M10 .25 20 .5 22 5 25 10 20 20 12 18 10 10z"/>'
    result = apply(svg(kept + ring), "--method=fit", "--weld=1")
    assert kept.encode() in result.data
    assert result.d().startswith("M 10,0.25 L 20,0.5 ")


def test_lines_under_an_unseen_sheet_are_named_and_not_joined():
    lines = '<line id="p0" x2="9"/><line x1="9" x2="9" y2="9"/>'
    source = b'<?xml-stylesheet href="a.css"?>' + svg(lines)
    result = apply(source, "--join=0.1")
    assert result.data == source
    assert "Skipped line 'p0': a style sheet" in result.messages


@pytest.mark.parametrize(
    ("size", "scale"),
    [
        ('width="100vw" height="100vh"', 1),
        ('width="calc(100% - 2em)"', 1),
        ('width="80dvw" height="100"', 2),
    ],
)
def test_a_page_as_large_as_the_window_is_sized_by_its_viewbox(size, scale):
    matrix = target(path(), f'{size} viewBox="0 0 80 50"').context.matrix
    assert_allclose(matrix, (scale, 0, 0, scale, 0, 0))
