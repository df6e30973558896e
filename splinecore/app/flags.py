"""Flags to a request. The command line and the extension both parse with this."""

from __future__ import annotations

import argparse
from collections.abc import Sequence
from typing import NamedTuple, NoReturn

from ..drawing.choices import COMMAND, Caller
from ..drawing.selected_nodes import SelectedNodes, parse_selected_nodes
from ..drawing.steps import smooth_document
from ..drawing.summary import Summary
from ..errors import InputError, OptionError
from ..methods import METHODS, WITH_TRACE, find_method
from ..options import GUIDES, OPTIONS, Choice, Settings, switch, switch_or_auto
from ..svg.document import Document

GROUPS = {
    "the curve": (
        "method", "tension", "alpha", "ends", "curviness", "tangent", "degree", "knots", "weights",
        "tolerance", "strength", "nodes", "radius", "corner_shape", "unit", "curves",
        "shapes", "symmetry", "extrema",
    ),
    "pictures": ("colours", "background", "layers"),
    "corners and neighbours": (
        "corners", "corner_angle", "join", "shared_borders", "weld", "crossings", "specks", "hull",
    ),
    "the result": ("result", "guides", "report"),
}  # fmt: skip
_BARE = (switch, switch_or_auto)  # without a value, these mean true
_SWITCHES = {"--all", *(f"--{o.flag}" for o in OPTIONS.values() if o.parse in _BARE)}
_TAKES_VALUE = {"--id", "--selected-nodes", *(f"--{o.flag}" for o in OPTIONS.values())} - _SWITCHES


class Request(NamedTuple):
    settings: Settings
    ids: list[str]
    selected_nodes: SelectedNodes
    everything: bool  # what an empty selection means
    caller: Caller = COMMAND

    def apply(self, document: Document) -> Summary:
        settings = self.settings
        if document.picture is not None and settings.method != "trace":
            if "method" in settings.given:
                raise InputError(
                    f"it is a picture, and {settings.method} takes paths; use --method=trace"
                )
            tolerance = settings.tolerance if "tolerance" in settings.given else "auto"
            settings = settings.with_values(method="trace", tolerance=tolerance)
        if not (self.ids or self.selected_nodes or self.everything):
            if settings.method == "trace":
                return Summary(done="traced", why_nothing="select one or more pictures first")
            return Summary(why_nothing="select one or more paths first")
        return smooth_document(document, settings, self.ids, self.selected_nodes, self.caller)


def _refuse(message: str) -> NoReturn:
    raise OptionError(message)


def _help(name: str) -> tuple[str, str]:
    """Return the flag's placeholder and its line of help."""
    option = OPTIONS[name]
    users = [method for method, row in WITH_TRACE.items() if name in row.options]
    text = option.help.replace("%", "%%")
    text += f" [{', '.join(users)}]" if users and name != "unit" else ""
    if name == "method":
        return "NAME", "One of the methods below."
    if name == "guides":
        return "LIST", f"{text} Any of {','.join(GUIDES)}."
    if isinstance(option.parse, Choice):
        return "|".join(option.parse.labels), text
    if name == "weld":
        users = [method for method, row in METHODS.items() if row.refits]
        return "LENGTH|auto", f"{text} [{', '.join(users)}]"
    if name == "colours":
        return "auto|COUNT", text
    if name == "nodes":
        return "COUNT", text
    return f"{option.default:g}" if isinstance(option.default, (int, float)) else "LIST", text


def declare(parser: argparse.ArgumentParser) -> None:
    parser.error = _refuse  # type: ignore[method-assign]
    parser.allow_abbrev = False  # a later flag must not change what a script means
    parser.add_argument("--all", help=argparse.SUPPRESS)
    for title, names in GROUPS.items():
        group = parser.add_argument_group(title)
        for name in names:
            option, (metavar, text) = OPTIONS[name], _help(name)
            if option.parse in _BARE:
                metavar = "false" if option.parse is switch else "auto|false"
                group.add_argument(f"--{option.flag}", nargs="?", metavar=metavar, help=text)
            else:
                spellings = [f"--{option.flag}", *["--colors"] * (name == "colours")]
                group.add_argument(*spellings, metavar=metavar, help=text)


def _attach_values(args: Sequence[str]) -> list[str]:
    """Write flag=value, so that values may begin with a dash and switches may stand bare."""
    attached: list[str] = []
    waiting = list(reversed(args))
    while waiting:
        arg = waiting.pop()
        if arg == "--":
            return [*attached, arg, *reversed(waiting)]
        if arg in _SWITCHES:
            has_value = waiting and waiting[-1].lower() in ("true", "false", "auto")
            arg += "=" + (waiting.pop() if has_value else "true")
        elif arg in _TAKES_VALUE and waiting and not waiting[-1].startswith("--"):
            arg += "=" + waiting.pop()
        attached.append(arg)
    return attached


def parse(
    parser: argparse.ArgumentParser, args: Sequence[str], everything: bool = True
) -> tuple[Request, argparse.Namespace]:
    # argparse takes quadratic time over repeated flags, and Inkscape passes thousands.
    repeated: dict[str, list[str]] = {"--id": [], "--selected-nodes": []}
    rest = []
    for arg in _attach_values(args):
        flag, equals, value = arg.partition("=")
        if equals and flag in repeated:
            repeated[flag].append(value)
        else:
            rest.append(arg)
    values = parser.parse_args(rest) if "--" in rest else parser.parse_intermixed_args(rest)
    settings = Settings(
        **{n: getattr(values, n) for n in OPTIONS if getattr(values, n) is not None}
    )
    find_method(settings.method)
    try:
        everything = everything if values.all is None else switch(values.all)
    except OptionError as error:
        raise OptionError(f"--all {error}") from None
    nodes = parse_selected_nodes(repeated["--selected-nodes"])
    return Request(settings, repeated["--id"], nodes, everything), values
