"""The command line's work, for programs that hold SVG."""

from __future__ import annotations

import sys
import warnings
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from ..errors import InputError, OptionError, SmoothingWarning
from ..options import OPTIONS
from .checks import checked_settings

if TYPE_CHECKING:
    from ..drawing.summary import Summary

_ONE_PATH = b'<svg xmlns="http://www.w3.org/2000/svg"><path/></svg>'
_NEED_A_DRAWING = {"result", "guides"}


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
    from ..svg.file.document import Document

    settings = checked_settings(method, options, OPTIONS.keys() - {"method"})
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
    from ..svg.file.document import Document

    settings = checked_settings(method, options, OPTIONS.keys() - {"method"} - _NEED_A_DRAWING)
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
