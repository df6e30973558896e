"""One polyline under every method, and with its construction lines."""

from __future__ import annotations

import re
from textwrap import wrap
from typing import Any

import numpy as np

import splinecore
from benchmarks.drawings import Line
from splinecore import smooth
from splinecore.drawing.steps import smooth_document
from splinecore.methods import METHODS
from splinecore.options import Settings
from splinecore.svg.document import Document

from .canvas import FAINT, INK, chain, dots, picture, spelled, stroke, text

GALLERY_NODES = np.array([100j, 40 + 92j, 62 + 22j, 110 + 14j, 138 + 74j, 190 + 84j, 236 + 36j])
GALLERY_OPTIONS: dict[str, dict[str, Any]] = {
    "fit": {"tolerance": 12, "corners": "round"},
    "fillet": {"radius": 20},
}


def _shaky(nodes: np.ndarray) -> np.ndarray:
    along = np.append(0, np.cumsum(np.abs(np.diff(nodes))))
    shake = np.random.default_rng(0).normal(0, 0.7, (120, 2)) @ [1, 1j]
    return np.interp(np.linspace(0, along[-1], 120), along, nodes) + shake


def _polygon(line: Line, colour: str, width: float) -> str:
    return stroke("M" + spelled(line[0]) + "Z" * line[1], colour, width)


def _smoothed(line: Line, **options: Any) -> str:
    nodes, closed = line
    z = smooth(np.column_stack([nodes.real, nodes.imag]), closed=closed, **options) @ [1, 1j]
    return stroke(chain(z, closed), INK, 2)


def gallery() -> str:
    cells: list[tuple[str, str, dict[str, Any]]] = []
    for name, row in ((name, METHODS[name]) for name in splinecore.METHODS):
        options = GALLERY_OPTIONS.get(name, {})
        title = ", ".join([name, *(f"{option} {value}" for option, value in options.items())])
        cells.append((title, row.when, {"method": name, **options}))
    cells += [
        (
            "bspline, weights 1 and 6",
            "A NURBS: every second node pulls harder.",
            {"method": "bspline", "weights": "1,6"},
        ),
        (
            "catmull-rom, corners over 70° kept",
            "Any method can keep the turns that are sharper than an angle.",
            {"corners": "keep", "corner_angle": 70},
        ),
    ]
    parts = []
    for place, (title, when, options) in enumerate(cells):
        corner = complex(25 + place % 3 * 290, 25 + place // 3 * 235)
        nodes, worn = GALLERY_NODES + corner + 25j, title == "redraw"
        line = (_shaky(nodes) if worn else nodes, False)
        parts += [
            text(corner, title, "bold"),
            _polygon(line, FAINT, 1),
            _smoothed(line, **options),
        ]
        parts.append(dots(line[0], 2 if worn else 5))
        parts += [text(corner + (165 + 16 * i) * 1j, row) for i, row in enumerate(wrap(when, 36))]
    return picture(880, 235 * -(-len(cells) // 3), parts)


def guides() -> str:
    parts = []
    for place, names in enumerate(("polygon, handles", "hull, tangents", "comb")):
        line = (GALLERY_NODES + complex(30 + place * 290, 55), False)
        document = Document(picture(880, 200, [_polygon(line, INK, 2)]).encode())
        smooth_document(document, Settings(method="hobby", guides=tuple(names.split(", "))), [], {})
        parts += re.findall(
            r"<path .*?/>", re.sub(r' id="[^"]*"', "", document.to_bytes().decode())
        )
        parts.append(text(30 + place * 290 + 22j, names, "bold"))
    return picture(880, 200, parts)
