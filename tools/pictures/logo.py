"""A small JPEG, beside what Trace Bitmap and Trace Picture make of it."""

from pathlib import Path

import numpy as np
from PIL import Image, ImageColor

from benchmarks import colours, judge, pictures
from splinecore import trace_picture

from .canvas import chain, picture, text

LOGO = Path(__file__).parents[2] / "examples/logo.jpg"
WIDTH = 290
VIEWS = ((0, 0, 240, 96), (90, 22, 90, 60))  # all of it, and some of its letters


def _paths(layers: colours.Layers) -> str:
    """The canvas rounds to a tenth, so the curves are written ten times as large."""
    data = ("".join(chain(10 * o.cubics, True) for o in judge.outlines(d)) for _, d in layers)
    paths = (f'<path fill="{fill}" d="{d}"/>' for (fill, _), d in zip(layers, data))
    return f'<g transform="scale(.1)">{"".join(paths)}</g>'


def logo() -> str:
    ours, image = pictures.layers_of(trace_picture(LOGO.read_bytes())), Image.open(LOGO)
    # Trace Bitmap is given the right colours, the lightest first.
    palette = sorted((ImageColor.getrgb(fill) for fill, _ in ours), key=sum, reverse=True)
    theirs = colours.traced_pixels(np.asarray(image) / 255, np.array(palette) / 255, stacked=True)
    jpeg = (
        f'<image width="240" height="96" href="{pictures.link(LOGO.read_bytes())}"'
        ' style="image-rendering:pixelated"/>'
    )
    titles = "A JPEG, 240 pixels wide", "Trace Bitmap", "Trace Picture"
    parts = []
    for column, (title, body) in enumerate(zip(titles, (jpeg, _paths(theirs), _paths(ours)))):
        left, top = 10 + (WIDTH + 10) * column, 30.0
        parts += [text(left + 20j, title, "bold"), f'<defs><g id="v{column}">{body}</g></defs>']
        for view in VIEWS:
            height = WIDTH * view[3] / view[2]
            place = f'x="{left}" y="{top:g}" width="{WIDTH}" height="{height:g}"'
            box = " ".join(map(str, view))
            parts.append(f'<svg {place} viewBox="{box}"><use href="#v{column}"/></svg>')
            top += height + 10
    return picture(3 * WIDTH + 40, top, parts)
