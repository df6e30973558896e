"""Cut the edges out of the runs that were drawn, and make them meet at the junctions."""

from dataclasses import replace

import numpy as np

from ...fit.promise import keep_promise
from ...geometry.curves import ARC_PART, CURVE, Curves
from ...geometry.places import holders, numbered, stretches
from ...geometry.plane import norm
from ...geometry.ragged import Array
from ...proof.tolerances import SMALL_SHAPE, ring_widths
from .edges import Edges
from .meeting import Ends, meet
from .merge import merged
from .strokes import Lenders, Loans

UNMOVED = 1e-6  # tolerances
ONE_POINT = 0.025  # of the room that a junction has to move
BLUNT = 1.0  # tolerances: a shorter end segment, of an edge that does not pass, rounded the corner


def end_segments(curves: Curves) -> Array:
    return np.stack([curves.starts[:-1], curves.starts[1:] - 1])


def with_ends_at(curves: Curves, points: Array) -> Curves:
    """Move the ends of the chains to (2, chains) points, and their handles with them."""
    cubics, (first, last) = curves.cubics.copy(), end_segments(curves)
    cubics[1, first] += points[0] - cubics[0, first]
    cubics[2, last] += points[1] - cubics[3, last]
    cubics[0, first], cubics[3, last] = points
    return replace(curves, cubics=cubics).straightened()


def _ends(
    edges: Edges, runs: Curves, drawn: Curves, loans: Loans, tolerance: Array, room: Array
) -> Ends:
    """Return the first ends of the loans, as their runs go, and then the last."""

    def as_in_runs(pair: Array) -> Array:
        return np.where(loans.backwards, pair[::-1], pair).ravel()

    last = loans.first + edges.curves.counts[loans.edge] - 1
    holder = holders(runs, drawn, np.append(loans.first, runs.after[last]))
    at_end = np.append(runs.before[loans.first] == loans.first, runs.after[last] == last)
    at_end &= ~np.tile(runs.closed[loans.run], 2)
    holder[at_end] = end_segments(drawn)[:, loans.run].ravel()[at_end]
    junction, index = as_in_runs(edges.junctions[:, loans.edge]), np.arange(len(holder))
    # Where every run ends, the method has left all the ends together.
    movable = (junction >= 0) & np.isin(junction, junction[~at_end])
    # Nodes that only count as one leave a very fine tolerance nothing for a move.
    points = as_in_runs(edges.curves.end_points[:, loans.edge])
    room = np.tile(room[loans.edge], 2)
    _, first, same = np.unique(junction, return_index=True, return_inverse=True)
    least = np.full(len(first), np.inf)
    np.minimum.at(least, same, room)
    movable &= ~np.isin(
        junction, junction[norm(points - points[first[same]]) > ONE_POINT * least[same]]
    )
    return Ends(
        np.unique(np.where(movable, junction, -1 - index), return_inverse=True)[1],
        np.append(runs.cubics[0, loans.first], runs.cubics[3, last]),
        holder,
        as_in_runs(loans.passes),
        index >= len(last),
        at_end,
        np.tile(tolerance[loans.edge], 2),
        room * movable,
    )


def _cut_out(runs: Curves, drawn: Curves, loans: Loans, source: Curves, position: Array) -> Curves:
    """Return the loans' parts of the drawn runs. Their places count from each loan's start."""
    lap = drawn.closed[loans.run] & (source.counts == runs.counts[loans.run])
    parts = stretches(numbered(drawn), loans.run, position, lap)
    segment = np.minimum(
        parts.placed[0].astype(np.intp), drawn.starts[loans.run[parts.chain] + 1] - 1
    )
    count, size = source.counts[parts.chain], runs.counts[loans.run[parts.chain]]
    begin, spare = drawn.placed[0, segment] - loans.first[parts.chain], (size - count) / 2
    begin = np.where(runs.closed[loans.run[parts.chain]], (begin + spare) % size - spare, begin)
    begin = np.clip(begin, 0, count)
    (first, last), end = end_segments(parts), np.roll(begin, -1)
    begin[first], end[last] = 0, source.counts
    parts.kinds[first[parts.kinds[first] == ARC_PART]] = CURVE
    return replace(parts, places=np.stack([begin, end]))


def _without_stubs(parts: Curves, least: Array) -> Curves:
    """Drop the end segments that are no longer than `least`, which is (2, chains)."""
    for end in (0, 1):
        segment = end_segments(parts)[end]
        size = norm(parts.cubics[1:, segment] - parts.cubics[0, segment]).max(axis=0)
        stubs = segment[(size <= least[end]) & (parts.counts > 1)]
        parts.placed[end, stubs + 1 - 2 * end] = parts.placed[end, stubs]
        parts = parts.keep(np.bincount(stubs, minlength=len(parts.kinds)) == 0)
    return parts


def _as_the_edges_go(parts: Curves, source: Curves, loans: Loans) -> Curves:
    """Turn the parts round where their edges run the other way, and give them places on those."""
    places, chain = parts.placed[:, parts.reversal(loans.backwards)], parts.chain
    places = np.where(loans.backwards[chain], source.counts[chain] - places[::-1], places)
    return replace(parts.reversed(loans.backwards), places=places + source.end_places[0, chain])


def borrowed(edges: Edges, lenders: Lenders, drawn: Curves, tolerance: Array) -> Curves:
    """Return a chain for each edge, given one for each run."""
    loans, runs, result = lenders.loans, lenders.curves, edges.curves
    assert loans is not None
    # An edge without junctions is a run by itself.
    alone = (edges.junctions[:, loans.edge] < 0).all(axis=0)
    alone &= result.counts[loans.edge] == runs.counts[loans.run]
    if alone.any():
        edge, whole = loans.edge[alone], drawn.take(loans.run[alone])
        shift = (result.starts[edge] - loans.first[alone])[whole.chain]
        result = result.replaced(edge, replace(whole, places=whole.placed + shift))
    loans = Loans(*(column[..., ~alone] for column in loans))
    source, own = edges.curves.take(loans.edge), tolerance[loans.edge]

    room = tolerance.copy()  # a small or thin shape is held more closely, and so are its junctions
    most = np.minimum(edges.cut.whole.sizes() / SMALL_SHAPE, ring_widths(edges.cut.whole) / 2)
    np.minimum.at(room, edges.twin, most[edges.cut.parent])
    ends = _ends(edges, runs, drawn, loans, tolerance, room)
    position, points = meet(drawn, ends)
    parts, points = (
        _cut_out(runs, drawn, loans, source, position.reshape(2, -1)),
        points.reshape(2, -1),
    )
    before = np.stack([parts.first_points, parts.last_points])
    moved = norm(points - before) > UNMOVED * own
    least = BLUNT * own * (moved & ~ends.passes.reshape(2, -1))
    parts = _as_the_edges_go(with_ends_at(_without_stubs(parts, least), points), source, loans)
    moved, points = (np.where(loans.backwards, pair[::-1], pair) for pair in (moved, points))
    # Ends that lie close together may have changed places, or come to one. The edge then has the
    # rest of its ring, or nothing.
    too_long = parts.lengths() > 2 * source.lengths() + 8 * own
    lost = np.flatnonzero(
        too_long | (4 * (parts.sizes() + 2 * np.minimum(own, room[loans.edge])) < source.sizes())
    )
    if len(lost):
        parts = parts.replaced(lost, with_ends_at(source.take(lost), points[:, lost]))
        moved[:, lost] = True
    for end in (0, 1):
        passing = np.flatnonzero(loans.passes[end] & (parts.counts > 1))
        parts, chains = merged(parts, end_segments(parts)[end, passing] - end, own)
        moved[end, chains] = True
    result = result.replaced(loans.edge, parts)
    suspect = np.zeros(len(result.kinds), bool)
    suspect[end_segments(result)[:, loans.edge][moved]] = True
    return keep_promise(edges.curves, result, suspect, tolerance[result.chain])
