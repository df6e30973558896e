"""Nodes that lie on a smooth curve are no wear, however many there are."""

import numpy as np
import pytest
from support import distance, letters, polyline, smoothed

from benchmarks import judge
from splinecore.redraw import clean
from splinecore.redraw.wear import chords

CLEAN_UP, FEWER_NODES = ("--method=redraw", "--weld=auto"), ("--method=fit", "--tolerance=auto")

CURVES = {
    "a ripple on a wave": (lambda t: 600 * t + 80j * np.sin(5 * t) + 1j * np.sin(250 * t), 400),
    "a chirp": (lambda t: 600 * t + 40j * np.sin(60 * t * t), 400),
    "a bell with a level top": (lambda t: 400 * t + 200j * np.exp(-200 * (t - 0.5) ** 2), 100),
    "a dense bell": (lambda t: 400 * t + 200j * np.exp(-200 * (t - 0.5) ** 2), 3000),
    "a wavy ring": (lambda t: (150 + 2 * np.sin(60 * np.pi * t)) * np.exp(2j * np.pi * t), 1000),
    "a ring of no area": (
        lambda t: 150 * (np.sin(6 * np.pi * t) + 1j * np.sin(4 * np.pi * t)),
        150,
    ),
}


def data(z, closed=False, digits=4):
    return polyline(np.column_stack([z.real, z.imag]).round(digits), closed)


@pytest.mark.parametrize("name", CURVES)
def test_samples_come_back_as_their_curve(name):
    curve, count = CURVES[name]
    result = judge.outlines(smoothed(data(curve(np.linspace(0, 1, count))), *CLEAN_UP))
    assert judge.kinks(result) == 0
    assert judge.hausdorff(judge.points_on(result, 0.05), curve(np.linspace(0, 1, 100_000))) < 0.25


def test_a_very_long_plot_is_fitted_in_parts_that_join_smoothly(monkeypatch):
    samples = CURVES["a chirp"][0](np.linspace(0, 1, 3000))
    monkeypatch.setattr(clean, "LONGEST", 1400)
    result = smoothed(data(samples), *CLEAN_UP)
    shape = judge.outlines(result)
    assert np.abs(shape[0].cubics[:, :1] - samples[[1399, 2799]]).min(axis=0).max() < 0.002
    assert judge.kinks(shape) == 0
    assert distance(data(samples), result) < 0.2


def test_fewer_nodes_keeps_a_ripple():
    curve, count = CURVES["a ripple on a wave"]
    d = data(curve(np.linspace(0, 1, count)))
    assert distance(smoothed(d, *FEWER_NODES), d) < 0.8


@pytest.mark.parametrize("click", [CLEAN_UP, FEWER_NODES])
def test_samples_of_a_line_come_back_as_a_line(click):
    assert letters(smoothed(data(np.linspace(0, 190 + 77j, 200), digits=2), *click)) == "ML"


def test_an_edge_that_would_bulge_far_more_than_the_chords_stays_a_line(monkeypatch):
    monkeypatch.setattr(chords, "decide", lambda _, evidence: np.ones((2, len(evidence["length"]))))
    bow = 50 * np.exp(1j * np.linspace(0, 3, 40))
    d = data(np.append(bow, bow[-1] + 20 - 60j))
    assert distance(smoothed(d, *CLEAN_UP), d) < 0.5


@pytest.mark.parametrize("way", [1, -1])
def test_a_corner_at_the_last_node_but_one_is_no_sample(way):
    bow = 50 * np.exp(1j * np.linspace(0, 3, 40))
    d = data(np.append(bow, bow[-1] + 20 + 5j)[::way])
    assert distance(smoothed(d, *CLEAN_UP), d) < 0.2
