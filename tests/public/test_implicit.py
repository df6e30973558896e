"""Implicit curves, against the same curves written with a parameter."""

import numpy as np
import pytest
from numpy import cos, pi, sin, sqrt, tan
from support import as_complex, evaluate, outline

from benchmarks import judge
from splinecore import InputError, OptionError, implicit_curves
from splinecore.implicit import cells

pytestmark = pytest.mark.filterwarnings("error")

BOX = (-10, -10, 10, 10)
BOXES = [BOX, (-9.3, -8, 10, 7.1)]  # with the axes on lines of the grid, and off them
T = np.linspace(0, 1, 40_001)
RING = np.exp(2j * pi * T)


def circle(x, y):
    return x**2 + y**2 - 36


def is_ring(branch):
    return (branch[0, 0] == branch[-1, 3]).all()


def within(z, box):
    return z[(z.real >= box[0]) & (z.imag >= box[1]) & (z.real <= box[2]) & (z.imag <= box[3])]


def line(start, end):
    return start + (end - start) * T


def graph(function, inverse, box):
    """Sample along both axes, so that steep parts have no gaps."""
    x, y = line(box[0], box[2]), line(box[1], box[3])
    with np.errstate(all="ignore"):
        return within(np.append(x + 1j * function(x), inverse(y) + 1j * y), box)


def assert_follows(branches, *truth, tolerance=0.01):
    for branch in branches:
        assert branch.shape[1:] == (4, 2)
        assert (branch[1:, 0] == branch[:-1, 3]).all()
    points = judge.points_on([outline(branch) for branch in branches], tolerance / 5)
    assert judge.hausdorff(points, np.concatenate(truth, axis=None)) <= tolerance


def assert_end_on(box, branches):
    for branch in branches:
        for x, y in (branch[0, 0], branch[-1, 3]):
            assert x in box[::2] or y in box[1::2]


@pytest.mark.parametrize("box", [*BOXES, (-6, -6, 6, 6), (-1000, -7, 300, 7)])
def test_a_circle_is_one_ring_of_at_most_four_cubics(box):
    (ring,) = implicit_curves(circle, box)
    assert is_ring(ring)
    assert len(ring) <= 4
    assert_follows([ring], 6 * RING)


@pytest.mark.parametrize("box", BOXES)
@pytest.mark.parametrize("f", [lambda x, y: x * y - 1, lambda x, y: y - 1 / x])
def test_a_hyperbola_is_two_branches_that_end_on_the_box_with_no_line_at_the_pole(f, box):
    branches = implicit_curves(f, box)
    assert len(branches) == 2
    assert_end_on(box, branches)
    assert_follows(branches, graph(np.reciprocal, np.reciprocal, box))


@pytest.mark.parametrize("box", BOXES)
def test_both_lobes_of_a_lemniscate_reach_the_origin(box):
    branches = implicit_curves(lambda x, y: (x**2 + y**2) ** 2 - 50 * (x**2 - y**2), box)
    c, s = RING.real, RING.imag
    assert_follows(branches, sqrt(50) * c * (1 + 1j * s) / (1 + s**2))
    assert all(map(is_ring, branches))
    assert sum(map(len, branches)) <= 8
    assert np.abs(as_complex(np.concatenate(branches)[:, 0])).min() < 0.001


@pytest.mark.parametrize("box", [*BOXES, (-5, -60, 5, 60)])
def test_the_tangent_has_no_line_at_its_poles(box):
    branches = implicit_curves(lambda x, y: y - tan(x), box)
    y = np.linspace(box[1], box[3], 60_001)
    truth = [within(np.arctan(y) + k * pi + 1j * y, box) for k in range(-3, 4)]
    assert len(branches) == sum(len(part) > 0 for part in truth)
    assert_end_on(box, branches)
    assert_follows(branches, *truth)


def test_a_branch_is_followed_where_it_hugs_a_pole():
    box = (-70, -60, 73, 80)
    branches = implicit_curves(lambda x, y: y - 1 / x, box)
    assert len(branches) == 2
    assert_end_on(box, branches)


@pytest.mark.parametrize("box", [*BOXES, (0, 0, 10, 10)])
def test_a_root_is_one_branch_up_to_where_it_is_nan(box):
    (branch,) = implicit_curves(lambda x, y: y - sqrt(x), box)
    assert_follows([branch], (y := T * sqrt(10)) ** 2 + 1j * y)


@pytest.mark.parametrize(
    "f",
    [
        lambda x, y: x**2 + y**2 + 1,
        lambda x, y: x**2 + y**2,
        lambda x, y: x**2,
        lambda x, y: -(circle(x, y) ** 2),
        lambda x, y: np.maximum(circle(x, y), 0),
        lambda x, y: np.exp(-20 * (x**2 + y**2)),
        lambda x, y: np.where(circle(x, y) > 0, 1, -1),
        lambda x, y: 1 / circle(x, y),
        lambda x, y: 0 * x,
        lambda x, y: np.nan * x,
        lambda x, y: np.inf * x,
    ],
)
def test_where_f_does_not_pass_through_zero_the_list_is_empty(f):
    assert implicit_curves(f, BOX) == []


@pytest.mark.parametrize(
    "outer",
    [lambda v: np.tanh(1e4 * v), np.cbrt, lambda v: v**3, lambda v: -1e300 * v, np.float32],
)
def test_the_steepness_of_f_does_not_matter(outer):
    (ring,) = implicit_curves(lambda x, y: outer(circle(x, y)), BOX)
    assert len(ring) <= 4
    assert_follows([ring], 6 * RING)


@pytest.mark.parametrize(
    "f",
    [
        lambda x, y: np.where(x > 0, np.inf, circle(x, y)),
        lambda x, y: np.ma.masked_where(x > 0, circle(x, y)),
    ],
)
def test_a_branch_ends_where_f_is_infinite_or_masked(f):
    (half,) = implicit_curves(f, BOX)
    assert_follows([half], 6j * np.exp(1j * pi * T))


def test_steps_have_no_risers():
    steps = implicit_curves(lambda x, y: y - np.floor(x), (0, -1, 3, 3))
    assert [len(step) for step in steps] == [1, 1, 1]
    assert_follows(steps, *(line(0, 1) + k * (1 + 1j) for k in range(3)))


SINGULAR = {
    "saddle": (lambda x, y: x * y, [line(-10, 10), line(-10j, 10j)]),
    "diagonals": (lambda x, y: x**2 - y**2, [line(-10, 10) * (1 + k) for k in (1j, -1j)]),
    "narrow cross": (
        lambda x, y: (y - 0.3 * x) * (y - 0.32 * x),
        [line(-10, 10) * (1 + k) for k in (0.3j, 0.32j)],
    ),
    "touching": (
        lambda x, y: (
            ((x - 2) ** 2 + (y - 1.5) ** 2 - 6.25) * ((x + 2) ** 2 + (y + 1.5) ** 2 - 6.25)
        ),
        [2.5 * RING + k * (2 + 1.5j) for k in (1, -1)],
    ),
    "cusp": (lambda x, y: 10 * y**2 - x**3, [10 * (line(-1, 1) ** 2 + 1j * line(-1, 1) ** 3)]),
    "diamond": (lambda x, y: abs(x) + abs(y) - 7, [line(7, 7j) * 1j**k for k in range(4)]),
}


@pytest.mark.parametrize("name", SINGULAR)
def test_branches_reach_into_crossings_cusps_and_corners(name):
    f, truth = SINGULAR[name]
    branches = implicit_curves(f, BOX)
    assert_follows(branches, *truth)
    assert sum(map(len, branches)) <= 10


def test_straight_sides_are_straight():
    (ring,) = implicit_curves(SINGULAR["diamond"][0], BOXES[1])
    assert len(ring) == 4
    assert np.abs(np.abs(ring).sum(axis=-1) - 7).max() < 0.002


@pytest.mark.parametrize("sign", [1, -1])
def test_a_branch_along_the_box_is_found(sign):
    branches = implicit_curves(lambda x, y: sign * x * sin(y), (0, 0, 4, pi))
    assert_follows(branches, line(0, 4), line(0, pi * 1j), line(0, 4) + pi * 1j)


def test_f_is_asked_only_inside_the_box_and_may_spoil_its_arguments():
    def f(x, y):
        assert x.size
        assert len(within(x + 1j * y, (0.1, -3, 6.3, 0.7))) == x.size
        x **= 2
        return x + y**2 - 36

    (arc,) = implicit_curves(f, (0.1, -3, 6.3, 0.7))
    assert_follows([arc], within(6 * RING, (0.1, -3, 6.3, 0.7)))


@pytest.mark.parametrize("scale", [1e-60, 1e-9, 1e7, 1e60])
def test_the_scale_does_not_matter(scale):
    box = np.multiply(BOX, scale)
    (ring,) = implicit_curves(lambda x, y: circle(x / scale, y / scale), box, tolerance=scale / 100)
    assert len(ring) <= 4
    assert_follows([ring / scale], 6 * RING)


def test_a_box_smaller_than_the_tolerance_keeps_its_curve():
    (ring,) = implicit_curves(lambda x, y: circle(x * 1e9, y * 1e9), np.multiply(BOX, 1e-9))
    assert_follows([ring * 1e9], 6 * RING, tolerance=0.2)


def test_a_smooth_loop_is_found_in_a_huge_box():
    (ring,) = implicit_curves(lambda x, y: circle(x - 4321, y), (-1e6, -1e6, 1e6, 1e6))
    assert_follows([ring], 6 * RING + 4321)


@pytest.mark.parametrize("tolerance", [1, 0.1, 1e-3, 1e-5])
def test_the_tolerance_holds(tolerance):
    (ring,) = implicit_curves(circle, BOX, tolerance=tolerance)
    assert np.abs(np.abs(as_complex(evaluate(ring, T[::40]))) - 6).max() <= tolerance
    assert len(ring) <= 2 * max(1, 4 * (0.0017 / tolerance) ** (1 / 6))


@pytest.mark.parametrize("seed", range(4))
def test_loops_of_the_promised_size_are_found_with_nothing_round_them_to_tell(seed):
    rng = np.random.default_rng(seed)
    centres = np.arange(-8, 9, 4) + as_complex(rng.uniform(-1, 1, (5, 2)) * [1, 9])
    radius = 1.01 * 20 / 256 / sqrt(2)

    def f(x, y):
        return np.minimum(np.abs((x + 1j * y)[:, None] - centres).min(axis=1) - radius, 1e-3)

    rings = implicit_curves(f, BOX)
    assert [is_ring(ring) for ring in rings] == [True] * 5
    assert_follows(rings, centres[:, None] + radius * RING[::100])


@pytest.mark.parametrize("seed", range(4))
def test_a_wavy_ring_is_followed_within_the_tolerance(seed):
    rng = np.random.default_rng(seed)
    waves, phases = rng.uniform(0, 0.7, 5), rng.uniform(0, 6, 5)
    centre, tolerance = complex(*rng.uniform(-1, 1, 2)), rng.choice([0.01, 0.03, 0.2])

    def radius(z):
        return 5 + cos(np.angle(z)[:, None] * np.arange(2, 7) + phases) @ waves

    def f(x, y):
        return np.abs(z := x + 1j * y - centre) - radius(z)

    (ring,) = implicit_curves(f, BOX, tolerance=tolerance)
    assert is_ring(ring)
    assert len(ring) <= 24
    assert judge.kinks([outline(ring, closed=True)]) == 0
    assert_follows([ring], centre + radius(RING) * RING, tolerance=tolerance)


@pytest.mark.parametrize("seed", range(3))
def test_a_product_of_ellipses_is_all_of_them(seed):
    rng = np.random.default_rng(seed)
    centres, turns = as_complex(rng.uniform(-6, 6, (4, 2))), np.exp(1j * rng.uniform(0, pi, 4))
    long, short = rng.uniform(1, 7, 4), rng.choice([0.02, 0.3, 3], 4)

    def f(x, y):
        z = ((x + 1j * y)[:, None] - centres) / turns
        return ((z.real / long) ** 2 + (z.imag / short) ** 2 - 1).prod(axis=1)

    truth = centres + turns * (long * RING.real[:, None] + 1j * short * RING.imag[:, None])
    branches = implicit_curves(f, BOX)
    assert_follows(branches, within(truth, BOX))
    assert_end_on(BOX, [branch for branch in branches if not is_ring(branch)])


def test_the_work_is_bounded_and_giving_up_is_an_error(monkeypatch):
    monkeypatch.setattr(cells, "MOST_CELLS", 100_000)
    rng, asked = np.random.default_rng(0), []

    def noise(x, y):
        asked.append(x.size)
        return rng.normal(size=x.shape)

    with pytest.raises(InputError, match="too intricate"):
        implicit_curves(noise, BOX)
    assert sum(asked) < 100 * 100_000


@pytest.mark.parametrize(
    ("f", "box", "cause"),
    [
        ("x + y", BOX, "callable.*not str"),
        (circle, (0, 0, 0, 1), "box is empty: its left and right"),
        (circle, (0, 1, 1, 0), "box is empty: its top and bottom"),
        (circle, (0, 0, 1), r"\(left, top, right, bottom\)"),
        (circle, (0, 0, 1, np.inf), "box must be finite"),
        (circle, "0 0 1 1", "box must be an array"),
        (circle, (-1e308, 0, 1e308, 1), "across"),
        (circle, (1, 0, 1 + 1e-12, 1), "too narrow"),
        (lambda x, y: 1.0, BOX, r"shape of x and y, \(\d+,\), not \(\)"),
        (lambda x, y: x[1:], BOX, "shape of x and y"),
        (lambda x, y: (x, y), BOX, "shape of x and y"),
        (lambda x, y: None, BOX, "real numbers, not NoneType"),
        (lambda x, y: x + 1j * y, BOX, "real numbers, not complex"),
        (lambda x, y: x == y, BOX, "not True and False"),
    ],
)
def test_bad_input_is_refused_by_its_cause(f, box, cause):
    with pytest.raises(InputError, match=cause):
        implicit_curves(f, box)


@pytest.mark.parametrize("tolerance", [0, -1, np.nan, np.inf, "1", None, True, 1e-12])
def test_a_bad_tolerance_is_refused(tolerance):
    with pytest.raises(OptionError, match="tolerance must be"):
        implicit_curves(circle, BOX, tolerance=tolerance)
