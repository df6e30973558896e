"""Which fills count as one flat colour, for an automatic weld."""

import re

import pytest
from support import ROOT, apply, svg

from splinecore.drawing.summary import Summary
from splinecore.svg.document import Document
from splinecore.svg.selection import Scope, Selection
from splinecore.svg.styles.fills import fill_numbers

DEFS = """<style>.red{stop-color:#f00}</style>
<linearGradient id="Red"><stop style="stop-color:#ff0000;stop-opacity:1"/></linearGradient>
<linearGradient id="link" xlink:href="#Red" gradientTransform="scale(2)"/>
<radialGradient id="even" color="#f00">
<stop class="red"/><stop stop-color="currentColor"/></radialGradient>
<linearGradient id="pale"><stop class="red" stop-opacity=".5"/></linearGradient>
<linearGradient id="fade"><stop class="red"/><stop class="red" stop-opacity="0"/></linearGradient>
<linearGradient id="loop" href="#loop"/><pattern id="dots"/>"""
RED = ['fill="#F00"', 'fill="rgb(255, 0, 0)"', 'fill="currentColor" color="#f00"']
RED += ['fill="url(#Red)"', "style=\"fill:url('#link') blue\"", 'fill="url(#even)"']
PALE = ['fill="#f00" opacity=".5"', 'fill="#f00" fill-opacity="50%"', 'fill="url(#pale)"']
NOT_FLAT = [f'fill="url(#{name})"' for name in ("fade", "loop", "dots", "gone")]
NOT_FLAT += ['fill="none"', 'opacity="0"']


def test_a_colour_has_one_number_however_it_is_given():
    body = "".join(f"<path {attributes}/>" for attributes in RED + PALE + NOT_FLAT)
    document = Document(
        svg(f'{DEFS}{body}<g opacity=".5" color="#f00"><path fill="currentColor"/></g>')
    )
    paints = [
        target.context.paint for target in Selection(document, [], Summary(), Scope()).targets
    ]
    expected = [0] * len(RED) + [1] * len(PALE) + [-1] * len(NOT_FLAT) + [1]
    assert fill_numbers(document, paints, False).tolist() == expected


@pytest.mark.parametrize(
    "fill", ['fill="url(#s{0})"', 'fill="currentColor" color="#{0}"', 'fill-opacity=".{1}"']
)
def test_a_trace_is_welded_whichever_way_its_colours_are_given(fill):
    trace = (ROOT / "tests/data/traced-badge.svg").read_text()
    colours = list(dict.fromkeys(re.findall(r"fill:#(\w{6})", trace)))
    other = re.sub(
        r'style="fill:#(\w{6})[^"]*"', lambda m: fill.format(m[1], colours.index(m[1]) + 1), trace
    )
    swatch = '<linearGradient id="s{0}"><stop stop-color="#{0}"/></linearGradient>'.format
    other = other.replace("</svg>", "".join(map(swatch, colours)) + "</svg>")
    said = apply(
        other.encode(), "--method=fit", "--tolerance=auto", "--weld=auto", "--report"
    ).messages
    assert ("fill:#" in other, int(re.search(r"welded: (\d+)", said)[1]) > 0) == (False, True)
