"""The methods, for programs that hold points or SVG."""

from __future__ import annotations

import sys
import warnings
from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np

from ..errors import InputError, OptionError, SmoothingWarning
from ..geometry.cubics import straight
from ..geometry.curves import LINE, Curves
from ..geometry.plane import from_xy
from ..geometry.polygons import Polygons
from ..geometry.ragged import Array
from ..maths.inputs import ArrayLike, as_points, finite
from ..methods import METHODS as _TABLE
from ..methods import Method, find_method, method_for
from ..methods.catmull_rom import with_gaps
from ..options import OPTIONS, Settings
from ..pipeline.smoothing import smooth_paths
from ..topology.paths import Paths

if TYPE_CHECKING:
    from ..drawing.summary import Summary

# Straight lines are no smoothing, and what takes pictures has a function of its own.
METHODS = tuple(name for name, row in _TABLE.items() if row.takes_only_paths and name != "straight")

LARGEST = 1e30  # the methods square and cube lengths
_OPTIONS = {"corners", "corner_angle", "hull", "crossings"}.union(
    *(_TABLE[name].options for name in METHODS)
)
_ONE_PATH = b'<svg xmlns="http://www.w3.org/2000/svg"><path/></svg>'
_NEED_A_DRAWING = {"result", "guides"}


def _checked_settings(method: str, options: Mapping[str, Any], known: Collection[str]) -> Settings:
    options = {"colours" if name == "colors" else name: value for name, value in options.items()}
    for name in options:
        if name not in known:
            raise OptionError(f"{name!r} is not one of the options: {', '.join(sorted(known))}")
    settings = Settings(method=method, **options)
    return method_for(settings)[1]


def _method_for_paths(settings: Settings) -> Method:
    if not (row := find_method(settings)).takes_only_paths:
        raise OptionError(
            f"{settings.method} takes a picture or a drawing; use trace_picture or smooth_svg"
        )
    return row


def _is_closed(closed: object) -> bool:
    """Text is refused, since Python takes "false" for true."""
    if closed is None or isinstance(closed, (int, float, np.bool_, np.number)):
        return bool(closed)
    raise OptionError(f"closed must be True or False, not {closed!r}")


def _nodes(points: ArrayLike, least: int = 0) -> Array:
    nodes = from_xy(*as_points(points, least=least).T)
    if np.abs(nodes).max(initial=0) > LARGEST:
        raise InputError(f"points beyond {LARGEST:g} are too large")
    return nodes


def _polyline(points: ArrayLike, closed: bool) -> Curves:
    nodes = _nodes(points)
    nodes = np.append(nodes, nodes[:closed])
    moves = nodes[1:] != nodes[:-1]
    edges = straight(nodes[:-1][moves], nodes[1:][moves])
    return Curves.of(edges, np.array([moves.sum()]), np.array([closed]), LINE)


def as_segments(cubics: Array) -> Array:
    return np.stack([cubics.real.T, cubics.imag.T], axis=-1)


def smooth(
    points: ArrayLike, method: str = "catmull-rom", *, closed: bool = False, **options: Any
) -> Array:
    """Return (segments, 4, 2) cubic Béziers for a polyline of (n, 2) points.

    The options are the command line's, with `_` for `-`. Fewer than three distinct points give
    their straight edges, if any.
    """
    settings = _checked_settings(method, options, _OPTIONS)
    row, curves = _method_for_paths(settings), _polyline(points, _is_closed(closed))
    if len(curves.kinds):
        # The caller has said whether it is a ring.
        paths = replace(Paths.of(curves, np.zeros(1, np.intp)), infers_rings=False)
        outcome = smooth_paths(paths, row, settings)
        for cause in outcome.refused.values():
            raise InputError(f"the polyline cannot be smoothed: {cause}")
        for notice in (*outcome.warnings, *outcome.notices):
            warnings.warn(notice, SmoothingWarning, stacklevel=2)
        curves = outcome.curves
    return as_segments(curves.cubics)


def bessel_spline(
    points: ArrayLike,
    times: ArrayLike,
    *,
    closed: bool = False,
    tension: float = 0,
    ends: str = "natural",
) -> Array:
    """Return the Bessel–Overhauser cubics that pass the points at these times.

    A closed curve takes one more time, at which it is back at its first point.
    """
    nodes, times, closed = _nodes(points, least=3), finite(times, "times"), _is_closed(closed)
    if times.shape != (len(nodes) + closed,):
        raise InputError(f"times must number {len(nodes) + closed}, not {times.size}")
    gaps = np.diff(times)
    if (gaps <= 0).any():
        raise InputError("times must increase")
    runs = Polygons(
        nodes,
        np.array([0, len(nodes)]),
        np.array([closed]),
        np.array([False]),
        np.arange(len(nodes)),
        np.array([np.inf]),
        np.zeros((2, len(gaps))),
    )
    if closed:
        into, out = np.roll(gaps, 1), gaps
    else:  # phantom nodes lie half a gap beyond the ends
        into, out = np.append(gaps[0] / 2, gaps), np.append(gaps, gaps[-1] / 2)
    return as_segments(with_gaps(runs, into, out, Settings(tension=tension, ends=ends)).cubics)


def _tell(summary: Summary, *lines: str) -> None:
    for line in (*summary.ignored, *summary.warnings, *lines, *summary.notices):
        warnings.warn(line, SmoothingWarning, stacklevel=3)
    if summary.report:
        print(summary.whole_report, file=sys.stderr)


def smooth_svg(
    data: bytes, method: str = "catmull-rom", *, ids: Iterable[str] = (), **options: Any
) -> bytes:
    """Return the SVG file that `smooth-path` would write for this one.

    `ids` names objects or groups; with none, every path is smoothed. The options are the command
    line's, with `_` for `-`. Each object that is skipped gets a `SmoothingWarning`.
    """
    from ..drawing.steps import smooth_document  # the rest of the library needs no lxml
    from ..svg.document import Document

    settings = _checked_settings(method, options, OPTIONS.keys() - {"method"})
    names = list(ids) if isinstance(ids, Iterable) and not isinstance(ids, str) else [ids]
    if not all(isinstance(name, str) for name in names):
        raise OptionError(f"ids must be strings, not {ids!r}")
    if not isinstance(data, (bytes, bytearray, memoryview)):
        raise InputError(f"data must be the bytes of an SVG file, not {type(data).__name__}")
    document = Document(bytes(data))
    summary = smooth_document(document, settings, names, {})
    _tell(summary, *summary.skipped, *[summary.nothing] * bool(summary.why_nothing))
    return document.to_bytes()


def smooth_path_data(d: str, method: str = "catmull-rom", **options: Any) -> str:
    """Return the `d` that `smooth-path` would give a path with this one, and no transform.

    Data that needs no smoothing comes back as it is. Where the command line would skip the path,
    this raises `InputError`.
    """
    from ..drawing.steps import smooth_document
    from ..svg.document import Document

    settings = _checked_settings(method, options, OPTIONS.keys() - {"method"} - _NEED_A_DRAWING)
    _method_for_paths(settings)
    if not isinstance(d, str):
        raise InputError(f"d must be a string of path data, not {type(d).__name__}")
    document = Document(_ONE_PATH)
    try:
        document.root[0].set("d", d)
    except ValueError:
        raise InputError("d holds a character that XML does not allow") from None
    summary = smooth_document(document, settings, [], {})
    for line in summary.skipped:
        raise InputError(f"the path cannot be smoothed: {line.partition(': ')[2].rstrip('.')}")
    _tell(summary)
    return document.root[0].get("d") if len(document.root) else ""


def trace_picture(picture: object, **options: Any) -> bytes:
    """Return the SVG file that `smooth-path` would write for a picture, a pixel to a px.

    `picture` is the bytes of its file, or an array of the shape (height, width) or (height, width,
    channels): grey or RGB, with or without opacity. White is 1, 255 or 65,535.
    """
    from ..drawing.sources.shown import PictureFile
    from ..drawing.steps import smooth_document

    settings = _checked_settings("trace", options, OPTIONS.keys() - {"method"})
    document = PictureFile(picture)
    _tell(smooth_document(document, settings, [], {}))
    return document.to_bytes()
