"""Curves that are already there, for the methods that use only nodes."""

import numpy as np

from ..geometry.cubics import bow
from ..geometry.curves import KINK, LINE, Curves, Cut
from ..geometry.plane import norm, unit
from ..geometry.ragged import Array
from ..methods import Method
from ..options import Settings
from ..topology.paths import Paths
from .outcome import Outcome

STRAIGHT = 1e-4  # of its chord: handles nearer to it than this do not bend a segment

ALL_CURVES = (
    "the paths are curves already; to tidy them, use Clean Up (--method=redraw),"
    " or let the existing curves be replaced (--curves=replace)"
)


def curved(curves: Curves) -> Array:
    marks = curves.kinds != LINE
    cubics = curves.cubics[:, marks]
    marks[marks] = bow(cubics) > STRAIGHT * norm(cubics[3] - cubics[0])
    return marks


def with_word_on_curves(
    source: Paths, outcome: Outcome, method: Method, settings: Settings
) -> Outcome:
    """Say why nothing happened to curves that were kept."""
    if method.reads_curves or settings.curves != "keep" or outcome.refused:
        return outcome
    return outcome._replace(
        why_nothing=ALL_CURVES * bool((curved(source.curves) & source.active).any())
    )


def flow_into_curves(cut: Cut, pieces: Array, results: Curves) -> None:
    """Where a line left a kept curve smoothly, give the result that direction, in place."""
    whole = cut.whole
    before, bent = whole.before, curved(whole)
    joint = (whole.turns() < KINK) & (bent != bent[before])
    leads_on = np.zeros(len(joint), bool)
    leads_on[before[joint]] = True
    for end, marks, way in ((0, joint, 1), (1, leads_on, -1)):
        edge = cut.order[cut.pieces.starts[pieces + end] - end]
        smooth = marks[edge]
        edge, segment = edge[smooth], results.starts[end:][: len(pieces)][smooth] - end
        node, chord = (
            results.cubics[3 * end, segment],
            whole.cubics[3, edge] - whole.cubics[0, edge],
        )
        reach = np.minimum(norm(results.cubics[1 + end, segment] - node), norm(chord) / 3)
        results.cubics[1 + end, segment] = node + way * unit(chord) * reach
