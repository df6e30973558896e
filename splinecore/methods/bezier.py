"""One Bézier curve on all of a run's nodes. A closed run's curve returns to its first node."""

from __future__ import annotations

import numpy as np

from ..fit.convert import Pieces, convert, too_fine
from ..geometry import ragged
from ..geometry.curves import Curves
from ..geometry.polygons import Polygons
from ..options import Settings
from .bspline import is_rational, node_weights


def check(runs: Polygons, settings: Settings) -> dict[int, str]:
    return too_fine(runs, runs.counts + runs.closed - 1, is_rational(settings))


def bezier(runs: Polygons, settings: Settings) -> Curves:
    sizes, groups = runs.counts + runs.closed, []
    for size in set(sizes.tolist()):
        run = np.flatnonzero(sizes == size)
        index = runs.starts[run] + ragged.windows(0 * run, size) % runs.counts[run]
        weights = node_weights(runs.numbers[index], settings)
        groups.append(Pieces(runs.points[index], weights, run, np.outer([0, size - 1.0], run >= 0)))
    return convert(groups, runs)
