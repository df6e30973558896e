"""A path after each stage of Clean Up, drawn from what those stages return.

python -m tools.pictures.clean_up "M 0,0 ..." [STRENGTH] > stages.svg
"""

from __future__ import annotations

import sys
from collections.abc import Iterator

import numpy as np

from benchmarks import designs, wear
from splinecore import smooth_path_data
from splinecore.geometry.curves import LINE, Curves
from splinecore.geometry.places import numbered
from splinecore.redraw.choice import allowances
from splinecore.redraw.sketch import Sketch
from splinecore.redraw.stages import Wish, redraw_worn
from splinecore.redraw.wear.measure import measure_wear
from splinecore.svg.pathdata.reader import read_paths

from .canvas import FAINT, INK, NODE, chain, dots, picture, spelled, stroke, text

CELL, ROOM, COLUMNS = 220 + 250j, 190, 4
COLOURS = NODE, INK, "#2a9d8f"  # of lines, bends and arcs


class _Pen:
    """Draws what is on the page, scaled into a cell."""

    def __init__(self, curves: Curves) -> None:
        z = curves.cubics
        self.corner = complex(z.real.min(), z.imag.min())
        self.scale = ROOM / max(np.ptp(z.real), np.ptp(z.imag))

    def _at(self, z: np.ndarray) -> np.ndarray:
        return (z - self.corner) * self.scale + 15j

    def curves(self, curves: Curves, colour: str = "") -> str:
        drawn = []
        for cubic, kind in zip(self._at(curves.cubics.T), curves.kinds):
            drawn.append(
                stroke(chain(cubic[None], False), colour or COLOURS[int(kind != LINE)], 1.4)
            )
        return "".join(drawn) + dots(self._at(curves.cubics[0]), 3.5, colour or INK)

    def sketch(self, sketch: Sketch) -> str:
        """Each span is its line or circle, as far as its samples go. Corners are black."""
        samples = sketch.samples
        index, span, starts = samples.between(sketch.chain, sketch.low, sketch.high)
        z, own = sketch.shapes.take(span).foot(samples.points[index]), sketch.chain[span]
        z = self._at(z * samples.grain[own] + samples.origin[own])
        spans = zip(np.split(z, starts[1:-1]), sketch.kind)
        drawn = "".join(stroke("M" + spelled(part), COLOURS[kind], 2) for part, kind in spans)
        return drawn + dots(z[starts[:-1][sketch.corner > 0]], 6, "black")


def _cells(d: str, strength: float) -> Iterator[tuple[str, str]]:
    source = read_paths([d])[0]
    source = numbered(source.keep((source.cubics[1:] != source.cubics[0]).any(axis=0)))
    found, pen = measure_wear(source, np.zeros(len(source), int)), _Pen(source)
    title = f"Grain {found.grain[0]:.2g} px, belief {found.belief[0]:.2g}"
    yield f"1. {title}", pen.curves(source, FAINT)
    if found.assumed(strength)[0]:
        grain = allowances(source, found.tolerance(strength, False), found, strength).grain
        stages = redraw_worn(source, grain, found.path, Wish(0, np.pi, strength))
        yield "2. Describe", pen.sketch(stages.described)
        yield "3. Straighten, less ovals", pen.sketch(stages.straight)
        yield "4. Find corners", pen.sketch(stages.cornered)
        yield "5. Choose lines", pen.sketch(stages.fair)
        yield "6. Tie, and find arcs", pen.sketch(stages.tied)
        yield "7. Draw", pen.curves(stages.drawn)
    result = smooth_path_data(d, "redraw", strength=strength)
    yield "8. Prove", pen.curves(read_paths([result])[0])


def clean_up(d: str = "", strength: float = 1.0) -> str:
    """Without path data, it takes a scan of a tag with a hole and a wavy edge."""
    tag = "M10 50L40 10H95A15 15 0 0 1 110 25V100C85 115 75 75 40 90Z"
    d = d or wear.scanned(tag + designs.oval(45 + 48j, 11), wear.Scanner(pixel=1.4))
    parts = []
    for number, (title, drawing) in enumerate(_cells(d, strength)):
        at = 15 + number % COLUMNS * CELL.real, 25 + number // COLUMNS * CELL.imag
        parts.append('<g transform="translate({:g},{:g})">'.format(*at))
        parts.append(text(0j, title, "bold") + drawing + "</g>")
    return picture(COLUMNS * CELL.real + 15, 2 * CELL.imag, parts)


if __name__ == "__main__":
    sys.stdout.write(clean_up("".join(sys.argv[1:2]), *map(float, sys.argv[2:3])))
