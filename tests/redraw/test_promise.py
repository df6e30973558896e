"""The tolerance of `redraw`, and freehand that stays freehand."""

import numpy as np
import pytest
from scipy.spatial import KDTree
from support import apply, distance, letters, paths, polyline, smoothed

from benchmarks import designs, drawings, judge, wear
from splinecore import smooth

REDRAW = "--method=redraw"


def data(z, closed=False):
    return polyline(np.column_stack([z.real, z.imag]).round(4), closed)


def shaky(corners, rng, noise, step=1.5):
    """Return jittered points along a polyline."""
    along = np.append(0, np.cumsum(np.abs(np.diff(corners))))
    z = np.interp(np.arange(0, along[-1], step), along, corners)
    return z + rng.normal(0, noise, len(z)) + 1j * rng.normal(0, noise, len(z))


def rough_shape(seed):
    rng = np.random.default_rng(seed)
    design = designs.designs(6, seed)[list(designs.designs(6))[seed % 6]]
    return [
        lambda: wear.scanned(design, wear.Scanner(rng.uniform(1, 2), 1, 0.08, seed)),
        lambda: wear.pixels(design, wear.Scanner(rng.uniform(1, 3))),
        lambda: wear.coarse(design, wear.Scanner(rng.uniform(1, 3))),
        lambda: data(shaky(rng.uniform(0, 80, (7, 2)) @ [1, 1j], rng, rng.uniform(0.05, 0.5))),
        lambda: data(*drawings.coast(seed, 500)),
    ][seed % 5]()


def gaps(points, targets):
    return KDTree(np.column_stack([targets.real, targets.imag])).query(
        np.column_stack([points.real, points.imag])
    )[0]


@pytest.mark.parametrize("seed", range(30))
def test_only_a_restored_tip_leaves_the_tolerance(seed):
    d = rough_shape(seed)
    given = [0.3, 0.8, 2, "auto"][seed % 4]
    result = apply(paths(d), REDRAW, f"--tolerance={given}", "--report")
    tolerance = float(result.messages.split()[-2]) if given == "auto" else given
    for old, new in zip(judge.outlines(d), result.shape(), strict=True):
        before, after = (judge.points_on([outline], tolerance / 15) for outline in (old, new))
        assert gaps(before, after).max() <= 1.01 * tolerance
        away = gaps(after, before)
        assert away.max() <= 4 * tolerance
        tips = np.append(new.cubics[not new.closed :, 0][judge.turns(new) > 1], 1e9)
        assert (gaps(after[away > 1.01 * tolerance], tips) <= 4 * tolerance).all()


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize(("periods", "height"), [(1, 40), (2, 40), (3, 20)])
def test_a_shaky_sine_wave_becomes_a_few_smooth_cubics(periods, height, seed):
    x, noise = np.linspace(0, 300, 240), np.random.default_rng(seed).normal(0, 0.7, (2, 240))
    z = x + noise[0] + 1j * (height * np.sin(x / 300 * 2 * np.pi * periods) + noise[1])
    result = smoothed(data(z), REDRAW)
    assert letters(result) == "M" + "C" * (count := judge.segments(judge.outlines(result)))
    assert count <= 8
    assert judge.kinks(judge.outlines(result)) == 0


@pytest.mark.parametrize("line", [drawings.pen_stroke(2), drawings.coast(2)], ids=["pen", "coast"])
def test_freehand_gains_no_facets(line):
    fitted, redrawn = (
        judge.outlines(smoothed(data(*line), f"--method={method}", "--tolerance=1.5"))
        for method in ("fit", "redraw")
    )
    assert judge.kinks(redrawn) <= 2 * judge.kinks(fitted)
    assert judge.segments(redrawn) <= 1.5 * judge.segments(fitted)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(("noise", "step"), [(0.1, 3), (0.3, 1.5), (0.7, 2)])
def test_a_shaky_box_is_four_level_lines(noise, step, seed):
    box = np.array([0, 120, 120 + 80j, 80j, 0])
    result = smoothed(data(shaky(box, np.random.default_rng(seed), noise, step), True), REDRAW)
    assert letters(result) == "MLLLZ"
    sides = np.diff(judge.outlines(result)[0].cubics[:, ::3])
    assert (sides.real * sides.imag == 0).all()
    assert distance(result, data(box[:-1], True)) < 1.5 * noise


def test_an_open_path_keeps_its_ends_and_gets_its_corners():
    z = shaky(np.array([0, 80j, 70 + 80j, 110]), np.random.default_rng(1), 0.25).round(3)
    found = smooth(np.column_stack([z.real, z.imag]), "redraw") @ [1, 1j]
    assert (found[0, 0], found[-1, 3]) == (z[0], z[-1])
    assert np.abs(found[1:, 0] - [80j, 70 + 80j]).max() < 0.6


def test_only_the_selected_nodes_are_redrawn():
    z = shaky(np.array([0, 90, 90 + 90j, 90j]), np.random.default_rng(2), 0.25)
    nodes = (f"--selected-nodes=p0:0:{n}" for n in range(20, 101))
    (result,) = judge.outlines(smoothed(data(z), REDRAW, *nodes))
    assert np.abs(result.cubics[:, 0] - [*z[:21], 90, *z[100:-1]]).max() < 0.6


def test_loose_lines_are_joined_and_then_read_as_one():
    z = shaky(np.array([0, 90, 40 + 70j, 0]), np.random.default_rng(3), 0.2)
    loose = (data(np.array(pair)) for pair in zip(z, np.roll(z, -1)))
    assert letters(smoothed(" ".join(loose), REDRAW, "--join=0.01")) == "MLLZ"


def test_a_greater_strength_irons_out_more():
    d = data(*drawings.coast(4, 500))
    weak, usual, strong = (
        len(letters(smoothed(d, REDRAW, f"--strength={s}"))) for s in (0.2, 1, 4)
    )
    assert weak > usual > strong
