"""What a symmetry asks of each chain: to be a copy of another, or of a stretch of itself."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..geometry import ragged
from ..geometry.columns import Columns
from ..geometry.ragged import Array
from .laps import Laps
from .limits import SAME_AXIS, SAME_STEP
from .moves import Moves, Symmetry
from .trial import Images


class Copies(NamedTuple):
    """Chains that copy others. The share u of `model` maps to about `shift` + `way` × u."""

    chain: Array
    model: Array
    moves: Moves
    way: Array
    shift: Array


class ChainRepeats(Columns):
    """How each chain maps onto itself. A fold is a move that makes a chain run backwards."""

    chain: Array
    steps: Array  # the number of equal parts of a lap
    step: Moves  # the move from each part to the next
    folded: Array  # whether the chain has a fold
    fold: Moves
    crease: Array  # a share of the lap that the fold leaves in place

    def around(self, share: Array) -> ChainRepeats:
        """Switch to the fold whose crease is the last one before this share of the lap."""
        count = ((share - self.crease) % 1 * 2 * self.steps).astype(np.intp)
        fold = self.step.repeated(count).after(self.fold)
        return self._replace(fold=fold, crease=self.crease + count / (2 * self.steps))


def _all_images(laps: Laps, groups: Symmetry) -> Images:
    shape, moves = groups.elements()
    return Images(laps, groups.take(shape), moves)


def _copies(images: Images, price: Array) -> Copies:
    """Pair each chain with its model: the cheapest of the chains that map onto it."""
    rank = np.argsort(np.argsort(price, kind="stable"))
    pair = ragged.argmin_by(images.partner, rank[images.chain])
    pair = pair[rank[images.chain[pair]] < rank[images.partner[pair]]]
    pair = pair[~np.isin(images.chain[pair], images.partner[pair])]
    return Copies(
        images.partner[pair], images.chain[pair], images.moves.take(pair),
        images.way[pair], images.shift[pair],
    )  # fmt: skip


def _with_stays(laps: Laps, own: Symmetry, whole: Symmetry, images: Images) -> Symmetry:
    """Return each chain's group: its path's moves that keep it, or a larger one that agrees."""
    stays = images.chain == images.partner
    chain, moves = images.chain[stays], images.moves.take(stays)
    pick = ragged.argmin_by(chain, ~moves.flip)
    first, mirrored = chain[pick], moves.flip[pick]
    order = np.bincount(chain[~moves.flip], minlength=len(laps.closed))[first] + 1
    axis = np.angle(moves.turn[pick]) / 2
    kept = Symmetry(first, np.ones_like(first), moves.centre[pick], order, axis, mirrored)

    _, mine, its = np.intersect1d(own.first, first, return_indices=True)
    rich, poor = own.take(mine), kept.take(its)
    apart = (rich.axis - poor.axis) * rich.order / np.pi
    agrees = (rich.order % poor.order == 0) & (rich.size > poor.size)
    agrees &= ~poor.mirrored | (rich.mirrored & (np.abs(apart - np.rint(apart)) < SAME_AXIS))
    on_axis = (rich.centre + poor.move(0, True).of_points(rich.centre)) / 2
    rich = rich._replace(
        centre=np.where(poor.order > 1, poor.centre, on_axis),
        axis=np.where(poor.mirrored, poor.axis, rich.axis),
    )
    kept = kept.replaced(its[agrees], rich.take(agrees))
    both = kept.extended(own.take(~np.isin(own.first, first)))
    return both.take(np.argsort(both.first))


def repeats_of(laps: Laps, groups: Symmetry) -> ChainRepeats:
    images = _all_images(laps, groups)
    onward, starts = images.way > 0, ragged.offsets(groups.size - 1)
    step = ragged.argmax(-np.where(onward, images.shift % 1, 2), starts)
    # Prefer a horizontal or vertical axis, since that is the best place for a node.
    fold = ragged.argmax(np.abs(images.moves.turn.real) - 2 * onward, starts)
    steps, folded = ragged.count_true(onward, starts) + 1, ~onward[fold]
    onto_next = images.moves.take(step).repeated(1 * (steps > 1))
    repeats = ChainRepeats(
        groups.first, steps, onto_next, folded, images.moves.take(fold),
        images.shift[fold] / 2,
    )  # fmt: skip
    # A chain that goes back over itself has no stretch from which the rest follows.
    gap = np.abs(images.shift[step] % 1 * steps - 1)
    return repeats.take((steps * (1 + folded) == groups.size) & ((gap < SAME_STEP) | (steps == 1)))


def orbits(laps: Laps, symmetry: Symmetry, price: Array) -> tuple[Symmetry, Copies | None]:
    """Return the groups of the chains that are no copies, and the copies."""
    whole, own = symmetry.whole, symmetry.own
    if not len(whole.first):
        return own, None
    images = _all_images(laps, whole)
    own, copies = _with_stays(laps, own, whole, images), _copies(images, price)
    return own.take(~np.isin(own.first, copies.chain)), copies
