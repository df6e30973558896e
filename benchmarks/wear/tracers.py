"""From a picture to outlines in px. Only the wide benchmark needs more than potrace installed."""

from __future__ import annotations

import io
import re
import subprocess

import numpy as np
from scipy.ndimage import binary_erosion

from ..judge import Outline, Shape, outlines
from .scanning import Picture
from .shapes import polygon

_IMAGETRACER = """
const [height, width, stray] = process.argv.slice(1).map(Number);
const pal = [0, 255].map(v => ({r: v, g: v, b: v, a: 255}));
const picture = {height, width, data: require("fs").readFileSync(0)};
const options = {pal, roundcoords: 3, ltres: stray, qtres: stray};
console.log(require("imagetracerjs").imagedataToSVG(picture, options))
"""


def _borders(image: np.ndarray) -> list[list[tuple[complex, complex]]]:
    """Return each ring of pixel sides between dark and light: the dark pixel, and the way out."""
    x, y = np.nonzero(image.T > 0.5)
    inner = binary_erosion(image > 0.5)[y, x]
    dark = set((x + 1j * y).tolist())
    sides = [(z, way) for z in (x + 1j * y)[~inner].tolist() for way in (1 + 0j, 1j, -1 + 0j, -1j)]
    waiting, rings = dict.fromkeys(side for side in sides if sum(side) not in dark), []
    while waiting:
        ring, side = [], next(iter(waiting))
        while side in waiting:
            del waiting[side]
            ring.append(side)
            z, way = side
            if z + way * 1j not in dark:
                side = z, way * 1j
            elif z + way * 1j + way in dark:
                side = z + way * 1j + way, way * -1j
            else:
                side = z + way * 1j, way
        rings.append(ring)
    return [ring for ring in rings if len(ring) > 8]


def stairs(picture: Picture) -> Shape:
    """The outline of the dark pixels."""
    rings = []
    for ring in _borders(picture.ink):
        z, way = np.array(ring).T
        rings.append(polygon((z + (way + 1) * (0.5 + 0.5j))[way != np.roll(way, -1)]))
    return picture.placed(rings)


def contours(picture: Picture) -> Shape:
    """The line of half grey, with a node at each side of a pixel that it crosses."""
    rings = []
    for ring in _borders(picture.ink):
        z, way = np.array(ring).T
        dark, light = (picture.ink[v.imag.astype(int), v.real.astype(int)] for v in (z, z + way))
        rings.append(polygon(z + way * (dark - 0.5) / (dark - light) + 0.5 + 0.5j))
    return picture.placed(rings)


def potrace(picture: Picture, *flags: str) -> Shape:
    """This is Inkscape's Trace Bitmap."""
    ink = picture.ink > 0.5
    bitmap = b"P4 %d %d\n" % ink.shape[::-1] + np.packbits(ink, axis=1).tobytes()
    command = ["potrace", "--svg", "--flat", "--unit=1000", *flags]
    found = re.findall(r' d="([^"]*)', subprocess.check_output(command, input=bitmap).decode())
    rings = outlines("".join(found))
    return picture.placed([Outline(z.conj() / 1000 + 1j * len(ink), True) for z, _ in rings])


def autotrace(picture: Picture, **options: float) -> Shape:
    import autotrace as library

    photo, shape = picture._replace(ink=1.0 * (picture.ink > 0.5)).photo, []
    bitmap = library.Bitmap(np.array(photo.convert("RGB")))
    for path in bitmap.trace(background_color=(255, 255, 255), **options).paths:
        z = np.array([[complex(p.x, photo.height - p.y) for p in s.points] for s in path.splines])
        lines = [spline.degree == 1 for spline in path.splines]
        z[lines] = np.linspace(z[:, 0], z[:, 3], 4).T[lines]
        shape.append(Outline(z, bool(abs(z[0, 0] - z[-1, 3]) < 1e-3)))
    return picture.placed(shape)


def _dark_paths(svg: str) -> Shape:
    shape = []
    for path in re.findall("<path[^>]*>", svg):
        if re.search(r'fill="(#0|rgb\(\d\d?,)', path) and (d := re.findall(r' d="(M[^"]+)', path)):
            x, y = (re.findall(r"translate\((.*?),(.*?)\)", path) or [(0, 0)])[0]
            shape += [Outline(z + complex(float(x), float(y)), True) for z, _ in outlines(d[0])]
    return shape


def vtracer(picture: Picture, **options: object) -> Shape:
    import vtracer as library

    picture.photo.save(png := io.BytesIO(), "PNG")
    svg = library.convert_raw_image_to_svg(png.getvalue(), "png", colormode="binary", **options)
    return picture.placed(_dark_paths(svg))


def imagetracer(picture: Picture, stray: float) -> Shape:
    """Lines and parabolas by imagetracerjs, which node has to find by NODE_PATH."""
    command = ["node", "-e", _IMAGETRACER, *map(str, (*picture.ink.shape, stray))]
    svg = subprocess.check_output(command, input=picture.photo.convert("RGBA").tobytes())
    return picture.placed(_dark_paths(svg.decode()))
