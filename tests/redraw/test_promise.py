"""The tolerance of `redraw`, and freehand that stays freehand."""

import numpy as np
import pytest
from support import apply, each_smoothed, letters, paired, paths, polyline, smoothed

from benchmarks import designs, drawings, judge, wear
from benchmarks.likeness import lines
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


@pytest.mark.parametrize("seed", range(20))  # each kind of shape at each tolerance
def test_only_a_restored_tip_leaves_the_tolerance(seed):
    d = rough_shape(seed)
    given = [0.3, 0.8, 2, "auto"][seed % 4]
    result = apply(paths(d), REDRAW, f"--tolerance={given}", "--report")
    tolerance = float(result.messages.split()[-2]) if given == "auto" else given
    for old, new in paired(judge.outlines(d), result.shape()):
        before, after = (judge.points_on([outline], tolerance / 15) for outline in (old, new))
        assert judge.furthest(before, after) <= 1.01 * tolerance
        away = judge.gaps(after, before)
        assert away.max() <= 4 * tolerance
        tips = np.append(new.cubics[not new.closed :, 0][judge.turns(new) > 1], 1e9)
        assert (judge.gaps(after[away > 1.01 * tolerance], tips) <= 4 * tolerance).all()


@pytest.mark.parametrize(("periods", "height"), [(1, 40), (2, 40), (3, 20)])
def test_a_shaky_sine_wave_becomes_smooth_cubics(periods, height):
    x = np.linspace(0, 300, 240)
    wave = x + 1j * height * np.sin(x / 300 * 2 * np.pi * periods)
    noises = ([1, 1j] @ np.random.default_rng(seed).normal(0, 0.7, (2, 240)) for seed in range(4))
    for shape in each_smoothed([data(wave + noise) for noise in noises], REDRAW):
        assert (len(lines(shape)), judge.kinks(shape)) == (0, 0)


@pytest.mark.parametrize(("noise", "step"), [(0.1, 3), (0.3, 1.5), (0.7, 2)])
def test_a_shaky_box_is_four_level_lines(noise, step):
    box = np.array([0, 120, 120 + 80j, 80j, 0])
    drawn = [data(shaky(box, np.random.default_rng(seed), noise, step), True) for seed in range(3)]
    for shape in each_smoothed(drawn, REDRAW):
        sides = np.diff(lines(shape))
        assert len(sides) == judge.segments(shape) == 4
        assert (sides.real * sides.imag == 0).all()
        assert judge.distance(shape, judge.outlines(data(box[:-1], True)), 0.02) < 0.5 * noise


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
