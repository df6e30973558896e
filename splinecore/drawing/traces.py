"""The main line of Trace Picture: read the pictures, trace them, and put the paths above them."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from lxml import etree

from ..errors import InputError
from ..geometry.curves import Curves
from ..geometry.ragged import Array
from ..methods import TRACE
from ..options import Settings
from ..pictures.layers import Layers, find_layers
from ..pictures.raster import Raster
from ..pictures.tracing import traced
from ..pipeline.deviation import deviation
from ..pipeline.outcome import Outcome
from ..svg.document import Document, name_of
from ..svg.images import LINK, embedding, group_above, picture_of, placement
from ..svg.pathdata.writer import decimals_needed, node_types, write_paths
from ..svg.selection import Scope, Selection
from ..svg.shapes import Target
from ..svg.transforms import Frames, Matrix, multiply
from .choices import PRECISION, Caller, for_document, ignored_options
from .report import found
from .summary import Summary

POSTER = "{} looks like a photograph, so it became a coarse poster of {} colours."


class _Picture(NamedTuple):
    target: Target
    layers: Layers
    matrix: Matrix  # from the pixels of the layers to the element's units
    box: Matrix  # from a square of one unit to the part of the picture that shows


def _read(target: Target, raster: Raster, settings: Settings) -> _Picture:
    if target.context.fault:
        raise InputError(target.context.fault)
    matrix, (low, high) = placement(target, raster.size)
    page = Frames([multiply(target.context.matrix, matrix)])
    if not page.usable[0]:
        raise InputError("its transform is singular, so it has no shape on the page")
    layers = find_layers(raster, (low, high), settings.specks_px / page.scale[0], settings)
    x, y = (whole / read for whole, read in zip(raster.size, layers.size))
    box = (high - low).real, 0, 0, (high - low).imag, low.real, low.imag
    return _Picture(target, layers, multiply(matrix, (x, 0, 0, y, 0, 0)), multiply(matrix, box))


def _hex(rgba: Array) -> str:
    return "#{:02x}{:02x}{:02x}".format(*rgba[:3])


def _write(
    document: Document, pictures: list[_Picture], curves: Curves, layer: Array, hide: bool
) -> None:
    owners = [one for one in pictures for _ in one.layers.rings]
    local = Frames([one.matrix for one in owners]).to_page(curves, layer)
    page = Frames([one.target.context.matrix for one in owners])
    decimals = decimals_needed(local, PRECISION / page.scale[layer], page.skew[layer])
    decimals[:] = decimals.max()  # both sides of a border round alike
    paths = zip(write_paths(local, layer, decimals), node_types(local, layer))
    for picture in pictures:
        group = group_above(document, picture.target, picture.box, hide)
        for rgba, (data, types) in zip(picture.layers.colours, paths):
            path = etree.SubElement(group, document.namespace + "path")
            path.set("id", document.fresh_id(f"{group.get('id')}-{_hex(rgba)[1:]}"))
            # Nothing that a layer or a style sheet says of paths may give them another look.
            opacity = f"{rgba[3] / 255:.3g}"
            path.set("fill", _hex(rgba))
            path.set("style", f"fill:{_hex(rgba)};fill-opacity:{opacity};stroke:none;marker:none")
            path.set("d", data)
            if document.declares_sodipodi:
                path.set(document.sodipodi + "nodetypes", types)
    document.changed = True


def _report(
    pictures: list[_Picture],
    curves: Curves,
    layer: Array,
    outcome: Outcome,
    scale: float,
    settings: Settings,
) -> str:
    colours = dict.fromkeys(_hex(rgba) for one in pictures for rgba in one.layers.colours)
    largest = deviation(outcome)[0] * scale / settings.px_per_unit
    specks = sum(one.layers.specks for one in pictures)
    return (
        f"Pictures: {len(pictures)}. Paths: {layer[-1] + 1}. Nodes: {curves.node_counts().sum()}."
        f" Largest deviation: {largest:.3g} {settings.unit}.\nColours: {', '.join(colours)}."
        + found(curves, layer, settings)
        + f"\nSpecks removed: {specks}." * bool(settings.specks)
    )


def _trace(
    document: Document, pictures: list[_Picture], settings: Settings, summary: Summary
) -> None:
    scales = Frames([multiply(one.target.context.matrix, one.matrix) for one in pictures]).scale
    curves, layer, outcome = traced([one.layers for one in pictures], scales, settings)
    for cause in outcome.refused.values():
        raise InputError(f"the outlines cannot be redrawn: {cause}")
    _write(document, pictures, curves, layer, hide=settings.result != "copy")
    posters = (one for one in pictures if one.layers.is_poster)
    summary.taken = len(pictures)
    summary.warnings = [
        *outcome.warnings,
        *(POSTER.format(name_of(one.target.element), len(one.layers.rings)) for one in posters),
    ]
    if settings.report:
        summary.report = _report(pictures, curves, layer, outcome, scales.max(), settings)


def trace_document(
    document: Document, settings: Settings, ids: Sequence[str], caller: Caller
) -> Summary:
    """Trace the pictures with these ids, or all if there are none, in place."""
    settings = for_document(settings, document)
    summary, pictures = Summary(ignored=ignored_options(TRACE, settings), done="traced"), []
    scope = Scope(False, caller.inkscape, pictures=True)
    for target in Selection(document, ids, summary, scope).targets:
        try:
            if document.picture is None:
                raster = Raster(picture_of(target.element, document, anywhere=caller.inkscape))
            else:
                raster = document.picture
            pictures.append(_read(target, raster, settings))
        except InputError as error:
            if document.picture is not None:
                raise
            summary.skip(name_of(target.element), str(error))
    if not pictures:
        summary.why_nothing = "" if summary.skipped else "there is no picture to trace"
        return summary
    _trace(document, pictures, settings, summary)
    if document.picture is not None:
        image = pictures[0].target.element
        if settings.result == "copy":
            image.set(LINK, embedding(document.picture.as_png()))
        else:
            document.root.remove(image)
    return summary


def picture_document(picture: object) -> Document:
    """Return a drawing of this picture alone, a pixel to a px."""
    raster = Raster(picture, in_drawing=False)
    size, box = 'width="{}" height="{}"'.format(*raster.size), "0 0 {} {}".format(*raster.size)
    root = f'<svg xmlns="http://www.w3.org/2000/svg" {size} viewBox="{box}">'
    document = Document(f'{root}<image id="picture" {size}/></svg>'.encode())
    document.picture = raster
    return document
