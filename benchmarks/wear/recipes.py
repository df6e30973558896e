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
        error, rounds = float(rng.choice([1, 2, 2, 2, 3])), int(rng.choice([2, 4, 4]))
        return tracers.autotrace(picture, error_threshold=error, filter_iterations=rounds)
    if family == "imagetracer":
        return tracers.imagetracer(picture, rng.choice([0.5, 1, 1]))
    return (tracers.stairs if family == "grid" else tracers.contours)(picture)


def _askew(shape: Shape, family: str, rng: Generator, most: float) -> Shape:
    """Some pictures lay askew on the scanner, and their traces were turned back."""
    if rng.uniform() > 0.08:
        return _traced(shape, family, rng, most)
    turn = np.exp(1j * rng.choice([rng.uniform(-0.06, 0.06), rng.uniform(-1, 1)]))
    z = np.concatenate([points(cubics, 4) for cubics, _ in shape]) * turn
    shift = 10 + 10j - complex(z.real.min(), z.imag.min())
    turned = [Outline(cubics * turn + shift, closed) for cubics, closed in shape]
    return [Outline((z - shift) / turn, ring) for z, ring in _traced(turned, family, rng, most)]


def _pencilled(shape: Shape, rng: Generator) -> Shape:
    """A mouse reports whole pixels, and a pencil tool fits those to within a few of them."""
    pixel = _between(rng, 0.12, 0.8)
    pace, tremor, error = pixel * np.exp(rng.uniform([0, -2.5, -0.9], [1.8, -0.2, 1.1]))
    drift = rng.uniform(0.15, 0.5), rng.uniform(2.5, 12)
    reported = (editors.snapped(hands.moved(o, rng, pace, drift, tremor), pixel) for o in shape)
    return [editors.fitted(outline, min(error, 0.9), np.pi, 0) for outline in reported]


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
        step, far = _between(rng, 0.3, 4), rng.uniform(0.06, 0.45)
        slow = rng.choice([0, 0, _between(rng, 1, 7)])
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
        return lambda outline: editors.fitted(outline, 1.3 * sag, corner, 0.7)
    if family == "fitter":
        return lambda outline: editors.in_pieces(outline, spacing / 4, rng)
    if lot < 0.5:
        return lambda outline: editors.through(outline, spacing, by_chords=lot < 0.25)
    if lot < 0.75:
        return lambda outline: editors.near(outline, spacing)
    return lambda outline: editors.blurred(outline, 1.5 * sag, spacing / 3)


# The odds of what a filled shape goes through first, of the same for a line, and of what follows.
_OF_AREAS = {
    "potrace": 33, "vtracer": 10, "autotrace": 9, "imagetracer": 7, "contour": 18, "grid": 10,
    "hand": 13, "thinning": 3,
}  # fmt: skip
_OF_LINES = {"hand": 50, "fitter": 30, "grid": 12, "autotrace": 8}
_LATER = {"thinning": 3, "fitter": 3, "spline": 3, "grid": 2}
_GOES_ON = {"contour": 0.5, "grid": 0.5, "hand": 0.45}  # many nodes call for another program
FAMILIES = tuple({**_OF_AREAS, **_LATER})


def worn(shape: Shape, size: float, filled: bool, rng: Generator) -> Worn:
    """`size` is the shape's, in px. What is not filled is a line, though it may be a ring."""
    families = [family := _one_of(rng, _OF_AREAS if filled else _OF_LINES)]
    if family == "fitter":
        return Worn(spelled(_pencilled(shape, rng)), ["hand", "grid", "fitter"])
    if family == "thinning":  # chords, written with too few digits
        sag, pitch = _between(rng, 0.03, 0.3), rng.uniform(0.3, 1)
        shape = [editors.snapped(editors.thinned(outline, sag), pitch) for outline in shape]
        return Worn(spelled(shape), ["thinning", "grid"])
    if family == "hand" or (family == "grid" and (not filled or rng.uniform() < 0.3)):
        shape = list(map(_step(family, rng), shape))
    elif filled:
        shape = _askew(shape, family, rng, max(MOST_PIXELS / size, 1))
    else:
        shape = _centre_lines(shape, rng)
    # A hand can drift much further than a screen's pixel, or than its program's tolerance.
    scale = _between(rng, 0.2, 1) if family == "hand" and not filled else 1
    while len(families) < 3 and rng.uniform() < _GOES_ON.get(families[-1], 0.12):
        families.append(_one_of(rng, {k: v for k, v in _LATER.items() if k != families[-1]}))
        shape = list(map(_step(families[-1], rng, scale), (o for o in shape if len(o.cubics))))
    return Worn(spelled(shape, rng.choice([1, 2, 3, 3, 3]), rng.uniform() < 0.8), families)
