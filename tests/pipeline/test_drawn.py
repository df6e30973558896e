"""Curves that are already there."""

import pytest
from numpy.testing import assert_allclose
from support import THROUGH_NODES, ZIGZAG, apply, letters, paths, smoothed

from benchmarks import judge

S, KEEP = "M0 50a50 50 0 0 1 100 0a50 50 0 0 0 100 0", "--curves=keep"


def test_curves_are_replaced_only_on_request():
    assert apply(paths(S, ZIGZAG)) == apply(paths(S, ZIGZAG), KEEP)
    assert apply(paths(S, ZIGZAG)).d() == S
    result = apply(paths(S, ZIGZAG), "--curves=replace")
    assert {point.imag for point in result.shape()[0].cubics.ravel()} == {50}
    assert result.messages == ""


@pytest.mark.parametrize("method", [*THROUGH_NODES, "bspline", "bezier"])
def test_kept_curves_stay_and_the_straight_runs_are_smoothed(method):
    d = ZIGZAG + " C40 -30 70 -30 70 0 L80 9 Q90 9 90 20"
    (old,), (new,) = judge.outlines(d), judge.outlines(smoothed(d, f"--method={method}", KEEP))
    assert_allclose(new.cubics[-3:], old.cubics[-3:], atol=1e-6)
    (alone,) = judge.outlines(smoothed(ZIGZAG, f"--method={method}"))
    assert_allclose(new.cubics[:-3], alone.cubics, atol=1e-3)


def test_a_line_that_flowed_into_a_kept_curve_still_does():
    d = "M-20 -20 Q-20 0 0 0 H20 L30 20 H50 Q70 20 70 40"
    assert letters(result := smoothed(d, KEEP)) == "MCCCCC"
    assert judge.kinks(judge.outlines(result)) == 0


def test_a_cubic_with_no_bend_is_a_straight_segment():
    result = apply(paths("M0 0 C0 0 10 8 10 8 C12.5 6 17.5 2 20 0"), KEEP)
    assert (result.d(), result.messages) == (smoothed("M0 0 L10 8 L20 0"), "")


def test_a_path_of_curves_alone_is_left_with_advice():
    result = apply(paths(S), KEEP)
    assert result.data == paths(S)
    assert "--method=redraw" in result.messages
