"""Numbers with more digits than a 32-bit integer holds."""

import re

import numpy as np
import pytest
from numpy.testing import assert_allclose
from support import apply, polyline, smoothed, svg

from splinecore.svg.pathdata.reader import read_paths
from splinecore.svg.pathdata.writer import write_paths


def numbers(d):
    return np.array(re.findall(r"[-.\d]+", d), float)


@pytest.mark.parametrize("decimals", range(16))
def test_any_number_of_decimals_is_read_and_written(decimals):
    words = [f"{value:.{decimals}f}".lstrip("0") or "0" for value in (1 / 7, 2 / 3, 3)]
    for last in (words[0], words[2]):
        curves, path, _ = read_paths([f"M{words[0]} {words[0]} L{words[1]} {last}"])
        assert curves.cubics[3, 0] == complex(float(words[1]), float(last))
        (written,) = write_paths(curves, path, np.array([decimals]))
        assert numbers(written).tolist() == [float(w) for w in (words[0], *words[:2], last)]


def test_large_whole_numbers():
    curves, path, _ = read_paths(["M2147483648 -4294967297 L99999999999999 10000"])
    (written,) = write_paths(curves, path, np.array([1]))
    assert written == "M 2147483648,-4294967297 L 99999999999999,10000"


def test_a_long_fraction_keeps_its_node_in_place():
    nodes = numbers(smoothed("M10 10 L50 80.1234567891 L90 10 L130 80")).reshape(-1, 2)[::3]
    assert_allclose(nodes, [(10, 10), (50, 80.1234567891), (90, 10), (130, 80)], atol=1e-3)


def test_a_map_in_degrees_stays_on_its_page():
    points = np.array([(0, 0), (1, 7), (1.003, 7.002), (9, 3)]) / 1e4 + (8.54, 47.37)
    root = 'width="800" height="800" viewBox="8.54 47.37 .001 .001"'
    d = apply(svg(f'<path id="p0" d="{polyline(points)}"/>', root)).d()
    assert_allclose(numbers(d).reshape(-1, 2)[::3], points, rtol=0, atol=1e-3 / 8e5)
