"""Places in other terms: on another numbering of the segments, or as shares of a lap."""

from dataclasses import replace

import numpy as np

from .curves import Curves
from .laps import Laps
from .places import between, of_vertices, stretches
from .plane import norm
from .polylines import edge_counts, flatten
from .ragged import Array

FEWEST_EDGES = 48  # of a lap, so that sums over its vertices stand for the whole outline
FLAT = 0.25  # slacks by which a lap may lie off the curves that it stands for


def unlike(new: Curves, old: Curves) -> Array:
    """Mark the segments that the old curves do not have."""
    return ~np.isin(
        *(c.cubics[0] + 3 * c.cubics[1] + 5 * c.cubics[2] + 7 * c.cubics[3] for c in (new, old))
    )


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


class Flat:
    """Numbered chains as laps, and the way between their places and shares."""

    def __init__(self, source: Curves, slack: Array, fewest: int = FEWEST_EDGES) -> None:
        self.source, chord = source, norm(source.cubics[3] - source.cubics[0])
        length = np.add.reduceat(chord, source.starts[:-1]) + 1e-300
        even = np.ceil(chord * (fewest / length)[source.chain] - 1e-3)
        self._counts = np.maximum(edge_counts(source, FLAT * slack), even)
        points, starts, self._firsts = flatten(source, self._counts)
        self.laps = Laps(points, starts, source.closed, slack)

    def shares(self, chain: Array, places: Array) -> Array:
        segment = np.minimum(places.astype(np.intp), self.source.starts[chain + 1] - 1)
        return self.laps.share_of(self._firsts[segment], (places - segment) * self._counts[segment])

    def places(self, chain: Array, shares: Array) -> Array:
        edge, along = self.laps.edge_at(chain, shares)
        return of_vertices(
            self.source, self._counts, self._firsts, edge + np.floor(along * 2**20) / 2**20
        )

    def behind(self, chain: Array, shares: Array) -> Curves:
        """Return the source between each of the (2, m) pairs of shares."""
        return stretches(self.source, chain, self.places(chain, shares), False)


def nearest_places(pieces: Curves, piece: Array, points: Array, scale: Array) -> Array:
    """Return places, in order, for points that are in order along these open pieces."""
    flat, whole = Flat(pieces, scale / 8), np.ones(len(piece))
    shares = np.clip(flat.laps.nearest(piece, points, 0 * whole, whole), 1e-4, 1 - 1e-4)
    return flat.places(piece, shares[np.lexsort((shares, piece))])
