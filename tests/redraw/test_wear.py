"""The measure of wear: its grain, and each mark that makes it believed or doubted."""

import numpy as np
import pytest
from support import needs_potrace, pairwise, polyline

from benchmarks import designs, judge, wear
from splinecore.redraw.wear.measure import measure_wear
from splinecore.svg.pathdata.reader import read_paths

DESIGNS = designs.designs(6, seed=3)
KINDS = [
    pytest.param(kind, marks=[needs_potrace] * (kind in ("traced", "printed")))
    for kind in wear.KINDS
    if kind != "coarse"
]


def measured(d):
    curves = read_paths([d])[0]
    return measure_wear(curves, np.zeros(len(curves), int)).take(0)


def ring(z):
    return polyline(np.column_stack([z.real, z.imag]).round(4), True)


def spelled(cubics):
    numbers = (f"{p.real:.4f} {p.imag:.4f}" for p in [cubics[0, 0], *cubics[:, 1:].ravel()])
    return f"M{next(numbers)}C{' '.join(numbers)}Z"


def lumpy(nodes, seed=0, lumps=0.1):
    """Return nodes round a ring, and a direction at each."""
    rng = np.random.default_rng(seed)
    around = np.exp(2j * np.pi * (np.arange(nodes) + rng.uniform(-0.2, 0.2, nodes)) / nodes)
    z = around * 50 * (1 + lumps * np.cos(3 * np.angle(around)) + rng.normal(0, 0.01, nodes))
    way = np.roll(z, -1) - np.roll(z, 1)
    return z, way / np.abs(way)


def through(z, way, ahead, behind):
    return spelled(
        np.column_stack([z, z + way * ahead, np.roll(z - way * behind, -1), np.roll(z, -1)])
    )


@pytest.mark.parametrize("kind", KINDS)
def test_every_kind_of_wear_is_believed_and_sized(kind):
    found = [measured(d) for d in wear.worn(DESIGNS, kind).values()]
    assert all(one.is_worn for one in found)
    assert all(0.25 < one.grain < 2.2 for one in found)


def test_finished_art_is_not():
    art = {**DESIGNS, **{k: d for k, d in designs.finished(27).items() if "facets" not in k}}
    assert [name for name, d in art.items() if measured(d).belief > 0] == []


def test_a_ring_of_few_uneven_sides_is_no_flattened_curve():
    rings = [d for name, d in designs.finished(200).items() if "facets" in name]
    assert [measured(d).sag for d in rings] == [0] * 22


def test_the_grain_grows_with_the_wear_and_never_jumps():
    rng = np.random.default_rng(0)
    box = np.interp(np.arange(400), np.arange(5) * 100, [0, 100, 100 + 100j, 100j, 0])
    noise = rng.normal(size=(400, 2)) @ [1, 1j]
    grains = [measured(ring(box + k * noise)).grain for k in np.geomspace(0.05, 0.8, 30)]
    assert grains[-1] > 2.5 * grains[0]
    assert all(0.9 < b / a < 1.35 for a, b in pairwise(grains))


@pytest.mark.parametrize("pixel", [0.7, 1, 2])
def test_a_few_stairs_show_the_pixel(pixel):
    d = wear.pixels(designs.polygon([0, 100, 100 + 70j, 70j], 4 * pixel), wear.Scanner(pixel))
    assert measured(d).is_worn
    assert 0.75 * pixel < measured(d).grain < 1.5 * pixel


def test_line_art_gets_a_finer_grain_than_its_outline_alone():
    z, _ = lumpy(120)
    outline = measured(ring(z)).grain
    assert measured(ring(z) + ring(0.95 * z[::-1])).grain < 0.7 * outline


def test_a_ring_that_just_misses_being_a_circle_is_worn():
    z, way = lumpy(9, lumps=0)
    z = z / np.abs(z) * (50 + np.resize([0.15, -0.15], 9))
    way = 1j * z / np.abs(z)
    chord = np.abs(np.roll(z, -1) - z)
    assert measured(through(z, way, chord * 0.36, np.roll(chord, 1) * 0.32)).is_worn
    assert not measured(designs.oval(0, 50)).is_worn


def test_few_nodes_are_too_little_evidence():
    assert not measured("M0 0L40 -3 80 2 120 -2 121 50 60 54 0 49Z").is_worn


def test_slight_corners_are_a_mark_and_bold_ones_are_none():
    z, _ = lumpy(22, lumps=0.25)
    z += np.resize([1, -1j, -1, 1j, 0], 22)
    assert measured(ring(z)).is_worn
    assert not measured(ring(z * np.resize([1, 0.7], 22))).is_worn


@pytest.mark.parametrize("hand", ["pulled", "dragged"])
def test_a_designers_handles_outweigh_spare_nodes(hand):
    z, way = lumpy(44)
    ahead = np.abs(np.roll(z, -1) - z) / 3
    behind = np.roll(ahead, 1)
    assert measured(through(z, way, ahead, behind)).is_worn
    handles = (ahead * 1.4, behind * 0.6) if hand == "pulled" else (ahead, ahead)
    assert not measured(through(z, way, *handles)).is_worn


def test_equal_handles_on_lopsided_curves_are_a_fitters():
    z, _ = lumpy(12, lumps=0.25)
    chord = np.roll(z, -1) - z
    way = chord / np.abs(chord) * np.exp(-0.05j)
    reach = np.abs(chord) * np.resize([0.25, 0.4], 12)
    assert measured(through(z, way, reach, np.roll(reach, 1))).is_worn
    assert not measured(through(z, way, reach * 1.6, np.roll(reach, 1))).is_worn


def test_true_arcs_outweigh_spare_nodes():
    z, _ = lumpy(18)
    assert not measured(designs.polygon(z, 20)).is_worn


def test_a_fine_pattern_that_repeats_is_design():
    teeth = np.exp(2j * np.pi * np.arange(180) / 180) * np.resize([50, 50.6], 180)
    assert not measured(ring(teeth)).is_worn
    assert measured(ring(teeth + np.random.default_rng(0).normal(0, 0.2, 180))).is_worn


def test_chords_are_no_wear_but_have_a_sag():
    for d in wear.worn(DESIGNS, "coarse").values():
        curved = judge.kinks(judge.outlines(d)) > 20
        assert not measured(d).is_worn
        assert not curved or 0.1 < measured(d).sag < 0.3


def test_chords_that_were_rounded_to_a_grid_are_worn():
    z = 50 * np.exp(2j * np.pi * np.arange(36) / 36)
    assert measured(ring(z)).sag > 0
    assert measured(ring(np.round(z * 2) / 2)).is_worn
