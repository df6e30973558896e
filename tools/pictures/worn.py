"""Worn designs, and what Simplify, fit and redraw make of them."""

from __future__ import annotations

import tempfile
from pathlib import Path

import numpy as np

from benchmarks import designs, judge, wear
from benchmarks.judge import Outline
from benchmarks.processes import Bench
from splinecore import smooth_svg

from .canvas import INK, PALE, chain, dots, picture, stroke, text
from .weld import nodes_in, traced_badge, window

SIMPLIFY_THRESHOLD = 0.002  # Inkscape's own default


def _cell(shape: list[Outline], middle: complex, scale: float) -> str:
    z = judge.points_on(shape, 1)
    centre = complex(z.real.min() + z.real.max(), z.imag.min() + z.imag.max()) / 2
    rings = [(ring.cubics - centre) * scale + middle for ring in shape]
    nodes = np.concatenate([ring[:, 0] for ring in rings])
    outline = stroke("".join(chain(ring, True) for ring in rings), INK, 1.2, PALE)
    return outline + dots(nodes, 4.5 if len(nodes) < 150 else 1.8)


def _simplified(drawing: str) -> bytes:
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(Path(scratch), 1, SIMPLIFY_THRESHOLD)
        bench.race({"Simplify": bench.simplify(bench.saved("worn", drawing))})
        return bench.theirs.read_bytes()


def clean_trace() -> str:
    data = {name: d for name, d in designs.designs(4).items() if not name.startswith("star")}
    drawing = designs.svg(wear.worn(data, "traced")).encode()
    badge, parts = traced_badge(), []
    for top, title, result, coloured in (
        (0, "Trace Bitmap", drawing, badge),
        (
            185,
            "Clean Up Now",
            smooth_svg(drawing, "redraw"),
            smooth_svg(badge, "redraw", weld="auto"),
        ),
    ):
        shapes = judge.shapes(result).values()
        parts += [text(complex(10, top + 90), title, "bold")]
        parts += [text(complex(10, top + 108), f"{nodes_in(result) + nodes_in(coloured)} nodes")]
        parts += [_cell(s, complex(210 + 180 * i, top + 95), 1.5) for i, s in enumerate(shapes)]
        parts += [window(coloured, complex(665, top + 8), 175)]
    return picture(850, 375, parts)


def redraw() -> str:
    rows = zip(("scanned", "pixels", "traced"), list(designs.designs(6, seed=1).items())[::2])
    drawing = designs.svg({kind: wear.KINDS[kind](d, wear.Scanner()) for kind, (_, d) in rows})
    results = {
        "": drawing.encode(),
        "Simplify": _simplified(drawing),
        "fit": smooth_svg(drawing.encode(), "fit", tolerance="auto"),
        "redraw": smooth_svg(drawing.encode(), "redraw"),
    }
    parts = []
    for column, (title, result) in enumerate(results.items()):
        for row, (kind, shape) in enumerate(judge.shapes(result).items()):
            at = complex(15 + 215 * column, 20 + 235 * row)
            parts.append(
                text(at, f"{title or kind.title()}: {judge.segments(shape)} nodes", "bold")
            )
            parts.append(_cell(shape, at + 97 + 110j, 1.65))
    return picture(870, 705, parts)
