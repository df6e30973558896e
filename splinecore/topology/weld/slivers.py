"""The thin scraps that a tracer leaves along a border, where it took a blend for a colour."""

from typing import NamedTuple

import numpy as np

from ...geometry import ragged
from ...geometry.plane import cross
from ...geometry.ragged import Array
from .beside import find_beside
from .samples import Samples

THIN = 0.7  # the mean width of a lens that is one weld thick
LONGER = 2.0  # a border is so many times as long as its sliver; an island's own hole is not
FAR_LONGER = 10.0  # and so many times as long as a scrap, which is no thin shape of its own
ALONG = 0.45  # of its outline: one side of it


class Slivers(NamedTuple):
    """Both mark chains. Every path keeps its largest part."""

    absorbed: Array
    scraps: Array  # kept so, and left out of the weld, where they would dent the border


def areas(samples: Samples) -> Array:
    offset = samples.start - samples.curves.first_points[samples.chain]
    return np.add.reduceat(cross(offset, samples.edge), samples.starts[:-1]) / 2


def thin_rings(samples: Samples) -> Array:
    """Mark the rings with less area than a strip with round ends, of the same perimeter."""
    width = np.minimum(THIN, samples.perimeter / np.pi)
    strip = width * (samples.perimeter / 2 - width * np.pi / 4)
    return samples.curves.closed & (np.abs(areas(samples)) <= strip)


def find_slivers(
    samples: Samples, picture: Array, kind: Array, path: Array, free: Array
) -> Slivers:
    """They are the `free` thin rings that lie along a broad one."""
    thin = thin_rings(samples)
    if thin.all() or not thin.any():
        return Slivers(thin & False, thin & False)
    rows, size = find_beside(samples, picture, kind, thin), samples.perimeter[samples.chain]

    def along_a_border(times: float) -> Array:
        along = rows.nearest(size[rows.other] > times * size[rows.sample]).sample
        length = np.bincount(samples.chain[along], samples.length[along], len(path))
        return thin & free & (length >= ALONG * samples.perimeter)

    absorbed = along_a_border(LONGER)
    parts = np.append(np.flatnonzero(np.diff(path, prepend=-1)), len(path))
    absorbed[ragged.argmax(np.where(absorbed, np.abs(areas(samples)), np.inf), parts)] = False
    return Slivers(absorbed, along_a_border(FAR_LONGER) & ~absorbed)
