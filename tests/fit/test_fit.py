"""What `fit` promises."""

import re

import numpy as np
import pytest
from support import apply, distance, letters, paths, polyline, smoothed, svg, walk

from benchmarks import drawings, judge
from benchmarks.cases import FIT_TOLERANCES
from splinecore.fit import settle

FIT = "--method=fit"


def random_path(rng):
    """Return path data of lines, curves and arcs, at mixed scales."""
    kinds = rng.choice(["l", "ll", "lc", "c", "lcqa", "hv", "cs", "qt"])
    parts, step = ["M0 0"], 10 ** rng.uniform(-0.5, 1.3)
    for _ in range(rng.integers(3, 40)):
        kind = rng.choice(list(kinds))
        count = {"h": 1, "v": 1, "c": 6, "s": 4, "q": 4}.get(kind, 2)
        numbers = " ".join(f"{v:.2f}" for v in rng.normal(0.5, 1, count) * step)
        arc = f"{step:.2f} {step * 1.5:.2f} 30 {rng.integers(2)} {rng.integers(2)} " * (kind == "a")
        parts.append(kind + arc + numbers)
    return " ".join(parts) + " z" * int(rng.integers(2))


def assert_within(source, result, tolerance):
    before, after = judge.shapes(source), judge.shapes(result.data)
    assert after.keys() == before.keys()
    for name in before:
        assert judge.distance(before[name], after[name], tolerance / 8) <= 1.003 * tolerance, name


@pytest.mark.parametrize("seed", range(6))  # each tolerance with each kind of corner
def test_random_paths_under_random_transforms_keep_the_tolerance(seed):
    rng = np.random.default_rng(seed)
    matrices = (" ".join(f"{v:.3f}" for v in rng.normal(size=6)) for _ in range(8))
    source = svg(
        "".join(
            f'<path id="p{i}" transform="matrix({m})" d="{random_path(rng)}"/>'
            for i, m in enumerate(matrices)
        )
    )
    tolerance, corners = [0.2, 0.5, 3][seed % 3], ["keep", "round"][seed % 2]
    result = apply(source, FIT, f"--tolerance={tolerance}", f"--corners={corners}")
    assert_within(source, result, tolerance)
    if corners == "round":  # but for needles too thin to round without a crossing
        flags = f"--tolerance={tolerance}", "--corners=round", "--crossings=allow"
        result = apply(source, FIT, *flags)
        assert sum(judge.kinks(shape) for shape in judge.shapes(result.data).values()) == 0


def test_the_tolerance_holds_without_the_optimiser(monkeypatch):
    monkeypatch.setattr(settle, "ROUNDS", 0)
    monkeypatch.setattr(settle, "OPENING", ())
    source = paths(*(polyline(walk(seed, 40, 3), seed % 2) for seed in range(6)))
    assert_within(source, apply(source, FIT, "--corners=round"), 0.5)


@pytest.mark.parametrize(("name", "tolerance"), FIT_TOLERANCES.items())
def test_drawings_keep_the_tolerance(name, tolerance):
    source = drawings.samples()[name].encode()
    result = apply(source, FIT, f"--tolerance={tolerance}")
    assert_within(source, result, tolerance)


def test_a_serif_keeps_its_corners_and_its_level_edges():
    result = apply(drawings.samples()["letter"].encode(), FIT, "--tolerance=0.2")
    assert re.fullmatch(
        r"M 0,140 L 0,128 L 18,128 L 18,12 L 0,12 L 0,0 L \S+,0 C .*,140 Z", result.d("p1")
    )


def test_a_long_path_is_fitted_alike_alone_and_in_company():
    lines = [
        drawings.coast(1),
        drawings.pen_stroke(2),
        drawings.pixelated(drawings.blob(3)),
        drawings.blob(4),
    ]
    together = apply(drawings.svg(lines * 3).encode(), FIT, "--shared-borders=false")
    for number, line in enumerate(lines, 1):
        alone = apply(drawings.svg([line]).encode(), FIT).d("p1")
        assert together.d(f"p{number}") == together.d(f"p{number + 8}") == alone


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("tolerance", [0.01, 0.5])
def test_smooth_input_never_gains_nodes(seed, tolerance):
    smooth = smoothed(polyline(walk(seed, 15, 40), seed % 2), "--method=hobby")
    assert letters(smoothed(smooth, FIT, f"--tolerance={tolerance}")).count("C") <= letters(
        smooth
    ).count("C")


def test_smooth_input_loses_needless_nodes():
    angle = np.linspace(0, 2 * np.pi, 40, endpoint=False)
    dense = smoothed(
        polyline(50 * np.column_stack([np.cos(angle), np.sin(angle)]), True), "--method=hobby"
    )
    assert letters(smoothed(dense, FIT)) == "MCCCCZ"  # which it takes to stay round
    assert letters(smoothed(dense, FIT, "--symmetry=ignore")) in ("MCCZ", "MCCCZ")


def oval(seed):
    rng, angle = np.random.default_rng(seed), np.linspace(0, 2 * np.pi, 300, endpoint=False)
    return (
        rng.uniform(20, 200)
        * (np.cos(angle) + 1j * rng.uniform(0.3, 1) * np.sin(angle))
        * np.exp(1j * seed)
    )


def test_a_convex_outline_gains_no_dents():
    source = drawings.svg((oval(seed), True) for seed in range(10)).encode()
    for shape in judge.shapes(apply(source, FIT).data).values():
        steps = np.diff(judge.points_on(shape, 0.5))
        steps = steps[np.abs(steps) > 1e-9]
        assert np.abs(np.angle(steps / np.roll(steps, 1), deg=True)).sum() < 362


def test_a_rounded_rectangle_is_four_lines_and_four_curves():
    arc = 12 * np.exp(1j * np.linspace(0, np.pi / 2, 12))
    ring = np.concatenate([centre + arc * 1j**i for i, centre in enumerate([40 + 9j, 9j, 0, 40])])
    result = apply(drawings.svg([(ring, True)]).encode(), FIT)
    (shape,) = result.shape("p1")
    sides = [row for row in shape.cubics if np.ptp(row.real) < 1e-9 or np.ptp(row.imag) < 1e-9]
    assert (len(shape.cubics), len(sides), judge.kinks([shape])) == (8, 4, 0)


def test_the_corner_angle_decides():
    x = np.linspace(-40, 40, 81)
    bend = polyline(np.column_stack([x, 0.37 * np.abs(x) + 0.02 * (-1) ** np.arange(81)]))
    assert letters(smoothed(bend, FIT, "--corner-angle=30")) == "MLL"
    assert judge.kinks(judge.outlines(smoothed(bend, FIT))) == 0


def test_a_sliver_keeps_an_area():
    z = judge.points_on(judge.outlines(smoothed("M0 0 H50 H100 V.3 H50 H0 Z", FIT)), 0.1)
    assert abs((z.conj() * np.roll(z, -1)).imag.sum()) / 2 > 15


@pytest.mark.parametrize("corners", ["keep", "round"])
@pytest.mark.parametrize(
    "d",
    [
        "M0 0 L50 0 L50.01 80 L50.02 0 L100 0",
        "M0 0 L40 0 L10 0 L60 0 L5 0",
        "M0 0 C60 60 0 60 60 0 L70 -9",
        polyline(np.random.default_rng(0).uniform(0, 3, (3000, 2))),
    ],
    ids=["spike", "folds", "cusp", "scribble"],
)
def test_awkward_paths_keep_the_tolerance(d, corners):
    assert distance(d, smoothed(d, FIT, f"--corners={corners}"), 0.05) <= 0.502


def test_a_tiny_tolerance_is_kept():
    d = polyline(walk(1, 6, 0.3))
    assert distance(d, smoothed(d, FIT, "--tolerance=1e-4", "--corners=round"), 2e-5) <= 1.01e-4


def test_a_hopeless_tolerance_leaves_the_path_and_says_so():
    d = polyline(walk(1, 6))
    result = apply(paths(d), FIT, "--tolerance=1e-300")
    assert result.d() == d
    assert "tolerance is too small" in result.messages


@pytest.mark.parametrize("method", ["fit", "catmull-rom", "bspline"])
def test_the_report_gives_nodes_and_the_true_deviation(method):
    source = drawings.svg([drawings.pen_stroke(3, 90), drawings.coast(1, 200)]).encode()
    result = apply(source, f"--method={method}", "--report", "--unit=pt")
    pattern = r"Paths: 2\. Nodes: 290 before, (\d+) after\. Largest deviation: (\S+) pt\."
    nodes, deviation = re.fullmatch(pattern, result.messages).groups()
    before, after = judge.shapes(source), judge.shapes(result.data)
    assert int(nodes) == sum(map(judge.segments, after.values())) + 1
    measured = max(judge.distance(before[name], after[name], 0.02) for name in before)
    assert float(deviation) * 96 / 72 == pytest.approx(measured, rel=0.02)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("method", ["bspline", "isosceles"])
def test_the_report_holds_where_a_path_crosses_itself(method, seed):
    rng = np.random.default_rng(seed)
    scribble = rng.uniform(0, 40, 30) + 1j * rng.uniform(0, 40, 30)
    source = drawings.svg([(scribble, seed % 2 == 0)]).encode()
    result = apply(source, f"--method={method}", "--corners=round", "--report")
    measured = judge.distance(judge.shapes(source)["p1"], result.shape("p1"), 0.05)
    assert float(result.messages.split()[-2]) == pytest.approx(measured, rel=0.02)
