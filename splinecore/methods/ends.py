"""The open ends of the local methods."""

from ..batch.curves import Curves
from ..batch.plane import norm, unit
from ..batch.polylines import Polylines
from ..batch.ragged import Array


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
