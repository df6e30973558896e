"""The judge's short cuts give what the long ways do."""

import pytest
import svgelements
from numpy.testing import assert_allclose
from scipy.spatial.distance import cdist
from support import as_complex, polyline, smoothed, svg, walk

from benchmarks import designs, judge

DATA = [
    *designs.designs(6).values(),
    smoothed(polyline(walk(0, 9), True) + polyline(walk(1, 5))),
    "M0 0L1e-3 -2.5e+2L0 0Z",
    "M0 0C1 2 3 4 5 6 7 8 9 10 11 13Z",
    "M0 0L5 5ZL9 0",
    "M0 0 5 5 9 0M3 3",
]


def assert_same(found, wanted):
    assert [outline.closed for outline in found] == [outline.closed for outline in wanted]
    for a, b in zip(found, wanted):
        assert_allclose(a.cubics, b.cubics, rtol=0, atol=1e-12)


@pytest.mark.parametrize("d", DATA, ids=range(len(DATA)))
def test_path_data_is_read_as_svgelements_reads_it(d):
    assert_same(judge.outlines(d), judge.outlines(svgelements.Path(d)))
    body = f'<g transform="rotate(30)"><path id="a" transform="scale(2 3)" d="{d}"/></g>'
    moved = svgelements.Path(d) * "rotate(30) scale(2 3)"
    assert_same(judge.shapes(svg(body))["a"], judge.outlines(moved))


@pytest.mark.parametrize("seed", range(20))
def test_the_furthest_point_is_never_skipped(seed):
    a, b = walk(seed, 300, 1), walk(seed + 100, 200, 1)
    assert judge.furthest(as_complex(a), as_complex(b)) == pytest.approx(cdist(a, b).min(1).max())
