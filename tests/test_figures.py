"""The product keeps within the bounds of quality that benchmarks/figures.md states."""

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
def test_the_figures_are_within_their_bounds(case):
    assert figures.faults(TABLE.get(case, {}), CASES[case]()) == []


def test_a_figure_may_get_better_but_not_worse_or_go_missing():
    bounds = {"Segments": 1, "Corners": 0.9, "Circles": 0.9, "Kinks": 0, "Lines": 1}
    assert figures.faults(bounds, {"Segments": 0.5, "Corners": 1, "Circles": 0.8, "Kinks": 1}) == [
        "Circles is 0.80, and its bound 0.90",
        "Kinks is 1.0, and its bound 0.0",
        "Lines is missing, and its bound 1.000",
    ]


def test_a_bound_leaves_as_much_slack_as_the_seeds_differ():
    assert figures.COLUMNS["Lines"].bound([0.9, 0.95, 0.93]) == 0.85
    assert figures.COLUMNS["Distance"].bound([0.1, 0.11, 0.1]) == 0.12
    assert figures.COLUMNS["Distance"].bound([0.1, 0.1, 0.1]) == 0.103
