"""Joining loose lines, and keeping shared borders shared."""

import itertools

import numpy as np
import pytest
from support import (
    SODIPODI,
    apply,
    distance,
    letters,
    pairwise,
    paths,
    polyline,
    smoothed,
    svg,
    walk,
)

from benchmarks import judge
from splinecore import METHODS

JOIN, SHARED = "--join=0.1", "--shared-borders"
LEFT, RIGHT = "M0 0 L10 5", "M10 5 L20 0"


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("closed", [False, True])
def test_shuffled_lines_give_the_whole_paths_result(method, closed):
    rng, points = np.random.default_rng(3), walk(5, 9)
    edges = pairwise([*points, *points[:closed]])
    loose = [
        edges[0],
        *(edges[i][:: rng.choice([1, -1])] for i in 1 + rng.permutation(len(edges) - 1)),
    ]
    result = apply(paths(*map(polyline, loose)), JOIN, f"--method={method}")
    assert len(result.root) == 1
    (whole,) = judge.outlines(smoothed(polyline(points, closed), f"--method={method}"))
    assert result.shape()[0].closed == closed
    assert np.abs(result.shape()[0].cubics - whole.cubics).max() < 1e-5


def test_line_elements_and_curves_are_joined_through_transforms():
    body = '<line id="p0" x2="10" y2="5"/>'
    body += '<g transform="translate(10)"><path d="M10 0 C9 4 4 5 0 5"/></g>'
    result = apply(svg(body), JOIN, "--method=fit", "--tolerance=0.01", "--corner-angle=5")
    assert result.d() == "M 0,0 L 10,5 C 14,5 19,4 20,0"
    assert result.element("p0").keys() == ["id", "d", SODIPODI + "nodetypes"]


@pytest.mark.parametrize("third", ["M10 5 L10 30", "M10.05 5 L10 30", "M10 5 L10 30 M10 5 L10 -30"])
def test_nothing_is_chained_through_a_junction(third):
    assert smoothed(LEFT + RIGHT + third, JOIN) == LEFT + RIGHT + third


def test_a_piece_shorter_than_the_distance_is_not_a_junction():
    assert letters(smoothed("M0 0 L10 5 M10.03 5 L20 0 M10 5 L10.03 5", JOIN)) == "MCCC"


def test_the_distance_is_on_the_page_and_in_the_unit():
    d = "M0 0 L10 5 M13 5 L20 0"
    assert smoothed(d, "--join=2.9") == d
    assert letters(smoothed(d, "--join=1", "--unit=mm")) == "MCC"


def test_a_path_whose_own_ends_meet_is_closed():
    assert smoothed("M0 0 L10 0 L5 9 L0 0.05", JOIN) == smoothed("M0 0 L10 0 L5 9 Z")


def test_a_crowd_of_ends_in_one_place_joins_nothing():
    star = "".join(
        f"M0 0 L{np.cos(a) * 1e4:.2f} {np.sin(a) * 1e4:.2f}" for a in np.linspace(0, 6, 20000)
    )
    assert smoothed(star, JOIN) == star


@pytest.mark.parametrize(
    ("second", "joins"),
    [
        ('<path style="fill: none;stroke:red;" d="%s"/>', True),
        ('<g><path id="b" style="stroke:red;fill:none" d="%s"/></g>', True),
        ('<path style="stroke:blue;fill:none" d="%s"/>', False),
        ('<g opacity=".5"><path style="stroke:red;fill:none" d="%s"/></g>', False),
        ('<g inkscape:groupmode="layer"><path style="stroke:red;fill:none" d="%s"/></g>', False),
        ('<path transform="matrix(2 0 0 2 -10 -5)" style="stroke:red;fill:none" d="%s"/>', False),
        ('<path id="b" style="stroke:red;fill:none" d="%s"/><use xlink:href="#b"/>', False),
        ('<path style="stroke:red;fill:none" d="%s"><title>Mine</title></path>', False),
    ],
)
def test_only_objects_that_look_the_same_and_lose_nothing_are_joined(second, joins):
    result = apply(
        svg(f'<path id="p0" style="stroke:red;fill:none" d="{LEFT}"/>' + second % RIGHT), JOIN
    )
    assert ("C" in result.d()) == joins
    assert result.data.count(b"<path") == 2 - joins


def test_an_object_keeps_the_subpaths_that_were_not_joined():
    result = apply(paths(LEFT, RIGHT + " M50 50 L60 60"), JOIN)
    assert (letters(result.d("p0")), result.d("p1")) == ("MCC", "M 50,50 L 60,60")


def test_a_joined_copy_leaves_every_original():
    result = apply(paths(LEFT, RIGHT), JOIN, "--result=copy")
    assert [path.get("d") for path in result.root] == [LEFT, smoothed(LEFT + " L20 0"), RIGHT]


def test_a_chain_that_is_refused_loses_none_of_its_lines():
    source = paths(*map(polyline, pairwise(walk(1, 40))))
    result = apply(source, JOIN, "--method=lagrange")
    assert result.data == source
    assert "40 nodes" in result.messages


def map_of_cells(size=3, detail=5):
    """Return the outlines of a grid of cells with wavy sides, half of them reversed."""
    rng, side = np.random.default_rng(0), size * detail + 1
    grid = (
        np.stack(np.meshgrid(range(side), range(side)), axis=-1) * 10
        + rng.normal(size=(side, side, 2)) * 2
    )
    for number, (i, j) in enumerate(itertools.product(range(0, side - 1, detail), repeat=2)):
        cell = grid[i : i + detail + 1, j : j + detail + 1]
        ring = np.vstack([cell[0, :-1], cell[:-1, -1], cell[-1, :0:-1], cell[:0:-1, 0]])
        yield np.roll(ring, number, axis=0)[:: (-1) ** number].round(3)


def area(shape):
    z = judge.points_on(shape, 0.05)
    return abs((z.conj() * np.roll(z, -1)).imag.sum()) / 2


@pytest.mark.parametrize("corners", ["keep", "round"])
@pytest.mark.parametrize("method", METHODS)
def test_a_map_gets_no_gaps_or_overlaps(method, corners):
    source = paths(*(polyline(ring, True) for ring in map_of_cells()))
    shapes = judge.shapes(apply(source, SHARED, f"--method={method}", f"--corners={corners}").data)
    middle = shapes.pop("p4")[0].cubics.round(6)
    others = {tuple(row) for (ring,) in shapes.values() for row in ring.cubics.round(6)}
    assert all(tuple(row) in others or tuple(row[::-1]) in others for row in middle)
    assert area([judge.Outline(middle, True)]) == pytest.approx(2500, rel=0.15)


@pytest.mark.parametrize("method", METHODS)
def test_an_island_matches_its_hole(method):
    ring = [(0, 0), (20, -4), (33, 10), (25, 28), (4, 22)]
    result = apply(
        paths(polyline(ring, True), polyline(np.roll(ring, 2, axis=0)[::-1], True)),
        SHARED,
        f"--method={method}",
    )
    assert distance(result.d("p0"), result.d("p1")) < 1e-6


def test_borders_are_found_on_the_page():
    body = '<path id="p0" d="M0 0 L9 3 L18 0 L9 -20z"/>'
    body += '<path id="p1" transform="scale(7)" d="M0 0 1.2857 .42857 2.5714 0 1 3z"/>'
    result = apply(svg(body), SHARED)
    assert np.abs(result.shape("p0")[0].cubics[:2] - result.shape("p1")[0].cubics[:2]).max() < 0.002


def test_a_border_with_a_refused_path_stays_as_it_is():
    large = polyline([(0, 0), (9, 3), (18, 0), *(walk(1, 40) + 900)], True)
    result = apply(paths("M0 0 L9 3 L18 0 L15 -20 L3 -20z", large), SHARED, "--method=lagrange")
    assert result.d("p0").startswith("M 0,0 L 9,3 L 18,0 C")


def test_a_path_with_no_neighbour_is_smoothed_as_usual():
    eight = "M0 0 L10 10 L20 0 L10 -10 L0 0 L-10 10 L-20 0 L-10 -10 Z"
    assert smoothed(eight, SHARED) == smoothed(eight)
