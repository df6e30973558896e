"""A stroke of one colour and width, with no fill."""

from __future__ import annotations

import re
from typing import Any, NamedTuple, Sequence

_REPLACED = re.compile(r"\s*(fill|stroke|marker|vector-effect)[\w-]*\s*(:|$)", re.I)


class Pen(NamedTuple):
    colour: str
    opacity: str
    width: float
    cap: str
    join: str

    @property
    def colours(self) -> Sequence[str]:
        return [self.colour]

    def put_on(self, path: Any, document: Any) -> None:
        look = {
            "fill": "none",
            "stroke": self.colour,
            "stroke-opacity": self.opacity,
            "stroke-width": f"{self.width:.4g}",
            "stroke-linecap": self.cap,
            "stroke-linejoin": self.join,
            "stroke-miterlimit": "10",
            "stroke-dasharray": "none",
            "marker": "none",
            "vector-effect": "none",
        }
        for name in list(filter(_REPLACED.match, path.keys())):
            del path.attrib[name]
        # Some plotters' programs read only attributes, and only a style overrules a style sheet.
        path.attrib.update({name: look[name] for name in ("fill", "stroke", "stroke-width")})
        kept = [p for p in path.get("style", "").split(";") if p.strip() and not _REPLACED.match(p)]
        path.set("style", ";".join([*kept, *map(":".join, look.items())]))
