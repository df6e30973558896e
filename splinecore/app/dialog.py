"""The flags that a dialog's fields, or a batch's environment, stand for."""

from __future__ import annotations

import os
import shlex
from collections.abc import Sequence

from ..drawing.choices import ignored_options
from ..errors import OptionError
from ..methods import METHODS, find_method
from ..options import GUIDES, OPTIONS, Length, Settings
from .menu import JOB, JOBS, Field, Job, Way, job_name

TABS = "tabs"
UNIT = "-unit"  # ends the name of the list beside a number
DRAWINGS_UNIT = "document"


def has_unit(field: Field) -> bool:
    is_length = isinstance(OPTIONS[field.option].parse, Length)
    return is_length or field.option in ("tolerance", "nodes", "weld")


def start_value(field: Field) -> str:
    default = OPTIONS[field.option].default
    return field.start or (f"{default:g}" if isinstance(default, float) else str(default).lower())


def _split(args: Sequence[str]) -> dict[str, str]:
    return dict(arg[2:].partition("=")[::2] for arg in args if arg.startswith("--"))


def _without(args: Sequence[str], names: set[str]) -> list[str]:
    return [arg for arg in args if arg[:2] != "--" or arg[2:].partition("=")[0] not in names]


def _equals(text: str, number: str) -> bool:
    try:
        return float(text.replace(",", ".")) == float(number)
    except ValueError:
        return False


def _ticked_guides(values: dict[str, str], name: str) -> str:
    return ",".join(guide for guide in GUIDES if values.get(f"{name}.{guide}") == "true")


def _value(field: Field, name: str, values: dict[str, str]) -> str:
    """Return what a field says, as on the command line. Empty leaves it to the method."""
    if field.option == "guides":
        return _ticked_guides(values, name)
    value = values.get(name, field.start)
    if field.option == "corner_angle" and _equals(value, start_value(field)):
        return ""
    if not (value and has_unit(field)):
        return value
    # A number box groups no thousands, so 5,000 is five.
    value, unit = value.replace(",", "."), values.get(name + UNIT, "")
    if _equals(value, "0"):
        return field.zero
    if unit == "%" and value.isdecimal() and float(value) > 100:
        return "100%"  # the box still holds a count when its unit has just been changed
    return value + unit * (unit not in (DRAWINGS_UNIT, "nodes"))


def _not_chosen(way: Way, value: str) -> set[str]:
    """Return the options that this item of the list leaves out."""
    return way.options.keys() - {value} if value in way.options else set()


def _job_flags(job: Job, args: Sequence[str], values: dict[str, str]) -> list[str]:
    chosen = {"method": job.method or OPTIONS["method"].default, "unit": DRAWINGS_UNIT}
    chosen.update(job.fixed)
    names = {JOB, job.prefix + TABS}
    for preset in job.presets:
        names.add(job.prefix + preset.name)
        chosen.update(preset.options(values.get(job.prefix + preset.name, "")))
    for field in job.fields:
        name = job.prefix + field.flag
        names |= {name, name + UNIT, *(f"{name}.{guide}" for guide in GUIDES)}
        if value := _value(field, name, values):
            chosen[field.option] = value
    for way in job.ways:
        names.add(job.prefix + way.name)
        for option in _not_chosen(way, values.get(job.prefix + way.name, "")):
            chosen[option] = next(field.zero for field in job.fields if field.option == option)
    chosen = {name: value for name, value in chosen.items() if value}
    # What another kind of curve would use is not even read: it may be half typed.
    method = find_method(chosen["method"])
    foreign = {name for row in METHODS.values() for name in row.options} - {*method.options, "unit"}
    chosen = {name: value for name, value in chosen.items() if name not in foreign}
    ignored = {line.split()[0] for line in ignored_options(method, Settings(**chosen))}
    flags = {f"--{OPTIONS[name].flag}": value for name, value in chosen.items()}
    return [f"{f}={v}" for f, v in flags.items() if f not in ignored] + _without(args, names)


def _released_flags(args: Sequence[str], values: dict[str, str]) -> list[str]:
    """Version 1.0 chose the method by a tab, and named that tab's fields "tab.flag"."""
    tab = values.get("method", "")
    tab = values.get("more", "") if tab == "more" else tab
    chosen = {"method": "bspline" if tab == "nurbs" else tab} if tab else {}
    for option in OPTIONS.values():
        if f"{tab}.{option.flag}" in values:
            chosen[option.flag] = values[f"{tab}.{option.flag}"]
    if guides := _ticked_guides(values, "guides"):
        chosen["guides"] = guides
    if "join" + UNIT in values:
        chosen["join"] = values.get("join", "0") + values["join" + UNIT]
    fields = {"more", TABS, "join" + UNIT, *(name for name in values if "." in name)}
    return _without(args, fields) + [f"--{flag}={value}" for flag, value in chosen.items()]


def job_of(args: Sequence[str]) -> Job | None:
    """Return the menu's entry that passed these arguments, if one did."""
    name = job_name(args)
    if name is not None and name not in JOBS:
        raise OptionError(f"--{JOB} must be one of {', '.join(JOBS)}, not {name!r}")
    return None if name is None else JOBS[name]


def flags_from_dialog(args: Sequence[str]) -> list[str]:
    job = job_of(args)
    return _job_flags(job, args, _split(args)) if job else _released_flags(args, _split(args))


def with_automatic_radius(settings: Settings) -> Settings:
    """The command line's fixed default would suit only one size of drawing."""
    return settings if "radius" in settings.given else settings.with_values(radius="auto")


def flags_from_batch(args: Sequence[str]) -> list[str]:
    try:
        return [*shlex.split(os.environ.get("SMOOTH_PATH_OPTIONS", "")), *args]
    except ValueError as error:
        raise OptionError(f"SMOOTH_PATH_OPTIONS cannot be split into flags: {error}") from None
