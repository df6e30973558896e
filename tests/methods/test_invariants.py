"""One table of promises, over every method."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from support import (
    THROUGH_NODES,
    apply,
    as_complex,
    letters,
    outline,
    paths,
    polyline,
    smoothed,
    svg,
    walk,
)

from benchmarks import drawings, judge
from splinecore import METHODS, smooth

VARIANTS = {
    **{name: (name, {}) for name in METHODS},
    "isosceles-chord": ("isosceles", {"tangent": "chord"}),
    "nurbs": ("bspline", {"degree": 4, "weights": "1 3 1 2 1 3 1"}),
}
APPROXIMATE = {"nurbs", "bezier", "lagrange", "fit", "redraw"}
POINTS = np.array([(0, 0), (21, 9), (38, 2), (47, 24), (31, 41), (12, 33), (-6, 20)], float)

pytestmark = [
    pytest.mark.parametrize("variant", VARIANTS),
    pytest.mark.parametrize("closed", [False, True]),
]


def run(variant, points, closed, **extra):
    method, options = VARIANTS[variant]
    return smooth(points, method, closed=closed, **options, **extra)


def flags(variant):
    method, options = VARIANTS[variant]
    return [f"--method={method}", *(f"--{name}={value}" for name, value in options.items())]


def assert_same(variant, a, b):
    """Two approximations of one curve may each be a tolerance off."""
    if variant in APPROXIMATE:
        assert judge.distance([outline(a)], [outline(b)], 0.05) <= 1
    else:
        assert_allclose(a, b, atol=1e-9)


@pytest.mark.parametrize("count", [0, 1, 2])
def test_under_three_nodes_stay_as_they_are(variant, closed, count):
    d = polyline(POINTS[:count], closed) if count else ""
    assert smoothed(d, *flags(variant)) == d
    assert len(run(variant, POINTS[:count], closed)) == (count == 2) * (1 + closed)


@pytest.mark.parametrize("count", [3, 4, 7])
def test_the_result_is_one_finite_chain(variant, closed, count):
    z = as_complex(run(variant, POINTS[:count], closed))
    assert np.isfinite(z).all()
    assert (z[1:, 0] == z[:-1, 3]).all()
    assert z[-1, 3] == (z[0, 0] if closed else as_complex(POINTS[count - 1]))
    assert closed or z[0, 0] == 0
    if VARIANTS[variant][0] in THROUGH_NODES:
        assert set(as_complex(POINTS[:count])) <= set(z[:, [0, 3]].ravel())


def test_closed_stays_closed_and_open_stays_open(variant, closed):
    found = letters(smoothed(polyline(POINTS, closed) + "M90 0 L99 5 L95 9 L90 0", *flags(variant)))
    assert found.count("M") == 2
    assert found.count("Z") == found.count("ZM") == closed
    assert set(found) <= set("MCLZ" if variant in ("fit", "redraw", "fillet") else "MCZ")


def test_reversal(variant, closed):
    backwards = np.roll(POINTS[::-1], closed, axis=0)
    extra = {"weights": "1 1 3 1 2 1 3"} if closed and variant == "nurbs" else {}
    method, options = VARIANTS[variant]
    reverse = smooth(backwards, method, closed=closed, **{**options, **extra})
    reverse, forward = reverse[::-1, ::-1], run(variant, POINTS, closed)
    if closed and variant == "fillet":  # which starts just after its first corner, either way
        reverse = np.roll(reverse, -np.abs(as_complex(reverse - forward[0])[:, 0]).argmin(), axis=0)
    assert_same(variant, reverse, forward)


def test_rigid_motion(variant, closed):
    angle = np.pi / 2 if variant == "monotone" else 0.7  # monotone is tied to the axes
    turn = np.array([[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]])
    moved = run(variant, POINTS @ turn + (300, -70), closed)
    assert_same(variant, moved, run(variant, POINTS, closed) @ turn + (300, -70))


def test_rounded_nodes_are_smooth_once_written(variant, closed):
    tiny_edge = np.insert(POINTS, 2, POINTS[1] + (0.004, 0.001), axis=0)
    (result,) = judge.outlines(
        smoothed(polyline(tiny_edge, closed), "--corners=round", *flags(variant))
    )
    assert judge.kinks([result]) == (
        closed and variant == "bezier"
    )  # which starts and ends at a node


def test_kept_corners_stay_put(variant, closed):
    points = [(0, 0), (20, -6), (40, -6), (60, 0), (64, 20), (64, 40), (60, 60)]
    z = as_complex(run(variant, points, closed, corners="keep"))
    assert judge.turns(judge.Outline(z, True))[z[:, 0] == 60].item() > 40


def test_company_changes_nothing(variant, closed):
    data = [polyline(walk(seed, 3 + 2 * seed, 9), closed) for seed in range(6)]
    together = apply(paths(*data), *flags(variant))
    for i in (0, 2, 5):
        assert together.d(f"p{i}") == smoothed(data[i], *flags(variant))


def test_how_a_transform_is_split_changes_nothing(variant, closed):
    path = f'<path id="p0" transform="%s" d="{polyline(POINTS, closed)}"/>'
    whole = apply(svg(path % "matrix(4 0 1 2 8 0)"), *flags(variant))
    split = apply(
        svg(f'<g transform="translate(8) scale(2)">{path % "matrix(2 0 .5 1 0 0)"}</g>'),
        *flags(variant),
    )
    assert whole.d() == split.d()
    on_page = run(variant, POINTS @ [[4, 0], [1, 2]] + (8, 0), closed)
    assert np.abs(whole.shape()[0].cubics - as_complex(on_page)).max() <= 0.001


@pytest.mark.parametrize(
    "points",
    [
        [(0, 0), (10, 0), (20, 0), (30, 0)],
        [(0, 0), (30, 0), (10, 0), (30, 0), (0, 0)],
        [(0, 0), (1e-3, 0), (1e5, 3), (1e5, 3.001), (0, 9)],
        [(0, 0), (1e-9, 0), (1e-9, 1e-9), (0, 2e-9)],
        [(1e9, 1e9), (1e9 + 9, 1e9), (1e9 + 5, 1e9 + 7), (1e9, 1e9 + 2)],
    ],
    ids=["collinear", "folded", "uneven", "minute", "far away"],
)
def test_awkward_nodes_give_finite_curves(variant, closed, points):
    assert np.isfinite(run(variant, points, closed)).all()


def test_repeated_nodes_count_once(variant, closed):
    nodes = drawings.pen_stroke(1, 12)[0].round(2)
    points = np.column_stack([nodes.real, nodes.imag])
    stacked = np.repeat(points, [2, 1, 3, 1, 1, 1, 1, 2, 1, 1, 1, 2], axis=0)
    once, repeated = (smoothed(polyline(p, closed), *flags(variant)) for p in (points, stacked))
    # A path that is left as it is keeps its own spelling.
    assert judge.outlines(repeated)[0].cubics.tolist() == judge.outlines(once)[0].cubics.tolist()
