"""From a dialog's fields to settings, and the words in which that dialog's messages are made."""

from __future__ import annotations

from collections.abc import Sequence

from ..errors import OptionError
from ..methods import METHODS
from ..options import GUIDES, OPTIONS, Settings, Words
from .menu import DRAWINGS_UNIT, JOB, JOBS, TYPED, UNIT, Field, Job


class DialogWords(Words):
    """A dialog's user has never seen a flag. Another dialog's field is named with that dialog."""

    def __init__(self, job: Job) -> None:
        self._job = job

    def method(self, name: str) -> str:
        titles = [job.title for job in JOBS.values() if job.method == name and job.fields]
        return titles[0] if titles else f"“{METHODS[name].title}”"

    def option(self, name: str, value: str = "") -> str:
        if name == "method" and value:
            return self.method(value)
        homes = (
            (job, f) for job in (self._job, *JOBS.values()) for f in job.fields if f.option == name
        )
        job, field = next(homes, (self._job, Field(name)))
        chosen = f": {field.items[value]}" if value in field.items else ""
        return f"“{field.title}{chosen}”" + f" in {job.title}" * (job is not self._job)


def _equals(text: str, number: str) -> bool:
    try:
        return float(text.replace(",", ".")) == float(number)
    except ValueError:
        return False


def _value(field: Field, name: str, values: dict[str, str]) -> str:
    """Return what a field says, as on the command line. Empty leaves it to the method."""
    if field.option == "guides":
        return ",".join(guide for guide in GUIDES if values.get(f"{name}.{guide}") == "true")
    value = values.get(name, field.start)
    # Inkscape passes whatever it has stored, even an item that the list no longer has.
    if field.items and value not in field.items:
        return field.first_value
    if field.items and value == TYPED:
        return values.get(f"{name}-{TYPED}", "").strip()
    if field.option == "corner_angle" and _equals(value, field.first_value):
        return ""
    if not (value and field.units):
        return value
    # A number box groups no thousands, so 5,000 is five.
    value, unit = value.replace(",", "."), values.get(name + UNIT, "")
    if _equals(value, "0"):
        return field.zero
    if unit == "%" and value.isdecimal() and float(value) > 100:
        return "100%"  # the box still holds a count when its unit has just been changed
    return value + unit * (unit in field.units and unit not in (DRAWINGS_UNIT, "nodes"))


def _settings(job: Job, values: dict[str, str]) -> Settings:
    chosen = {
        "method": job.method or OPTIONS["method"].default,
        "unit": DRAWINGS_UNIT,
        **dict(job.fixed),
    }
    zeroes: list[str] = []
    for preset in job.presets:
        item = preset.items.get(
            values.get(job.prefix + preset.name, ""), next(iter(preset.items.values()))
        )
        chosen.update(item.sets)
        zeroes += item.zeroes
    for field in job.fields:
        name = job.prefix + field.flag
        if value := field.zero if field.option in zeroes else _value(field, name, values):
            chosen[field.option] = value
    # What another kind of curve would use is not even read, because it may be half typed.
    foreign = {name for row in METHODS.values() for name in row.options}
    foreign -= {*METHODS[chosen["method"]].options, "unit"}
    settings = Settings(DialogWords(job), **{n: v for n, v in chosen.items() if n not in foreign})
    # The command's fixed radius would suit only one size of drawing.
    return settings if "radius" in settings.given else settings.with_values(radius="auto")


def read_dialog(args: Sequence[str]) -> tuple[Settings | None, list[str]]:
    """Return the settings, if an entry of the menu passed them, and the other arguments."""
    values = dict(arg[2:].partition("=")[::2] for arg in args if arg.startswith("--"))
    if JOB not in values:
        return None, list(args)
    if values[JOB] not in JOBS:
        raise OptionError(f"--{JOB} must be one of {', '.join(JOBS)}, not {values[JOB]!r}")
    others = "--id=", "--selected-nodes=", "--output="
    return _settings(JOBS[values[JOB]], values), [
        a for a in args if a[:2] != "--" or a.startswith(others)
    ]
