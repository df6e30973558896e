"""The lines in the selected filled paths and pictures as a source. They come back as strokes."""

from __future__ import annotations

from typing import TYPE_CHECKING, Iterator, NamedTuple

import numpy as np

from ...errors import InputError
from ...geometry import ragged
from ...geometry.curves import Curves
from ...geometry.ragged import Array
from ...paints.flat import Flat, hex_of
from ...paints.pen import Pen
from ...pipeline.outcome import Outcome
from ...strokes.centres import Centres
from ...strokes.outline import Inks
from ...strokes.rings import polygons, scaled
from ...svg.selection import Scope
from ...svg.shapes import Target, duplicate
from ...svg.styles.fills import fill_numbers, given_fills
from ...svg.transforms import Frames
from ...topology.extents import find_specks
from ..choices import PRECISION
from ..report import found
from ..writing import Results
from . import Run, Source
from .shapes import read_outlines

if TYPE_CHECKING:
    from .shown import Shown


class _Ink(NamedTuple):
    """A filled path, or one colour of a picture. Its rings are in the units of its element."""

    target: Target
    rings: Curves
    grain: Array
    paint: tuple[str, str]  # the colour and opacity of its pens
    fill: Flat | None = None  # of a picture's solid parts
    lead: float = 0  # the share of the outline's width that a pencil has


def _of_paths(run: Run) -> Iterator[_Ink]:
    selection = run.select(Scope(True, run.caller.inkscape))
    paths, paints = read_outlines(selection, run), [one.context.paint for one in selection.targets]
    kept = np.flatnonzero(~find_specks(paths.curves, paths.active, run.settings.px("specks")))
    curves = selection.frames.from_page(paths.curves, paths.path)
    is_flat = fill_numbers(run.document, paints, run.caller.inkscape) >= 0
    for chains in np.split(kept, ragged.starts_of(paths.path[kept])[:-1])[1:]:
        path = paths.path[chains[0]]
        paint = paints[path]
        if is_flat[path] and not paint.stroked:
            look = paint.fill, paint.fill_opacity
            yield _Ink(selection.targets[path], curves.take(chains), 0.0 * chains, look)
        elif not paint.stroked and paint.fill != "none":
            selection.skip({path: "its fill is no flat colour"})


def _of_picture(shown: Shown, run: Run) -> Iterator[_Ink]:
    from ...pictures.layers import find_layers  # only a picture needs Pillow
    from ...pictures.pencil import DUST, inked

    raster, pencil, lead = inked(shown.raster) or (shown.raster, np.zeros(4), 0)
    size, colours = raster.size[0] / shown.raster.size[0], 1 if lead else "auto"
    flat = run.settings.with_values(
        colours=colours, fills="flat", background="drop", layers="tiles"
    )
    specks = max(flat.px("specks") * size / shown.scale, DUST * (lead > 0))
    layers = find_layers(raster, (shown.window[0] * size, shown.window[1] * size), specks, flat)
    if layers.is_poster:
        raise InputError("it looks like a photograph, and not like a drawing of lines")
    frame = Frames([shown.matrix_at(layers.size)])
    for rings, rgba in zip(layers.rings, [pencil] if lead else layers.colours):
        curves = polygons(rings.points, ragged.offsets(rings.counts), rings.counts > 0)
        curves, look = (
            frame.to_page(curves, 0 * rings.counts),
            (hex_of(rgba), f"{rgba[3] / 255:.3g}"),
        )
        yield _Ink(shown.target, curves, rings.grain * frame.scale, look, Flat(rgba), lead)


class LineArt(Source):
    """A pen is round in the units of its element. So those are only scaled, to come to px."""

    takes = "line drawing", "convert", "converted"
    ignores = "weld", "hull", "guides", "shared_borders", "crossings"

    def __init__(self, run: Run) -> None:
        self.run, self.paths, self.inks, self.pictures = run, None, list(_of_paths(run)), []
        self.settings = run.settings.with_values(
            specks=0, weld=0, hull=False, guides=(), shared_borders=False, crossings="allow"
        )
        if run.summary.left_alone.pop("image", 0):
            from .shown import read_pictures  # only a picture needs Pillow

            self.pictures = read_pictures(run, lambda shown: list(_of_picture(shown, run)))
            self.inks += [ink for _, own in self.pictures for ink in own]
        if self.inks:
            targets, rings, grains, _, _, lead = zip(*self.inks)
            self.page = Frames([target.context.matrix for target in targets])
            ink = ragged.owners(np.array([len(one) for one in rings]))
            scale = self.page.scale[ink]
            sheet = np.cumsum([0] + [a is not b for a, b in zip(targets, targets[1:])])
            elements = [target.element for target in targets]
            given = given_fills(run.document, elements, run.caller.inkscape, "fill-rule")
            rules = np.array(given) == "evenodd"
            outlines = scaled(Curves.concatenate(rings), scale), ink, np.hstack(grains) * scale
            widest = 0 if run.settings.widest == "auto" else run.settings.px("widest")
            self.centres = Centres(Inks(*outlines, sheet, rules, np.array(lead) > 0), widest)
            self.paths = self.centres.paths

    def results(self, outcome: Outcome) -> Results | None:
        for cause in outcome.refused.values():
            raise InputError(f"the lines cannot be redrawn: {cause}")
        curves, shape, looks = self.centres.strokes(outcome.curves, outcome.source.path)
        last = dict.fromkeys(self.inks[look[0]].target.element for look in looks)
        self.run.summary.taken, homes, paints = len(last), [], []
        if pictures := [shown for shown, _ in self.pictures if shown.target.element in last]:
            from .shown import groups_for

            last.update(
                zip((one.target.element for one in pictures), groups_for(self.run, pictures))
            )
        for ink, width, cap, join in looks:
            target, _, _, paint, fill, lead = self.inks[ink]
            home = target.element if (before := last[target.element]) is None else before
            if not fill and (before is not None or self.settings.result == "copy"):
                home = duplicate(self.run.document, home)
            homes.append(home)
            last[target.element], width = home, width * (lead or 1) / self.page.scale[ink]
            paints.append(Pen([paint[0]], paint[1], width, cap, join) if width else fill)
        ink = np.array([look[0] for look in looks])[shape]
        scale, skew = self.page.scale[ink], self.page.skew[ink]
        curves = scaled(curves, 1 / scale)
        return Results(outcome, curves, shape, PRECISION / scale, skew, ink < 0, homes, paints)

    def counts(self, results: Results) -> str:
        strokes = sum(isinstance(results.paints[shape], Pen) for shape in results.shape)
        nodes = results.curves.node_counts().sum()
        return f"Paths: {len(results.homes)}. Strokes: {strokes}. Nodes: {nodes}."

    def details(self, results: Results) -> str:
        return found(results.curves, results.shape, self.settings)
