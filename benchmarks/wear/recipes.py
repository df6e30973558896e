"""Wear that is drawn by lot: a picture and its tracer, or a hand, and then maybe other programs.

Every step belongs to a family, so that models can be fitted without one family and judged on it.
Lengths are in px, and are drawn so that a result strays by a tenth to half a px on average.
"""

from __future__ import annotations

from typing import Callable, NamedTuple

import numpy as np
from numpy.random import Generator
from PIL import Image, ImageDraw
from scipy.ndimage import gaussian_filter

from ..judge import Outline, Shape
from . import editors, hands, tracers
from .scanning import Picture, Scanner, scan
from .shapes import evenly, points, spelled

MOST_PIXELS = 1500  # across a picture, which bounds the time


class Worn(NamedTuple):
    d: str
    families: list[str]


def _between(rng: Generator, low: float, high: float) -> float:
    """Each octave is as likely as any other."""
    return float(np.exp(rng.uniform(np.log(low), np.log(high))))


def _one_of(rng: Generator, odds: dict[str, float]) -> str:
    return str(rng.choice(list(odds), p=np.array([*odds.values()]) / sum(odds.values())))


def _picture(shape: Shape, rng: Generator, most: float, may_be_blocky: bool) -> Picture:
    """It has at most `most` pixels to a px."""
    fine = min(_between(rng, 1.2, 6), most) if rng.uniform() < 0.4 else 1
    # A finer scan resolves more of the blur and the fibres, and not less.
    blur = rng.choice([0, 1, 1, 1]) * rng.uniform(0.25, 1.2) * fine ** rng.uniform(0.3, 0.8)
    noise = rng.choice([0, 1, 1, 1]) * rng.uniform(0.01, 0.085) * fine**0.3
    mottle = rng.choice([0.5, 1, 1, 1.6]) * fine ** rng.uniform(0, 0.7)
    picture = scan(shape, Scanner(1 / fine, blur, noise, int(rng.integers(1 << 30))), mottle)
    if rng.uniform() < 0.08:  # sharpened
        picture = picture._replace(ink=2 * picture.ink - gaussian_filter(picture.ink, 1.5))
    if rng.uniform() < 0.2:
        picture = picture.as_jpeg(int(rng.integers(25, 90)))
    if rng.uniform() < 0.25 and most > 1.5 * fine and fine < 2.5:
        if rng.uniform() < 0.3:  # a fax, or a bitmap without greys
            picture = picture._replace(ink=1.0 * (picture.ink > 0.5))
        ways = [Image.BILINEAR, Image.BICUBIC, Image.LANCZOS, *[Image.NEAREST] * may_be_blocky]
        picture = picture.enlarged(min(rng.uniform(1.5, 5), most / fine), rng.choice(ways))
    too_dark = rng.choice([0, 0, 0, 1]) * rng.uniform(-0.1, 0.1)
    return picture._replace(ink=picture.ink + too_dark).framed()


def _traced(shape: Shape, family: str, rng: Generator, most: float) -> Shape:
    # What potrace makes of enlarged hard pixels is kept for judging, so no model sees it.
    picture = _picture(shape, rng, most, may_be_blocky=family != "potrace")
    speck = int(max(2, 1.5 / picture.pixel**2))
    if family == "potrace":  # mostly as Inkscape has it
        corners, merging = rng.choice([0, 0.7, 1, 1, 1, 1, 1, 1.2]), rng.choice([0, 0.2, 0.2, 0.6])
        return tracers.potrace(picture, f"-a{corners}", f"-O{merging}", f"-t{speck}")
    if family == "vtracer":
        mode, length = rng.choice(["spline"] * 3 + ["polygon"]), rng.choice([4, 4, 6])
        return tracers.vtracer(picture, mode=str(mode), length_threshold=float(length))
    if family == "autotrace":
        return tracers.autotrace(picture, error_threshold=float(rng.choice([1, 2, 2])))
    if family == "imagetracer":
        return tracers.imagetracer(picture, rng.choice([0.5, 1, 1]))
    return (tracers.stairs if family == "grid" else tracers.contours)(picture)


def _centre_lines(shape: Shape, rng: Generator) -> Shape:
    z, radius = np.concatenate([evenly(points(z), 0.5) for z, _ in shape]), rng.uniform(0.8, 2)
    ink = Image.new("1", (int(z.real.max()) + 9, int(z.imag.max()) + 9))
    pen = ImageDraw.Draw(ink)
    for p in z.tolist():
        pen.ellipse([round(v + k * radius) for k in (-1, 1) for v in (p.real, p.imag)], 1)
    return tracers.autotrace(Picture(1.0 * np.array(ink), -1j, 1), centerline=True)


def _step(family: str, rng: Generator, scale: float = 1) -> Callable[[Outline], Outline]:
    """Return what one program, or one hand, does to every outline of a drawing."""
    lot, sag, spacing = rng.uniform(), _between(rng, 0.12, 0.8), _between(rng, 0.7, 3.5)
    sag, spacing = sag * scale, spacing * scale
    if family == "hand" and lot < 0.45:
        step, far = _between(rng, 0.3, 4), rng.uniform(0.06, 0.35)
        slow = rng.choice([0, _between(rng, 1, 7)])
        return lambda outline: hands.jittered(outline, rng, step, far, slow)
    if family == "hand":
        pace, tremor = _between(rng, 0.4, 5), rng.uniform(0, 0.12)
        drift = rng.uniform(0.15, 0.45), rng.uniform(2.5, 9)
        return lambda outline: hands.moved(outline, rng, pace, drift, tremor)
    if family == "grid":
        pitch = rng.uniform(0.15, 1) * scale
        return lambda outline: editors.snapped(outline, pitch, spacing * (lot < 0.5))
    if family == "thinning":
        return lambda outline: editors.thinned(outline, sag)
    if family == "fitter" and lot < 0.8:
        corner = rng.choice([np.pi, rng.uniform(0.7, 1.2)])
        return lambda outline: editors.fitted(outline, 1.3 * sag, corner)
    if family == "fitter":
        return lambda outline: editors.in_pieces(outline, spacing / 4, rng)
    if lot < 0.5:
        return lambda outline: editors.through(outline, spacing, by_chords=lot < 0.25)
    if lot < 0.75:
        return lambda outline: editors.near(outline, spacing)
    return lambda outline: editors.blurred(outline, 1.5 * sag, spacing / 3)


# The odds of what a filled shape goes through first, of the same for a line, and of what follows.
_OF_AREAS = {
    "potrace": 36, "vtracer": 11, "autotrace": 7, "imagetracer": 7, "contour": 18, "grid": 10,
    "hand": 11,
}  # fmt: skip
_OF_LINES = {"hand": 80, "grid": 10, "autotrace": 10}
_LATER = {"thinning": 3, "fitter": 3, "spline": 3, "grid": 2}
_GOES_ON = {"contour": 0.5, "grid": 0.5, "hand": 0.65}  # many nodes call for another program
FAMILIES = tuple({**_OF_AREAS, **_LATER})


def worn(shape: Shape, size: float, rng: Generator) -> Worn:
    """`size` is the shape's, in px."""
    closed = shape[0].closed
    families = [family := _one_of(rng, _OF_AREAS if closed else _OF_LINES)]
    if family == "hand" or (family == "grid" and (not closed or rng.uniform() < 0.3)):
        shape = list(map(_step(family, rng), shape))
    elif closed:
        shape = _traced(shape, family, rng, max(MOST_PIXELS / size, 1))
    else:
        shape = _centre_lines(shape, rng)
    # A mouse reports whole pixels, and most pencil tools fit their points.
    later = _LATER if closed else {**_LATER, "grid": 8, "fitter": 12}
    # A hand can drift much further than a screen's pixel, or than its program's tolerance.
    scale = _between(rng, 0.2, 1) if family == "hand" and not closed else 1
    while len(families) < 3 and rng.uniform() < _GOES_ON.get(families[-1], 0.12):
        families.append(_one_of(rng, {k: v for k, v in later.items() if k != families[-1]}))
        shape = list(map(_step(families[-1], rng, scale), (o for o in shape if len(o.cubics))))
    return Worn(spelled(shape, rng.choice([1, 2, 3, 3, 3]), rng.uniform() < 0.8), families)
