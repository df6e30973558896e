"""The group that holds the guides."""

from __future__ import annotations

import numpy as np
from lxml import etree

from ..pipeline.guides import guide
from ..pipeline.outcome import Outcome
from ..svg.file.document import Document
from ..svg.objects.frames import Frames
from ..svg.objects.selection import GUIDES_MARK, page_context
from ..svg.pathdata.writer import write_paths
from .doors.door import Door

COLOURS = {
    "polygon": "#888888",
    "handles": "#1f77d0",
    "hull": "#2a9d4a",
    "tangents": "#e07b00",
    "comb": "#c03090",
}
WIDTH = 0.5  # px on the page


def add_guides(document: Document, names: tuple[str, ...], outcome: Outcome, door: Door) -> None:
    chains = outcome.chains_of(outcome.taken)
    if not len(chains):
        return
    source, result = outcome.source.curves.take(chains), outcome.curves.take(chains)
    frame = Frames([page_context(document, door.inkscape).matrix])
    decimals = int(np.clip(np.ceil(np.log10(frame.scale[0])) + 3, 0, 12))
    group = etree.SubElement(document.root, document.namespace + "g")
    group.set("id", document.fresh_id("smooth-path-guides"))
    group.set(GUIDES_MARK, "guides")
    for name in names:
        lines = guide(name, source, result, outcome.source.path[chains])
        one = np.zeros(len(lines), np.intp)
        for data in write_paths(frame.from_page(lines, one), one, one + decimals):
            element = etree.SubElement(group, document.namespace + "path")
            element.set("id", document.fresh_id(f"{group.get('id')}-{name}"))
            element.set(
                "style",
                f"fill:none;stroke:{COLOURS[name]};stroke-width:{WIDTH / frame.scale[0]:.4g}",
            )
            element.set("d", data)
    document.changed = True
