"""What other elements do with an object: animate it, run along it, or clone it with markers."""

import re
from collections import defaultdict

from ..file.document import INKSCAPE, Document, Element, linked_id
from ..styles.paint import MARKS, TEXT_OR_MOTION
from . import rectangles

GEOMETRY = ("d", "points", "x1", "y1", "x2", "y2")


class Links:
    def __init__(self, document: Document) -> None:
        self._document = document
        self.reshaped: set[Element] = set()  # its nodes are animated
        self.animated_marks: dict[Element, int] = defaultdict(int)
        self.marks: dict[Element, int] = defaultdict(int)  # that it has through a link
        root, svg = document.root, document.namespace
        for element in root.iter(svg + "animate", svg + "set"):
            name = element.get("attributeName", "").strip()
            link = linked_id(element)
            target = document.by_id.get(link) if link else element.getparent()
            is_rectangle = target is not None and target.tag == svg + "rect"
            if name in (rectangles.GEOMETRY if is_rectangle else GEOMETRY):
                self.reshaped.add(target)
            self.animated_marks[target] |= MARKS.get(name, 0)
        followed = [linked_id(element) for element in root.iter(svg + "textPath", svg + "mpath")]
        for effect in root.iter(INKSCAPE + "path-effect"):  # a pattern or a bend along a path
            followed += re.findall(r"#([^\s,|]+)", " ".join(effect.values()))
        for name in (*followed, *document.motion_path_ids):
            self.marks[document.by_id.get(name)] |= TEXT_OR_MOTION

    def clone(self, use: Element, marks: int) -> None:
        """A clone hands its dashes and markers down to all that it shows."""
        waiting = [use]
        while waiting:  # an element passes on each mark once, so clones of clones come to an end
            element = waiting.pop()
            inner = list(element.iterchildren("*"))
            if element.tag == use.tag:
                inner.append(self._document.by_id.get(linked_id(element)))
            for each in inner:
                if each is not None and marks & ~self.marks[each]:
                    self.marks[each] |= marks
                    waiting.append(each)
