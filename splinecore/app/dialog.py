"""From a dialog's fields or a batch's environment to flags, and from flags to a dialog's words."""

from __future__ import annotations

import os
import re
import shlex
from collections.abc import Sequence

from ..drawing.choices import ignored_options
from ..errors import OptionError
from ..methods import METHODS, WITH_TRACE, find_method
from ..options import GUIDES, OPTIONS, Choice, Length, Settings
from .menu import JOB, JOBS, Field, Job, job_name

TABS = "tabs"
UNIT = "-unit"  # ends the name of the list beside a number
DRAWINGS_UNIT = "document"

_BY_FLAG = {option.flag: name for name, option in OPTIONS.items()}
_OF_INKSCAPE = {"id": "the object", "selected-nodes": "a selected node"}
_WORD = r"[\w%]+(?:[-.,][\w%]+)*"
# A user's own text is always quoted, so the first branch passes over it.
_TERM = re.compile(
    r"""(?<!\w)(?:'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*")"""
    rf"|(?P<lead> \(| or )?--(?P<flag>[a-z]+(?:-[a-z]+)*)(?:=(?P<value>{_WORD}))?(?P<close>\))?"
    # A method's name may be a plain word too, so only these uses of one count.
    rf"|(?:(?<=try )|(?=\S+ (?:would|takes|needs) ))(?<![\w-])(?P<method>{'|'.join(METHODS)})\b"
)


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


def _job_flags(job: Job, args: Sequence[str], values: dict[str, str]) -> list[str]:
    chosen = {"method": job.method or OPTIONS["method"].default, "unit": DRAWINGS_UNIT}
    chosen.update(job.fixed)
    names = {JOB, job.prefix + TABS}
    zeroes: list[str] = []
    for preset in job.presets:
        names.add(job.prefix + preset.name)
        item = preset.item(values.get(job.prefix + preset.name, ""))
        chosen.update(item.sets)
        zeroes += item.zeroes
    for field in job.fields:
        name = job.prefix + field.flag
        names |= {name, name + UNIT, *(f"{name}.{guide}" for guide in GUIDES)}
        if value := field.zero if field.option in zeroes else _value(field, name, values):
            chosen[field.option] = value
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


def _method_name(name: str) -> str:
    titles = [job.title for job in JOBS.values() if job.method == name and job.fields]
    return titles[0] if titles else f"“{WITH_TRACE[name].title}”"


def _field_name(name: str, value: str | None, job: Job | None) -> str:
    """A field of another dialog is named with that dialog."""
    for preset in job.presets if job else ():
        sets_it = any(name in dict(item.sets) for item in preset.items.values())
        if sets_it and job and all(field.option != name for field in job.fields):
            return f"“{preset.title}”"
    jobs = [job, *JOBS.values()] if job else []
    homes = [(each, f) for each in jobs for f in each.fields if f.option == name]
    option, (home, field) = OPTIONS[name], homes[0] if homes else (job, None)
    label = field.title if field else option.label
    choices = option.parse.labels if isinstance(option.parse, Choice) else {}
    if chosen := ((field and field.choices) or choices).get(value or ""):
        label += f": {chosen}"
    return f"“{label}”" + (f" in {home.title}" if home and home is not job else "")


def in_dialog_terms(line: str, job: Job | None) -> str:
    def reworded(found: re.Match[str]) -> str:
        flag, value, lead, close = found.group("flag", "value", "lead", "close")
        if found["method"]:
            return _method_name(found["method"])
        if flag == "method" and value in WITH_TRACE:
            name = _method_name(value)
        elif flag in _BY_FLAG:
            name = _field_name(_BY_FLAG[flag], value, job)
        elif flag in _OF_INKSCAPE:
            name = _OF_INKSCAPE[flag]
        else:
            return found[0]
        # A flag that only repeats the words before it is an aside for the command line.
        said = re.sub(r"(?<=”) in .*", "", name)
        if lead and line.endswith(said, 0, found.start()):
            return name[len(said) :] + (close or "") * (lead != " (")
        return f"{lead or ''}{name}{close or ''}"

    return _TERM.sub(reworded, line)
