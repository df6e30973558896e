"""What holds for any drawing and any length."""

import numpy as np
import pytest
from neighbours import drawing, open_ends, ring, shaken_map, traced_emblem
from shapely.geometry import LinearRing
from support import apply, needs_potrace, paths

from benchmarks import judge

TOLERANCE, SPACING = 0.3, 0.05
CORNER_TIP = 4  # tolerances


def heap(seed):
    """Return blobs, strips and specks that overlap, each beside a shaken copy of itself."""
    rng, data = np.random.default_rng(seed), []
    for _ in range(4):
        nodes = rng.integers(5, 30)
        z = np.exp(2j * np.pi * np.arange(nodes) / nodes) * rng.uniform(0.6, 1, nodes)
        z = (z.real + 1j * z.imag * rng.choice([0.04, 0.3, 1])) * rng.choice([2, 10, 25])
        z = z * np.exp(1j * rng.uniform(0, 7)) + rng.uniform(0, 25, 2) @ [1, 1j]
        data += [ring(z), ring(z[::-1] * rng.uniform(0.97, 1.03) + rng.normal(0, 0.3, 2) @ [1, 1j])]
    return data


def line(outline):
    z = judge.points_on([outline], SPACING)
    z = z[np.abs(z - np.roll(z, 1)) > 1e-7]
    return LinearRing(np.column_stack([z.real, z.imag]))


def assert_promises(source, result, furthest):
    before, after = judge.shapes(source), judge.shapes(result)
    assert list(after) == list(before)
    for name, shape in after.items():
        left = iter(before[name])  # slivers may have gone, and the rest keep their order
        for new in shape:
            old = next((o for o in left if judge.distance([o], [new], SPACING) <= furthest), None)
            assert old, f"{name} strays"
            assert new.closed == old.closed
            if line(old).is_simple:
                assert line(new).is_simple, f"{name} crosses itself"
                assert line(new).is_ccw == line(old).is_ccw, f"{name} is inside out"


@pytest.mark.parametrize("method", ["fit", "redraw"])
@pytest.mark.parametrize("seed", [*range(8), 89])  # where a junction slides over a needle
def test_no_path_vanishes_turns_over_crosses_itself_or_strays(method, seed):
    source = paths(*(heap(seed) if seed % 2 else shaken_map(seed, 0.4)))
    weld = (0.5, 1, 2, 6)[seed // 2 % 4]
    result = apply(source, f"--method={method}", f"--tolerance={TOLERANCE}", f"--weld={weld}")
    assert "Warning" not in result.messages
    tolerance = TOLERANCE * (CORNER_TIP if method == "redraw" else 1)
    assert_promises(source, result.data, weld + tolerance + SPACING / 10)


@pytest.mark.parametrize("weld", ["1", "auto"])
@pytest.mark.parametrize("seed", [4, 5])
def test_no_open_end_moves_with_a_junction(seed, weld):
    cells = shaken_map(seed, 0.2)
    cells[1::2] = [d.rsplit("L", 8)[0] for d in cells[1::2]]
    source = drawing([(f"#{i}00", d) for i, d in enumerate(cells)])
    result = apply(source, "--method=redraw", f"--weld={weld}")
    assert open_ends(result.data) == pytest.approx(open_ends(source), abs=0.002)


@needs_potrace
@pytest.mark.parametrize("method", ["fit", "redraw"])
@pytest.mark.parametrize("seed", range(2))
def test_nor_in_a_trace_where_the_report_states_the_distance(method, seed):
    source = traced_emblem(seed, stacked=seed % 2 == 1)[1]
    result = apply(source, f"--method={method}", "--tolerance=auto", "--weld=auto", "--report")
    stated = float(result.messages.split("deviation: ")[1].split()[0])
    assert_promises(source, result.data, stated)
