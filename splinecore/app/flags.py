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
from ..methods import METHODS, find_method
from ..options import OPTIONS, Choice, Option, Settings, switch
from ..svg.document import Document
from ..svg.memory import seal
from .files import is_picture_file

_SWITCHES = {"--all", *(f"--{o.flag}" for o in OPTIONS.values() if o.rule is switch)}
_TAKES_VALUE = {"--id", "--selected-nodes", *(f"--{o.flag}" for o in OPTIONS.values())} - _SWITCHES


class Request(NamedTuple):
    settings: Settings
    ids: list[str]
    selected_nodes: SelectedNodes
    everything: bool  # what an empty selection means
    caller: Caller = COMMAND

    def apply(self, document: Document) -> Summary:
        settings = self.settings
        if is_picture_file(document) and "method" not in settings.given:
            settings = settings.with_values(method="trace")
        elif is_picture_file(document) and find_method(settings).takes_only_paths:
            raise InputError(
                f"it is a picture, and {settings.method} takes paths; use --method=trace"
            )
        ids = self.ids if self.ids or self.selected_nodes or self.everything else None
        summary = smooth_document(document, settings, ids, self.selected_nodes, self.caller)
        seal(document)
        return summary


def _refuse(message: str) -> NoReturn:
    raise OptionError(message)


def _shown_value(option: Option) -> str:
    if isinstance(option.parse, Choice):
        return "|".join(option.parse.labels)
    if option.parse is switch:
        return "false"
    return option.typed or (
        f"{option.default:g}" if isinstance(option.default, (int, float)) else "LIST"
    )


def declare(parser: argparse.ArgumentParser) -> None:
    parser.error = _refuse  # type: ignore[method-assign]
    parser.allow_abbrev = False  # a later flag must not change what a script means
    parser.add_argument("--all", help=argparse.SUPPRESS)
    group = parser.add_argument_group("what to do")
    for name, option in OPTIONS.items():
        users = [
            method for method, row in METHODS.items() if name in row.options and name != "unit"
        ]
        group.add_argument(
            *(f"--{option.flag}", *["--colors"] * (name == "colours")),
            nargs="?" if option.rule is switch else None,
            metavar=_shown_value(option),
            help=option.help.replace("%", "%%") + f" [{', '.join(users)}]" * bool(users),
        )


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
    find_method(settings)
    try:
        everything = everything if values.all is None else switch(values.all)
    except OptionError as error:
        raise OptionError(f"--all {error}") from None
    nodes = parse_selected_nodes(repeated["--selected-nodes"])
    return Request(settings, repeated["--id"], nodes, everything), values
