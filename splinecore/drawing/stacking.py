"""Which objects lie between lines in the stack and overlap them, so that joining would show.

Joined lines take the place of the lowest. So each is joined only to those on its own side of the
nearest such object below it, and of the nearest above.
"""

from __future__ import annotations

import numpy as np

from ..errors import InputError
from ..geometry import ragged
from ..geometry.capsules import Budget, Capsules, Forest
from ..geometry.curves import LINE, Curves
from ..geometry.places import divided
from ..geometry.plane import bounds, norm
from ..geometry.ragged import Array
from ..svg import shapes
from ..svg.pathdata.reader import read_paths
from ..svg.selection import Selection
from ..svg.shapes import Target
from ..svg.styles.fills import spelled_out
from ..svg.styles.properties import Paint
from ..svg.transforms import Frames, parse_length
from ..topology.paths import Paths

_BLANK = -1  # the ink of an object that paints nothing
_PICTURES = ("image", "use")  # may hold any colour
_USUAL_WIDTH = 1  # of a stroke whose own cannot be read
_PARTS = 4  # of a curved segment, so that its capsules are thin


def _inks(objects: list[Target], filled: Array) -> Array:
    """Number the objects' colours. Those of one ink look the same in any order."""
    numbers: dict[frozenset[str], int] = {frozenset(): _BLANK}

    def ink(paint: Paint, is_filled: bool, is_picture: bool) -> int:
        colours = {spelled_out(text, paint) for text in [paint.stroke] + [paint.fill] * is_filled}
        shown = frozenset(["any"] if is_picture else colours - {"none"})
        return numbers.setdefault(shown, len(numbers))

    keys = [(o.context.paint, f, o.tag in _PICTURES) for o, f in zip(objects, filled.tolist())]
    inks = {key: ink(*key) for key in dict.fromkeys(keys)}
    return np.array([inks[key] for key in keys], np.intp)


def _half_width(target: Target) -> float:
    paint = target.context.paint
    try:
        return parse_length(paint.stroke_width, max(target.context.size)) / 2 * paint.stroked
    except InputError:
        return _USUAL_WIDTH / 2


def _outline(target: Target) -> str:
    """Nothing, if it is not known."""
    try:
        return "" if target.context.fault else shapes.path_data(target)
    except InputError:
        return ""


def _leaves(curves: Curves, owner: Array, filled: Array) -> tuple[Capsules, Array, Array]:
    """Return capsules round the strokes and the fills, each one's object, and (2, m) boxes."""
    lines, areas = (np.flatnonzero(filled[owner] == kind) for kind in (False, True))
    strokes = curves.take(lines)
    strokes = divided(strokes, np.where(strokes.kinds == LINE, 1, _PARTS))
    points = np.append(strokes.cubics.T, curves.take(areas).cubics.T)
    counts = np.append(np.ones(len(strokes.kinds), np.intp), curves.counts[areas])
    boxes = np.array(bounds(points, 4 * ragged.offsets(counts)))
    low, high = boxes[:, len(strokes.kinds) :]
    discs = (low + high) / 2, (low + high) / 2, norm(high - low) / 2
    capsules = Capsules(*map(np.append, Capsules.of(strokes), discs))
    return capsules, np.append(owner[lines][strokes.chain], owner[areas]), boxes


def _overlaps(
    curves: Curves, owner: Array, filled: Array, width: Array, ink: Array
) -> Array | None:
    """Return (2, m) objects of different inks that may overlap; None if it is too much work."""
    capsules, owner, (low, high) = _leaves(curves, owner, filled)
    margin = width[owner] * (1 + 1j)
    low, high = low - margin, high + margin
    forest = Forest(capsules._replace(radius=capsules.radius + width[owner]))
    budget = Budget(len(owner))
    root = forest.plant(np.array([len(owner)]), np.zeros(1, np.intp), side_by_side=True)
    least, most = (forest.gathered(ink[owner], pick) for pick in (np.minimum, np.maximum))

    def differ(a: Array, b: Array) -> Array:
        return (least[a] != most[b]) | (most[a] != least[b])

    found = [np.zeros((2, 0), np.intp)]
    for a, b in forest.near((root, root), np.zeros(len(owner)), budget, differ):
        gaps = np.array([low[a] - high[b], low[b] - high[a]])
        found.append(owner[np.array([a, b])][:, np.maximum(gaps.real, gaps.imag).max(axis=0) <= 0])
    return None if budget.spent else np.concatenate(found, axis=1)


def _nearest_of_other_ink(level: Array, ink: Array, everywhere: Array, count: int) -> Array:
    """Return (2, m): each of the first `count` objects, with the nearest `everywhere` each way."""
    covers = everywhere[np.argsort(level[everywhere], kind="stable")]
    runs = np.flatnonzero(np.diff(ink[covers], prepend=_BLANK, append=_BLANK))
    above = np.searchsorted(level[covers], np.arange(count), "right")
    # Where the nearest has the object's own ink, the first beyond its run counts.
    run_below, run_above = np.searchsorted(runs, [above - 1, above], "right")
    places = [above - 1, above, runs[run_below - 1] - 1, runs[np.minimum(run_above, len(runs) - 1)]]
    return np.stack([np.tile(np.arange(count), 4), covers.take(np.ravel(places), mode="clip")])


def stacking(selection: Selection, paths: Paths, flat: Array) -> Array | None:
    """Return `Paths.stacking`. The targets marked as `flat` enclose nothing."""
    count = len(selection.targets)
    between = [(below, other) for below, other in selection.others if below < count]
    others = [other for _, other in between]
    objects = selection.targets + others
    level = np.array([*range(count), *(below for below, _ in between)])  # targets below each
    filled = np.append(~flat, [other.tag != "line" for other in others]).astype(bool)
    filled &= [each.context.paint.fill.lower() != "none" for each in objects]
    filled |= [each.tag in _PICTURES for each in objects]
    ink = _inks(objects, filled)
    if len(ragged.distinct(ink[ink != _BLANK])) < 2:
        return None

    frames = Frames([each.context.matrix for each in objects])
    curves, owner, _ = read_paths([_outline(other) for other in others])
    curves = Curves.concatenate([paths.curves, frames.to_page(curves, count + owner)])
    owner = np.append(paths.path, count + owner)
    shown = np.flatnonzero(ink[owner] != _BLANK)
    width = frames.scale * [_half_width(each) for each in objects]
    pairs = _overlaps(curves.take(shown), owner[shown], filled, width, ink) if len(shown) else None
    # An object whose outline is not known, such as a text, is taken to lie everywhere.
    everywhere = ragged.without(
        np.flatnonzero(ink != _BLANK), owner[:0] if pairs is None else owner
    )
    pairs = np.zeros((2, 0), np.intp) if pairs is None else np.hstack([pairs, pairs[::-1]])
    if len(everywhere):
        pairs = np.hstack([pairs, _nearest_of_other_ink(level, ink, everywhere, count)])
    line, cover = pairs[:, (pairs[0] < count) & (ink[pairs[0]] != ink[pairs[1]])]
    first, stop, is_below = np.zeros(count, np.intp), np.full(count, count), level[cover] <= line
    np.maximum.at(first, line[is_below], level[cover[is_below]])
    np.minimum.at(stop, line[~is_below], level[cover[~is_below]])
    return np.stack([first, stop])
