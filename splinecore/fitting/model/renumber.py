"""Places on one source, as places on another that has the same segments."""

from dataclasses import replace

import numpy as np

from ...batch.curves import Curves
from ...batch.places import between
from ...batch.ragged import Array


def placed_on(curves: Curves, result: Curves) -> Curves:
    """Turn the result's places on the numbered curves into those that the curves have."""
    first, last = curves.starts[:-1][result.chain], curves.starts[1:][result.chain] - 1
    segment = np.array([np.floor(result.placed[0]), np.ceil(result.placed[1]) - 1]).astype(np.intp)
    segment = np.clip(segment, first, last)
    return replace(result, places=between(curves.placed[:, segment], result.placed - segment))


class Part:
    """Some chains of a numbered source, numbered anew."""

    def __init__(self, whole: Curves, chains: Array) -> None:
        taken, self._chains = whole.take(chains), chains
        self._gap = whole.starts[chains] - taken.starts[:-1]
        self.source = replace(taken, places=taken.placed - self._gap[taken.chain])

    def of(self, result: Curves) -> Curves:
        taken = result.take(self._chains)
        return replace(taken, places=taken.placed - self._gap[taken.chain])

    def back(self, result: Curves) -> Curves:
        return replace(result, places=result.placed + self._gap[result.chain])
