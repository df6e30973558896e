"""Draw the edges with a method that follows their curves: a refit, or round corners."""

from __future__ import annotations

import numpy as np

from ..geometry import ragged
from ..geometry.curves import LINE
from ..geometry.ragged import Array
from ..methods import Family
from ..methods.outlines import Outlines
from ..topology.edges import Runs, find_runs
from ..topology.rings import with_areas_kept
from .runs import (
    ALL_POINTS,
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

MENDINGS = 3  # of crossings; each can cost a ring some area, and giving that back can cross anew


def _worth_drawing(work: Work, runs: Runs) -> Array:
    """Return the runs that have three nodes, or enough of a curve between fewer."""
    edges, family = between_nodes(runs.curves), work.method.family
    solid = solid_segments(edges, ENDS)
    enough = three_distinct_nodes(edges, solid)
    if family is not Family.FIT:  # a leaf has two corners, and even one curve may be worn
        has_curve = edges.have(solid & (edges.kinds != LINE))
        enough |= has_curve & (
            (ragged.count_true(solid, edges.starts) > 1) | (family is Family.REDRAW)
        )
    if family in Family.REFIT and work.settings.extrema:  # a loop of one curve has extremes too
        enough |= runs.curves.have(
            solid_segments(runs.curves, ALL_POINTS) & (runs.curves.kinds != LINE)
        )
    return np.flatnonzero(enough)


def _drawn(work: Work) -> Drawn:
    edges, (function, check) = work.edges, work.method.load()
    runs = find_runs(
        edges,
        work.paths.path,
        work.of_chains,
        work.of_edges,
        work.method.family,
        work.settings.corners == "round",
    )
    if not len(chosen := _worth_drawing(work, runs)):
        return Drawn(edges.curves, chosen)
    curves = runs.curves.take(chosen)
    outlines = Outlines(
        without_repeats(curves, solid_segments(curves, ALL_POINTS)), *runs.tolerances.take(chosen)
    )
    if causes := check(outlines, work.settings):
        raise Refusal(causes, runs.path[chosen])
    result = function(outlines, work.settings, *[edges.picked] * (edges.picked is not None))
    if not runs.layout:
        done = np.flatnonzero(edges.active)[chosen]
        return Drawn(edges.curves.replaced(done, result), done)
    from ..topology.junctions import cut_at_junctions  # only some runs need it

    curves = cut_at_junctions(edges, runs, runs.curves.replaced(chosen, result), work.of_edges.px)
    taken = runs.layout.edge[np.isin(runs.layout.run, chosen)]
    return Drawn(curves, ragged.distinct(taken, np.flatnonzero(differing(edges.curves, curves))))


def _mended(work: Work, drawn: Drawn) -> Drawn:
    """Keep the areas of the rings, and let nothing cross."""
    for turn in range(MENDINGS):
        kept = with_areas_kept(work.edges, drawn.curves, work.of_edges.px)
        if turn and kept is drawn.curves:
            break
        drawn = uncrossed(work, drawn._replace(curves=kept), work.paths.shares, True)
        if drawn.curves is kept:
            break
    return drawn


def draw(work: Work) -> Drawn:
    edges, tolerance, drawn = work.edges, work.of_edges.px, _drawn(work)
    if work.method.family is Family.CORNERS or not len(drawn.done):
        return drawn
    if len(anchors := edges.anchors[np.isin(edges.curves.chain[edges.anchors], drawn.done)]):
        from ..fit.anchors import anchored  # only some runs need it

        drawn = drawn._replace(curves=anchored(edges.curves, drawn.curves, anchors, tolerance))
    drawn = _mended(work, drawn)
    if not work.settings.extrema:
        return drawn
    from ..extrema import split_only  # few runs need it

    return drawn._replace(curves=split_only(edges.curves, drawn.curves, drawn.done, tolerance))
