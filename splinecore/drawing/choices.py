"""The options as they apply to one run: who asked, what is ignored, and how exact to be."""

from __future__ import annotations

import re
from typing import NamedTuple

from ..methods import METHODS, Family, Method
from ..options import OPTIONS, PX_PER_ANY_UNIT, Settings
from ..svg.document import Document

PRECISION = 1e-3  # px on the page: the most that rounding may move a point,
PRECISION_SHARE = 2e-3  # and the share of the tolerance, where there is one
KEPT_PRECISION = 1e-6  # for the parts of a changed path that are to stay as they are
ARC_SHARE = 1e-6  # of an arc's radius, where the tolerance is not known until it has been read

# Options that only some methods have. The unit also serves joining, specks and the report.
_OF_SOME_METHODS = {name for row in METHODS.values() for name in row.options} - {"unit"}


class Caller(NamedTuple):
    """Who asked for a run, as far as its result depends on that."""

    inkscape: bool = False  # lengths hold on the page as Inkscape draws it, not as a browser does
    menu: bool = False  # a person chose the job and sees the drawing; no script counts on it


COMMAND = Caller()


def display_unit(document: Document) -> str:
    """The unit that Inkscape shows for the drawing; else that of its width; else px."""
    of_width = re.sub(r"^.*[0-9.]", "", document.root.get("width", ""))
    units = (unit.strip().lower() for unit in (document.view("document-units"), of_width))
    return next((unit for unit in units if unit in PX_PER_ANY_UNIT), "px")


def limits_nodes(method: Method, settings: Settings) -> bool:
    return settings.nodes is not None and "nodes" in method.options


def for_document(settings: Settings, document: Document) -> Settings:
    if settings.unit == "document":
        return settings.with_values(unit=display_unit(document))
    return settings


def _why_ignored(name: str, method: Method, settings: Settings) -> str:
    """These are warnings, which no dialog shows. So they name flags."""
    if name in _OF_SOME_METHODS and name not in method.options:
        users = ", ".join(key for key, row in METHODS.items() if name in row.options)
        return f"{settings.method} does not use it (it is for {users})"
    if name in ("tolerance", "strength") and limits_nodes(method, settings):
        return "--nodes takes the place of a tolerance"
    if name == "strength" and not settings.automatic:
        return "it needs --tolerance=auto"
    if name == "curves" and method.family not in Family.SPLINE:
        return f"{settings.method} always follows the curves as drawn"
    if name == "corner_angle" and method.family in Family.SPLINE and settings.corners != "keep":
        return "it needs --corners=keep"
    has_lengths = "unit" in method.options or settings.join or settings.specks or settings.report
    return f"{settings.method} uses no length" if name == "unit" and not has_lengths else ""


def ignored_options(method: Method, settings: Settings, unused: tuple[str, ...]) -> list[str]:
    """Return a warning for each option that was given, and has no effect."""
    causes = {
        name: _why_ignored(name, method, settings) for name in OPTIONS if name in settings.given
    }
    causes.update({name: f"{settings.method} does not use it" for name in causes if name in unused})
    return [
        f"--{OPTIONS[name].flag} is ignored: {cause}." for name, cause in causes.items() if cause
    ]


def _finds_tolerance(method: Method, settings: Settings) -> bool:
    return "tolerance" in method.options and (settings.automatic or limits_nodes(method, settings))


def arc_accuracy(method: Method, settings: Settings) -> float:
    return ARC_SHARE if _finds_tolerance(method, settings) else 1.0


def precision(method: Method, settings: Settings) -> float:
    if "tolerance" in method.options and not _finds_tolerance(method, settings):
        return min(PRECISION, PRECISION_SHARE * settings.px("tolerance"))
    return PRECISION
