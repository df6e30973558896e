"""Curve from Nodes starts from the clicked points, whatever was done to the path since."""

import numpy as np
import pytest
from dialogs import dialog
from lxml import etree
from numpy.testing import assert_allclose
from support import apply, letters, paths, polyline, svg, walk

from benchmarks import judge

CLICKED = "M12 78L31 23 73 17 83 66 92 69 144 26 156 81"
RING = "M10 10L90 0 120 60 60 50 30 100Z"
OURS = "{urn:splinecore:smooth-path}"
KINDS = [
    "catmull-rom",
    "isosceles",
    "bspline",
    "natural",
    "hobby",
    "monotone",
    "lagrange",
    "bezier",
]
# As the first release with a memory stored it, and as Inkscape 1.2.2 then moved and saved it.
STORED = (
    '<path id="p0" xmlns:s="urn:splinecore:smooth-path" s:version="1"'
    ' s:points="M 0,0 L 30,30 L 60,0 L 90,30" s:drawn="M 0,0 C 30,30 60,0 90,30"'
    ' d="m 10,5 c 30,30 60,0 90,30"/>'
)


def curve(source, kind, *selection, **values):
    return dialog("curve-from-nodes", source, "p0", *selection, method=kind, **values)


def cubics(result):
    return np.concatenate([outline.cubics for outline in judge.outlines(result.d())])


def assert_same(result, expected):
    assert result.messages == ""
    assert letters(result.d()) == letters(expected.d())
    assert_allclose(cubics(result), cubics(expected), atol=0.02)


def spelled(outlines):
    """Relative and with eight digits, as Inkscape rewrites a path that it has moved."""

    def pair(z):
        return f"{z.real:.8g},{z.imag:.8g}"

    return " ".join(
        f"M {pair(o.cubics[0, 0])} c "
        + " ".join(pair(z) for z in (o.cubics[:, 1:] - o.cubics[:, :1]).ravel())
        + " z" * o.closed
        for o in outlines
    )


def edited(result, edit):
    root = result.root
    outlines = judge.outlines(root[0].get("d"))
    root[0].set("d", spelled([o._replace(cubics=edit(o.cubics.copy())) for o in outlines]))
    return etree.tostring(root)


def dragging(node, way):
    def edit(cubics):
        cubics[node, :2] += way
        cubics[node - 1, 2:] += way
        return cubics

    return edit


def moved_points(d, edit):
    (outline,) = judge.outlines(d)
    points = edit(np.append(outline.cubics[:, 0], outline.cubics[-1:, 3][: not outline.closed]))
    return paths(polyline(np.c_[points.real, points.imag], outline.closed))


@pytest.mark.parametrize("d", [CLICKED, RING, f"{CLICKED} M200 0l40 50 40-50 40 9Z"])
@pytest.mark.parametrize("curves", ["keep", "replace"])
def test_each_kind_starts_from_the_clicked_points(d, curves):
    source = paths(d)
    for kind in [*KINDS, KINDS[0]]:
        result = curve(source, kind, curves=curves)
        assert_same(result, curve(paths(d), kind))
        source = result.data
    straight = curve(source, "straight", curves=curves)
    assert "C" not in straight.d() and b"smoothpath:" not in straight.data
    assert_allclose(cubics(straight), cubics(apply(paths(d), "--all=false")), atol=1e-3)


TRANSFORMS = {
    "moved": lambda z: z + 103.7 - 8.1j,
    "scaled": lambda z: z.real * 3.3 + 0.4j * z.imag - 50,
    "turned": lambda z: z * np.exp(2j) / 7 + 300,
    "mirrored and skewed": lambda z: z.conj() + 0.5 * z.imag,
}


@pytest.mark.parametrize("first", KINDS)
@pytest.mark.parametrize("how", TRANSFORMS)
def test_the_points_follow_a_transform(first, how):
    for d in (CLICKED, RING, "M0 0L30 40 70 10"):
        source = edited(curve(paths(d), first), TRANSFORMS[how])
        assert_same(
            curve(source, "hobby"), apply(moved_points(d, TRANSFORMS[how]), "--method=hobby")
        )


@pytest.mark.parametrize("selection", [(), ("--selected-nodes=p0:0:2",)])
@pytest.mark.parametrize("how", [lambda z: z, TRANSFORMS["scaled"]])
@pytest.mark.parametrize("kind", ["catmull-rom", "monotone"])
def test_a_dragged_node_is_taken_in(kind, how, selection):
    source = edited(curve(paths(CLICKED), kind), lambda c: dragging(2, 5 - 30j)(how(c)))
    expected = moved_points(CLICKED, lambda z: how(z) + (np.arange(7) == 2) * (5 - 30j))
    assert_same(curve(source, kind, *selection), apply(expected, f"--method={kind}"))


@pytest.mark.parametrize("d", [CLICKED, RING])
@pytest.mark.parametrize("nodes", [[2], [1, 2]])
def test_a_b_spline_is_drawn_again_through_its_dragged_nodes(d, nodes):
    result = curve(paths(d), "bspline")
    wanted = cubics(result)[nodes, 0] + 4 - 25j
    for node in nodes:
        result = result._replace(data=edited(result, dragging(node, 4 - 25j)))
    again = curve(result.data, "bspline", f"--selected-nodes=p0:0:{nodes[0]}")
    assert_allclose(cubics(again)[nodes, 0], wanted, atol=0.05)
    assert judge.kinks(again.shape()) == 0
    assert len(cubics(curve(again.data, "straight"))) == len(judge.outlines(d)[0].cubics)


def turning(node):
    def edit(cubics):
        cubics[node, 1] = cubics[node, 0] + (cubics[node, 1] - cubics[node, 0]) * 1.5j
        cubics[node - 1, 2] = cubics[node, 0] + (cubics[node - 1, 2] - cubics[node, 0]) * 1j
        return cubics

    return edit


@pytest.mark.parametrize("kind", ["isosceles", "hobby", "bspline"])
def test_what_was_reshaped_by_its_handles_stays_and_the_rest_flows_into_it(kind):
    first = curve(paths(CLICKED), "catmull-rom")
    theirs = turning(2)(cubics(first))
    result = curve(edited(first, turning(2)), kind)
    for _ in range(2):
        assert_allclose(cubics(result)[1:3], theirs[1:3], atol=1e-3)
        assert np.abs(cubics(result)[-1] - theirs[-1]).max() > 1
        assert judge.kinks(result.shape()) == 0
        result = curve(result.data, kind)
    assert letters(curve(result.data, "straight").d()) == "MLCCLLL"


def test_a_reshaped_b_spline_is_kept_unless_its_curves_are_to_be_replaced():
    source = edited(curve(paths(CLICKED), "bspline"), turning(2))
    assert curve(source, "hobby").data == source
    assert_same(curve(source, "hobby", curves="replace"), apply(paths(CLICKED), "--method=hobby"))


@pytest.mark.parametrize("first", ["catmull-rom", "bspline"])
def test_curves_that_the_user_drew_stay_through_every_change_of_mind(first):
    d = "M0 0L20 30 40 0 60 30C90 90 100 -40 130 20L150 60 170 0 200 40"
    result = curve(curve(paths(d), first).data, "isosceles")
    assert_same(result, apply(paths(d), "--method=isosceles"))


@pytest.mark.parametrize("first", ["catmull-rom", "bspline"])
@pytest.mark.parametrize(
    "edit",
    [
        lambda cubics: cubics[1:],
        lambda cubics: (
            judge.outlines(apply(paths(polyline(walk(1, len(cubics) + 1)))).d())[0].cubics
        ),
        lambda cubics: cubics[::-1, ::-1],
    ],
)
def test_a_memory_that_no_longer_fits_is_never_applied(first, edit):
    source = edited(curve(paths(CLICKED), first), edit)
    result = curve(source, "hobby")
    assert result.data == source
    assert "curves already" in result.messages


@pytest.mark.parametrize(
    "damage",
    [
        ('s:version="1"', 's:version="2"'),
        ("L 30,30", "L 30,x"),
        ("s:drawn", "s:other"),
        ("L 90,30", "M 1,1"),
    ],
)
def test_a_damaged_or_later_memory_is_passed_over(damage):
    source = svg(STORED.replace(*damage))
    assert curve(source, "hobby").data == source


def test_version_1_is_read():
    assert curve(svg(STORED), "straight").d() == "M 10,5 L 40,35 L 70,5 L 100,35"


def test_only_selected_stretches_change_and_the_rest_is_still_remembered():
    first = curve(paths(CLICKED), "catmull-rom")
    result = curve(first.data, "isosceles", *(f"--selected-nodes=p0:0:{n}" for n in (0, 1, 2, 3)))
    assert_allclose(cubics(result)[3:], cubics(first)[3:], atol=1e-3)
    assert np.abs(cubics(result)[0] - cubics(first)[0]).max() > 1
    assert judge.kinks(result.shape()) == 0
    assert_same(curve(result.data, "hobby"), apply(paths(CLICKED), "--method=hobby"))


def test_a_hull_can_be_taken_back_and_joined_lines_stay_joined():
    hull = curve(paths(CLICKED), "catmull-rom", hull="true")
    assert_same(curve(hull.data, "hobby"), apply(paths(CLICKED), "--method=hobby"))
    joined = curve(paths("M0 0L20 30 M20 30L40 0 M40 0L60 30"), "bspline", join="1")
    assert curve(joined.data, "straight").d() == "M 0,0 L 20,30 L 40,0 L 60,30"


def test_a_copy_remembers_and_the_original_stays():
    result = curve(paths(CLICKED), "bspline", result="copy")
    assert (result.d(), result.root[0].get(OURS + "version")) == (CLICKED, None)
    again = dialog("curve-from-nodes", result.data, "p0-smooth", method="hobby")
    assert again.d("p0-smooth") == apply(paths(CLICKED), "--method=hobby").d()


def test_flags_neither_read_nor_write_a_memory_and_other_jobs_drop_it():
    assert b"smooth-path" not in apply(paths(CLICKED)).data
    source = curve(paths(CLICKED), "catmull-rom").data
    assert apply(source, "--method=hobby").data == source
    fitted = dialog("fewer-nodes", source, reduce_by="tolerance", tolerance="20").element("p0")
    assert [name for name in fitted.attrib if OURS in name] == []
