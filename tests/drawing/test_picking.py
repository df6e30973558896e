"""Round Corners on the nodes that are selected."""

import pytest
from support import apply, distance, paths, svg

from benchmarks import judge

SQUARE = "M0 0H100V100H0Z"
FILLET = ("--method=fillet", "--radius=10")


def nodes(*numbers, name="p0"):
    return [f"--selected-nodes={name}:0:{number}" for number in numbers]


def gone(before, after):
    """Return the nodes that are no longer there."""
    old, new = (
        [z for outline in judge.outlines(d) for z in outline.cubics[:, 0]] for d in (before, after)
    )
    for z in new:
        if z in old:
            old.remove(z)
    return old


def test_one_corner_is_rounded_and_no_other():
    result = apply(paths(SQUARE, SQUARE), *FILLET, "--id=p1", *nodes(2))
    assert distance(result.d(), "M0 0H100V90a10 10 0 0 1 -10 10H0Z", 0.005) < 0.01
    assert (result.d("p1"), result.messages) == (SQUARE, "")


@pytest.mark.parametrize(
    ("d", "numbers", "corners"),
    [
        (SQUARE, [0], [0]),
        (SQUARE, [0, 2], [0, 100 + 100j]),
        (SQUARE, [1, 2], [100, 100 + 100j]),
        ("M0 0H100V100H0V0", [4], [0]),
        ("M0 0H100V100H0V0Z", [0], [0]),
        ("M0 0H100H100V100H0Z", [1], [100, 100]),
        ("M0 0H100H100V100H0Z", [0, 1, 2], [0, 100, 100]),
        ("M0 0H100L100.01 .01V100H0Z", [1], [100, 100.01 + 0.01j]),
        ("M0 0H95H100V100H0Z", [2], [95, 100]),
        ("M0 0L50 50 100 0V100L50 50 0 100Z", [4], [50 + 50j]),
    ],
    ids=[
        "the start", "opposite", "neighbours", "a seam", "a repeated start", "a repeat",
        "two of three repeated", "a short edge", "past a smooth node", "visited twice",
    ],
)  # fmt: skip
def test_flags_with_no_stretch_to_round_pick_corners(d, numbers, corners):
    assert gone(d, apply(paths(d), *FILLET, *nodes(*numbers)).d()) == corners


def test_flags_round_every_selected_corner_too():
    source, selection = paths(SQUARE), nodes(0, 1, 2)
    assert gone(SQUARE, apply(source, *FILLET, *selection).d()) == [0, 100, 100 + 100j]


def test_an_arc_stops_at_a_corner_that_is_not_selected_but_rolls_over_slight_ones():
    short = "M0 0H100V4H0Z"
    expected = "M0 0H96a4 4 0 0 1 4 4H0Z"
    assert distance(apply(paths(short), *FILLET, *nodes(1)).d(), expected, 0.005) < 0.01
    bent = "M0 0H100V4L99 14 90 50H0Z"
    assert gone(bent, apply(paths(bent), *FILLET, *nodes(1)).d()) == [100, 100 + 4j]


def test_a_shared_corner_is_rounded_on_both_sides_though_a_neighbour_adds_nodes():
    left, right = "M0 0H50L70 20 50 40H0Z", "M50 0H100V40H50L70 20Z"
    source = paths(left, right, "M10 0H20V-9Z")
    selection = [*nodes(2), *nodes(4, name="p1"), "--id=p2"]
    result = apply(source, *FILLET, "--shared-borders", *selection)
    assert gone(left, result.d()) == gone(right, result.d("p1")) == [70 + 20j]


@pytest.mark.parametrize("number", [0, 1, 3])
def test_a_node_that_is_no_corner_is_explained(number):
    d = "M0 0H50H100V50"
    result = apply(paths(d), *FILLET, *nodes(number))
    assert (result.d(), "no selected node is a corner" in result.messages) == (d, True)


def test_a_path_with_markers_is_skipped_even_when_it_stays_for_its_neighbours():
    source = svg(f'<path id="p0" marker-mid="url(#m)" d="{SQUARE}"/>')
    result = apply(source, *FILLET, "--shared-borders", *nodes(2))
    assert (result.data, "carry markers" in result.messages) == (source, True)
