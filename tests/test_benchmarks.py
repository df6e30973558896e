"""The benchmark's drawings are what they claim to be."""

import numpy as np
import pytest
from shapely.geometry import LinearRing
from support import command, needs_potrace

from benchmarks import designs, judge, wear

WEARS = [
    pytest.param(kind, marks=[needs_potrace] * (kind in ("traced", "printed")))
    for kind in wear.KINDS
]


@pytest.mark.parametrize("kind", WEARS)
def test_a_wear_is_seeded_and_moves_every_ring_a_little(kind):
    data = designs.designs(2)
    worn = wear.worn(data, kind)
    assert worn == wear.worn(data, kind)
    for name, d in data.items():
        before, after = judge.outlines(d), judge.outlines(worn[name])
        assert [outline.closed for outline in after] == [True] * len(before)
        assert 0.15 < judge.distance(before, after, 0.1) < 2


def test_finished_art_has_no_empty_edge_and_does_not_cross_itself():
    for name, d in designs.finished(36).items():
        for outline in judge.outlines(d):
            nodes = outline.cubics[:, 0]
            assert np.abs(outline.cubics[:, 3] - nodes).min() > 0.5, name
            assert LinearRing(np.column_stack([nodes.real, nodes.imag])).is_simple, name


def test_a_table_runs_alone():
    flags = "finished", "--shapes=9", "--only=fingers"
    rows = command(*flags, script=("-m", "benchmarks"), text=True).stdout.splitlines()[2:]
    assert [row.split(" | ")[:3] for row in rows[::2]] == [
        ["| fingers", name, "1"] for name in ("fit", "redraw")
    ]
