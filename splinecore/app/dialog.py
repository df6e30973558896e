"""The dialog's pages, and the flags that its values, or a batch's environment, stand for.

Inkscape passes every field of every page. A method's fields are named "page.flag", so that
only those of the page in front count.
"""

import os
import shlex
from collections.abc import Sequence
from typing import NamedTuple

from ..errors import OptionError
from ..methods import METHODS
from ..options import GUIDES, OPTIONS, PX_PER_UNIT

MORE = "more"  # the page that holds the other methods, and the name of its notebook
TABS = "tabs"  # the notebook of the options that all methods share
JOIN_UNIT = "join-unit"


class Page(NamedTuple):
    method: str
    title: str
    options: tuple[str, ...]


_PLAIN_TITLES = {
    "catmull-rom": "Through nodes",
    "fit": "Fewer nodes",
    "bspline": "Cut corners",
    "monotone": "Chart",
}
PLAIN_PAGES = {
    name: Page(name, title, METHODS[name].options) for name, title in _PLAIN_TITLES.items()
}
PLAIN_PAGES["bspline"] = PLAIN_PAGES["bspline"]._replace(options=("degree",))
MORE_PAGES = {
    **{
        name: Page(name, row.title, row.options)
        for name, row in METHODS.items()
        if name not in PLAIN_PAGES
    },
    "nurbs": Page("bspline", "NURBS", METHODS["bspline"].options),
}
SHARED_PAGES = {
    "Corners": ("corners", "corner_angle"),
    "Lines and borders": ("join", "shared_borders", "hull"),
    "Result": ("result", "report"),
    "Guides": ("guides",),
}


def flags_from_dialog(args: Sequence[str]) -> list[str]:
    values = dict(arg[2:].partition("=")[::2] for arg in args if arg.startswith("--"))
    front = values.get("method", "")
    front = values.get(MORE, "") if front == MORE else front
    page = (PLAIN_PAGES | MORE_PAGES).get(front, Page(front, "", ()))

    def is_field(arg: str) -> bool:
        name = arg[2:].partition("=")[0]
        return arg.startswith("--") and ("." in name or name in (MORE, TABS, JOIN_UNIT))

    chosen = {"method": page.method} if front else {}
    for flag in (OPTIONS[name].flag for name in page.options):
        if f"{front}.{flag}" in values:
            chosen[flag] = values[f"{front}.{flag}"]
    if guides := [name for name in GUIDES if values.get(f"guides.{name}") == "true"]:
        chosen["guides"] = ",".join(guides)
    units = values.get(JOIN_UNIT, ""), chosen.get("unit", "px")
    if all(unit in PX_PER_UNIT for unit in units):  # the joining distance has a unit of its own
        distance = OPTIONS["join"].parse(values.get("join", 0))
        chosen["join"] = repr(distance * PX_PER_UNIT[units[0]] / PX_PER_UNIT[units[1]])
    return [arg for arg in args if not is_field(arg)] + [f"--{k}={v}" for k, v in chosen.items()]


def flags_from_batch(args: Sequence[str]) -> list[str]:
    try:
        return [*shlex.split(os.environ.get("SMOOTH_PATH_OPTIONS", "")), *args]
    except ValueError as error:
        raise OptionError(f"SMOOTH_PATH_OPTIONS cannot be split into flags: {error}") from None
