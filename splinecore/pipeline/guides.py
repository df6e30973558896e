"""The construction of a result, as straight lines in page coordinates."""

import numpy as np

from ..geometry import ragged
from ..geometry.cubics import point_at, polygon_lengths, straight
from ..geometry.curves import LINE, Curves
from ..geometry.plane import NO_LENGTH, cross, norm, unit
from ..geometry.ragged import Array
from ..topology.extents import hulls

TEETH = 12  # of the comb, per segment
ARROW = 0.35  # a tangent's length, as a share of its path's mean segment
BARB = 0.25 * np.exp(2.7j)  # from the tip, relative to the arrow
TOOTH = 0.3  # a tooth's length where the curvature is typical, as a share of the mean segment
LONGEST_TOOTH = 4  # times that
FLATTEST, SHARPEST = 1e-3, 20  # radians to a mean segment; a cusp has no limit of its own


def _lines(start: Array, end: Array) -> Curves:
    drawn = start != end
    ones = np.ones(drawn.sum(), int)
    return Curves.of(straight(start[drawn], end[drawn]), ones, ones == 0, LINE)


def _chain_means(curves: Curves, values: Array) -> Array:
    return (curves.sums(values) / curves.counts)[curves.chain]


def _mean_lengths(curves: Curves) -> Array:
    return _chain_means(curves, polygon_lengths(curves.cubics))


def _polygon(source: Curves) -> Curves:
    return Curves.of(
        straight(source.cubics[0], source.cubics[3]), source.counts, source.closed, LINE
    )


def _handles(result: Curves) -> Curves:
    p0, p1, p2, p3 = result.cubics[:, result.kinds != LINE]
    return _lines(np.append(p0, p3), np.append(p1, p2))


def _tangents(result: Curves) -> Curves:
    leave, arrive = result.end_tangents()
    last, length = result.starts[1:][~result.closed] - 1, ARROW * _mean_lengths(result)
    node = np.append(result.cubics[0], result.cubics[3, last])
    arrow = np.append(unit(leave) * length, (unit(arrive) * length)[last])
    tip = node + arrow
    return _lines(
        np.tile(tip, 3), np.concatenate([node, tip + arrow * BARB, tip + arrow * BARB.conjugate()])
    )


def _comb(result: Curves) -> Curves:
    t = ragged.windows(np.full(len(result.kinds), 0.5), TEETH) / TEETH
    (a, b, c), u = 3 * np.diff(result.cubics, axis=0), 1 - t
    velocity = u * u * a + 2 * u * t * b + t * t * c
    speed = np.maximum(norm(velocity), NO_LENGTH)
    curvature = cross(velocity, 2 * (u * (b - a) + t * (c - b))) / speed**3
    length = _mean_lengths(result)
    bend = np.clip(curvature * length, -SHARPEST, SHARPEST) * (result.kinds != LINE)
    typical = np.maximum(_chain_means(result, np.abs(bend).mean(axis=0)), FLATTEST)
    tooth = (
        -1j
        * unit(velocity)
        * TOOTH
        * length
        * np.clip(bend / typical, -LONGEST_TOOTH, LONGEST_TOOTH)
    )
    foot = point_at(result.cubics, t)
    return _lines(foot.T.ravel(), (foot + tooth).T.ravel())


def guide(name: str, source: Curves, result: Curves, path: Array) -> Curves:
    if name == "hull":
        return hulls(source, path)[1]
    if name == "polygon":
        return _polygon(source)
    return {"handles": _handles, "tangents": _tangents, "comb": _comb}[name](result)
