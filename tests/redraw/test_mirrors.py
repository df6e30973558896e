"""Clean Up restores mirrors and turns, and forces none."""

import numpy as np
import pytest
from support import apply, each_smoothed, letters, paths, smoothed
from symmetric import (
    MIDDLE,
    controls,
    data,
    least_mirror_error,
    mirror_error,
    rosette,
    turn_error,
)

from benchmarks import designs, drawings, judge, wear
from benchmarks.designs import oval, polygon

REDRAW, IGNORE, EXACT = "--method=redraw", "--symmetry=ignore", 0.005
ARROW = np.array([50, 7 + 40j, 7 + 15j, -46 + 15j, -46 - 15j, 7 - 15j, 7 - 40j])


def scan(d, seed=0):
    return wear.scanned(d, wear.Scanner(seed=seed))


def redrawn(d, *flags):
    return judge.outlines(smoothed(d, REDRAW, *flags))


def letter_b(lower):
    """Its lower bowl is so much wider than the upper."""
    outer = f"M0 0H35A24 24 0 0 1 35 48H{35 + lower}A24 24 0 0 1 {35 + lower} 96H0Z"
    return outer + "".join(
        f"M14 {top}v24H{right}a12 12 0 0 0 0 -24Z" for top, right in ((12, 33), (60, 33 + lower))
    )


def test_scans_come_back_with_their_turns_and_mirrors():
    kinds = [
        (order, order == 1 or mirrored)
        for mirrored in (True, False)
        for order in (1, 2, 3, 4, 5, 6, 8)
    ]
    meant = [data(rosette(seed, *kind, seed / 3)) for seed, kind in enumerate(kinds)]
    results = each_smoothed([scan(d, seed) for seed, d in enumerate(meant)], REDRAW)
    for (order, mirrored), d, shape in zip(kinds, meant, results):
        assert turn_error(shape, order) < EXACT
        assert (least_mirror_error(shape) < EXACT) == mirrored
        assert judge.distance(judge.outlines(d), shape, 0.1) < 0.8


@pytest.mark.parametrize("degrees", [0, 45, 90])
def test_an_axis_that_is_nearly_level_or_diagonal_is_so(degrees):
    shape = redrawn(scan(data(rosette(0, 1, True, np.radians(degrees + 0.03)))))
    assert mirror_error(shape, np.radians(degrees)) < EXACT


def test_an_axis_that_is_clearly_slanted_stays_so():
    shape = redrawn(scan(polygon(MIDDLE + ARROW * np.exp(0.05j))))
    assert least_mirror_error(shape) < EXACT < 1 < mirror_error(shape, 0)


def test_subpaths_become_copies_of_each_other():
    wing = np.array([8 - 30j, 50 - 45j, 42 + 6j, 26 + 40j, 12 + 18j])
    d = "".join(polygon(MIDDLE + z, [0, 6, 0, 4, 0]) for z in (wing, -wing.conj()))
    assert mirror_error(redrawn(scan(d)), np.pi / 2) < EXACT
    assert mirror_error(redrawn(scan(d), IGNORE), np.pi / 2) > 10 * EXACT


def test_subpaths_that_are_a_little_off_the_axis_meet_half_way():
    box = polygon(MIDDLE + np.array([65 + 55j, -65 + 55j, -65 - 55j, 65 - 55j]))
    shape = redrawn(scan(box + polygon(MIDDLE + ARROW + 0.4j)), "--tolerance=1.6")
    assert mirror_error(shape, 0) < EXACT
    heights = sorted(
        np.ptp(ring.cubics[np.abs(ring.cubics.real - 54) < 1].imag)
        if len(ring.cubics) > 4
        else np.ptp(ring.cubics.imag)
        for ring in shape
    )
    assert heights == pytest.approx([30, 110], abs=0.2)


@pytest.mark.parametrize("degrees", [14, 31])
def test_copies_keep_their_corners_though_steps_make_one_longer(degrees):
    ell = np.array([0, 160, 160 + 35j, 35 + 35j, 35 + 160j, 160j]) * np.exp(
        1j * np.radians(-degrees)
    )
    d = wear.pixels(polygon(ell + MIDDLE), wear.Scanner())
    assert letters(smoothed(d, REDRAW)) == "MLLLLLZ"


def test_one_subpath_may_be_symmetric_alone():
    d = scan(data(rosette(0, 3, True)) + polygon([170 + 50j, 220 + 60j, 190 + 130j]))
    assert turn_error([max(redrawn(d), key=lambda ring: len(ring.cubics))], 3) < EXACT


def test_an_open_line_is_mirrored_between_its_ends():
    x = np.linspace(-60, 60, 150)
    z = x + 40j * np.exp(-((x / 22) ** 2))
    z[1:-1] += np.random.default_rng(0).normal(0, 0.2, (148, 2)) @ [1, 1j]
    shape = redrawn(data(z, False))
    assert mirror_error(shape, np.pi / 2) < EXACT
    assert np.abs(controls(shape)[[0, -1]] - z[[0, -1]]).max() < 1e-3


@pytest.mark.parametrize("seed", range(4))
def test_a_hexagon_in_a_ring_does_not_pass_for_seven_turns(seed):
    corners = MIDDLE + 26 * np.exp(1j * (np.pi * np.arange(6) / 3 + seed + 0.2))
    d = scan(oval(MIDDLE, 52) + polygon(corners), seed)
    assert "6 mirrors" in apply(paths(d), REDRAW, "--tolerance=2.2", "--report").messages


def mean_miss(orders, *flags):
    """Return how far scanned rosettes come back from their originals."""
    meant = [data(rosette(seed, order, True, seed)) for seed, order in enumerate(orders)]
    results = each_smoothed([scan(d, seed) for seed, d in enumerate(meant)], REDRAW, *flags)
    return np.mean(
        [
            judge.gaps(judge.points_on(shape, 0.1), judge.points_on(judge.outlines(d), 0.1)).mean()
            for shape, d in zip(results, meant)
        ]
    )


def test_every_copy_is_evidence():
    assert mean_miss([4, 5] * 3) < 0.95 * mean_miss([4, 5] * 3, IGNORE)


@pytest.mark.parametrize("kind", ["scanned", "pixels", "penned"])
@pytest.mark.parametrize("lower", [3, 6])
def test_a_b_stays_bottom_heavy(kind, lower):
    z = judge.points_on(redrawn(wear.KINDS[kind](letter_b(lower), wear.Scanner())), 0.2)
    assert z.real[z.imag > 48].max() - z.real[z.imag < 40].max() == pytest.approx(lower, abs=0.5)


@pytest.mark.parametrize("slant", [0.06, 0.2])
def test_an_italic_keeps_its_slant(slant):
    z = np.array([0, 70, 70 + 16j, 43 + 16j, 43 + 96j, 27 + 96j, 27 + 16j, 16j])
    z -= slant * z.imag
    shape = redrawn(scan(polygon(z)))
    assert least_mirror_error(shape) > 1
    assert judge.distance(judge.outlines(polygon(z)), shape, 0.1) < 1


@pytest.mark.parametrize("line", [drawings.coast, drawings.pen_stroke, drawings.blob])
def test_coasts_and_handwriting_are_not_forced(line):
    result = apply(paths(*(data(*line(seed)) for seed in range(5))), REDRAW, "--report")
    assert "Symmetric: none." in result.messages


def test_finished_art_moves_no_more_for_it():
    art = designs.svg({**designs.finished(18), **designs.designs(6)}).encode()
    assert apply(art, REDRAW).data == apply(art, REDRAW, IGNORE).data


def test_a_result_does_not_depend_on_its_company():
    shapes = list(wear.worn(designs.designs(6), "scanned").values())
    together = apply(paths(*shapes), REDRAW)
    assert [together.d(f"p{i}") for i in range(6)] == [smoothed(d, REDRAW) for d in shapes]
