"""What the Round Corners dialog takes that flags do not."""

from dialogs import dialog
from support import apply, distance, paths, svg

PATH = '<path id="p0" d="M0 0H50V50Z"/>'


def test_every_selected_corner_is_rounded():
    selection = [f"--selected-nodes=p0:0:{node}" for node in (0, 1, 2)]
    result = dialog("round-corners", paths("M0 0H100V100H0Z"), "p0", *selection, radius=10)
    arc = "a10 10 0 0 1"
    expected = f"M10 0H90{arc} 10 10V90{arc} -10 10H0V10{arc} 10 -10Z"
    assert (distance(result.d(), expected, 0.005) < 0.01, result.messages) == (True, "")


def test_a_rectangle_in_a_group_is_rounded():
    source = svg(f'<g id="g">{PATH}<rect id="r" width="50" height="30"/></g>')
    result = dialog("round-corners", source, "g", radius=5)
    assert result.d("r") == apply(source, "--method=fillet", "--radius=5", "--id=r").d("r")
    assert ("C" in result.d(), "C" in result.d("r"), result.messages) == (True, True, "")


def test_one_that_has_to_stay_is_named():
    source = svg(f'{PATH}<rect id="r" width="5em" height="30"/>')
    assert "font" in dialog("round-corners", source, "r", "--id=p0").messages


def test_the_automatic_radius_does_not_eat_a_tapering_tail():
    result = dialog("round-corners", paths("M0 0H60V20L300 30 60 40V60H0Z"))
    assert result.shape()[0].cubics.real.max() > 240
