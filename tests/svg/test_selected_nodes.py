"""Only the stretches between selected nodes change."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from support import ZIGZAG, apply, distance, letters, paths, smoothed

from benchmarks import judge
from splinecore import METHODS, OptionError


def nodes(*numbers, subpath=0, name="p0"):
    return [f"--selected-nodes={name}:{subpath}:{number}" for number in numbers]


@pytest.mark.parametrize("method", [name for name in METHODS if name != "fillet"])
def test_the_rest_keeps_its_geometry_and_meets_the_stretch(method):
    d = "M0 0 C1 7.123456 5 7 9 0 L20 5 L30 8 L40 5 L50 -3 Q55 9 60 0 L70 0"
    (before,) = judge.outlines(d)
    (after,) = judge.outlines(
        smoothed(d, f"--method={method}", "--knots=uniform", "--corners=round", *nodes(4, 2, 5, 3))
    )
    assert_allclose(after.cubics[:2], before.cubics[:2], atol=1e-6)
    assert_allclose(after.cubics[-2:], before.cubics[-2:], atol=1e-6)
    assert judge.kinks([judge.Outline(after.cubics[2:-2], False)]) == 0


@pytest.mark.parametrize(
    "d",
    [
        "M0 0 H10 L15 9 L5 15 L-5 9 Z",
        "M0 0 H10 L15 9 L5 15 L-5 9 L0 0 Z",
        "M0 0 H10 L15 9 L5 15 L-5 9 L1e-8 0 Z",
    ],
)
def test_a_stretch_may_cross_the_start_of_a_closed_path(d):
    result = smoothed(d, *nodes(4, 0, 1))
    assert letters(result) == "MCLLLCZ"
    assert judge.turns(judge.outlines(result)[0])[0] < 0.1


def test_all_nodes_selected_is_the_whole_path():
    assert smoothed(ZIGZAG + "z", *nodes(*range(5))) == smoothed(ZIGZAG + "z")


def test_subpaths_are_numbered_as_in_inkscape():
    # The lone moveto does not count, and the drawing after Z does.
    assert (
        letters(smoothed("M9 9 M0 0 L5 5 L9 0 Z L-5 5 L-9 0", *nodes(0, 1, 2, subpath=1)))
        == "MMLLZMCC"
    )


def test_nodes_inside_an_arc_count():
    result = smoothed("M-30 0 A30 30 0 0 1 30 0 L40 9 L50 0 L60 9", *nodes(2, 3, 4))
    (after,) = judge.outlines(result)
    assert letters(result).endswith("CCL")
    assert (
        np.abs(np.abs(judge.points_on([judge.Outline(after.cubics[:-3], False)], 1)) - 30).max()
        < 1e-3
    )
    assert distance(result, "M-30 0 A30 30 0 0 1 30 0 L40 9 L50 0 L60 9") < 2


def test_a_selected_path_without_selected_nodes_stays():
    source = paths(ZIGZAG, "M0 20 L10 28 L20 20 L30 28 L40 20").replace(b"p1", b"a:b")
    result = apply(source, "--id=p0", "--id=a:b", *nodes(0, 1, 2, name="a:b"))
    assert (result.d("p0"), letters(result.d("a:b"))) == (ZIGZAG, "MCCLL")


@pytest.mark.parametrize(
    ("numbers", "message"),
    [((0, 2, 3), "three or more nodes in a row"), ((1, 2, 5), "no node 0:5")],
)
def test_a_selection_that_changes_nothing_is_explained(numbers, message):
    result = apply(paths(ZIGZAG), *nodes(*numbers))
    assert result.d() == ZIGZAG
    assert message in result.messages


def test_a_malformed_selection_is_a_wrong_option():
    with pytest.raises(OptionError, match="id:subpath:node"):
        smoothed(ZIGZAG, "--selected-nodes=p0:1")
