"""The measure of wear: its grain, and whether it is believed. Rates are over many shapes."""

import json

import numpy as np
import pytest
from PIL import Image
from support import each_smoothed, needs_potrace, pairwise, polyline

from benchmarks import designs, judge, wear
from benchmarks.likeness import likeness
from benchmarks.wear.shapes import evenly, polygon, spelled
from benchmarks.wide import probe
from splinecore.geometry.places import numbered
from splinecore.redraw import models
from splinecore.redraw.choice import redraw_curves
from splinecore.redraw.stages import Wish
from splinecore.redraw.wear.measure import Wear, measure_wear
from splinecore.svg.pathdata.reader import read_paths

DESIGNS = designs.designs(24, seed=3)
KINDS = [
    pytest.param(kind, marks=[needs_potrace] * (kind in ("traced", "printed")))
    for kind in wear.KINDS
    if kind != "coarse"
]


def measured(data):
    """Return the wear of each path."""
    curves, path = read_paths(list(data))[:2]
    return measure_wear(curves, path).take(np.unique(path, return_index=True)[1])


def ring(z):
    return polyline(np.column_stack([z.real, z.imag]).round(4), True)


def test_the_models_get_the_evidence_that_they_were_fitted_on():
    stored, now = json.loads(models.FILE.read_text())["evidence"], probe.evidence()
    assert {name: list(rows) for name, rows in now.items()} == {
        name: list(rows) for name, rows in stored.items()
    }
    assert set(now) == set(models.fitted())
    assert probe.moved(stored, now) == [], "Fit them again: python -m benchmarks.wide.fitting"


def test_a_change_of_evidence_is_noticed(monkeypatch):
    before = probe.evidence()
    monkeypatch.setattr("splinecore.redraw.wear.marks.GENTLE", 1.2)
    assert "wear: bold corners" in probe.moved(before, probe.evidence())


@pytest.mark.parametrize("kind", KINDS)
def test_every_kind_of_wear_is_believed_and_sized(kind):
    found = measured(wear.worn(DESIGNS, kind).values())
    assert found.is_worn.mean() > 0.9
    assert ((found.grain > 0.25) & (found.grain < 2.2)).mean() > 0.9


def enlarged_hard_pixels(d):
    picture = wear.coverage(judge.outlines(d), 1)
    picture = picture._replace(ink=1.0 * (picture.ink > 0.5)).enlarged(4, Image.NEAREST)
    return spelled(wear.tracers.potrace(picture), lines=False)


def on_a_slanting_grid(d):
    turn = np.exp(0.4j)
    rings = (evenly(judge.points_on([o], 0.1), 1.5)[:-1] * turn for o in judge.outlines(d))
    return spelled([polygon(np.round(z / 0.6) * 0.6 / turn) for z in rings])


@pytest.mark.parametrize(
    "tool", [pytest.param(enlarged_hard_pixels, marks=needs_potrace), on_a_slanting_grid]
)
def test_wear_that_no_model_has_seen_is_cleaned_up(tool):
    results = each_smoothed(list(map(tool, DESIGNS.values())), "--method=redraw")
    originals = {name: judge.outlines(d) for name, d in DESIGNS.items()}
    found = likeness(originals, dict(zip(DESIGNS, results)))
    assert min(found.corners, found.lines) > 0.85


def test_finished_art_is_not_believed():
    art = {**DESIGNS, **{k: d for k, d in designs.finished(90).items() if "facets" not in k}}
    assert measured(art.values()).is_worn.sum() == 0


def test_a_ring_of_few_uneven_sides_is_seldom_a_flattened_curve():
    rings = [d for name, d in designs.finished(400).items() if "facets" in name]
    assert (measured(rings).sag > 0).mean() < 0.1


def test_the_grain_grows_with_the_wear_and_never_jumps():
    box = np.interp(np.arange(400), np.arange(5) * 100, [0, 100, 100 + 100j, 100j, 0])
    noise = np.random.default_rng(0).normal(size=(400, 2)) @ [1, 1j]
    grains = measured(ring(box + k * noise) for k in np.geomspace(0.05, 0.8, 30)).grain
    assert grains[-1] > 2.5 * grains[0]
    assert all(0.9 < b / a < 1.35 for a, b in pairwise(grains))


@pytest.mark.parametrize("pixel", [0.7, 1, 2])
def test_a_few_stairs_show_the_pixel(pixel):
    boxes = (designs.polygon([0, w, w + 70j, 70j], 4 * pixel) for w in range(80, 120, 4))
    found = measured(wear.pixels(d, wear.Scanner(pixel)) for d in boxes)
    assert found.is_worn.mean() > 0.8
    assert 0.75 * pixel < np.median(found.grain) < 1.5 * pixel


def test_few_nodes_are_too_little_evidence():
    assert not measured(["M0 0L40 -3 80 2 120 -2 121 50 60 54 0 49Z"]).is_worn.any()


def test_a_fine_pattern_that_repeats_is_design_and_the_same_with_noise_is_wear():
    rng = np.random.default_rng(0)
    counts = range(120, 280, 8)
    teeth = [np.exp(2j * np.pi * np.arange(n) / n) * np.resize([50, 50.6], n) for n in counts]
    assert not measured(map(ring, teeth)).is_worn.any()
    assert measured(ring(z + rng.normal(0, 0.2, len(z))) for z in teeth).is_worn.mean() > 0.9


def test_chords_are_no_wear_but_have_a_sag():
    data = list(wear.worn(DESIGNS, "coarse").values())
    found, curved = measured(data), [judge.kinks(judge.outlines(d)) > 20 for d in data]
    assert found.is_worn.mean() < 0.1
    assert ((found.sag > 0.1) & (found.sag < 0.3))[curved].mean() > 0.9


def test_chords_that_were_rounded_to_a_grid_are_worn():
    circles = [50 * np.exp(2j * np.pi * np.arange(n) / n) for n in range(36, 76, 2)]
    assert (measured(map(ring, circles)).sag > 0).all()
    assert measured(ring(np.round(z * 2) / 2) for z in circles).is_worn.mean() > 0.8


def test_pixel_art_is_design_and_a_finer_picture_of_it_is_worn():
    rings = [designs.oval(50 + 50j + k * (0.37 + 0.23j), 40) for k in range(8)]
    assert not measured(wear.pixels(d, wear.Scanner(6)) for d in rings).belief.any()
    assert measured(wear.pixels(d, wear.Scanner(1)) for d in rings).belief.all()


@pytest.mark.parametrize(("sides", "is_redrawn"), [(4, False), (200, True)])
def test_a_doubted_path_is_redrawn_only_for_a_large_saving(sides, is_redrawn):
    box = np.interp(np.arange(sides) * 4 / sides, np.arange(5), [0, 90, 90 + 60j, 60j, 0])
    noise = np.random.default_rng(0).normal(0, 0.1, (sides, 2)) @ [1, 1j]
    curves, path = read_paths([ring(box + noise)])[:2]
    sure = Wear.known(np.array([0.6]), curves.sizes(), path)

    def changes(wear):
        result = redraw_curves(numbered(curves), wear.tolerance(1, False), wear, Wish(0, 1, 1))
        return not np.array_equal(result.cubics, curves.cubics)

    assert changes(sure)
    assert changes(sure._replace(belief=np.array([0.2]))) == is_redrawn
