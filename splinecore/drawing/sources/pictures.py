"""The selected pictures as a source. Each gets a group of painted paths above it."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...errors import InputError
from ...paints.flat import Flat
from ...pictures.layers import Layers, find_layers
from ...pictures.raster import Raster
from ...pictures.tracing import Tracing
from ...pipeline.outcome import Outcome
from ...svg.document import XLINK, Document, name_of
from ...svg.images import embedding, group_above, picture_of, placement
from ...svg.selection import Scope
from ...svg.shapes import Target
from ...svg.transforms import Frames, Matrix, multiply
from ..choices import PRECISION
from ..report import found
from ..writing import Results
from . import Run, Source

POSTER = "{} looks like a photograph, so it became a coarse poster of {} colours."


class PictureFile(Document):
    """A drawing that was made to hold one picture, a pixel to a px."""

    def __init__(self, picture: object) -> None:
        self.raster = Raster(picture, in_drawing=False)
        size, box = (
            'width="{}" height="{}"'.format(*self.raster.size),
            "0 0 {} {}".format(*self.raster.size),
        )
        root = f'<svg xmlns="http://www.w3.org/2000/svg" {size} viewBox="{box}">'
        super().__init__(f'{root}<image id="picture" {size}/></svg>'.encode())


class _Picture(NamedTuple):
    target: Target
    layers: Layers
    matrix: Matrix  # from the pixels of the layers to the element's units
    box: Matrix  # from a square of one unit to the part of the picture that shows


class Pictures(Source):
    takes = "picture", "trace", "traced"
    ignores = "join", "weld", "hull", "guides"

    def __init__(self, run: Run) -> None:
        self.run, self.pictures, self.paths = run, [], None
        for target in run.select(Scope(False, run.caller.inkscape, pictures=True)).targets:
            try:
                self.pictures.append(self._read(target))
            except InputError as error:
                self._skip(target, str(error))
        # Specks have gone already, and the borders that colours share are known.
        self.settings = run.settings.with_values(
            specks=0, join=0, weld=0, hull=False, guides=(), shared_borders=False
        )
        if self.pictures:
            scales = Frames(
                [multiply(one.target.context.matrix, one.matrix) for one in self.pictures]
            ).scale
            layers = [one.layers for one in self.pictures]
            self.tracing = Tracing(layers, scales, run.settings.symmetry == "auto")
            self.paths, self.scale = self.tracing.paths, scales.max()

    def _skip(self, target: Target, cause: str) -> None:
        if isinstance(self.run.document, PictureFile):
            raise InputError(cause)
        self.run.summary.skip(name_of(target.element), cause)

    def _read(self, target: Target) -> _Picture:
        document, settings = self.run.document, self.run.settings
        if target.context.fault:
            raise InputError(target.context.fault)
        if isinstance(document, PictureFile):
            raster = document.raster
        else:
            raster = Raster(picture_of(target.element, document, anywhere=self.run.caller.inkscape))
        matrix, (low, high) = placement(target, raster.size)
        page = Frames([multiply(target.context.matrix, matrix)])
        if not page.usable[0]:
            raise InputError("its transform is singular, so it has no shape on the page")
        layers = find_layers(raster, (low, high), settings.px("specks") / page.scale[0], settings)
        if layers.is_poster:
            self.run.summary.warnings.append(
                POSTER.format(name_of(target.element), len(layers.rings))
            )
        x, y = (whole / read for whole, read in zip(raster.size, layers.size))
        box = (high - low).real, 0, 0, (high - low).imag, low.real, low.imag
        return _Picture(target, layers, multiply(matrix, (x, 0, 0, y, 0, 0)), multiply(matrix, box))

    def results(self, outcome: Outcome) -> Results | None:
        document, copying = self.run.document, self.settings.result == "copy"
        for cause in outcome.refused.values():
            raise InputError(f"the outlines cannot be redrawn: {cause}")
        groups = [group_above(document, one.target, one.box, not copying) for one in self.pictures]
        if isinstance(document, PictureFile) and copying:
            document.root[0].set(XLINK, embedding(document.raster.as_png()))
        elif isinstance(document, PictureFile):
            del document.root[0]
        self.run.summary.taken, layer = len(self.pictures), self.tracing.layer
        owners = [one for one in self.pictures for _ in one.layers.rings]
        page = Frames([one.target.context.matrix for one in owners])
        return Results(
            outcome,
            Frames([one.matrix for one in owners]).to_page(
                self.tracing.every_ring(outcome.curves), layer
            ),
            layer,
            PRECISION / page.scale[layer],
            page.skew[layer],
            np.ones(len(layer), bool),
            [group for group, one in zip(groups, self.pictures) for _ in one.layers.rings],
            [Flat(rgba) for one in self.pictures for rgba in one.layers.colours],
        )

    def counts(self, results: Results) -> str:
        nodes = results.curves.node_counts().sum()
        return f"Pictures: {len(self.pictures)}. Paths: {len(results.homes)}. Nodes: {nodes}."

    def details(self, results: Results) -> str:
        colours = dict.fromkeys(c for paint in results.paints if paint for c in paint.colours)
        specks = sum(one.layers.specks for one in self.pictures)
        return (
            f"\nColours: {', '.join(colours)}."
            + found(results.curves, results.shape, self.settings)
            + f"\nSpecks removed: {specks}." * bool(self.run.settings.specks)
        )
