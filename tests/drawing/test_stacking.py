"""Joining never changes what is on top."""

import numpy as np
import pytest
from shapely.geometry import LineString
from support import apply, svg

from benchmarks import judge
from splinecore.geometry import capsules

JOIN = ("--method=fit", "--join=0.1", "--tolerance=0.001")
PICTURE = '<image x="{}" y="15" width="10" height="10"/>'.format


def line(d, colour="#fff", more=""):
    return f'<path d="{d}" fill="none" stroke="{colour}" {more}/>'


def halves(between, *flags):
    """Return how many objects two halves of a white line become."""
    body = line("M0 20H30", more='id="a"') + between + line("M30 20H60", more='id="b"')
    return len(apply(svg(body), *JOIN, *flags).root.xpath("//*[@id='a' or @id='b']"))


def test_a_copy_above_another_object_stays_above_it():
    source = svg(line("M0 20H60") + line("M30 0V40", "red") + line("M0 20H60"))
    result = apply(source, *JOIN)
    assert (result.data, "no object stacked between them" in result.messages) == (source, True)


def test_the_report_counts_the_line_that_a_copy_went_into():
    result = apply(svg(line("M0 20H60") * 2), *JOIN, "--report")
    assert "Nodes: 4 before, 2 after" in result.messages


@pytest.mark.parametrize(
    ("between", "objects"),
    [
        (line("M45 0V40", "red"), 2),
        (line("M15 0V40", "red"), 2),
        (line("M45 0V40", "white", 'stroke-width="3"'), 1),
        (line("M-9 0H70V40H-9Z", "red"), 1),
        (line("M0 24H60", "red", 'stroke-width="4"'), 1),
        (line("M0 12H30", "red", 'stroke-width="4" transform="scale(2)"'), 2),
        (line("M0 24H60", "red", 'stroke-width="calc(1px)"'), 1),
        ('<path d="M-9 0H70V40H-9Z"/>', 2),
        ('<rect x="-9" width="80" height="40"/>', 2),
        ('<rect y="22" width="80" height="40"/>', 1),
        ('<rect width="80" height="40" fill="none"/>', 1),
        ('<circle cx="45" cy="20" r="3"/>', 2),
        ('<circle cx="30" cy="20" r="50" fill="none" stroke="red"/>', 1),
        ('<ellipse cx="45" cy="30" rx="20" ry="3"/>', 1),
        ('<circle r="wide"/>', 2),
        (PICTURE(40), 2),
        (PICTURE(70), 1),
        ("<text>label</text>", 2),
        ('<text fill="#fff">label</text>', 1),
        ('<text>label</text><text fill="#fff">label</text><text fill="#fff">label</text>', 2),
        (f"<defs>{PICTURE(40)}</defs><g display='none'>{PICTURE(40)}</g>", 1),
    ],
)
def test_lines_are_joined_past_an_object_unless_it_covers_one(between, objects):
    assert halves(between) == halves(between, "--id=a", "--id=b") == objects


def test_with_too_much_to_search_nothing_is_joined_past_another_colour(monkeypatch):
    monkeypatch.setattr(capsules.Budget, "spent", True)
    assert halves(line("M0 90H60", "red")) == 2


@pytest.mark.parametrize("seed", range(4))
def test_every_crossing_keeps_its_top_colour(seed):
    rng, edges = np.random.default_rng(seed), []
    for colour in ("red", "blue", "lime"):
        nodes = np.cumsum(rng.normal(size=(14, 2)), axis=0).round(2) * 20
        edges += [line("M{} {} {} {}".format(*a, *b), colour) for a, b in zip(nodes, nodes[1:])]
    source = svg("".join(rng.permutation(edges)))

    def tops(root):
        found, below = {}, []
        for path in root:
            (outline,) = judge.outlines(path.get("d"))
            nodes = np.append(outline.cubics[:, 0], outline.cubics[-1, 3])
            shape = LineString(np.column_stack([nodes.real, nodes.imag]))
            for other in (other for other, colour in below if colour != path.get("stroke")):
                points = shape.intersection(other)
                for point in [] if points.is_empty else getattr(points, "geoms", [points]):
                    found[round(point.x, 2), round(point.y, 2)] = path.get("stroke")
            below.append((shape, path.get("stroke")))
        return found

    before, after = apply(source, "--all=false").root, apply(source, *JOIN).root
    assert len(after) < len(before)
    assert tops(after) == tops(before) != {}
