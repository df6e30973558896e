"""The thin scraps that a tracer leaves along a border, where it took a blend for a colour."""

import numpy as np

from ...batch import ragged
from ...batch.plane import cross
from ...batch.ragged import Array
from .beside import find_beside
from .samples import Samples

THIN = 0.7  # the mean width of a lens that is one weld thick
LONGER = 2.0  # a border is so many times as long as its sliver; an island's own hole is not
ALONG = 0.45  # of its outline: one side of it


def areas(samples: Samples) -> Array:
    offset = samples.start - samples.curves.first_points[samples.chain]
    return np.add.reduceat(cross(offset, samples.edge), samples.starts[:-1]) / 2


def thin_rings(samples: Samples) -> Array:
    """Mark the rings with less area than a strip with round ends, of the same perimeter."""
    width = np.minimum(THIN, samples.perimeter / np.pi)
    strip = width * (samples.perimeter / 2 - width * np.pi / 4)
    return samples.curves.closed & (np.abs(areas(samples)) <= strip)


def find_slivers(samples: Samples, picture: Array, kind: Array, path: Array, free: Array) -> Array:
    """Mark the `free` thin rings that lie along a broad one. Every path keeps its largest part."""
    thin = thin_rings(samples)
    if thin.all() or not thin.any():
        return thin & False
    rows = find_beside(samples, picture, kind, thin)
    size = samples.perimeter[samples.chain]
    along = rows.nearest(size[rows.other] > LONGER * size[rows.sample]).sample
    length = np.bincount(samples.chain[along], samples.length[along], len(path))
    slivers = thin & free & (length >= ALONG * samples.perimeter)
    parts = np.append(np.flatnonzero(np.diff(path, prepend=-1)), len(path))
    slivers[ragged.argmax(np.where(slivers, np.abs(areas(samples)), np.inf), parts)] = False
    return slivers
