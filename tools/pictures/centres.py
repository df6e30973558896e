"""A small picture of a line drawing, and the strokes that Centre Lines finds in it."""

from __future__ import annotations

import numpy as np

from benchmarks import centres, judge, pictures
from benchmarks.centres import Stroke, arc
from splinecore import smooth_svg
from splinecore.svg.document import Document

from .canvas import INK, PALE, chain, dots, picture, stroke, text

SIZE, ZOOM = 145, 2


def _bicycle() -> list[Stroke]:
    back, crank, seat, head, front = 34 + 96j, 68 + 96j, 57 + 58j, 100 + 58j, 112 + 96j
    frame = [[back, seat, head, crank, back], [crank, 54 + 47j], [front, 95 + 42j, 107 + 38j]]
    wheels = [Stroke(arc(hub, 24), 3) for hub in (back, front)]
    lines = [*frame, [45 + 47j, 63 + 47j]]
    return wheels + [Stroke(np.array(points), 4.5) for points in lines]


def centre_lines() -> str:
    png = centres.picture(_bicycle(), SIZE, "png")
    result = smooth_svg(pictures.drawing(png, SIZE, SIZE).encode(), "strokes")
    size = f'width="{SIZE * ZOOM}" height="{SIZE * ZOOM}"'
    views = [f'<image {size} href="{pictures.link(png)}" style="image-rendering:pixelated"/>']
    wide, thin, nodes = "", "", []
    for path in Document(result).root.iter("{*}path"):
        outlines = judge.outlines(path.get("d"))
        data = "".join(chain(ZOOM * one.cubics, one.closed) for one in outlines)
        wide += stroke(data, "{}", ZOOM * float(path.get("stroke-width")))
        thin += stroke(data, INK, 1)
        nodes += [ZOOM * one.cubics[:, ::3].ravel() for one in outlines]
    views += [wide.replace("{}", PALE) + thin + dots(np.concatenate(nodes), 4), thin]
    titles = f"A picture, {SIZE} pixels wide", "Its strokes, and their nodes", "With a thinner pen"
    parts = []
    for column, (title, view) in enumerate(zip(titles, views)):
        left = 10 + (SIZE * ZOOM + 10) * column
        parts.append(f'<g transform="translate({left} -30)" stroke-linecap="round">{view}</g>')
        parts.append(text(left + 20j, title, "bold"))
    return picture(3 * SIZE * ZOOM + 40, 230, parts)
