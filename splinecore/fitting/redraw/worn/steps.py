"""From a worn chain to a drawing, step by step."""

import numpy as np

from ....batch import ragged
from ....batch.curves import Curves
from ....batch.ragged import Array
from .describe import describe
from .draw import draw_free_rings, draw_ovals, draw_strokes
from .fair import denoised, unbend_false_lines
from .joints import find_corners
from .regular import make_regular
from .samples import Samples
from .sketch import Sketch
from .strokes import Strokes


def redraw_worn(
    source: Curves, grain: Array, noise: Array, tolerance: Array, aim: Array, least_corner: float
) -> Curves:
    """Free curves keep within `aim` of the chains without their noise. Nothing is proven yet."""
    samples, tolerance, aim = Samples(source, grain, noise), tolerance / grain, aim / grain
    spans = describe(samples)
    ovals, drawn = draw_ovals(samples, spans, tolerance)
    parts = [(ovals, drawn)] * bool(len(ovals))
    if len(ovals) < len(source):
        sketch = Sketch(samples, spans.take(~np.isin(spans.chain, ovals)))
        find_corners(sketch, tolerance, least_corner)
        smooth = denoised(sketch)
        unbend_false_lines(sketch, smooth)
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
    return samples.on_page(Curves.gather(parts))
