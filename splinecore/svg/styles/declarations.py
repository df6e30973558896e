"""The properties that bear on smoothing, as a `style` attribute or a rule declares them."""

import re
from typing import NamedTuple

MARKERS = ("marker-start", "marker-mid", "marker-end")
ATTRIBUTES = frozenset(
    (*MARKERS, "marker", "stroke-dasharray", "fill", "stroke", "display", "visibility",
     "transform-origin")
)  # fmt: skip
PLACING = ("translate", "rotate", "scale", "transform")  # in the order in which they compose
_ONLY_CSS = (*PLACING, "transform-box", "d", "animation", "animation-name")

# When a declaration holds. Each is less sure than the one before.
ALWAYS = 0
PERHAPS = 1  # it depends on the viewer, or on a selector that is not evaluated here
AT_TIMES = 2  # under the pointer, in print or in an animation, but not as the drawing opens

_DECLARATION = re.compile(rf";\s*({'|'.join((*ATTRIBUTES, *_ONLY_CSS))})\s*:([^;!]*)(!?)", re.I)


class Declaration(NamedTuple):
    name: str
    value: str
    important: bool = False
    when: int = ALWAYS


def declared(name: str, value: str, important: bool = False) -> list[Declaration]:
    """A shorthand stands for several."""
    names = MARKERS if name == "marker" else ("animation",) if name == "animation-name" else (name,)
    return [Declaration(each, value.strip(), important) for each in names]


def parse_declarations(text: str) -> list[Declaration]:
    if "/*" in text:
        text = re.sub(r"/\*.*?(\*/|$)", "", text, flags=re.S)
    return [
        declaration
        for name, value, mark in _DECLARATION.findall(";" + text)
        for declaration in declared(name.lower(), value, bool(mark))
    ]
