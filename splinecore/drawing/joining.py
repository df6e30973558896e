"""Which objects look the same, so that their lines may be joined, and how the result is filled."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..geometry import ragged
from ..geometry.plane import norm
from ..geometry.ragged import Array
from ..svg.document import INKSCAPE, NODE_TYPES, Document, Element
from ..svg.selection import Selection
from ..svg.shapes import GEOMETRY, Target
from ..topology.paths import Paths
from .keeping import paths_with
from .stacking import stacking

FLAT = 1e-6  # the width of a chain that encloses nothing, as a share of its length
PEN_DECIMALS = 6  # transforms that agree to these give a stroke the same width


def _stroke_shape(target: Target) -> tuple[float, ...]:
    """What the transform does to a round pen; turning and moving do nothing."""
    a, b, c, d, _, _ = target.context.matrix
    return tuple(round(v, PEN_DECIMALS) for v in (a * a + c * c, a * b + c * d, b * b + d * d))


def _looks(document: Document, targets: list[Target], unfilled: Array) -> Array:
    """Return a number for each target, the same for those that may be joined.

    Those marked `unfilled` show no fill, whichever they are given.
    """
    unseen = {"id", "transform", "transform-origin", "fill", *GEOMETRY}
    unseen |= {NODE_TYPES, INKSCAPE + "label"}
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


def _has_area(paths: Paths, count: int) -> Array:
    """Mark the paths with a chain that leaves the line through its start and its furthest node."""
    curves = paths.curves
    offsets = curves.cubics - curves.first_points[curves.chain]
    axis = offsets[3, ragged.argmax(norm(offsets[3]), curves.starts)][curves.chain]
    across = np.abs((offsets * axis.conj()).imag).max(axis=0)
    leaves = np.where(axis == 0, offsets.any(axis=0), across > FLAT * norm(axis) ** 2)
    return paths_with(paths, leaves, count)


class Joining:
    """Straight lines show no fill, whichever they are given. Once joined, they would."""

    def __init__(self, selection: Selection, paths: Paths) -> None:
        targets = selection.targets
        flat = ~_has_area(paths, len(targets))
        strokes = flat & np.array([target.context.paint.stroked for target in targets])
        self.looks = _looks(selection.document, targets, strokes)
        lines = np.array([target.tag == "line" for target in targets])
        hollow = np.array([target.context.paint.fill.lower() == "none" for target in targets])
        self.paths = replace(
            paths, stacking=stacking(selection, paths, flat), hollow=hollow, look=self.looks
        )
        self._unfilled = strokes | (lines & ~np.isin(self.looks, self.looks[~flat]))
        self._unfilled &= ~hollow

    def to_unfill(self, joined: Paths) -> set[int]:
        if not (self._unfilled.any() and len(joined.curves)):
            return set()
        return set(np.flatnonzero(self._unfilled & _has_area(joined, len(self.looks))).tolist())
