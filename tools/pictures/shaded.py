"""A logo with gradients, beside its trace in flat colours and with gradients."""

import numpy as np
from lxml import etree
from PIL import Image, ImageColor

from benchmarks import pictures
from benchmarks.designs import oval, polygon
from splinecore import trace_picture

from .canvas import picture, text

SIZE, WIDTH = (150, 100), 290


def _badge() -> bytes:
    """Return a PNG of a sun behind two hills."""
    row, column = np.mgrid[: SIZE[1], : SIZE[0]]
    z = column + 1j * row
    shapes = (
        (oval(88 + 42j, 33), np.abs(z - 80 - 32j) / 46, ("#ffe066", "#f79d35", "#e4572e")),
        (polygon([8 + 90j, 54 + 26j, 100 + 90j]), (row - 26) / 64, ("#62b6cb", "#1b4965")),
        (polygon([66 + 90j, 106 + 52j, 142 + 90j]), (column - 66) / 76, ("#7bd389", "#1f7a5c")),
    )
    rgb = np.full((*row.shape, 3), 255.0)
    for d, along, stops in shapes:
        cover = np.asarray(pictures.painted([("white", d)], *SIZE))[..., 3:] / 255
        channels = np.array([ImageColor.getrgb(stop) for stop in stops]).T
        fill = np.dstack([np.interp(along, np.linspace(0, 1, len(stops)), c) for c in channels])
        rgb += cover * (fill - rgb)
    return pictures.saved(Image.fromarray(np.rint(rgb).astype(np.uint8)))


def shaded() -> str:
    data, height = _badge(), WIDTH * SIZE[1] / SIZE[0]
    size = 'width="{}" height="{}"'.format(*SIZE)
    png = f'<image {size} href="{pictures.link(data)}" style="image-rendering:pixelated"/>'
    flat, graded = (
        "".join(etree.tostring(part, encoding=str) for part in etree.fromstring(svg))
        for svg in (trace_picture(data, fills="flat"), trace_picture(data))
    )
    columns = {
        "A PNG, 150 pixels wide": png,
        "Trace Picture": graded,
        "With flat colours only": flat.replace('id="', 'id="flat-'),
    }
    parts = []
    for number, (title, body) in enumerate(columns.items()):
        left = 10 + (WIDTH + 10) * number
        scale = f"translate({left} 30) scale({WIDTH / SIZE[0]:.4f})"
        parts += [text(left + 20j, title, "bold"), f'<g transform="{scale}">{body}</g>']
    return picture(3 * WIDTH + 40, round(height) + 40, parts)
