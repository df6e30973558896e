"""Which objects look the same, so that their lines may be joined into one."""

from __future__ import annotations

import numpy as np

from ...geometry.ragged import Array
from ..file.document import INKSCAPE, Document, Element
from .links import GEOMETRY
from .selection import Target


def _stroke_shape(target: Target) -> tuple[float, ...]:
    """What the transform does to a round pen; turning and moving do nothing."""
    a, b, c, d, _, _ = target.context.matrix
    return round(a * a + c * c, 6), round(a * b + c * d, 6), round(b * b + d * d, 6)


def looks(document: Document, targets: list[Target], unfilled: Array) -> Array:
    """Return a number for each target, the same for those that may be joined.

    Those marked `unfilled` show no fill, whichever they are given.
    """
    unseen = {"id", "transform", "transform-origin", "fill", *GEOMETRY}
    unseen |= {document.sodipodi + "nodetypes", INKSCAPE + "label"}
    unseen.add(INKSCAPE + "connector-curvature")
    referenced = document.referenced_ids
    numbers: dict[object, int] = {}
    inherited: dict[Element, int] = {None: -1}

    def look(element: Element, outer: int, apart: bool) -> int:
        """An element that stands `apart` is like no other."""
        own = [item for item in element.items() if item[0] not in unseen]
        for name, value in own:
            if name == "style":
                own.remove((name, value))
                parts = ("".join(part.split()) for part in value.split(";"))
                own += [(name, part) for part in parts if part and not part.startswith("fill:")]
                break
        apart = apart or element.get("id") in referenced
        if not own and not apart:
            return outer
        return numbers.setdefault(element if apart else (outer, frozenset(own)), len(numbers))

    def look_inside(group: Element) -> int:
        if group not in inherited:
            for outer in [*reversed(list(group.iterancestors())), group]:
                if outer not in inherited:
                    is_layer = outer.get(INKSCAPE + "groupmode") == "layer"
                    inherited[outer] = look(outer, inherited[outer.getparent()], is_layer)
        return inherited[group]

    found, shapes = [], {}
    for target, bare in zip(targets, unfilled.tolist()):
        element = target.element
        if target.context.matrix not in shapes:
            shapes[target.context.matrix] = _stroke_shape(target)
        # Children, such as a title, would be lost with an element that is joined into another.
        apart = len(element) > 0 or target.restyled
        key = (
            look(element, look_inside(element.getparent()), apart),
            shapes[target.context.matrix],
            "none" if bare else target.context.paint.fill,
        )
        found.append(numbers.setdefault(key, len(numbers)))
    return np.array(found, np.intp)
