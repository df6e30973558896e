"""The README's picture: angular paths made smooth, beside rough ones cleaned up."""

from __future__ import annotations

from pathlib import Path

import numpy as np

from benchmarks import designs, judge, wear
from benchmarks.judge import Outline
from splinecore import smooth_svg

from .canvas import FAINT, INK, PALE, chain, dots, picture, stroke, text
from .weld import traced_badge, window

EXAMPLE = Path(__file__).parents[2] / "examples/shapes.svg"
BEFORE, AFTER = 130, 320  # the middle of each row


def _drawn(shape: list[Outline], like: list[Outline], middle: complex, size: float) -> str:
    """Draw a shape with its nodes, placed so that the shape `like` would fill `size`."""
    z = judge.points_on(like, 1)
    low, high = complex(z.real.min(), z.imag.min()), complex(z.real.max(), z.imag.max())
    scale = size / max((high - low).real, (high - low).imag)
    lines = [(line.cubics - (low + high) / 2) * scale + middle for line in shape]
    data = "".join(chain(cubics, line.closed) for cubics, line in zip(lines, shape))
    nodes = np.unique(np.concatenate(lines)[:, ::3])
    outline = stroke(data, INK, 1.8, PALE if shape[0].closed else "none")
    return outline + dots(nodes, 5 if len(nodes) < 50 else 2)


def overview() -> str:
    angular, badge = EXAMPLE.read_bytes(), traced_badge()
    name, design = next(iter(designs.designs(1).items()))
    rough = designs.svg({name: wear.KINDS["pixels"](design, wear.Scanner(pixel=1.6))}).encode()
    parts = [text(90 + 26j, "Curve from Nodes", "bold"), text(490 + 26j, "Clean Up", "bold")]
    parts += [text(complex(12, BEFORE), "Before"), text(complex(12, AFTER), "After")]
    parts += [stroke("M465 12V410", FAINT, 1)]
    for source, method, shape, x in (
        (angular, "catmull-rom", "stroke", 170),
        (angular, "hobby", "flower", 360),
        (rough, "redraw", name, 572),
    ):
        before, after = (judge.shapes(svg)[shape] for svg in (source, smooth_svg(source, method)))
        parts += [_drawn(before, before, complex(x, BEFORE), 165)]
        parts += [_drawn(after, before, complex(x, AFTER), 165)]
    for y, drawing in ((BEFORE, badge), (AFTER, smooth_svg(badge, "redraw", weld="auto"))):
        parts += [window(drawing, complex(680, y - 85), 170)]
    return picture(865, 420, parts)
