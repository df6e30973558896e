"""The automatic tolerance."""

import re

import numpy as np
import pytest
from support import apply, distance, paths, polyline

from benchmarks import drawings


def points(z):
    return np.column_stack([z.real, z.imag])


def ring(noise, nodes=400):
    circle = 100 * np.exp(2j * np.pi * np.arange(nodes) / nodes)
    return points(circle) + np.random.default_rng(0).normal(0, noise, (nodes, 2))


def used(*data, method="fit", flags=()):
    result = apply(paths(*data), f"--method={method}", "--tolerance=auto", "--report", *flags)
    return [float(n) for n in re.search(r"Tolerance: (.*) px", result.messages)[1].split(" to ")]


@pytest.mark.parametrize(("noise", "nodes"), [(0.1, 1600), (0.2, 800), (0.4, 400), (0.6, 400)])
def test_it_just_clears_the_noise(noise, nodes):
    (tolerance,) = used(polyline(ring(noise, nodes), True))
    assert 2.5 * noise < tolerance < 4.5 * noise


def test_noise_much_finer_than_the_edges_gets_less_than_an_edge():
    (tolerance,) = used(polyline(ring(0.05), True))
    assert 2.5 * 0.05 < tolerance < 0.8 * 2 * np.pi * 100 / 400


@pytest.mark.parametrize("pixel", [0.1, 1, 30])
def test_it_clears_the_steps_of_pixels(pixel):
    steps, _ = drawings.pixelated(drawings.blob(1))
    (tolerance,) = used(polyline(points(steps * pixel), True))
    assert 0.71 * pixel < tolerance < 1.1 * pixel


def test_a_clean_shape_gets_too_little_to_see():
    (tolerance,) = used("M0 0 H300 V100 Q300 400 0 400 Z")
    assert tolerance <= 0.5  # a thousandth of its diagonal


@pytest.mark.parametrize("method", ["fit", "redraw", "bspline", "bezier"])
def test_each_path_has_its_own(method):
    quiet, loud = (polyline(ring(noise, 200), True) for noise in (0.1, 1.2))
    (fine,), (coarse,) = used(quiet, method=method), used(loud, method=method)
    assert used(quiet, loud, method=method) == [fine, coarse]


@pytest.mark.parametrize("method", ["fit", "redraw"])
def test_a_shared_border_takes_the_finer(method):
    rng, y = np.random.default_rng(0), np.linspace(0, 90, 61)
    border = np.column_stack([3 * np.sin(y / 3), y]) + rng.normal(0, 0.05, (61, 2))
    arc = points(45j + 45j * np.exp(1j * np.linspace(0, np.pi, 600)[1:-1]))
    left = np.vstack([border, arc * (2, 1) + rng.normal(0, 0.05, arc.shape)])
    right = np.vstack([border, arc * (-9, 1) + rng.normal(0, 1.5, arc.shape)])
    data = [polyline(side.round(3), True) for side in (left, right)]
    fine, coarse = used(*data, method=method)
    assert coarse > 4 * fine
    result = apply(paths(*data), f"--method={method}", "--tolerance=auto", "--shared-borders")
    assert distance(result.d("p0"), data[0]) <= 1.01 * fine
    shared = set(result.shape("p0")[0].cubics[:, 1]) & set(result.shape("p1")[0].cubics[:, 1])
    assert len(shared) >= 3
