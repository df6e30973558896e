"""From a worn chain to a drawing, step by step."""

import numpy as np

from ....batch import ragged
from ....batch.curves import Curves
from ....batch.ragged import Array
from ...reading.roughness import Wear
from .bevels import round_bevels
from .describe import describe
from .draw import draw_free_rings, draw_ovals, draw_strokes
from .fair import denoised, unbend_false_lines
from .joints import find_corners
from .regular import make_regular
from .samples import Samples
from .sketch import Sketch
from .strokes import Strokes

FREEHAND_AIM = 1.4  # times as loose: a hand shakes slowly too, which no fourth difference sees


def redraw_worn(
    source: Curves, wear: Wear, aim: Array, least_corner: float
) -> tuple[Curves, Array]:
    """Return the drawing, of which nothing is proven yet, and how freehand each chain is.

    `aim` is how closely free curves follow the chains without their noise.
    """
    samples, aim, by_hand = Samples(source, wear), aim / wear.grain, np.zeros(len(source))
    spans = describe(samples)
    ovals, drawn = draw_ovals(samples, spans)
    parts = [(ovals, drawn)] * bool(len(ovals))
    if len(ovals) < len(source):
        sketch = Sketch(samples, spans.take(~np.isin(spans.chain, ovals)))
        by_hand = find_corners(sketch, least_corner)
        round_bevels(sketch)
        aim = aim * (1 + (FREEHAND_AIM - 1) * by_hand)
        smooth = denoised(sketch)
        unbend_false_lines(sketch, smooth, by_hand)
        make_regular(sketch)
        begins = sketch.corner | sketch.opens | sketch.straight | sketch.straight[sketch.before]
        chains, broken = (
            sketch.chain[sketch.starts[:-1]],
            ragged.count_true(begins, sketch.starts) > 0,
        )
        if not broken.all():
            parts.append((chains[~broken], draw_free_rings(samples, chains[~broken], smooth, aim)))
        if broken.any():
            strokes = Strokes(sketch, begins)
            strokes.find_arcs()
            parts.append((chains[broken], draw_strokes(strokes, smooth, aim)))
    return samples.on_page(Curves.gather(parts)), by_hand * ~np.isin(np.arange(len(source)), ovals)
