"""Messages in a dialog's own words: its fields and its kinds of curve, in place of flags."""

from __future__ import annotations

import re

from ..methods import METHODS
from ..options import OPTIONS, Choice
from .menu import JOBS, Job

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


def _method_name(name: str) -> str:
    titles = [job.title for job in JOBS.values() if job.method == name and job.fields]
    return titles[0] if titles else f"“{METHODS[name].title}”"


def _field_name(name: str, value: str | None, job: Job | None) -> str:
    """A field of another dialog is named with that dialog."""
    for preset in job.presets if job else ():
        sets_it = any(name in options for _, options in preset.items.values())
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
        if flag == "method" and value in METHODS:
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
