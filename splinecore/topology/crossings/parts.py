"""The segments of a result as a search sees them: whole, or in thin parts."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...geometry import ragged
from ...geometry.capsules import thin_counts
from ...geometry.curves import Curves
from ...geometry.places import between, divided, stood_for
from ...geometry.plane import TINY, norm
from ...geometry.ragged import Array


class Parts(NamedTuple):
    curves: Curves
    segment: Array  # (parts,) that each belongs to
    thin: bool

    @classmethod
    def of(cls, source: Curves, result: Curves, clearance: Array, thin: bool) -> Parts:
        if not thin:
            return cls(result, np.arange(len(result.kinds)), thin)
        counts = thin_counts(result, clearance, len(source.kinds))
        return cls(divided(result, counts), ragged.owners(counts), thin)

    def placed(self, source: Curves, result: Curves) -> Curves:
        """Return the parts, each standing for its share of the length behind its segment."""
        if not self.thin:
            return result
        behind = stood_for(source, result, np.arange(len(result.kinds)))
        firsts = ragged.offsets(np.bincount(self.segment))
        own, theirs = _progress(self.curves, firsts), _progress(behind, behind.starts)
        piece = np.searchsorted(theirs, own[:-1], "right") - 1
        piece = np.clip(piece, behind.starts[self.segment], behind.starts[self.segment + 1] - 1)
        share = (own[:-1] - theirs[piece]) / (np.diff(theirs)[piece] + TINY)
        begin = between(behind.placed[:, piece], np.clip(share, 0, 1))
        end = np.roll(begin, -1)
        begin[firsts[:-1]], end[firsts[1:] - 1] = result.placed
        return replace(self.curves, places=np.stack([begin, end]))


def _progress(curves: Curves, firsts: Array) -> Array:
    """Return the number of each segment's group plus its share of the way there, then the end."""
    lengths, counts = norm(curves.cubics[3] - curves.cubics[0]) + TINY, np.diff(firsts)
    return np.append(0, np.cumsum(lengths / np.add.reduceat(lengths, firsts[:-1]).repeat(counts)))
