"""Every other promise comes before a symmetry."""

import numpy as np
import pytest
from shapely.geometry import LinearRing, Polygon
from support import apply, paths, svg
from symmetric import MIDDLE, data, rosette

from benchmarks import judge, wear

METHODS = pytest.mark.parametrize("method", ["fit", "redraw"])
EXTREMA = pytest.mark.parametrize("extrema", ["--extrema=false", "--extrema=true"])


def flower(method, seed=0):
    """Return a shape in which this method finds five mirrors."""
    d = data(np.roll(rosette(seed, 5, True), 7))
    return d if method == "fit" else wear.scanned(d, wear.Scanner(seed=seed))


def xy(outline):
    z = judge.points_on([outline], 0.2)
    return np.column_stack([z.real, z.imag]).round(6)


@METHODS
@EXTREMA
def test_a_start_that_carries_a_marker_stays(method, extrema):
    d = flower(method)
    result = apply(
        svg(f'<path id="p0" marker-start="url(#m)" d="{d}"/>'), f"--method={method}", extrema
    )
    assert abs(result.shape()[0].cubics[0, 0] - judge.outlines(d)[0].cubics[0, 0]) < 1e-3
    assert judge.segments(result.shape()) < 60


@METHODS
@EXTREMA
def test_only_the_stretch_between_selected_nodes_changes(method, extrema):
    d = flower(method)
    nodes = [f"--selected-nodes=p0:0:{i}" for i in range(20, 120)]
    before = judge.outlines(d)[0].cubics[:, 0]
    after = apply(paths(d), f"--method={method}", extrema, *nodes).shape()[0].cubics[:, 0]
    kept = np.delete(before, np.arange(21, 119))
    assert np.abs(kept[:, None] - after).min(axis=1).max() < 1e-3
    assert len(after) < len(kept) + 30


@METHODS
@pytest.mark.parametrize(("extrema", "seed"), [("--extrema=false", 0), ("--extrema=true", 1)])
def test_a_close_neighbour_of_one_copy_is_not_crossed(method, extrema, seed):
    rng, z = np.random.default_rng(seed), rosette(seed, 4, True)
    if method == "redraw":
        z = z + rng.normal(0, 0.15, (len(z), 2)) @ [1, 1j]
    beside = MIDDLE + (z[10:50] - MIDDLE) * 1.003
    d = data(z) + data(np.append(beside, MIDDLE + (z[[49, 30, 10]] - MIDDLE) * 1.5))
    assert not LinearRing(xy(judge.outlines(d)[0])).intersects(LinearRing(xy(judge.outlines(d)[1])))
    ring, other = apply(paths(d), f"--method={method}", "--tolerance=1", extrema).shape()
    assert not LinearRing(xy(ring)).intersects(LinearRing(xy(other)))


@METHODS
@EXTREMA
def test_a_welded_border_stays_shut(method, extrema):
    z = rosette(2, 3, True)
    lid = np.append(z[5:70], MIDDLE + (z[[69, 50, 30, 5]] - MIDDLE) * 2)
    shapes = [data(z), data(lid + 0.1)]
    if method == "redraw":
        shapes = [wear.scanned(d, wear.Scanner(seed=i)) for i, d in enumerate(shapes)]
    result = apply(paths(*shapes), f"--method={method}", "--weld=1", extrema)
    first, second = (Polygon(xy(result.shape(name)[0])) for name in ("p0", "p1"))
    both = first.union(second)
    assert first.intersection(second).area < 0.5
    assert sum(Polygon(hole).area for hole in both.interiors) < 0.5


@pytest.mark.parametrize("seed", range(3))
def test_a_tolerance_finer_than_the_difference_between_copies_holds(seed):
    d, tolerance = flower("redraw", seed), [0.3, 0.5, 0.8][seed % 3]
    shape = apply(paths(d), "--method=redraw", f"--tolerance={tolerance}").shape()
    assert judge.distance(judge.outlines(d), shape, tolerance / 10) <= 1.005 * tolerance
