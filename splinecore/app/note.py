"""A dialog's report, as a text in the drawing.

A script cannot tell a preview from Apply, and during a preview a message box opens behind the
dialog and blocks it. A text is previewed with the curves that it describes.
"""

from __future__ import annotations

import numpy as np
from lxml import etree

from ..drawing.reading import read
from ..drawing.steps import selection_of
from ..drawing.summary import Summary
from ..methods import find_method
from ..svg.file.document import Document
from ..svg.objects.frames import Frames
from ..svg.objects.selection import GUIDES_MARK, page_context
from .flags import Request

ID = "smooth-path-report"
LETTERS_ACROSS = 20  # the selection's size in ems, so that the text is legible wherever it is
STYLE = (
    "font-family:sans-serif;font-size:12px;fill:#1f77d0;"
    "stroke:#fff;stroke-width:3;stroke-linejoin:round;paint-order:stroke"
)
LINE_HEIGHT = 15


def _place(document: Document, request: Request) -> tuple[complex, float]:
    """Return the top left corner and the size of the selection, on the page."""
    settings, ids = request.settings, [*request.ids, *request.selected_nodes]
    method = find_method(settings.method)
    selection = selection_of(document, ids, method, settings, request.door, Summary())
    points = read(selection, {}, method, settings).curves.cubics
    if not points.size:
        return 0j, 12.0 * LETTERS_ACROSS
    size = max(np.ptp(points.real), np.ptp(points.imag))
    return complex(points.real.min(), points.imag.min()), float(size)


def _transform(document: Document, corner: complex, font_size: float) -> str:
    a, b, c, d, e, f = Frames([page_context(document, inkscape=True).matrix]).rows[:, 0]
    scale = font_size / 12
    on_page = [[scale, 0, corner.real], [0, scale, corner.imag], [0, 0, 1]]
    matrix = np.linalg.solve(np.array([[a, c, e], [b, d, f], [0, 0, 1]]), np.array(on_page))
    return f"matrix({' '.join(f'{value:.9g}' for value in matrix[:2].T.ravel())})"


def write_note(document: Document, request: Request, report: str) -> None:
    """Put the report above the selection, in place of an earlier one."""
    for old in document.root.findall(f"{document.namespace}g[@{GUIDES_MARK}]"):
        if old.get("id", "").startswith(ID):
            document.root.remove(old)
    corner, size = _place(document, request)
    group = etree.SubElement(document.root, document.namespace + "g")
    group.set("id", document.fresh_id(ID))
    group.set(GUIDES_MARK, "guides")
    group.set("transform", _transform(document, corner, size / LETTERS_ACROSS))
    lines = report.replace(". ", ".\n").splitlines()
    for number, line in enumerate(lines, -len(lines)):
        y = f"{number * LINE_HEIGHT}"
        etree.SubElement(group, document.namespace + "text", y=y, style=STYLE).text = line
    document.changed = True
