"""The stretch of a result from which the rest follows. Places are shares of a lap here."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..geometry import ragged
from ..geometry.cubics import INSIDE, nearest_parameter
from ..geometry.curves import KINK, LINE, Curves
from ..geometry.places import last_begun, numbered, stretches
from ..geometry.plane import clip, cross, dot, norm, unit
from ..geometry.ragged import Array
from .laps import Laps, wrapped
from .limits import DRIFT, SLIDE
from .moves import Moves
from .orbits import ChainRepeats


class Stretch(NamedTuple):
    """An open chain for each symmetric chain. The arrays are (2, chains), for its two ends."""

    curves: Curves  # its places rise, and may pass the end of the lap
    at_node: Array  # whether the result had a node at that end
    corner: Array  # whether the result had a corner at that end
    folds: tuple[Moves, Moves]  # for each end, the folds that leave it in place if it is creased
    creased: Array  # whether that end lies on a crease, which is where a fold meets the chain

    @property
    def ends(self) -> Array:
        """The first and the last segment."""
        return self.curves.end_segments


def spans(result: Curves) -> Array:
    """Return the share of its lap that each segment covers."""
    return 1 - (result.placed[0] - result.placed[1]) % 1


def covering(result: Curves, chain: Array, share: Array) -> Array:
    """Return the segment that covers each share."""
    share = np.where(result.closed[chain], share % 1, clip(share, 0, 1))
    return last_begun(result, chain, result.placed[0] % 1 + 2.0 * result.chain, share + 2.0 * chain)


def way_into(result: Curves, segment: Array, share: Array) -> Array:
    """Return how far each share lies past its segment's start, clipped to that segment."""
    half = spans(result)[segment] / 2
    return clip(half + wrapped(share - result.placed[0, segment] - half), 0, 2 * half)


def _image_share(laps: Laps, chain: Array, moves: Moves, share: Array, guess: Array) -> Array:
    reach = DRIFT * laps.slack[chain] / laps.length[chain]
    found = laps.nearest(chain, moves.of_points(laps.at(chain, share)), (guess, reach))
    return guess + wrapped(found - guess)


def _end_shares(
    laps: Laps, result: Curves, repeats: ChainRepeats, folds: tuple[Moves, Moves], model: Array
) -> Array:
    """Return each stretch's ends: two creases in a row, or the sharpest node and its image."""
    chain, part = repeats.chain, 1 / repeats.steps
    creases = np.array([repeats.crease, repeats.crease + part / 2])
    for crease, fold in zip(creases, folds):
        for _ in range(2):
            crease += (_image_share(laps, chain, fold, crease, crease) - crease) / 2
    creases[1, ~laps.closed[chain]] = 1
    middle, window = np.zeros((2, len(result)))
    middle[chain], window[chain] = model, part
    before = (middle[result.chain] - result.placed[0]) % 1
    merit = np.round(result.turns(), 2) - 4 * (before > window[result.chain])
    node = result.placed[0, ragged.argmax(merit, result.starts)[chain]]
    nodes = np.array([node, _image_share(laps, chain, repeats.step, node, node + part)])
    return np.where(repeats.folded, creases, nodes)


def _cuts(
    laps: Laps, result: Curves, chain: Array, share: Array, beside: Array
) -> tuple[Array, Array]:
    """Return the segment and t at each share, snapped to a node within `beside` px of it."""
    segment = covering(result, chain, share)
    span = spans(result)[segment]
    past = np.where(
        result.closed[chain], way_into(result, segment, share), share - result.placed[0, segment]
    )
    near = np.minimum(past, span - past)
    snaps = (near * laps.length[chain] < beside[chain]) & (near < span / 4)
    t = nearest_parameter(result.cubics[:, segment], laps.at(chain, share))
    return segment, np.where(snaps, past > span / 2, clip(t, INSIDE, 1 - INSIDE))


def cut_stretch(
    laps: Laps, result: Curves, repeats: ChainRepeats, model: Array, beside: Array
) -> Stretch:
    """Cut out the stretches round the shares `model`. Ends snap to nodes within `beside` px."""
    chain, folds = repeats.chain, (repeats.fold, repeats.step.after(repeats.fold))
    shares = _end_shares(laps, result, repeats, folds, model)
    segment, t = (
        v.reshape(2, -1) for v in _cuts(laps, result, np.tile(chain, 2), shares.ravel(), beside)
    )
    node, at_node = np.where(t == 1, result.after[segment], segment), (t == 0) | (t == 1)
    corner = at_node & (result.turns()[node] > KINK)
    creased = np.array([repeats.folded, repeats.folded & laps.closed[chain]])
    corner[1] |= ~laps.closed[chain]
    corner[1] = np.where(repeats.folded, corner[1], corner[0])

    curves = stretches(numbered(result), chain, segment + t, False)
    begin = result.placed[0, curves.placed[0].astype(np.intp)]
    middle = shares.mean(axis=0)[curves.chain]
    begin = clip(middle + wrapped(begin - middle), *shares[:, curves.chain])
    begin[curves.starts[:-1]] = shares[0]
    end = np.roll(begin, -1)
    end[curves.starts[1:] - 1] = shares[1]
    return Stretch(replace(curves, places=np.array([begin, end])), at_node, corner, folds, creased)


def _move_end(curves: Curves, end: int, segment: Array, shift: Array) -> None:
    """Move one end of these segments, in place. A curve follows the line that it flows into."""
    neighbour = (curves.after, curves.before)[end][segment]
    follows = (curves.kinds[segment] == LINE) & (curves.kinds[neighbour] != LINE)
    follows &= curves.turns()[(neighbour, segment)[end]] < KINK
    curves.cubics[2 * end : 2 * end + 2, segment] += shift
    curves.straightened()
    line = segment[follows]
    _aim_end(curves, end, neighbour[follows], curves.cubics[3, line] - curves.cubics[0, line])


def _aim_end(curves: Curves, end: int, segment: Array, direction: Array) -> None:
    node, handle = curves.cubics[3 * end, segment], curves.cubics[1 + end, segment]
    curves.cubics[1 + end, segment] = node + unit(direction) * (norm(handle - node) * (1 - 2 * end))


def _close_creases(stretch: Stretch, slack: Array) -> None:
    """Move creased ends onto their axis: a corner slides there, and a curve meets it squarely."""
    curves = stretch.curves
    for corners in (True, False):
        for end, fold in enumerate(stretch.folds):
            some = np.flatnonzero(stretch.creased[end] & (stretch.corner[end] == corners))
            segment, fold = stretch.ends[end, some], fold.take(some)
            point, way = curves.cubics[3 * end, segment], unit(curves.end_tangents()[end][segment])
            line = curves.kinds[segment] == LINE
            base = np.where(line & (not corners), curves.cubics[3 - 3 * end, segment], point)
            shift = (base + fold.of_points(base)) / 2 - point
            if corners:
                square, along = dot(shift, shift), dot(shift, way)
                slides = fold.flip & (square < SLIDE * slack[some] * np.abs(along))
                shift = np.where(slides, way * square / np.where(slides, along, 1), shift)
            _move_end(curves, end, segment, shift)
            if not corners:
                _aim_end(curves, end, segment[~line], (way - fold.of_vectors(way))[~line])


def _close_joints(stretch: Stretch, repeats: ChainRepeats, slack: Array) -> None:
    """Make each stretch end where its image begins. Curves give way to lines."""
    some, curves = np.flatnonzero(~repeats.folded), stretch.curves
    (first, last), step = stretch.ends[:, some], repeats.step.take(some)
    start, end = step.of_points(curves.cubics[0, first]), curves.cubics[3, last]
    leave, arrive = curves.end_tangents()
    out, into = unit(step.of_vectors(leave[first])), unit(arrive[last])
    lines = curves.kinds[np.array([first, last])] == LINE
    gap, sine = cross(out, start - end), cross(out, into)
    meet = lines.all(axis=0) & (np.abs(gap) < SLIDE * slack[some] * np.abs(sine))
    joint = np.where(lines[1] & ~lines[0] & stretch.at_node[1, some], end, start)
    joint = np.where(meet, end + into * gap / np.where(meet, sine, 1), joint)
    _move_end(curves, 0, first, step.inverse().of_vectors(joint - start))
    _move_end(curves, 1, last, joint - end)
    leave, arrive = curves.end_tangents()
    smooth = ~stretch.corner[0, some]
    early, late = smooth & lines[1] & ~lines[0], smooth & ~lines[1]
    _aim_end(curves, 0, first[early], step.inverse().of_vectors(arrive[last])[early])
    _aim_end(curves, 1, last[late], step.of_vectors(leave[first])[late])


def close_ends(stretch: Stretch, repeats: ChainRepeats, slack: Array) -> None:
    """Move the ends to where the copies will meet them, in place."""
    _close_creases(stretch, slack)
    _close_joints(stretch, repeats, slack)
