"""One outline after each stage of the fitter, drawn from what those stages return."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from splinecore.fit.candidates import find_candidates, find_lines
from splinecore.fit.corners import read_corners
from splinecore.fit.follow import FINENESS, HOPEFUL, Reduced
from splinecore.fit.nodes import Nodes
from splinecore.fit.search import choose_nodes
from splinecore.fit.settle import enforce, measure, prune, settle
from splinecore.geometry.cubics import straight
from splinecore.geometry.curves import LINE, Curves
from splinecore.geometry.places import numbered

from .canvas import FAINT, INK, NODE, PALE, chain, dots, picture, spelled, stroke, text

TOLERANCE = 2.0
CELL = 290 + 235j


def _outline() -> Curves:
    """A cloud with a level base and a cleft, drawn with a slightly shaky hand."""
    angle = np.linspace(0, np.pi, 150)
    radius = 100 + 13 * np.cos(8 * angle) - 34 * np.exp(-np.abs(angle - 1.15) * 7)
    shake = np.random.default_rng(1).normal(0, 0.45, (150, 2)) @ [1, 1j]
    shake[[0, -1]] = 0
    z = 125 + 165j + radius * (1.15 * np.cos(angle) - 1.15j * np.sin(angle)) + shake
    z[-1] = z[-1].real + 165j
    return numbered(Curves.of(straight(z, np.roll(z, -1)), np.array([150]), np.array([True]), LINE))


def _drawn(cubics: np.ndarray, colour: str, width: float) -> str:
    data = "".join(chain(cubic[None], False) for cubic in cubics.T)
    return stroke(data, colour, width) if data else ""


def _cells() -> Iterator[tuple[str, str, str]]:
    """Yield the title, the caption and the drawing of each stage."""
    outline, band = _outline(), '<use href="#band"/>'
    drawn = _drawn(outline.cubics, INK, 1) + dots(outline.cubics[0], 2.2, INK)
    polygon = "M" + spelled(outline.cubics[0]) + "Z"
    first = f'<path id="band" d="{polygon}" stroke="{PALE}" stroke-width="{2 * TOLERANCE}"/>'
    yield "The input", f"{len(outline.kinds)} nodes, in the band of the tolerance", first + drawn

    pieces = outline.cut(read_corners(outline, np.array([TOLERANCE]), np.radians(50))).pieces
    bent = np.flatnonzero(pieces.counts > 1)
    lines = _drawn(pieces.cubics[:, pieces.starts[:-1][pieces.counts == 1]], INK, 1.6)
    read = lines + dots(pieces.first_points, 7, NODE)
    faint = f'<path d="{polygon}" stroke="{FAINT}"/>'
    yield "1. Read", f"{len(pieces)} corners, and a line", faint + read

    flat = Reduced.of(pieces.take(bent), np.full(len(bent), TOLERANCE))
    track = flat.track
    candidates = find_candidates(track, find_lines(track))
    places = np.interp(candidates.nodes.s, track.s, flat.page[track.source])
    yield "2. Propose", f"{len(places)} places for nodes", faint + dots(places, 4, INK) + read

    def shown(nodes: Nodes) -> tuple[str, str]:
        fitted = flat.on_page(nodes)
        cubics, errors = fitted.cubics, np.zeros(len(fitted.kinds))
        errors[fitted.kinds != LINE] = measure(track, nodes).error[nodes.leads()]
        curves = _drawn(cubics[:, errors <= 1], INK, 1.6) + _drawn(cubics[:, errors > 1], NODE, 1.6)
        caption = f"{len(errors)} cubics; out of the band: {(errors > 1).sum() or 'none'}"
        return caption, band + curves + dots(cubics[0], 6, INK) + read

    nodes = choose_nodes(track, candidates, HOPEFUL, FINENESS)
    yield "3. Search", *shown(nodes)
    nodes = enforce(track, settle(track, nodes))
    yield "4. Polish and prove", *shown(nodes)
    yield "5. Prune", *shown(prune(track, nodes))


def stages() -> str:
    parts = []
    for number, (title, caption, drawing) in enumerate(_cells()):
        at = 20 + number % 3 * CELL.real, 25 + number // 3 * CELL.imag
        parts.append('<g transform="translate({:g},{:g})" fill="none">'.format(*at))
        parts.append(text(0j, title, "bold") + text(190j, caption) + drawing + "</g>")
    return picture(3 * CELL.real, 2 * CELL.imag, parts)
