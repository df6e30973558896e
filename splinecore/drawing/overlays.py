"""What is drawn over the drawing, in groups of its own: the guides, and a dialog's report."""

from __future__ import annotations

import math
import textwrap

import numpy as np
from lxml import etree

from ..geometry.ragged import Array
from ..pipeline.guides import guide
from ..pipeline.outcome import Outcome
from ..svg.document import Document, Element
from ..svg.pathdata.writer import MOST_DECIMALS, write_paths
from ..svg.selection import GUIDES_MARK, page_frame

COLOURS = {
    "polygon": "#888888",
    "handles": "#1f77d0",
    "hull": "#2a9d4a",
    "tangents": "#e07b00",
    "comb": "#c03090",
}
WIDTH = 0.5  # px on the page
DECIMALS = 3  # of a px on the page

NOTE_ID = "smooth-path-report"
NOTE_STYLE = (
    "font-family:sans-serif;font-size:14px;fill:#15569a;"
    "stroke:#fff;stroke-width:5;stroke-linejoin:round;paint-order:stroke"
)
LETTER = 7.5 + 18j  # the room that one takes in that style
LONGEST_LINE = 48  # letters


def _new_group(document: Document, stem: str) -> Element:
    group = etree.SubElement(document.root, document.namespace + "g")
    group.attrib.update({"id": document.fresh_id(stem), GUIDES_MARK: "guides"})
    document.changed = True
    return group


def add_guides(
    document: Document, names: tuple[str, ...], outcome: Outcome, inkscape: bool
) -> None:
    chains = outcome.chains_of(outcome.taken)
    if not len(chains):
        return
    source, result = outcome.source.curves.take(chains), outcome.curves.take(chains)
    frame, group = page_frame(document, inkscape), _new_group(document, "smooth-path-guides")
    decimals = int(np.clip(np.ceil(np.log10(frame.scale[0])) + DECIMALS, 0, MOST_DECIMALS))
    for name in names:
        lines = guide(name, source, result, outcome.source.path[chains])
        one = np.zeros(len(lines), np.intp)
        style = f"fill:none;stroke:{COLOURS[name]};stroke-width:{WIDTH / frame.scale[0]:.4g}"
        for data in write_paths(frame.from_page(lines, one), one, one + decimals):
            own = document.fresh_id(f"{group.get('id')}-{name}")
            etree.SubElement(group, document.namespace + "path", id=own, style=style, d=data)


def _view(document: Document) -> tuple[float, complex] | None:
    """Return the zoom and the middle of the window, which Inkscape notes for each extension."""
    try:
        zoom, x, y = (float(document.view(name)) for name in ("zoom", "cx", "cy"))
    except ValueError:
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
    a, b, c, d, e, f = page_frame(document, inkscape=True).rows[:, 0]
    on_page = [[scale, 0, corner.real], [0, scale, corner.imag], [0, 0, 1]]
    matrix = np.linalg.solve(np.array([[a, c, e], [b, d, f], [0, 0, 1]]), np.array(on_page))
    return f"matrix({' '.join(f'{value:.9g}' for value in matrix[:2].T.ravel())})"


def write_note(document: Document, points: Array, report: str) -> None:
    """Put the report over these points of the page, in place of an earlier one.

    A script cannot tell a preview from Apply, and during a preview a message box opens behind the
    dialog and blocks it. A text is previewed with the curves that it describes.
    """
    for old in document.root.findall(f"{document.namespace}g[@{GUIDES_MARK}]"):
        if old.get("id", "").startswith(NOTE_ID):
            document.root.remove(old)
    sentences = report.replace(". ", ".\n").splitlines()
    lines = [line for sentence in sentences for line in textwrap.wrap(sentence, LONGEST_LINE)]
    block = complex(LETTER.real * max(map(len, lines)), LETTER.imag * len(lines))
    group = _new_group(document, NOTE_ID)
    group.set("transform", _transform(document, *_place(document, points, block)))
    for number, line in enumerate(lines, 1):
        y = f"{number * LETTER.imag:g}"
        etree.SubElement(group, document.namespace + "text", y=y, style=NOTE_STYLE).text = line
