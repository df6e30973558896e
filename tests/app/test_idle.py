"""By every way in, a path that would neither move visibly nor lose a node keeps its `d`."""

import pytest
from dialogs import dialog
from support import apply, letters, paths

TAB = "M10 0H50A10 10 0 0 1 60 10V30H0V10A10 10 0 0 1 10 0Z"
SPARE_NODE = "M10 50H50A10 10 0 0 1 60 60V80H20H0V60A10 10 0 0 1 10 50Z"
both_jobs = pytest.mark.parametrize("job", ["clean-up", "fewer-nodes"])


@both_jobs
def test_arcs_stay_arcs_unless_the_path_loses_a_node(job):
    result = dialog(job, paths(TAB, SPARE_NODE), "p0", "--id=p1", report="true")
    assert (result.d(), letters(result.d("p1")), result.messages) == (TAB, "MLCLLLCZ", "")
    assert b"13 before, 12 after" in result.data


@pytest.mark.parametrize("flags", ["--method=fit", "--method=redraw --weld=auto", ""])
def test_the_command_keeps_arcs_too(flags):
    d = "M0 9A9 9 0 0 1 18 9V30A9 9 0 0 1 0 30Z"
    assert apply(paths(d), *flags.split()).data == paths(d)


def test_a_spline_leaves_a_straight_line_as_it_is_but_not_a_slight_kink():
    assert apply(paths("M0 0L10 5L30 15")).d() == "M0 0L10 5L30 15"
    assert letters(apply(paths("M0 0L100 0L200 .1")).d()) == "MCC"


def test_corners_are_rounded_however_little_that_moves_them():
    result = apply(paths("M0 0H900V900"), "--method=fit", "--corners=round", "--tolerance=0.1")
    assert "C" in result.d()


def test_a_box_keeps_its_d_beside_a_neighbour_that_changes():
    result = apply(paths("M0 0H30V30H0Z", "M30 5H40H50V25H30Z"), "--method=fit")
    assert (result.d(), letters(result.d("p1"))) == ("M0 0H30V30H0Z", "MLLLZ")


def test_a_visible_move_is_written_though_no_node_goes():
    kinked = "M0 0C0 20 20 30 40 30C60 33 60 90 120 60"
    result = dialog("fewer-nodes", paths(kinked), reduce_by="tolerance", tolerance=1)
    assert (letters(result.d()), result.d() == kinked) == ("MCC", False)


def test_nodes_at_extremes_are_written_though_nothing_moves():
    assert letters(dialog("fewer-nodes", paths("M0 0Q20 40 40 0"), extrema="true").d()) == "MCC"


def test_a_line_that_takes_in_a_short_one_is_written():
    result = dialog("fewer-nodes", paths("M0 0H1000", "M1000 0h.5"), "p0", "--id=p1", join=0.1)
    assert [path.get("d") for path in result.root] == ["M 0,0 L 1000.5,0"]


def test_both_sides_of_a_shared_border_are_written_or_neither():
    left, right = "M0 0H30A10 10 0 0 1 40 10V30H0Z", "M30 0H{}V30H40V10A10 10 0 0 0 30 0Z".format
    for side, arcs in ((right(70), 2), (right("50H70"), 0)):
        result = dialog("fewer-nodes", paths(left, side), "p0", "--id=p1")
        assert (result.d() + result.d("p1")).count("A") == arcs


def test_a_polygon_whose_corners_are_all_kept_keeps_its_d():
    d = "m10.1 0.3l30.7 5.1l-9.3 27.7z"
    assert apply(paths(d), "--corners=keep").d() == d
