"""A dialog's report, as a text in the drawing.

A script cannot tell a preview from Apply, and during a preview a message box opens behind the
dialog and blocks it. A text is previewed with the curves that it describes.
"""

from __future__ import annotations

import math
import textwrap

import numpy as np
from lxml import etree

from ..geometry.ragged import Array
from ..svg.file.document import INKSCAPE, Document
from ..svg.objects.frames import Frames
from ..svg.objects.selection import GUIDES_MARK, page_context

ID = "smooth-path-report"
STYLE = (
    "font-family:sans-serif;font-size:14px;fill:#15569a;"
    "stroke:#fff;stroke-width:5;stroke-linejoin:round;paint-order:stroke"
)
LETTER = 7.5 + 18j  # the room that one takes in that style
LONGEST_LINE = 48  # letters


def _view(document: Document) -> tuple[float, complex] | None:
    """Return the zoom and the middle of the window, which Inkscape notes for each extension."""
    view = document.root.find(document.sodipodi + "namedview")
    try:
        zoom, x, y = (float(view.get(INKSCAPE + name)) for name in ("zoom", "cx", "cy"))
    except (AttributeError, TypeError, ValueError):
        return None
    return (zoom, complex(x, y)) if zoom > 0 and math.isfinite(zoom + x + y) else None


def _place(document: Document, points: Array, block: complex) -> tuple[complex, float]:
    """Return where on the page a block of text begins, and its scale.

    It has its own size on the screen, and lies as near to the middle of the window as it can over
    the selection. With no window to go by, it spans the selection.
    """
    low, high = (np.array([pick(points.real), pick(points.imag)]) for pick in (np.min, np.max))
    size, middle = np.array([block.real, block.imag]), (low + high) / 2
    zoom, seen = _view(document) or (size.max() / ((high - low).max() or 1), complex(*middle))
    room = np.maximum(high - low - size / zoom, 0) / 2
    middle = np.clip([seen.real, seen.imag], middle - room, middle + room)
    return complex(*middle) - block / zoom / 2, 1 / zoom


def _transform(document: Document, corner: complex, scale: float) -> str:
    a, b, c, d, e, f = Frames([page_context(document, inkscape=True).matrix]).rows[:, 0]
    on_page = [[scale, 0, corner.real], [0, scale, corner.imag], [0, 0, 1]]
    matrix = np.linalg.solve(np.array([[a, c, e], [b, d, f], [0, 0, 1]]), np.array(on_page))
    return f"matrix({' '.join(f'{value:.9g}' for value in matrix[:2].T.ravel())})"


def write_note(document: Document, points: Array, report: str) -> None:
    """Put the report over these points of the page, in place of an earlier one."""
    for old in document.root.findall(f"{document.namespace}g[@{GUIDES_MARK}]"):
        if old.get("id", "").startswith(ID):
            document.root.remove(old)
    sentences = report.replace(". ", ".\n").splitlines()
    lines = [line for sentence in sentences for line in textwrap.wrap(sentence, LONGEST_LINE)]
    block = complex(LETTER.real * max(map(len, lines)), LETTER.imag * len(lines))
    group = etree.SubElement(document.root, document.namespace + "g")
    group.set("id", document.fresh_id(ID))
    group.set(GUIDES_MARK, "guides")
    group.set("transform", _transform(document, *_place(document, points, block)))
    for number, line in enumerate(lines, 1):
        y = f"{number * LETTER.imag:g}"
        etree.SubElement(group, document.namespace + "text", y=y, style=STYLE).text = line
    document.changed = True
