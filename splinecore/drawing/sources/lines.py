"""The lines in the selected filled paths and pictures as a source. They come back as strokes."""

from __future__ import annotations

import re
from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ...errors import InputError
from ...geometry import ragged
from ...geometry.cubics import straight
from ...geometry.curves import LINE, Curves
from ...geometry.ragged import Array
from ...paints import Paint
from ...paints.flat import Flat, hex_of
from ...paints.pen import Pen
from ...pipeline.outcome import Outcome
from ...strokes.centres import Centres
from ...strokes.outline import Inks
from ...svg import shapes
from ...svg.document import Element, name_of
from ...svg.selection import Scope, Selection
from ...svg.styles.fills import fill_numbers
from ...svg.transforms import Frames
from ...topology.extents import find_specks
from ..choices import PRECISION
from ..report import found, length_range
from ..writing import Results
from . import Run, Source
from .shapes import read_outlines

if TYPE_CHECKING:
    from .shown import Shown

NO_LINE = "it has no part that is thin and long enough to be a line"


class _Ink(NamedTuple):
    """A filled path, or one colour of a picture. Its rings are in the units of its element."""

    target: shapes.Target
    rings: Curves
    grain: Array
    colour: str
    opacity: str
    fill: Paint | None = None  # of a picture's solid parts
    by_hand: bool = False
    weight: float = 1.0  # the share of the outlines' width that the pen has


def _is_even_odd(element: Element) -> bool:
    for each in (element, *element.iterancestors()):
        text = f"fill-rule:{each.get('fill-rule')};{each.get('style')}"
        if rules := re.findall(r"fill-rule\s*:\s*(nonzero|evenodd)", text):
            return rules[-1] == "evenodd"
    return False


def _of_paths(selection: Selection, run: Run) -> list[_Ink]:
    paths, paints = read_outlines(selection, run), [one.context.paint for one in selection.targets]
    paths = paths.take(
        np.flatnonzero(~find_specks(paths.curves, paths.active, run.settings.px("specks")))
    )
    curves, starts = (
        selection.frames.from_page(paths.curves, paths.path),
        ragged.starts_of(paths.path),
    )
    is_flat, inks = fill_numbers(run.document, paints, run.caller.inkscape) >= 0, []
    for first, stop in zip(starts[:-1], starts[1:]):
        paint = paints[path := paths.path[first]]
        if is_flat[path] and not paint.stroked:
            rings, none = curves.take(np.arange(first, stop)), np.zeros(stop - first)
            inks.append(_Ink(selection.targets[path], rings, none, paint.fill, paint.fill_opacity))
        elif paint.fill != "none":
            selection.skip(
                {path: "it has a stroke already" if paint.stroked else "its fill is no flat colour"}
            )
    return inks


def _of_picture(shown: Shown, run: Run) -> list[_Ink]:
    from ...pictures.layers import find_layers  # only a picture needs Pillow
    from ...pictures.pencil import inked

    raster, colour, weight = inked(shown.raster) or (shown.raster, None, 1.0)
    settings = run.settings.with_values(
        fills="flat", background="drop", layers="tiles", colours="auto" if colour is None else 1
    )
    shrunk = raster.size[0] / shown.raster.size[0]
    window = shown.window[0] * shrunk, shown.window[1] * shrunk
    layers = find_layers(raster, window, settings.px("specks") / shown.scale * shrunk, settings)
    if layers.is_poster:
        raise InputError("it looks like a photograph, and not like a drawing of lines")
    frame, inks = Frames([shown.matrix_at(layers.size)]), []
    for rings, rgba in zip(layers.rings, layers.colours if colour is None else [colour]):
        closed = rings.counts > 0
        after = ragged.neighbours(ragged.offsets(rings.counts), closed)[1]
        curves = Curves.of(straight(rings.points, rings.points[after]), rings.counts, closed, LINE)
        curves, grain = frame.to_page(curves, 0 * rings.counts), rings.grain * frame.scale
        inks.append(
            _Ink(
                shown.target,
                curves,
                grain,
                hex_of(rgba),
                f"{rgba[3] / 255:.3g}",
                Flat(rgba),
                colour is not None,
                weight,
            )
        )
    return inks


class LineArt(Source):
    """A pen is round in the units of its element. So those are only scaled, to come to px."""

    takes = "filled shape or picture", "turn into strokes", "turned into strokes"
    ignores = "weld", "hull", "guides", "shared_borders", "crossings"

    def __init__(self, run: Run) -> None:
        self.run, self.paths, self.pictures = run, None, []
        self.settings = run.settings.with_values(
            specks=0, weld=0, hull=False, guides=(), shared_borders=False, crossings="allow"
        )
        self.inks = inks = _of_paths(run.select(Scope(True, run.caller.inkscape)), run)
        if run.summary.left_alone.pop("image", 0):
            from .shown import read_pictures  # only a picture needs Pillow

            for shown, own in read_pictures(run, lambda shown: _of_picture(shown, run)):
                self.pictures.append(shown)
                inks += own
        if not inks:
            return
        self.page = Frames([one.target.context.matrix for one in inks])
        self.frames = Frames([(scale, 0, 0, scale, 0, 0) for scale in self.page.scale.tolist()])
        ink = ragged.owners(np.array([len(one.rings) for one in inks]))
        rings = self.frames.to_page(Curves.concatenate([one.rings for one in inks]), ink)
        grain = np.concatenate([one.grain for one in inks]) * self.page.scale[ink]
        sheet = np.cumsum([0] + [a.target is not b.target for a, b in zip(inks, inks[1:])])
        even_odd = np.array([not one.fill and _is_even_odd(one.target.element) for one in inks])
        widest = None if run.settings.widest == "auto" else run.settings.px("widest")
        self.centres = Centres(
            Inks(rings, ink, grain, sheet, even_odd, np.array([one.by_hand for one in inks])),
            widest,
        )
        self.paths = self.centres.paths

    def results(self, outcome: Outcome) -> Results | None:
        run = self.run
        for cause in outcome.refused.values():
            raise InputError(f"the lines cannot be redrawn: {cause}")
        curves, shape, looks = self.centres.strokes(outcome.curves, outcome.source.path)
        inks = [self.inks[look.ink] for look in looks]
        taken = {one.target.element for one, look in zip(inks, looks) if look.width}
        run.summary.taken, self.looks = len(taken), looks
        if not taken:
            run.summary.why_nothing = "no shape is thin and long enough to be a line"
            return None
        groups = {}
        if pictures := [shown for shown in self.pictures if shown.target.element in taken]:
            from .shown import groups_for

            groups = dict(zip((one.target.element for one in pictures), groups_for(run, pictures)))
        wanted = np.array([one.target.element in taken for one in inks])
        homes, paints, last = [], [], {}
        for one, look in ((inks[n], looks[n]) for n in np.flatnonzero(wanted)):
            element = one.target.element
            if element not in groups and (element in last or run.settings.result == "copy"):
                last[element] = shapes.duplicate(run.document, last.get(element, element))
            homes.append(
                groups[element] if element in groups else last.setdefault(element, element)
            )
            width = one.weight * look.width / self.page.scale[look.ink]
            paints.append(Pen(one.colour, one.opacity, width, *look[2:]) if width else one.fill)
        chains = np.flatnonzero(wanted[shape])
        ink = np.array([look.ink for look in looks])[shape[chains]]
        return Results(
            outcome,
            self.frames.from_page(curves.take(chains), ink),
            (np.cumsum(wanted) - 1)[shape[chains]],
            PRECISION / self.page.scale[ink],
            self.page.skew[ink],
            ink < 0,
            homes,
            paints,
        )

    def counts(self, results: Results) -> str:
        strokes = np.array([isinstance(paint, Pen) for paint in results.paints])[
            results.shape
        ].sum()
        nodes = results.curves.node_counts().sum()
        return f"Paths: {len(results.homes)}. Strokes: {strokes}. Nodes: {nodes}."

    def details(self, results: Results) -> str:
        widths = length_range(
            np.array([look.width for look in self.looks if look.width]), self.settings, 3
        )
        return f"\nWidths: {widths}." + found(results.curves, results.shape, self.settings)
