"""Draw the edges with a method that uses only their nodes."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..geometry import ragged
from ..geometry.cubics import bow, straight
from ..geometry.curves import KINK, LINE, SAME_NODE_PX, Curves, Cut
from ..geometry.plane import ROUNDOFF, norm, turn, unit
from ..geometry.polygons import Polygons
from ..geometry.ragged import Array
from ..methods import Family
from ..options import Settings
from .runs import (
    ENDS,
    Drawn,
    Refusal,
    Work,
    between_nodes,
    differing,
    solid_segments,
    three_distinct_nodes,
    uncrossed,
    without_repeats,
)

STRAIGHT = 1e-4  # of its chord: handles nearer to it than this do not bend a segment


def curved(curves: Curves) -> Array:
    marks = curves.kinds != LINE
    cubics = curves.cubics[:, marks]
    marks[marks] = bow(cubics) > STRAIGHT * norm(cubics[3] - cubics[0])
    return marks


def _beside_sides(edges: Curves) -> Array:
    """Mark the nodes of the sides that keep a run from being ordered, as a chart's area has."""
    along, marks = edges.cubics[3] - edges.cubics[0], np.zeros(len(edges.kinds), bool)
    for step in (along.imag, along.real):
        is_side = np.abs(step) <= SAME_NODE_PX
        one_way = ~(edges.have((step > 0) & ~is_side) & edges.have((step < 0) & ~is_side))
        marks = np.where(one_way[edges.chain], is_side != is_side[edges.before], marks)
    return marks


def _cut_at_corners(edges: Curves, charts: Array, settings: Settings) -> Cut:
    """The runs marked as `charts` are also cut at their sides."""
    corners = np.zeros(len(edges.kinds), bool)
    if charts.any():
        corners = _beside_sides(edges) & charts[edges.chain]
    if settings.corners == "keep":
        along = edges.cubics[3] - edges.cubics[0]
        # The margin keeps a right angle from being "sharper than 90°" by rounding.
        sharpest = np.radians(settings.corner_angle) + ROUNDOFF
        corners |= np.abs(turn(along[edges.before], along)) > sharpest
    return edges.cut(corners)


def _flow_into_curves(cut: Cut, pieces: Array, results: Curves) -> None:
    """Where a line left a kept curve smoothly, give the result that direction, in place."""
    whole = cut.whole
    before, bent = whole.before, curved(whole)
    joint = (whole.turns() < KINK) & (bent != bent[before])
    leads_on = np.zeros(len(joint), bool)
    leads_on[before[joint]] = True
    for end, marks, way in ((0, joint, 1), (1, leads_on, -1)):
        edge = cut.order[cut.pieces.starts[pieces + end] - end]
        smooth = marks[edge]
        edge, segment = edge[smooth], results.starts[end:][: len(pieces)][smooth] - end
        node, chord = (
            results.cubics[3 * end, segment],
            whole.cubics[3, edge] - whole.cubics[0, edge],
        )
        reach = np.minimum(norm(results.cubics[1 + end, segment] - node), norm(chord) / 3)
        results.cubics[1 + end, segment] = node + way * unit(chord) * reach


def _refuse(work: Work, polygons: Polygons, path: Array) -> None:
    method, words = work.method, work.settings.words
    causes = method.load()[1](polygons, work.settings)
    for run in np.flatnonzero(polygons.counts > (method.most_nodes or np.inf)).tolist():
        causes[run] = (
            f"it has {polygons.counts[run]:,} nodes, and {words.method(work.settings.method)} takes"
            f" {method.most_nodes:,} at most; try {words.method(method.instead)}"
        )
    if causes:
        raise Refusal(causes, path)


def _splined(work: Work, runs: Curves, done: Array, bordering: Array) -> Curves:
    """Return the curves for these edges. A lone segment between two corners stays straight."""
    edges, chain = work.edges, work.edges.chain[done]
    cut = _cut_at_corners(
        runs, bordering[chain] & (work.method.family is Family.CHART), work.settings
    )
    pieces, bent = cut.pieces, np.flatnonzero(cut.pieces.counts > 1)
    if len(bent) < len(pieces):
        lines = straight(pieces.cubics[0], pieces.cubics[3])
        pieces = replace(pieces, cubics=lines, kinds=np.full_like(pieces.kinds, LINE))
    if not len(bent):
        return cut.mend(pieces)
    numbers = np.stack([ragged.ranges(first, runs.counts) for first in (0, 1)])
    numbers[1, runs.starts[1:][runs.closed] - 1] = 0
    polygons = Polygons.of(
        cut.pieces.take(bent),
        (cut.pinned() | edges.cut.pinned()[edges.piece[done]][cut.parent])[bent],
        numbers[:, cut.order[cut.pieces.segments_of(bent)]],
        work.of_edges.px[done[cut.parent[bent]]],
    )
    _refuse(work, polygons, work.paths.path[chain[cut.parent[bent]]])
    return cut.mend(pieces.replaced(bent, work.method.load()[0](polygons, work.settings)))


def draw(work: Work) -> Drawn:
    paths, edges, method, settings = work[:4]
    active = np.flatnonzero(edges.active)
    runs = between_nodes(edges.curves.take(active))
    solid = solid_segments(runs, ENDS)
    enough = three_distinct_nodes(runs, solid)
    if not len(done := active[enough]):
        return Drawn(edges.curves, done)
    runs = without_repeats(runs.take(np.flatnonzero(enough)), solid[enough[runs.chain]])
    bordering = edges.bordering(paths.path)
    result = _splined(work, runs, done, bordering)
    is_curve = (result.kinds != LINE).any()
    if is_curve and settings.curves == "keep" and method.keeps_nodes:
        _flow_into_curves(edges.cut, edges.piece[done], result)
    drawn = Drawn(edges.curves.replaced(done, result), done)
    if is_curve and (edges.junctions >= 0).any():
        from ..topology.through import smooth_through  # only some runs need it

        smooth = smooth_through(
            edges, drawn.curves, bordering, method.family is Family.CHART, settings
        )
        drawn = Drawn(
            smooth, ragged.distinct(done, np.flatnonzero(differing(drawn.curves, smooth)))
        )
    return drawn if method.family is Family.NEAR else uncrossed(work, drawn, bordering, False)
