"""The product has the figures of quality that benchmarks/figures.md states."""

import pytest
from PIL import features
from support import needs_potrace

from benchmarks import figures
from benchmarks.cases import CASES

TABLE = figures.read()
needs_turbo = pytest.mark.skipif(
    not features.check_feature("libjpeg_turbo"), reason="another JPEG library gives other pixels"
)


def needs(case):
    is_jpeg = case.startswith("trace:") and case.endswith(("jpeg", "scan", "photograph"))
    return [needs_potrace] * ("traced" in case or "printed" in case) + [needs_turbo] * is_jpeg


@pytest.mark.parametrize(
    "case",
    [pytest.param(case, marks=needs(case)) for case in {**TABLE, **CASES}],
)
def test_the_figures_are_those_of_the_table(case):
    moved = figures.changes(TABLE.get(case, {}), CASES[case]())
    assert not moved, "If this is meant, run: python -m benchmarks.figures --write"


def test_a_figure_may_not_move_either_way_or_go_missing():
    stated = {"Segments": 100, "Corners": 0.9, "Kinks": 0, "Lines": 1}
    assert figures.changes(stated, {"Segments": 90, "Corners": 0.901, "Kinks": 1}) == [
        "Segments 100 -> 90",
        "Kinks 0 -> 1",
        "Lines 1.000 -> none",
    ]
