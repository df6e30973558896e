"""From worn chains to a drawing, stage by stage."""

from typing import NamedTuple

import numpy as np

from ....batch.curves import Curves
from ....batch.ragged import Array
from .arcs import find_arcs
from .corners import mark_corners, sharpen
from .describe import describe
from .draw import draw
from .fair import without_flats
from .manner import Manner, read_manner, ruled_manner
from .ovals import draw_ovals, find_ovals
from .samples import Samples
from .sketch import Sketch
from .straighten import straighten
from .ties import tie_lines


class Stages(NamedTuple):
    """What each stage returned. The sketches after the first leave out the ovals."""

    samples: Samples
    described: Sketch
    straight: Sketch
    cornered: Sketch
    fair: Sketch
    tied: Sketch
    drawn: Curves  # on the page; nothing of it is proven yet
    manner: Manner


def redraw_worn(source: Curves, grain: Array, path: Array, least_turn: float) -> Stages:
    """`least_turn` is the smallest that may become a corner."""
    samples = Samples(source, grain, path)
    described = describe(samples)
    round_, ovals = find_ovals(described)
    straight = straighten(described.take(~np.isin(described.chain, round_)))
    ruled = ruled_manner(straight, least_turn)
    sharp = mark_corners(straighten(sharpen(straight, ruled)), ruled)
    manner = read_manner(sharp, ruled)
    cornered = mark_corners(sharp, manner)
    fair = without_flats(cornered, manner)
    tied = find_arcs(tie_lines(fair))
    parts = [(round_, draw_ovals(samples, round_, ovals)), *draw(tied, cornered, manner)]
    drawn = samples.on_page(Curves.gather(parts))
    return Stages(samples, described, straight, cornered, fair, tied, drawn, manner)
