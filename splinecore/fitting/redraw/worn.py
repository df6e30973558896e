"""From a worn chain to a drawing, step by step."""

from collections.abc import Iterator

import numpy as np

from ...batch import ragged
from ...batch.curves import Curves
from ...batch.ragged import Array
from ..reading.roughness import Wear
from .describe.samples import Samples
from .describe.sketch import Sketch
from .describe.spans import describe
from .draw.arcs import find_arcs
from .draw.curves import draw_free_rings, draw_ovals, draw_strokes
from .draw.strokes import Strokes
from .judge.bevels import round_bevels
from .judge.fair import denoised, unbend_false_lines
from .judge.joints import find_corners
from .judge.manner import disorder
from .judge.regular import make_regular

FREEHAND_AIM = 1.4  # times as loose: a hand shakes slowly too, which no fourth difference sees


def _draw(sketch: Sketch, smooth: Array, aim: Array) -> Iterator[tuple[Array, Curves]]:
    begins = sketch.corner | sketch.opens | sketch.straight | sketch.straight[sketch.before]
    chains, broken = sketch.chain[sketch.starts[:-1]], ragged.count_true(begins, sketch.starts) > 0
    if not broken.all():
        yield chains[~broken], draw_free_rings(sketch.samples, chains[~broken], smooth, aim)
    if broken.any():
        strokes = Strokes(sketch, begins)
        yield chains[broken], draw_strokes(strokes, find_arcs(strokes), smooth, aim)


def redraw_worn(
    source: Curves, wear: Wear, aim: Array, least_corner: float
) -> tuple[Curves, Array]:
    """Return the drawing, of which nothing is proven yet, and how freehand each chain is.

    `aim` is how closely free curves follow the chains without their noise.
    """
    samples, by_hand = Samples(source, wear), np.zeros(len(source))
    spans = describe(samples)
    wild = disorder(samples, spans)
    is_natural = wild == 1
    parts = draw_ovals(samples, spans, ~is_natural)
    ovals = np.isin(np.arange(len(source)), [chains for chains, _ in parts])
    if not ovals.all():
        sketch = Sketch(samples, spans.take(~ovals[spans.chain]))
        by_hand = find_corners(sketch, least_corner, wild) * ~ovals
        round_bevels(sketch)
        smooth = denoised(sketch)
        unbend_false_lines(sketch, smooth, by_hand)
        if is_natural.any():  # its spans mean nothing
            smooth = np.where(
                is_natural[samples.chain], samples.smoothed(samples.points, 4, 1), smooth
            )
        make_regular(sketch)
        parts += _draw(sketch, smooth, aim / wear.grain * (1 + (FREEHAND_AIM - 1) * by_hand))
    return samples.on_page(Curves.gather(parts)), by_hand
