"""Draw the manual's pictures with the real code: python -m tools.pictures [FOLDER]."""

import re
import sys
from html import escape
from pathlib import Path
from textwrap import wrap
from typing import Any

import numpy as np

from benchmarks import drawings
from benchmarks.drawings import Line
from splinecore import smooth
from splinecore.drawing.steps import smooth_document
from splinecore.methods import METHODS
from splinecore.options import Settings
from splinecore.svg.file.document import Document

INK, FAINT, NODE = "#1b4965", "#b8c2c9", "#e4572e"
GALLERY_NODES = np.array([100j, 40 + 92j, 62 + 22j, 110 + 14j, 138 + 74j, 190 + 84j, 236 + 36j])


def _picture(width: int, height: int, parts: list[str]) -> str:
    return "\n".join(
        [
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}"'
            ' font-family="sans-serif" font-size="13" stroke-linejoin="round">',
            f'<rect width="{width}" height="{height}" fill="white"/>',
            *parts,
            "</svg>\n",
        ]
    )


def _text(at: complex, text: str, weight: str = "normal") -> str:
    place = f'x="{at.real:g}" y="{at.imag:g}"'
    return f'<text {place} fill="#333" font-weight="{weight}">{escape(text)}</text>'


def _stroke(data: str, colour: str, width: float) -> str:
    return f'<path d="{data}" fill="none" stroke="{colour}" stroke-width="{width}"/>'


def _points(nodes: np.ndarray) -> str:
    return " ".join(f"{z.real:.1f},{z.imag:.1f}" for z in nodes)


def _dots(nodes: np.ndarray, size: float) -> str:
    data = "".join(f"M{point}h.01" for point in _points(nodes).split())
    return _stroke(data, NODE, size).replace("/>", ' stroke-linecap="round"/>')


def _polygon(line: Line, colour: str, width: float) -> str:
    return _stroke("M" + _points(line[0]) + "Z" * line[1], colour, width)


def _smoothed(line: Line, **options: Any) -> tuple[str, np.ndarray]:
    """Return the drawn curve and its nodes."""
    nodes, closed = line
    z = smooth(np.column_stack([nodes.real, nodes.imag]), closed=closed, **options) @ [1, 1j]
    data = f"M{_points(z[0, :1])}C{_points(z[:, 1:].ravel())}" + "Z" * closed
    return _stroke(data, INK, 2), z[:, 0] if closed else np.append(z[:, 0], z[-1, 3])


def before_and_after() -> str:
    letter = [drawings.pixelated((nodes / 2.5, True)) for nodes, _ in drawings.letter_d()]
    examples: list[tuple[str, list[Line], dict[str, Any]]] = [
        ("Catmull-Rom", [(GALLERY_NODES + 20 + 25j, False)], {}),
        (
            "Fit",
            [(drawings.pen_stroke(5)[0] * 0.9 + 440 + 85j, False)],
            {"method": "fit", "tolerance": 1.2},
        ),
        (
            "Fit",
            [(nodes * 2.3 + 620 + 18j, True) for nodes, _ in letter],
            {"method": "fit", "tolerance": 2.3},
        ),
    ]
    parts = []
    for left, (title, lines, options) in zip((20, 310, 620), examples):
        results = [_smoothed((nodes + 195j, closed), **options) for nodes, closed in lines]
        for line, (curve, nodes) in zip(lines, results):
            dot = 6 if len(line[0]) < 20 else 2.4
            parts += [_polygon(line, INK, 1.2), _dots(line[0], dot), curve, _dots(nodes, 6)]
        parts.append(_text(left + 175j, f"Before: {sum(len(line[0]) for line in lines)} nodes"))
        parts.append(
            _text(left + 370j, f"{title}: {sum(len(r[1]) for r in results)} nodes", "bold")
        )
    return _picture(780, 385, parts)


def gallery() -> str:
    cells: list[tuple[str, str, dict[str, Any]]] = [
        (name + ", tolerance 12, corners round" * (name == "fit"), row.when, {"method": name})
        for name, row in METHODS.items()
    ]
    cells[list(METHODS).index("fit")][2].update(tolerance=12, corners="round")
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
        line = (GALLERY_NODES + corner + 25j, False)
        parts += [
            _text(corner, title, "bold"),
            _polygon(line, FAINT, 1),
            _smoothed(line, **options)[0],
        ]
        parts.append(_dots(line[0], 5))
        parts += [_text(corner + (165 + 16 * i) * 1j, row) for i, row in enumerate(wrap(when, 36))]
    return _picture(880, 235 * -(-len(cells) // 3), parts)


def guides() -> str:
    parts = []
    for place, names in enumerate(("polygon, handles", "hull, tangents", "comb")):
        line = (GALLERY_NODES + complex(30 + place * 290, 55), False)
        document = Document(_picture(880, 200, [_polygon(line, INK, 2)]).encode())
        smooth_document(document, Settings(method="hobby", guides=tuple(names.split(", "))), [], {})
        parts += re.findall(
            r"<path .*?/>", re.sub(r' id="[^"]*"', "", document.to_bytes().decode())
        )
        parts.append(_text(30 + place * 290 + 22j, names, "bold"))
    return _picture(880, 200, parts)


if __name__ == "__main__":
    folder = Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).parent.parent / "docs/images"
    for draw in (before_and_after, gallery, guides):
        (folder / f"{draw.__name__.replace('_', '-')}.svg").write_text(draw(), encoding="utf-8")
