"""The options as they apply to one drawing and one method."""

from __future__ import annotations

import re

from ..methods import METHODS, Method
from ..options import OPTIONS, PX_PER_ANY_UNIT, Settings
from ..svg.file.document import INKSCAPE, Document

# Options that only some methods have. The unit also serves joining, specks and the report.
_OF_SOME_METHODS = {name for row in METHODS.values() for name in row.options} - {
    "unit", "corners", "corner_angle", "curves", "crossings",
}  # fmt: skip


def display_unit(document: Document) -> str:
    """The unit that Inkscape shows for the drawing; else that of its width; else px."""
    view = document.root.find(document.sodipodi + "namedview")
    shown = "" if view is None else view.get(INKSCAPE + "document-units", "")
    of_width = re.sub(r"^.*[0-9.]", "", document.root.get("width", ""))
    units = (unit.strip().lower() for unit in (shown, of_width))
    return next((unit for unit in units if unit in PX_PER_ANY_UNIT), "px")


def limits_nodes(method: Method, settings: Settings) -> bool:
    return settings.nodes is not None and "nodes" in method.options


def for_document(settings: Settings, document: Document) -> Settings:
    if settings.unit == "document":
        return settings.with_values(unit=display_unit(document))
    return settings


def _why_ignored(name: str, method: Method, settings: Settings) -> str:
    if name in _OF_SOME_METHODS and name not in method.options:
        users = ", ".join(key for key, row in METHODS.items() if name in row.options)
        return f"{settings.method} does not use it (it is for {users})"
    if name in ("tolerance", "strength") and limits_nodes(method, settings):
        return "--nodes takes the place of a tolerance"
    if name == "strength" and not settings.automatic:
        return "it needs --tolerance=auto"
    if name == "curves" and method.reads_curves:
        return f"{settings.method} always follows the curves as drawn"
    if name == "corner_angle" and not (method.reads_curves or settings.corners == "keep"):
        return "it needs --corners=keep"
    has_lengths = "unit" in method.options or settings.join or settings.specks or settings.report
    return f"{settings.method} uses no length" if name == "unit" and not has_lengths else ""


def ignored_options(method: Method, settings: Settings) -> list[str]:
    """Return a warning for each option that was given, and has no effect."""
    return [
        f"--{option.flag} is ignored: {cause}."
        for name, option in OPTIONS.items()
        if name in settings.given and (cause := _why_ignored(name, method, settings))
    ]
