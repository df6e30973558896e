"""Every option, declared once. The parsers, the dialog and the library all read this table."""

from __future__ import annotations

import math
import re
from dataclasses import dataclass, field, fields
from typing import Any, NamedTuple

from .errors import OptionError

PX_PER_UNIT = {"px": 1.0, "mm": 96 / 25.4, "cm": 96 / 2.54, "pt": 96 / 72, "in": 96.0}
GUIDES = {
    "polygon": "Control polygon",
    "handles": "Handles",
    "hull": "Convex hull",
    "tangents": "Tangent arrows",
    "comb": "Curvature comb",
}
MAX_WEIGHT_RATIO = 1e9  # beyond it, the light nodes are lost in rounding


class Number(NamedTuple):
    low: float
    high: float = math.inf
    whole: bool = False
    above: bool = False  # `low` itself is not allowed

    def __call__(self, value: Any) -> float:
        try:
            number = float(value)
        except (TypeError, ValueError):
            number = math.nan
        inside = self.low < number if self.above else self.low <= number
        if not (inside and number <= self.high and math.isfinite(number)) or (
            self.whole and number != int(number)
        ):
            raise OptionError(f"must be {self.describe()}, not {value!r}")
        return int(number) if self.whole else number

    def describe(self) -> str:
        kind = "a whole number" if self.whole else "a number"
        if self.high < math.inf:
            return f"{kind} from {self.low:g} to {self.high:g}"
        return f"{kind} above {self.low:g}" if self.above else f"{kind}, {self.low:g} or more"


class Choice(NamedTuple):
    labels: dict[str, str]

    def __call__(self, value: Any) -> str:
        word = str(value).strip().lower()
        if word not in self.labels:
            raise OptionError(f"must be one of {', '.join(self.labels)}, not {value!r}")
        return word


def _tolerance(value: Any) -> float | str:
    return "auto" if str(value).strip().lower() == "auto" else Number(0, above=True)(value)


class NodeLimit(NamedTuple):
    amount: float
    is_share: bool  # of the nodes before, from 0 to 1; otherwise a count


def _node_limit(value: Any) -> NodeLimit | None:
    if isinstance(value, NodeLimit):
        return value
    text = str(value).strip().lower()
    try:
        if text.endswith("%"):
            return NodeLimit(Number(0, 100, above=True)(text[:-1]) / 100, True)
        return None if text in ("", "none") else NodeLimit(Number(1, whole=True)(text), False)
    except OptionError:
        raise OptionError(f"must be a count, or a share such as 20%, not {value!r}") from None


def switch(value: Any) -> bool:
    word = str(value).strip().lower()
    if word not in ("true", "false", "yes", "no", "1", "0"):
        raise OptionError(f"must be true or false, not {value!r}")
    return word in ("true", "yes", "1")


def _words(value: Any) -> list[str]:
    """Split a list as people type it: commas, spaces or semicolons, with or without brackets."""
    if value is None:
        return []
    if not isinstance(value, str):
        return [str(item) for item in value] if hasattr(value, "__iter__") else [str(value)]
    text = re.sub(r"\s*/\s*", "/", value.replace("−", "-"))
    words = re.findall(r"[^\s,;()\[\]{}]+", text)
    return [] if words == ["none"] else words


def _numbers(words: list[str]) -> tuple[float, ...]:
    numbers = []
    for word in words:
        top, slash, bottom = word.partition("/")
        try:
            numbers.append(float(top) / float(bottom if slash else 1))
        except (ValueError, ZeroDivisionError):
            numbers.append(math.nan)
        if not abs(numbers[-1]) < 1e300:
            raise OptionError(f"must hold numbers or fractions such as 1/3, not {word!r}")
    return tuple(numbers)


def _knots(value: Any) -> str | tuple[float, ...]:
    words = _words(value) or ["clamped"]
    if len(words) == 1:
        if words[0].lower() not in ("clamped", "uniform"):
            raise OptionError(f"must be clamped, uniform or a list of numbers, not {value!r}")
        return words[0].lower()
    knots = _numbers(words)
    for i in range(1, len(knots)):
        if knots[i] < knots[i - 1]:
            raise OptionError(f"must not decrease, but {words[i]} follows {words[i - 1]}")
    if knots[0] == knots[-1]:
        raise OptionError("must not all be equal")
    return knots


def _weights(value: Any) -> tuple[float, ...]:
    weights = _numbers(_words(value))
    if weights and min(weights) <= 0:
        raise OptionError(f"must all be positive, but one is {min(weights):g}")
    if weights and max(weights) > MAX_WEIGHT_RATIO * min(weights):
        raise OptionError(f"must lie within a factor of {MAX_WEIGHT_RATIO:g} of each other")
    return weights


def _guides(value: Any) -> tuple[str, ...]:
    chosen = {Choice(GUIDES)(word) for word in _words(value)}
    return tuple(name for name in GUIDES if name in chosen)


class Option(NamedTuple):
    flag: str  # without the leading dashes
    default: Any
    parse: Any  # takes text or a value; returns the value or raises OptionError
    label: str
    help: str


def _option(default: Any, parse: Any, label: str, help: str) -> Any:
    return field(default=default, metadata={"parse": parse, "label": label, "help": help})


@dataclass(frozen=True, init=False)
class Settings:
    """The options of one run. Values may be given as text; they are checked on construction."""

    method: str = _option("catmull-rom", str, "Method", "The kind of curve.")
    alpha: float = _option(
        0.5, Number(0, 1), "Node spacing (alpha)",
        "0 is uniform and can loop, 0.5 is centripetal and never does, 1 swings widest.",
    )  # fmt: skip
    tension: float = _option(
        0.0, Number(0, 1), "Tension", "Shortens the handles: 0 is roundest, 1 is straight."
    )
    curviness: float = _option(
        0.25, Number(0, 1), "Curviness", "Each handle's length, as a share of its edge's."
    )
    tangent: str = _option(
        "bisector",
        Choice({"bisector": "Halfway between the edges", "chord": "Parallel to the neighbours"}),
        "Handle direction",
        "Halfway between a node's two edges, or parallel to the line between its neighbours.",
    )
    ends: str = _option(
        "natural",
        Choice({"natural": "Flatten out", "extend": "Follow the end edge"}),
        "Open ends",
        "An open path ends without curvature, or along its end edge.",
    )
    degree: int = _option(
        3, Number(1, 15, whole=True), "Degree", "Higher is smoother, and further from the nodes."
    )
    knots: str | tuple[float, ...] = _option(
        "clamped", _knots, "Knots",
        "clamped (reaches the end nodes), uniform, or a list such as 0,0,0,1/2,1,1,1.",
    )  # fmt: skip
    weights: tuple[float, ...] = _option(
        (), _weights, "Weights",
        "Positive numbers such as 1,3, repeated along the nodes. A heavy node pulls harder.",
    )  # fmt: skip
    tolerance: float | str = _option(
        0.5, _tolerance, "Tolerance",
        "The furthest that the result may stray, measured on the page; or auto.",
    )  # fmt: skip
    strength: float = _option(
        1.0, Number(0.1, 10), "Strength", "Multiplies an automatic tolerance."
    )
    nodes: NodeLimit | None = _option(
        None, _node_limit, "Nodes",
        "At most this many nodes in the whole selection, or a share such as 20%.",
    )  # fmt: skip
    radius: float = _option(2.0, Number(0, above=True), "Radius", "Of the rounded corners.")
    unit: str = _option(
        "px", Choice({unit: unit for unit in (*PX_PER_UNIT, "document")}), "Unit",
        "The unit of the distance. A px is 1/96 inch.",
    )  # fmt: skip
    corners: str = _option(
        "auto",
        Choice({"auto": "Automatic", "keep": "Keep sharp", "round": "Round off"}),
        "Corners",
        "Automatic keeps corners when fitting fewer nodes, and rounds them otherwise.",
    )
    corner_angle: float = _option(
        50.0,
        Number(0, 180),
        "Corner angle (°)",
        "A turn sharper than this many degrees is a corner.",
    )
    curves: str = _option(
        "replace",
        Choice({"replace": "Replace them", "keep": "Keep them as drawn"}),
        "Existing curves",
        "Methods that use only nodes can leave curved segments as they are.",
    )
    crossings: str = _option(
        "auto",
        Choice({"auto": "Automatic", "avoid": "Avoid", "allow": "Allow"}),
        "New crossings",
        "Automatic avoids them within a path when fitting or redrawing; avoid, among all paths.",
    )
    specks: float = _option(
        0.0, Number(0), "Remove specks under", "First remove subpaths smaller across than this."
    )
    hull: bool = _option(
        False,
        switch,
        "Use the convex hull",
        "First replace each path's nodes by their convex hull.",
    )
    join: float = _option(
        0.0, Number(0), "Join ends within",
        "First chain loose lines whose ends lie this close. 0 joins nothing.",
    )  # fmt: skip
    shared_borders: bool = _option(
        False, switch, "Keep shared borders together",
        "Smooth edges that paths share only once, so that a map gets no gaps.",
    )  # fmt: skip
    result: str = _option(
        "replace",
        Choice({"replace": "Replace the original", "copy": "Add a copy above it"}),
        "Result",
        "Change each path, or leave it and add a smoothed copy above it.",
    )
    guides: tuple[str, ...] = _option(
        (), _guides, "Guides", "Draw the construction in a group of its own."
    )
    report: bool = _option(
        False,
        switch,
        "Show a report",
        "Give the nodes before and after, and the largest deviation.",
    )

    given: frozenset[str] = frozenset()  # the options that were not left at their defaults

    def __init__(self, **values: Any) -> None:
        object.__setattr__(self, "given", frozenset(values))
        if values.get("method") == "redraw":
            values.setdefault("tolerance", "auto")
        for name, option in OPTIONS.items():
            try:
                object.__setattr__(self, name, option.parse(values.get(name, option.default)))
            except OptionError as error:
                raise OptionError(f"--{option.flag} {error}") from None

    @property
    def automatic(self) -> bool:
        return self.tolerance == "auto"

    @property
    def px_per_unit(self) -> float:
        return PX_PER_UNIT.get(self.unit, 1.0)

    @property
    def tolerance_px(self) -> float:
        return min(max(float(self.tolerance) * self.px_per_unit, 1e-100), 1e100)

    @property
    def radius_px(self) -> float:
        return min(self.radius * self.px_per_unit, 1e100)

    @property
    def specks_px(self) -> float:
        return min(self.specks * self.px_per_unit, 1e100)

    @property
    def join_px(self) -> float:
        return min(self.join * self.px_per_unit, 1e100)


OPTIONS = {
    entry.name: Option(entry.name.replace("_", "-"), entry.default, **entry.metadata)
    for entry in fields(Settings)
    if entry.metadata
}
