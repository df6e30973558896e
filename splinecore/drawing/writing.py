"""The results of any job, as paths in the drawing."""

from __future__ import annotations

from typing import NamedTuple, Sequence

import numpy as np
from lxml import etree

from ..errors import InputError
from ..geometry.curves import Curves
from ..geometry.ragged import Array
from ..paints import Paint
from ..pipeline.outcome import Outcome
from ..svg import limits, memory, shapes
from ..svg.document import NODE_TYPES, Document, Element, name_of
from ..svg.pathdata.writer import decimals_needed, node_types, write_paths

MOST_GROWTH = 1e3  # times the largest coordinate that is read


class Results(NamedTuple):
    """Shapes with their paint. Each chain belongs to a shape, and is in the units of its home."""

    outcome: Outcome
    curves: Curves
    shape: Array  # (chains,) ascending from 0
    precision: Array  # (chains,) the furthest that rounding may move a point
    skew: Array  # (chains,) the most that the way to the page magnifies an angle
    bordering: Array  # (chains,) these have to be rounded alike, since they share borders
    homes: Sequence[
        Element
    ]  # the object that each shape rewrites, or the group that it is added to
    paints: Sequence[Paint | None]  # none where the object keeps its own
    points: Curves | None = None  # what each chain is to remember


def _refuse_overgrown(results: Results) -> None:
    curves = results.curves
    reach = np.maximum.reduceat(np.abs(curves.cubics).max(axis=0), curves.starts[:-1])
    if not (reach < MOST_GROWTH * limits.COORDINATE).all():
        raise InputError(
            f"{name_of(results.homes[results.shape[reach.argmax()]])} would grow too large"
        )


def _new_path(document: Document, group: Element, paint: Paint) -> Element:
    path = etree.SubElement(group, document.namespace + "path")
    path.set("id", document.fresh_id(f"{group.get('id')}-{paint.colours[0].lstrip('#')}"))
    paint.put_on(path, document)
    return path


def write(document: Document, results: Results, inkscape: bool) -> None:
    curves, shape = results.curves, results.shape
    if not len(shape):
        return
    _refuse_overgrown(results)
    decimals = decimals_needed(curves, results.precision, results.skew)
    decimals[results.bordering] = decimals[results.bordering].max(initial=0)
    texts = write_paths(curves, shape, decimals)
    points = texts if results.points is None else write_paths(results.points, shape, decimals)
    # Without its types, the node tool takes most smooth nodes for cusps.
    for_node_tool, types = inkscape or document.declares_sodipodi, None
    for number, (element, paint, data) in enumerate(zip(results.homes, results.paints, texts)):
        if paint and element.tag == document.namespace + "g":
            element, paint = _new_path(document, element, paint), None
        shapes.write(document, element, data)
        memory.remember(element, points[number], data)
        if paint:
            paint.put_on(element, document)
        if for_node_tool or element.get(NODE_TYPES) is not None:
            types = types or node_types(curves, shape)
            element.set(NODE_TYPES, types[number])
    document.changed = True
