"""From worn chains to a drawing, stage by stage."""

from __future__ import annotations

from functools import partial
from typing import NamedTuple

import numpy as np

from ..geometry.curves import Curves
from ..geometry.ragged import Array
from . import prices
from .corners import Cornering, mark_corners, sharpen
from .denoise import denoised
from .describe import describe
from .draw import draw
from .lines import choose_lines, straighten, with_bends, without_drift
from .mirrors import Mirrors, find_mirrors, mirrored
from .rounds import draw_ovals, find_arcs, find_ovals, round_facets
from .samples import Samples
from .sketch import Sketch
from .style import read_style
from .ties import tie_lines, tie_rounds


class Wish(NamedTuple):
    least_corner: float  # the smallest turn that may become a corner, in radians
    fit_corner: float  # and the one that `fit` takes for a corner
    strength: float | None  # none where the user named the tolerance
    alike: bool = True  # symmetry and like parts are to be made exact
    shapes: str = "auto"  # or "geometric" or "flowing"
    from_greys: bool = False  # the outlines were read from a picture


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
    mirrors: Mirrors | None


def redraw_worn(source: Curves, grain: Array, path: Array, wish: Wish) -> Stages:
    samples = Samples(source, grain, path)
    mirrors = find_mirrors(samples) if wish.alike else None
    described = describe(samples)
    round_, ovals = find_ovals(described)
    straight = straighten(described.take(~np.isin(described.chain, round_)))
    of_source = np.multiply(prices.FROM_GREYS, wish.from_greys)
    for_lines, for_corners = of_source + prices.FAVOUR[wish.shapes]
    cornering = Cornering(style := read_style(straight), wish.least_corner, for_corners)
    cornered = round_facets(mark_corners(straighten(sharpen(straight, cornering)), cornering))
    fair = with_bends(choose_lines(without_drift(cornered), style, for_lines))
    tied = find_arcs(tie_lines(fair, wish.alike))
    if wish.alike:
        tied, ovals = tie_rounds(tied, round_, ovals)
    strokes = draw(tied, partial(denoised, cornered, style))
    plain = Curves.gather([(round_, draw_ovals(samples, round_, ovals)), *strokes])
    drawn = samples.on_page(mirrored(samples, plain, mirrors) if mirrors else plain)
    return Stages(samples, described, straight, cornered, fair, tied, plain, drawn, mirrors)
