"""The open ends of the local methods."""

from __future__ import annotations

from ..geometry.curves import Curves
from ..geometry.plane import norm, unit
from ..geometry.ragged import Array
from ..geometry.runs import Polylines


def finish(
    runs: Polylines, behind: Array, ahead: Array, ends: str, scale: float | None = 1.0
) -> Curves:
    """Return the curves with these handles.

    The handles already follow the end edges, through the phantom nodes. A `natural` end aims at
    its neighbour's handle instead, which leaves it no curvature. It goes `scale` × half of the
    way there, or keeps its length if `scale` is None.
    """
    if ends == "natural":
        first, last = runs.open_ends
        into, out = runs.edges
        for handles, end, aim in (
            (ahead, first, out[first] - behind[first + 1]),
            (behind, last, into[last] - ahead[last - 1]),
        ):
            handles[end] = unit(aim) * norm(handles[end]) if scale is None else aim * (scale / 2)
    return runs.with_handles(behind, ahead)
