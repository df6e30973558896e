"""Between each path's own coordinates and the page's."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...geometry.curves import Curves
from ...geometry.plane import from_xy
from ...geometry.ragged import Array
from .transforms import IDENTITY, Matrix

EXTREME = 1e10  # a scale, or a ratio of scales, beyond which a transform counts as singular


class Frames:
    """One transform per path. Those that are not `usable` are taken as the identity."""

    def __init__(self, matrices: list[Matrix]) -> None:
        distinct = {matrix: i for i, matrix in enumerate(dict.fromkeys(matrices))}
        rows = np.array(list(distinct), float).reshape(-1, 6).T[:, [distinct[m] for m in matrices]]
        with np.errstate(all="ignore"):
            a, b, c, d = rows[:4]
            scale = (np.hypot(a + d, b - c) + np.hypot(a - d, b + c)) / 2
            skew = scale * scale / np.abs(a * d - b * c)
            self.usable = (skew < EXTREME) & (np.abs(np.log(scale)) < np.log(EXTREME))
        self.usable &= (np.abs(rows[4:]) < EXTREME**2).all(axis=0)
        self.rows = np.where(self.usable, rows, np.array(IDENTITY)[:, None])
        self.scale = np.where(self.usable, scale, 1)  # the most that a length grows
        self.skew = np.where(self.usable, skew, 1)  # the most that an angle grows

    def _per_segment(self, curves: Curves, path: Array) -> Array | None:
        rows = self.rows[:, path]
        if (rows == rows[:, :1]).all():
            return None if not len(path) or tuple(rows[:, 0]) == IDENTITY else rows[:, :1]
        return np.repeat(rows, curves.counts, axis=1)

    def to_page(self, curves: Curves, path: Array) -> Curves:
        if (rows := self._per_segment(curves, path)) is None:
            return curves
        (a, b, c, d, e, f), x, y = rows, curves.cubics.real, curves.cubics.imag
        return replace(curves, cubics=from_xy(a * x + c * y + e, b * x + d * y + f))

    def from_page(self, curves: Curves, path: Array) -> Curves:
        if (rows := self._per_segment(curves, path)) is None:
            return curves
        a, b, c, d = rows[:4] / (rows[0] * rows[3] - rows[1] * rows[2])
        x, y = curves.cubics.real - rows[4], curves.cubics.imag - rows[5]
        return replace(curves, cubics=from_xy(d * x - c * y, a * y - b * x))
