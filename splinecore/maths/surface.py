"""Tensor-product Bézier surfaces."""

import numpy as np

from ..errors import InputError
from ..geometry.ragged import Array
from .bernstein import bernstein, de_casteljau
from .inputs import ArrayLike, finite


class BezierSurface:
    """A surface on an (m, n, dimensions) net of control points. u runs along m, and v along n."""

    def __init__(self, net: ArrayLike) -> None:
        self.net = finite(net, "the net")
        if self.net.ndim != 3 or not self.net.size:
            raise InputError(
                f"the net must have the shape (m, n, dimensions), not {self.net.shape}"
            )

    def point(self, u: ArrayLike, v: ArrayLike) -> Array:
        """Return the points at u and v, which are broadcast against each other."""
        rows, columns = (bernstein(size - 1, t) for size, t in zip(self.net.shape, (u, v)))
        try:
            np.broadcast(rows[..., 0], columns[..., 0])
        except ValueError:
            raise InputError(
                f"u and v must broadcast, not {rows.shape[:-1]} and {columns.shape[:-1]}"
            ) from None
        return np.einsum("...i,...j,ijk->...k", rows, columns, self.net)

    def iso_u(self, u: float) -> Array:
        """Return the control points of the curve along which u is constant."""
        return de_casteljau(self.net, u)

    def iso_v(self, v: float) -> Array:
        """Return the control points of the curve along which v is constant."""
        return de_casteljau(self.net.swapaxes(0, 1), v)
