"""Which symmetries are believed, and which copy becomes the model."""

from dataclasses import replace

import numpy as np
import pytest
from symmetric import data, rosette

from benchmarks.designs import polygon
from splinecore.geometry.places import numbered
from splinecore.svg.pathdata.reader import read_paths
from splinecore.symmetry.find import find_symmetry
from splinecore.symmetry.impose import impose
from splinecore.symmetry.laps import Laps
from splinecore.symmetry.limits import WORN


def curves(d):
    return numbered(read_paths([d])[0])


def found(d, slack, limits=WORN):
    source = curves(d)
    laps, every = Laps.along(source, np.full(len(source), slack)), source.closed
    return laps, find_symmetry(laps, np.zeros(len(source), np.intp), limits, every, every)


@pytest.mark.parametrize(("slack", "bump", "rule"), [(1, 2.35, "lone"), (5, 8, "small")])
def test_a_lone_subpath_has_to_match_its_image_more_closely(slack, bump, rule):
    z = rosette(0, 1, True)
    z += 1j * bump * np.exp(-(((np.arange(len(z)) - 60) / 14) ** 2))
    assert found(data(z), slack, WORN._replace(**{rule: 1}))[1].mirrored.any()
    assert not found(data(z), slack)[1].mirrored.any()


@pytest.mark.parametrize("damaged", range(4))
def test_the_copy_that_is_drawn_most_simply_is_the_model(damaged):
    box = np.array([50 + 30j, -50 + 30j, -50 - 30j, 50 - 30j])
    laps, groups = found(polygon(box), 1.0)
    drawn = curves(polygon(box, 3.0 * (np.arange(4) == damaged)))
    begin = laps.nearest(drawn.chain, drawn.cubics[0]) % 1
    result = impose(laps, replace(drawn, places=np.array([begin, np.roll(begin, -1)])), groups)
    assert np.sort(result.cubics[0].round(6)) == pytest.approx(np.sort(box))
