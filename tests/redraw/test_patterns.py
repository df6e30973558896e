"""What repeats exactly is design, however fine it is."""

import numpy as np
import pytest
from support import each_smoothed, polyline

from benchmarks import judge
from benchmarks.likeness import lines

either = pytest.mark.parametrize(
    "click", [("--method=redraw", "--weld=auto"), ("--method=fit", "--tolerance=auto")]
)


def data(z):
    return polyline(np.column_stack([z.real, z.imag]).round(3), True)


def gear(teeth, depth, radius=850):
    around = np.exp(2j * np.pi * np.arange(4 * teeth) / (4 * teeth))
    return around * (radius + np.resize([0, 0, depth, depth], 4 * teeth))


def saw(teeth, depth):
    x = np.repeat(np.linspace(0, 1700, teeth + 1), 2)[1:] + np.resize([0, -2], 2 * teeth + 1)
    return np.append(x + 1j * np.resize([0, -depth], len(x)), [1700 + 300j, 300j])


@either
@pytest.mark.parametrize("shape", [gear, saw])
def test_teeth_stay(click, shape):
    given = [data(shape(teeth, depth)) for teeth in (24, 40, 60, 90, 150) for depth in (6, 12, 25)]
    for d, result in zip(given, each_smoothed(given, *click, "--shared-borders=false")):
        assert judge.distance(judge.outlines(d), result, 0.5) < 1


@either
def test_the_teeth_of_a_part_stay_alike_though_some_lie_level(click):
    tooth = np.exp(2j * np.pi * np.array([-0.3, -0.13, 0.13, 0.3]) / 24) * [80, 96, 96, 80]
    wheel = (np.exp(2j * np.pi * np.arange(24) / 24)[:, None] * tooth).ravel()
    holes = [r * np.exp(-2j * np.pi * np.arange(30) / 30) + at for r, at in ((15, 0), (40, 200))]
    (result,) = each_smoothed(["".join(map(data, [wheel, *holes]))], *click)
    tips = np.abs(lines(result[:1])).min(axis=1) > 95
    assert tips.sum() in (0, 24)
