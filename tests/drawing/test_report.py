"""What `--report` says."""

import re

import pytest
from support import apply, letters, paths

from benchmarks import drawings, judge

MAP = drawings.svg([drawings.coast(1, 900), drawings.blob(2)]).encode()


@pytest.mark.parametrize("method", ["fit", "redraw", "catmull-rom", "bspline", "fillet"])
def test_a_large_drawing_gets_a_close_upper_bound(method):
    result = apply(MAP, f"--method={method}", "--report")
    bound = float(re.search(r"deviation: (\S+) px \(an upper bound\)", result.messages)[1])
    before, after = judge.shapes(MAP), judge.shapes(result.data)
    measured = max(judge.distance(before[name], after[name], 0.01) for name in before)
    assert 0.99 * measured <= bound <= 1.5 * measured


def test_nodes_are_counted_as_they_are_written():
    d = "M10 0 H50 M50 0 A10 10 0 0 1 50 20 M50 20 H10 M10 20 A10 10 0 0 1 10 0"
    result = apply(paths(d), "--method=fit", "--join=0.1", "--report")
    assert letters(result.d()) == "MLCCLCCZ"
    assert "8 before, 6 after" in result.messages


def test_an_arc_that_stays_counts_as_its_cubics():
    result = apply(paths("M0 0 L9 9 L20 0 a9 9 0 0 1 18 0"), "--curves=keep", "--report")
    assert f"4 before, {len(letters(result.d()))} after" in result.messages


@pytest.mark.parametrize("method", ["fit", "redraw"])
def test_an_automatic_tolerance_is_given_and_holds(method):
    source = drawings.svg([drawings.pen_stroke(1)]).encode()

    def used(*flags):
        result = apply(source, f"--method={method}", "--tolerance=auto", "--report", *flags)
        return float(re.search(r"Tolerance: (\S+) px\.", result.messages)[1]), result

    tolerance, result = used()
    assert judge.distance(judge.shapes(source)["p1"], result.shape("p1"), 0.02) < 1.01 * tolerance
    assert used("--strength=2")[0] == pytest.approx(2 * tolerance, rel=0.01)
