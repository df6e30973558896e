"""A circle or a line that passes a junction of shared borders stays one circle or line."""

import numpy as np
import pytest
from neighbours import cracks, disc_among_three, ring, unroundness
from support import apply, paths

from benchmarks import judge

pytestmark = [
    pytest.mark.parametrize("method", ["fit", "redraw"]),
    pytest.mark.parametrize("borders", ["--shared-borders", "--weld=0.5"]),
]


def test_a_disc_gets_no_kink(method, borders):
    result = apply(paths(*disc_among_three()), f"--method={method}", borders)
    assert judge.kinks(result.shape()) == 0
    assert unroundness(result.shape()) < 0.05
    assert judge.segments(result.shape()) <= 7
    assert cracks(result.data) < 0.01


def test_a_shaky_line_comes_out_as_one(method, borders):
    rng = np.random.default_rng(0)
    z = np.arange(121) * (1 + 0.2j) + 1j * rng.uniform(-0.2, 0.2, 121)
    below = [ring(np.append(z[a : a + 41], z[[a + 40, a]] + 50j)) for a in (0, 40, 80)]
    source = paths(ring(np.append(z, [120 - 50j, -50j])), *below)
    result = apply(source, f"--method={method}", "--tolerance=0.8", borders)
    assert judge.kinks(result.shape()) == 4
    assert judge.segments(result.shape()) == 6
    assert cracks(result.data) < 0.01
