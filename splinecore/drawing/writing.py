"""Changed paths, back into their objects."""

from __future__ import annotations

import numpy as np

from ..errors import InputError
from ..geometry import ragged
from ..geometry.curves import Curves
from ..geometry.ragged import Array
from ..options import Settings
from ..pipeline.apply import differing
from ..pipeline.outcome import Outcome
from ..svg import limits, memory, shapes
from ..svg.document import name_of
from ..svg.pathdata.writer import decimals_needed, node_types, write_paths
from ..svg.selection import Selection
from .choices import KEPT_PRECISION, PRECISION, PRECISION_SHARE

MOST_GROWTH = 1e3  # beyond the largest coordinate that is read


def _precisions(outcome: Outcome, chains: Array) -> Array:
    wanted = np.minimum(PRECISION, PRECISION_SHARE * outcome.tolerance[chains])
    source = outcome.source
    whole = ragged.count_true(~source.active, source.curves.starts)[chains] == 0
    whole &= differing(source.curves.take(chains), outcome.curves.take(chains))
    return np.where(whole, wanted, np.minimum(wanted, KEPT_PRECISION))


def _refuse_overgrown(selection: Selection, local: Curves, path: Array) -> None:
    reach = np.maximum.reduceat(np.abs(local.cubics).max(axis=0), local.starts[:-1])
    if not (reach < MOST_GROWTH * limits.COORDINATE).all():
        element = selection.targets[path[reach.argmax()]].element
        raise InputError(f"{name_of(element)} would grow too large")


def _rewrite(
    selection: Selection, outcome: Outcome, chains: Array, settings: Settings, unfill: set[int]
) -> None:
    document, frames = selection.document, selection.frames
    path, curves = outcome.source.path[chains], outcome.curves.take(chains)
    local = frames.from_page(curves, path)
    precisions = _precisions(outcome, chains)
    decimals = decimals_needed(local, precisions / frames.scale[path], frames.skew[path])
    shares = outcome.source.shares[chains]
    decimals[shares] = decimals[shares].max(initial=0)  # both sides of a border round alike
    _refuse_overgrown(selection, local, path)

    numbers = path[np.diff(path, prepend=-1) != 0]
    types_name, types = document.sodipodi + "nodetypes", None
    # Without them, the node tool takes most smooth nodes for cusps.
    for_node_tool = selection.scope.inkscape or document.declares_sodipodi
    copying = settings.result == "copy"
    texts = write_paths(local, path, decimals)
    points = texts
    if outcome.points is not None:
        points = write_paths(frames.from_page(outcome.points.take(chains), path), path, decimals)
    for place, (number, data) in enumerate(zip(numbers.tolist(), texts)):
        target = selection.targets[number]
        element = shapes.duplicate(document, target.element) if copying else target.element
        shapes.write(document, element, target.tag, data)
        if points[place] == data:
            memory.forget(element)
        else:
            memory.remember(element, memory.Memory(points[place], data))
        if number in unfill:
            shapes.unfill(element, target)
        if for_node_tool or element.get(types_name) is not None:
            types = types or node_types(curves, path)
            element.set(types_name, types[place])
    document.changed = True


def write(selection: Selection, outcome: Outcome, settings: Settings, unfill: set[int]) -> None:
    chains = outcome.chains_of(outcome.changed)
    if len(chains):
        _rewrite(selection, outcome, chains, settings, unfill)
    if settings.result != "copy":
        for number in ragged.without(outcome.changed, outcome.source.path[chains]).tolist():
            target = selection.targets[number]
            shapes.remove(selection.document, target.element, target.tag)
            selection.document.changed = True
