"""In the dialog, a limit on nodes is met or nothing changes."""

import re

import pytest
from dialogs import dialog
from support import apply, paths

from benchmarks import judge

ARCHES = " ".join(f"M0 {y} l10 5 l10 2 l10 -2 l10 -5" for y in (0, 20, 40))
OPEN_RINGS = "M0 0H100V100H0V0 M200 0H300V100H200V0"


@pytest.mark.parametrize("limit", [{"nodes": 4}, {"nodes": 30, "nodes_unit": "%"}])
def test_a_limit_out_of_reach_changes_nothing_and_names_the_fewest(limit):
    assert dialog("fewer-nodes", paths(ARCHES), reduce_by="nodes", report="true", **limit) == (
        paths(ARCHES),
        "Nothing was smoothed: 6 nodes are the fewest possible, and “Keep at most” allows 4.\n",
    )


def test_the_command_still_goes_as_far_as_it_can():
    assert judge.segments(apply(paths(ARCHES), "--method=fit", "--nodes=4").shape()) == 3


@pytest.mark.parametrize(("d", "open_ends"), [(ARCHES, 3), (OPEN_RINGS, 0), (ARCHES + "M9 9", 4)])
def test_the_fewest_are_as_in_inkscapes_status_bar_and_can_be_had(d, open_ends):
    refusal = dialog("fewer-nodes", paths(d), reduce_by="nodes", nodes=1).messages
    fewest = int(re.search(r"(\d+) nodes are the fewest", refusal)[1])
    result = dialog("fewer-nodes", paths(d), reduce_by="nodes", nodes=fewest)
    assert (judge.segments(result.shape()) + open_ends, result.messages) == (fewest, "")
