"""The selected pictures as a source. Each gets a group of painted paths above it."""

from __future__ import annotations

from itertools import chain
from typing import NamedTuple

import numpy as np

from ...errors import InputError
from ...geometry.curves import Curves
from ...pictures.layers import Layers, find_layers
from ...pictures.tracing import Tracing
from ...pipeline.outcome import Outcome
from ...pipeline.smoothing import smooth_paths
from ...svg.document import name_of
from ...svg.shapes import Target
from ...svg.transforms import Frames, Matrix, multiply
from ..choices import PRECISION
from ..report import found
from ..writing import Results
from . import Run, Source
from .shown import Shown, groups_for, read_pictures

POINTS_AT_ONCE = 200_000  # which bounds the memory
POSTER = "{} looks like a photograph, so it became a coarse poster of {} colours."


class _Picture(NamedTuple):
    target: Target
    layers: Layers
    matrix: Matrix  # from the pixels of the layers to the element's units


class Pictures(Source):
    takes = "picture", "trace", "traced"
    ignores = "join", "weld", "hull", "guides"

    def __init__(self, run: Run) -> None:
        self.run, self.paths = run, None
        read = read_pictures(run, self._layers)
        self.shown = [shown for shown, _ in read]
        self.pictures = [_Picture(one.target, got, one.matrix_at(got.size)) for one, got in read]
        # Specks have gone already, and the borders that colours share are known.
        self.settings = run.settings.with_values(
            specks=0, join=0, weld=0, hull=False, guides=(), shared_borders=False
        )
        if self.pictures:
            scales = Frames(
                [multiply(one.target.context.matrix, one.matrix) for one in self.pictures]
            ).scale
            layers = [one.layers for one in self.pictures]
            self.tracing = Tracing(layers, scales, run.settings.symmetry == "auto", POINTS_AT_ONCE)
            self.paths, self.scale = self.tracing.paths, scales.max()

    def _layers(self, shown: Shown) -> Layers:
        settings = self.run.settings
        specks = settings.px("specks") / shown.scale
        layers = find_layers(shown.raster, shown.window, specks, settings)
        if layers.is_poster:
            name = name_of(shown.target.element)
            self.run.summary.warnings.append(POSTER.format(name, len(layers.rings)))
        return layers

    @staticmethod
    def _curves(outcome: Outcome) -> Curves:
        for cause in outcome.refused.values():
            raise InputError(f"the outlines cannot be redrawn: {cause}")
        return outcome.curves

    def results(self, outcome: Outcome) -> Results | None:
        later = (
            smooth_paths(paths, self.run.method, self.settings) for paths in self.tracing.later
        )
        drawn = [self._curves(one) for one in chain([outcome], later)]
        groups = groups_for(self.run, self.shown)
        self.run.summary.taken, layer = len(self.pictures), self.tracing.layer
        owners = [one for one in self.pictures for _ in one.layers.rings]
        page = Frames([one.target.context.matrix for one in owners])
        curves = self.tracing.every_ring(*drawn)
        curves = Frames([one.matrix for one in owners]).to_page(curves, layer)
        self.run.summary.nodes = page.to_page(curves, layer).cubics[::3]
        return Results(
            outcome,
            curves,
            layer,
            PRECISION / page.scale[layer],
            page.skew[layer],
            np.ones(len(layer), bool),
            [group for group, one in zip(groups, self.pictures) for _ in one.layers.rings],
            [paint.moved(one.matrix) for one in self.pictures for paint in one.layers.paints],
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
