"""The parts of a picture, as SVG text. Points are complex."""

from __future__ import annotations

from collections.abc import Iterable
from html import escape

import numpy as np

INK, FAINT, NODE, PALE = "#1b4965", "#b8c2c9", "#e4572e", "#dfe9ef"


def picture(width: float, height: float, parts: Iterable[str]) -> str:
    return "\n".join(
        [
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{width:g}" height="{height:g}"'
            ' font-family="sans-serif" font-size="13" stroke-linejoin="round">',
            '<rect width="100%" height="100%" fill="white"/>',
            *parts,
            "</svg>\n",
        ]
    )


def text(at: complex, words: str, weight: str = "normal") -> str:
    place = f'x="{at.real:g}" y="{at.imag:g}"'
    return f'<text {place} fill="#333" font-weight="{weight}">{escape(words)}</text>'


def stroke(data: str, colour: str, width: float, fill: str = "none") -> str:
    paint = f'fill="{fill}"' + ' fill-rule="evenodd"' * (fill != "none")
    return f'<path d="{data}" {paint} stroke="{colour}" stroke-width="{width}"/>'


def spelled(points: np.ndarray) -> str:
    return " ".join(f"{z.real:.1f},{z.imag:.1f}" for z in points)


def chain(cubics: np.ndarray, closed: bool) -> str:
    """Return the path data of (segments, 4) control points."""
    return f"M{spelled(cubics[0, :1])}C{spelled(cubics[:, 1:].ravel())}" + "Z" * closed


def dots(points: np.ndarray, size: float, colour: str = NODE) -> str:
    data = "".join(f"M{point}h.01" for point in spelled(points).split())
    return stroke(data, colour, size).replace("/>", ' stroke-linecap="round"/>')
