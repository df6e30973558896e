"""Round Corners makes a rectangle a path, where that looks the same."""

import pytest
from support import SODIPODI, apply, letters, svg

from benchmarks import judge

FILLET = ("--method=fillet", "--radius=5")


def rect(more="", inside=""):
    return f'<rect id="r" width="50" height="30" {more}>{inside}</rect>'


@pytest.mark.parametrize(
    "size",
    [
        'width="50" height="30"',
        'x="-3" y="1mm" width="20%" height="1in"',
        'width="50" height="30" transform="rotate(30)"',
    ],
)
def test_a_named_rectangle_becomes_the_one_that_svg_rounds(size):
    result = apply(svg(f'<rect id="r" {size}/>'), *FILLET, "--id=r")
    expected = judge.shapes(svg(f'<rect id="r" {size} rx="5"/>'))["r"]
    assert judge.distance(result.shape("r"), expected, 0.01) < 0.01
    assert abs(result.shape("r")[0].cubics[0, 0] - expected[0].cubics[0, 0]) < 0.001


@pytest.mark.parametrize("radii", ["", 'ry="0"', 'rx="9" ry="0"', 'rx="auto"'])
def test_it_keeps_all_but_its_geometry(radii):
    source = svg(
        rect(f'x="1" class="a" style="fill:red;stroke-width:2" {radii}', "<title>T</title>")
    )
    element = apply(source, *FILLET, "--id=r").element("r")
    assert letters(element.attrib.pop("d")) == "MLCLCLCLCZ"
    assert element.attrib.pop(SODIPODI + "nodetypes") == "s" * 9
    assert dict(element.attrib) == {"id": "r", "class": "a", "style": "fill:red;stroke-width:2"}
    assert (element.tag.endswith("}path"), element[0].text) == (True, "T")


def test_a_copy_leaves_the_rectangle():
    result = apply(svg(rect()), *FILLET, "--id=r", "--result=copy")
    assert (result.element("r").get("width"), "C" in result.d("r-smooth")) == ("50", True)


@pytest.mark.parametrize("flags", [FILLET, (*FILLET, "--id=g"), ("--method=fit", "--id=r")])
def test_flags_leave_any_other_rectangle(flags):
    source = svg(f'<g id="g">{rect()}</g>')
    result = apply(source, *flags)
    assert (result.data, "Left alone: 1 rectangle" in result.messages) == (source, True)


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        (rect('ry="2"'), "round already"),
        (rect('inkscape:path-effect="#e"'), "live path effect"),
        (rect('marker-start="url(#m)"'), "markers"),
        (rect(inside='<animate attributeName="width"/>'), "animated"),
        (rect('style="rx:4px"'), "CSS may set its size"),
        (rect('class="a"') + "<style>.a{fill:red;width:9px}</style>", "CSS may set its size"),
        (rect() + "<style>g>rect{fill:red}</style>", "another look"),
        (rect() + "<style>@media screen{path{fill:red}}</style>", "another look"),
        (rect() + "<style>[width]{fill:red}</style>", "another look"),
        (rect('x="2em"'), "font"),
        (rect('x="5%"'), "window"),
        (rect('x="left"'), "'left' cannot be read"),
        (rect('rx="some"'), "'some' cannot be read"),
        (rect('transform="scale(0)"'), "singular"),
        ('<rect id="r" width="50" height="-1"/>', "no path to smooth"),
    ],
)
def test_one_that_would_change_in_other_ways_stays_and_the_cause_is_named(body, cause):
    source = svg(body, 'width="100%"')
    result = apply(source, *FILLET, "--id=r")
    assert (result.data, cause in result.messages) == (source, True)


def test_a_sheet_that_treats_it_like_a_path_is_no_obstacle():
    source = svg(rect() + "<style>svg{width:100%} /* rect */ path, rect{fill:red}</style>")
    assert "C" in apply(source, *FILLET, "--id=r").d("r")
