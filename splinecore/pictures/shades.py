"""Pencil and pen on paper: one ink, which is pressed harder here and more lightly there."""

from __future__ import annotations

import numpy as np

from ..geometry.ragged import Array
from .exposure import Exposure
from .pixels import NONE, blurred, dot, length, mix_of, over_square
from .ramps import Ramp
from .regions import Regions
from .shares import Shares

CRUMBLED = 0.1  # of the ink's outline: borders between its shades that no one drew
EVEN = 0.75  # of its usual strength, which a printed line has nearly everywhere
SMUDGE = 24.0  # what lies nearer to the paper than this is no ink
BROAD = 0.3  # the most of a line drawing's ink that lies over four pixels from the paper
ASTRAY = 6.0  # the most that the shades of one ink differ in hue
FAINTEST = 0.2  # of the ink's usual strength: a line that still counts,
GRAINS = 5.0  # if it is also this many times as strong as the paper's grain
LEAST_LINE = 12  # pixels


def as_lines(picture: Exposure, shown: Array, shares: Shares) -> tuple[list[Ramp], Shares] | None:
    """Return paper and one ink, if the lines vary in strength, or their shades crumble."""
    seen, paint = picture.pixels, shares.paint[0]
    paper = np.median(seen[:, paint == paint.min()][:, ::7], axis=1)[:, None]
    stands_out = length(seen - paper[..., None]) > max(SMUDGE, picture.shadow * paper[0, 0])
    is_ink = (np.bincount(paint.ravel(), stands_out.ravel() - 0.7) > 0)[paint] & stands_out
    inner = np.count_nonzero((paint[1:] != paint[:-1]) & is_ink[1:] & is_ink[:-1])
    crumbs = inner / (np.count_nonzero(is_ink[1:] != is_ink[:-1]) + 1)
    is_one = np.bincount(paint[is_ink], minlength=1).max() > 0.85 * is_ink.sum()
    # Two inks that hardly touch are two colours.
    if not (crumbs > CRUMBLED / 5 or is_one) or is_ink.all():
        return None
    away = seen[:, is_ink] - paper
    way = away.mean(axis=1, keepdims=True)
    way /= length(way) + 1e-6
    is_broad = over_square(np.minimum, is_ink, 4).sum() > BROAD * is_ink.sum()
    if is_broad or np.quantile(mix_of(away, 0 * way, 500 * way)[1], 0.95) > ASTRAY:
        return None
    depth = dot(seen - paper[..., None], way[..., None])
    depth = (depth + 2 * blurred(depth)) / 3
    strength = float(np.quantile(depth[is_ink], 0.9))
    ridge = over_square(np.maximum, depth, 2)[is_ink | (shown > 0) & (shown != NONE) & stands_out]
    if crumbs < CRUMBLED and np.quantile(ridge, 0.2) > EVEN * np.quantile(ridge, 0.9):
        return None
    # A smudge is broader than a line, and fainter than a patch of ink.
    smudge = over_square(np.maximum, over_square(np.minimum, blurred(depth), 4), 4)
    depth -= blurred(np.minimum(smudge, strength / 3), 2)
    least = max(FAINTEST * strength, GRAINS * float(np.median(np.abs(depth[~is_ink]))))
    # A line ends where it has half of its own strength, however faint that is.
    share = depth / blurred(over_square(np.maximum, depth, 2)).clip(least)
    line = Regions((share > 0.5).view(np.uint8)).numbers()
    is_line = np.bincount(line.ravel(), depth.ravel() > least) >= LEAST_LINE
    # The network would read a band of middling shares as two hairlines.
    share = (2 * share - 0.5).clip(0, 1) * over_square(np.maximum, is_line[line] & (share > 0.5))
    ramps = [Ramp.flat(colour[:, 0]) for colour in (paper, paper + strength * way)]
    return ramps, Shares.of_ink(np.rint(255 * share).astype(np.uint8))
