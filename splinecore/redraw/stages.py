"""From worn chains to a drawing, stage by stage."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..geometry.curves import Curves
from ..geometry.ragged import Array
from .alike.mirrors import Mirrors, find_mirrors, mirrored
from .alike.ties import tie_lines, tie_rounds
from .corners import mark_corners, sharpen
from .describe import describe
from .draw import draw
from .fair import with_bends, without_flats
from .manner import Manner, read_manner, ruled_manner
from .ovals import draw_ovals, find_ovals
from .samples import Samples
from .sketch import Sketch
from .straighten import straighten
from .true_arcs import find_arcs, round_facets


class Wish(NamedTuple):
    least_corner: float  # the smallest turn that may become a corner, in radians
    fit_corner: float  # and the one that `fit` takes for a corner
    strength: float | None  # none where the user named the tolerance
    alike: bool = True  # symmetry and like parts are to be made exact


class Stages(NamedTuple):
    """What each stage returned. The sketches after the first leave out the ovals."""

    samples: Samples
    described: Sketch
    straight: Sketch
    cornered: Sketch
    fair: Sketch
    tied: Sketch
    plain: Curves  # in grains, and not yet symmetric
    drawn: Curves  # on the page; nothing of it is proven yet
    manner: Manner
    mirrors: Mirrors | None


def redraw_worn(source: Curves, grain: Array, path: Array, wish: Wish) -> Stages:
    samples = Samples(source, grain, path)
    mirrors = find_mirrors(samples) if wish.alike else None
    described = describe(samples)
    round_, ovals = find_ovals(described)
    straight = straighten(described.take(~np.isin(described.chain, round_)))
    ruled = ruled_manner(straight, wish.least_corner)
    sharp = mark_corners(straighten(sharpen(straight, ruled)), ruled)
    manner = read_manner(sharp, ruled)
    cornered = round_facets(mark_corners(sharp, manner))
    fair = with_bends(without_flats(cornered, manner))
    tied = find_arcs(tie_lines(fair, wish.alike))
    if wish.alike:
        tied, ovals = tie_rounds(tied, round_, ovals)
    parts = [(round_, draw_ovals(samples, round_, ovals)), *draw(tied, cornered, manner)]
    plain = Curves.gather(parts)
    drawn = samples.on_page(mirrored(samples, plain, mirrors) if mirrors else plain)
    return Stages(samples, described, straight, cornered, fair, tied, plain, drawn, manner, mirrors)
