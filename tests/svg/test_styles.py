"""Style sheets, and the geometry that CSS sets."""

import numpy as np
import pytest
from cssselect import GenericTranslator
from lxml import etree
from numpy.testing import assert_allclose
from support import ZIGZAG, apply, smoothed, svg

from splinecore.drawing.summary import Summary
from splinecore.svg.file.document import Document
from splinecore.svg.objects.selection import select
from splinecore.svg.styles.cascade import Styles

POLYLINE = '<polyline id="p0" points="0,0 10,8 20,0 30,8 40,0"/>'
XHTML = 'xmlns="http://www.w3.org/1999/xhtml"'


def path(attributes="", inside=""):
    return f'<path id="p0" {attributes} d="{ZIGZAG}">{inside}</path>'


def target(body, root='width="400" height="200"'):
    (found,) = select(Document(svg(body, root)), [], Summary())
    return found


@pytest.mark.parametrize("seed", range(20))
def test_selectors_match_what_cssselect_matches(seed):
    pick = np.random.default_rng(seed).choice
    elements = [etree.Element("svg")]
    for number in range(40):
        attributes = {
            "id": f"e{number}",
            "class": pick(["a", "b", "a b", ""]),
            "k": pick(["x", "xy"]),
        }
        parent = elements[pick(len(elements))]
        elements.append(etree.SubElement(parent, pick(["g", "path"]), attributes))
    compounds = ["g", "path", "*", ".a", "g.b", ".a.b", "#e1", "[k=x]", "[k$='y']", ":root"]
    for _ in range(10):
        selector = pick(compounds) + "".join(
            pick([" ", ">", " > "]) + pick(compounds) for _ in range(pick(3))
        )
        sheet = f"<style>{selector} {{ fill: red }}</style></svg>".encode()
        document = Document(etree.tostring(elements[0]).removesuffix(b"</svg>") + sheet)
        styles = Styles(document)
        ours = [e for e in document.root.iter() if styles.of(e).keyword("fill") == "red"]
        assert ours == document.root.xpath(GenericTranslator().css_to_xpath(selector)), selector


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
        ("path:hover{fill:red} :not(a, path){fill:red}", "", "black"),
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
        (svg("<style>svg #p0:hover{d:path('M0 0H9')}</style>" + path()), "property d"),
        (
            svg("<style>@keyframes k{to{d:path('M0 0')}} path{animation:1s k}</style>" + path()),
            "property d",
        ),
        (svg('<animate href="#p0" attributeName="d"/>' + path()), "animated"),
        (svg(POLYLINE + '<set xlink:href="#p0" attributeName="points"/>'), "animated"),
        (svg(path('style="transform:scale(2);transform-box:fill-box"')), "transform-box"),
        (svg(path('style="transform:scale(var(--s))"')), "cannot be read"),
        (svg("<style>path:nth-child(2){scale:3}</style>" + path()), "may or may not"),
    ],
    ids=range(13),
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
