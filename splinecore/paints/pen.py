"""A stroke of one colour and width, with no fill."""

from __future__ import annotations

import re
from typing import Any, NamedTuple, Sequence

_REPLACED = re.compile(r"\s*(fill|stroke|marker|vector-effect)", re.I)
_STYLE = (
    "fill:none;stroke:{0[0]};stroke-opacity:{1};stroke-width:{2:.4g};stroke-linecap:{3};"
    "stroke-linejoin:{4};stroke-miterlimit:10;stroke-dasharray:none;marker:none;vector-effect:none"
)


class Pen(NamedTuple):
    colours: Sequence[str]  # just the one
    opacity: str
    width: float
    cap: str
    join: str

    def put_on(self, path: Any, document: Any) -> None:
        # Some plotters' programs read only attributes, and only a style overrules a style sheet.
        path.attrib.update({"fill": "none", "stroke": self.colours[0]})
        path.set("stroke-width", f"{self.width:.4g}")
        kept = [p for p in path.get("style", "").split(";") if p.strip() and not _REPLACED.match(p)]
        path.set("style", ";".join([*kept, _STYLE.format(*self)]))
