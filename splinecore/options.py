"""Every option, declared once. The parsers, the dialog and the library all read this table."""

from __future__ import annotations

import math
import re
import sys
from dataclasses import dataclass, field, fields
from typing import Any, NamedTuple, Tuple

from .errors import InputError, OptionError

PX_PER_UNIT = {"px": 1.0, "mm": 96 / 25.4, "cm": 96 / 2.54, "pt": 96 / 72, "in": 96.0}
PX_PER_ANY_UNIT = {**PX_PER_UNIT, "pc": 16.0, "q": 96 / 101.6, "m": 96 / 0.0254, "ft": 1152.0}
_UNIT_WORDS = {
    "pixel": "px", "millimetre": "mm", "millimeter": "mm", "centimetre": "cm", "centimeter": "cm",
    "point": "pt", "inch": "in", "inches": "in", '"': "in",
}  # fmt: skip
GUIDES = {
    "polygon": "Straight lines between the old nodes",
    "handles": "Handles",
    "hull": "Band round the nodes (convex hull)",
    "tangents": "Direction arrows (tangents)",
    "comb": "How sharply it bends (curvature comb)",
}
MAX_WEIGHT_RATIO = 1e9  # beyond it, the light nodes are lost in rounding
LARGEST_LISTED = 1e300  # a knot or a weight; the difference of two is then still finite
LONGEST_PX = 1e100  # a length is held between this and its inverse, so that it can be cubed
AUTOMATIC_RADIUS = 0.07  # of a shape's diagonal, which is a tenth of a square's side
_SHARE_SLACK = 1e-6  # nodes, so that 29% of 100 are not rounded down to 28


def _with_decimal_point(value: Any) -> Any:
    """Read 0,5 as 0.5. In 1,000 the comma may as well group thousands, so that is refused."""
    if not isinstance(value, str):
        return value
    if re.fullmatch(r"[1-9][0-9]{0,2},[0-9]{3}", text := value.strip()):
        raise OptionError(
            f"{text} is ambiguous: write {text.replace(',', '')} or {text.replace(',', '.')}"
        )
    return text.replace(",", ".").replace("−", "-")


class Number(NamedTuple):
    low: float
    high: float = math.inf
    whole: bool = False
    above: bool = False  # `low` itself is not allowed

    def __call__(self, value: Any) -> float:
        typed = _with_decimal_point(value)
        try:
            number = float(typed)
        except (TypeError, ValueError, OverflowError):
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


def _unit_symbol(word: str) -> str:
    return _UNIT_WORDS.get(word) or _UNIT_WORDS.get(re.sub("s$", "", word), word)


class Measured(float):
    """A length that was typed with a unit of its own."""

    unit: str


class Length(Number):
    """A number, in `--unit` unless it names another: 0.1mm."""

    def __call__(self, value: Any) -> float:
        if isinstance(value, Measured):
            return value
        found = re.fullmatch(r'(.*[0-9.])\s*([a-z"]+)', str(value).strip().lower())
        if not found:
            return super().__call__(value)
        length = Measured(super().__call__(found[1]))
        length.unit = _unit_symbol(found[2])
        if length.unit not in PX_PER_ANY_UNIT:
            raise OptionError(f"must be in one of {', '.join(PX_PER_UNIT)}, not {value!r}")
        return length


class Choice(NamedTuple):
    labels: dict[str, str]

    def __call__(self, value: Any) -> str:
        word = _unit_symbol(str(value).strip().lower())
        if word not in self.labels:
            raise OptionError(f"must be one of {', '.join(self.labels)}, not {value!r}")
        return word


def _method(value: Any) -> str:
    """Spell a method as the table does: Catmull Rom, B-Spline and Bézier are all understood."""
    word = re.sub(r"[\s_–-]", "", str(value).lower()).replace("é", "e")
    return "catmull-rom" if word == "catmullrom" else word


class AutoOr(NamedTuple):
    """The word auto, or whatever another rule takes."""

    other: Any

    def __call__(self, value: Any) -> Any:
        if str(value).strip().lower() in ("auto", "automatic"):
            return "auto"
        try:
            return self.other(str(value) if value is True else value)  # True is no 1 px
        except OptionError as error:
            if isinstance(value, (int, float)) and isinstance(self.other, Length):
                raise  # a length was meant
            raise OptionError(f"{error}; it may also be auto") from None


class NodeLimit(NamedTuple):
    amount: float
    is_share: bool  # of the nodes before, from 0 to 1; otherwise a count
    # The search for a tolerance that meets the limit sets these for each trial.
    yielding: float = 1  # times their own tolerance, by which small shapes give way
    give_up_past: float = math.inf  # nodes: a result that has more need not be finished

    def of(self, present: int) -> int:
        return max(1, int(self.amount * present + _SHARE_SLACK if self.is_share else self.amount))


def _node_limit(value: Any) -> NodeLimit | None:
    if isinstance(value, NodeLimit):
        return value
    text = str(value).strip().lower()
    if re.fullmatch(r"[1-9][0-9]{0,2}(,[0-9]{3})+", text):  # a count has no decimals
        text = text.replace(",", "")
    try:
        if text.endswith("%"):
            return NodeLimit(Number(0, 100, above=True)(text[:-1]) / 100, True)
        return None if text in ("", "none") else NodeLimit(Number(1, whole=True)(text), False)
    except OptionError:
        raise OptionError(f"must be a count, or a share such as 20%, not {value!r}") from None


def switch(value: Any) -> bool:
    word = str(value).strip().lower()
    if word not in ("true", "false", "yes", "no", "on", "off", "1", "0"):
        raise OptionError(f"must be true or false, not {value!r}")
    return word in ("true", "yes", "on", "1")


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
        if not abs(numbers[-1]) < LARGEST_LISTED:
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


Colour = Tuple[int, int, int]  # red, green and blue, from 0 to 255
_COUNT = Number(1, 32, whole=True)


def without_pillow(error: ImportError) -> InputError:
    advice = "install the package python3-pil, or run “python -m pip install pillow”"
    if sys.platform == "win32":  # Inkscape brings its own there, and one build's was broken
        advice = "download Inkscape again, or outside it run “python -m pip install pillow”"
    return InputError(f"tracing needs Pillow, which does not load ({error}); {advice}")


def _colour(word: str) -> Colour | None:
    try:
        from PIL.ImageColor import getrgb  # only a picture needs Pillow

        # Inkscape shows a colour without its #, and with two digits for opacity.
        red, green, blue = getrgb(re.sub("(?i)^(?=([0-9a-f]{2}){3,4}$)", "#", word))[:3]
    except ImportError as error:
        raise without_pillow(error) from None
    except ValueError:
        return None
    return (red, green, blue) if max(red, green, blue) <= 255 else None


def _colours(value: Any) -> float | tuple[Colour | None, ...]:
    colours = tuple(dict.fromkeys(map(_colour, _words(value))))
    try:
        return colours if all(colours) and 0 < len(colours) <= _COUNT.high else _COUNT(value)
    except OptionError:
        kinds = f"{_COUNT.describe()}, or as many colours such as #c00,navy"
        raise OptionError(f"must be {kinds}, not {value!r}") from None


def _background(value: Any) -> str | Colour:
    word = str(value).strip().lower()
    if chosen := word if word in ("keep", "drop") else _colour(word):
        return chosen
    raise OptionError(f"must be keep, drop or a colour such as #fff, not {value!r}")


class Option(NamedTuple):
    flag: str  # without the leading dashes
    default: Any
    parse: Any  # takes text or a value; returns the value or raises OptionError
    label: str
    help: str
    typed: str  # what the command's help shows for its value, where the default does not say enough

    @property
    def rule(self) -> Any:
        """What it takes besides auto."""
        return self.parse.other if isinstance(self.parse, AutoOr) else self.parse


def _option(default: Any, parse: Any, label: str, help: str, typed: str = "") -> Any:
    return field(
        default=default, metadata={"parse": parse, "label": label, "help": help, "typed": typed}
    )


class Words:
    """How messages name things. These are the command's words, and each dialog has its own."""

    def option(self, name: str, value: str = "") -> str:
        return f"--{OPTIONS[name].flag}{'=' * bool(value)}{value}"

    def method(self, name: str) -> str:
        return name


@dataclass(frozen=True, init=False)
class Settings:
    """The options of one run. Values may be given as text; they are checked on construction."""

    method: str = _option("catmull-rom", _method, "Kind of curve", "How the curve is made.", "NAME")
    alpha: float = _option(
        0.5, Number(0, 1), "Swing on long edges",
        "0 hugs long edges but can loop, 0.5 never loops, 1 swings widest (alpha).",
    )  # fmt: skip
    tension: float = _option(
        0.0, Number(0, 1), "Pull towards straight",
        "Shortens the handles: 0 is roundest, 1 gives straight lines (tension).",
    )  # fmt: skip
    curviness: float = _option(
        0.25, Number(0, 1), "Roundness", "Each handle's length, as a share of its edge's."
    )
    tangent: str = _option(
        "bisector",
        Choice({"bisector": "Between the edges", "chord": "Along the neighbours"}),
        "Handle direction",
        "Halfway between a node's edges, or parallel to the line between its neighbours.",
    )
    ends: str = _option(
        "natural",
        Choice({"natural": "Flatten out", "extend": "Follow the end edge"}),
        "Open ends",
        "An open path ends without curvature, or along its end edge.",
    )
    degree: int = _option(
        3, Number(1, 15, whole=True), "Smoothness (degree)",
        "Higher is smoother, and further from the nodes.",
    )  # fmt: skip
    knots: str | tuple[float, ...] = _option(
        "clamped", _knots, "Joins (knots)",
        "clamped (reaches the end nodes), uniform, or a list such as 0,0,0,1/2,1,1,1.",
    )  # fmt: skip
    weights: tuple[float, ...] = _option(
        (), _weights, "Pull of each node (weights)",
        "Positive numbers such as 1,3, repeated along the nodes. A heavy node pulls harder.",
    )  # fmt: skip
    tolerance: float | str = _option(
        0.5, AutoOr(Length(0, above=True)), "Largest change",
        "The furthest that a line may move, measured on the page (tolerance); or auto.",
    )  # fmt: skip
    strength: float = _option(
        1.0, Number(0.1, 10), "Strength",
        "Higher irons out more, lower keeps more detail. Multiplies an automatic tolerance.",
    )  # fmt: skip
    nodes: NodeLimit | None = _option(
        None, _node_limit, "Nodes at most",
        "At most this many nodes in the whole selection, or a share such as 20%.", "COUNT",
    )  # fmt: skip
    radius: float = _option(
        2.0, Length(0, above=True), "Radius",
        "The radius of the rounded corners. It shrinks where there is no room.",
    )  # fmt: skip
    corner_shape: str = _option(
        "round",
        Choice({"round": "Round", "chamfer": "Cut off (chamfer)", "inverse": "Hollow (inverse)"}),
        "Corner shape",
        "An arc; the straight line between its ends; or an arc through them about the corner.",
    )
    unit: str = _option(
        "px", Choice({**{unit: unit for unit in PX_PER_UNIT}, "document": "Drawing's unit"}),
        "Unit", "For lengths that name no unit of their own. A px is 1/96 inch.",
    )  # fmt: skip
    corners: str = _option(
        "auto",
        Choice({"auto": "Automatic", "keep": "Keep sharp", "round": "Round off"}),
        "Corners",
        "Automatic keeps corners when fitting or redrawing, and rounds them otherwise.",
    )
    corner_angle: float = _option(
        50.0, Number(0, 180), "A corner turns over (°)",
        "A turn sharper than this many degrees is a corner.",
    )  # fmt: skip
    curves: str = _option(
        "keep",
        Choice({"keep": "Keep them as drawn", "replace": "Replace them"}),
        "Existing curves",
        "Methods that use only nodes can leave curved segments as they are.",
    )
    crossings: str = _option(
        "auto",
        Choice({"auto": "Automatic", "avoid": "Avoid", "allow": "Allow"}),
        "New crossings",
        "Automatic avoids them within a path when fitting or redrawing; avoid, among all paths.",
    )
    shapes: str = _option(
        "auto",
        Choice({"auto": "Automatic", "geometric": "Geometric", "flowing": "Flowing"}),
        "Shapes",
        "Geometric looks hard for lines and corners. Flowing draws curves, for animals or script.",
    )
    symmetry: str = _option(
        "auto",
        Choice({"auto": "Automatic", "ignore": "Ignore"}),
        "Symmetry",
        "Clean Up restores symmetry and makes like parts alike; a fit keeps exact symmetry.",
    )
    colours: int | str | tuple[Colour, ...] = _option(
        "auto", AutoOr(_colours), "Colours",
        "How many, the background included, or which; 1 is the ink alone.", "auto|COUNT|#c00,navy",
    )  # fmt: skip
    fills: str = _option(
        "auto", Choice({"auto": "Gradients where shaded", "flat": "Flat colours only"}), "Fills",
        "A shaded shape gets a gradient, or one flat colour.",
    )  # fmt: skip
    background: str | Colour = _option(
        "keep", _background, "Background",
        "Leaves out the colour round the drawing, or the nearest to a typed one, everywhere.",
        "keep|drop|COLOUR",
    )  # fmt: skip
    layers: str = _option(
        "stacked", Choice({"stacked": "Stacked", "tiles": "Side by side"}), "Layers",
        "Colours run on beneath those above them, or lie side by side for a cutter.",
    )  # fmt: skip
    widest: float | str = _option(
        "auto", AutoOr(Length(0, above=True)), "Widest line",
        "Parts that are wider than this stay filled.", "auto|LENGTH",
    )  # fmt: skip
    extrema: bool = _option(
        False, switch, "Nodes at extremes",
        "A node wherever a curve is level or upright, with handles exactly so, as fonts need.",
    )  # fmt: skip
    specks: float = _option(
        0.0, Length(0), "Remove specks under",
        "First remove subpaths smaller across than this. 0 removes nothing.",
    )  # fmt: skip
    hull: bool = _option(
        False, switch, "Wrap the outermost nodes",
        "First replace each path by a band stretched round its nodes (convex hull).",
    )  # fmt: skip
    join: float = _option(
        0.0, Length(0), "Join ends within",
        "First chain loose lines whose ends lie this close. 0 joins nothing.",
    )  # fmt: skip
    shared_borders: bool | str = _option(
        "auto", AutoOr(switch), "Keep shared borders together",
        "Smooth edges that paths share only once, so that a map gets no gaps.", "auto|false",
    )  # fmt: skip
    weld: float | str = _option(
        0.0, AutoOr(Length(0)), "Close gaps up to",
        "Borders of different paths that run this close become one; auto for a colour trace.",
        "LENGTH|auto",
    )  # fmt: skip
    result: str = _option(
        "replace",
        Choice({"replace": "Replace the original", "copy": "Add a copy above it"}),
        "Result",
        "Change each path, or leave it and add a smoothed copy above it.",
    )
    guides: tuple[str, ...] = _option(
        (), _guides, "Draw construction lines",
        "Draw how the curve is built, in a group of its own.", ",".join(GUIDES),
    )  # fmt: skip
    report: bool = _option(
        False, switch, "Show a report",
        "Give the nodes before and after, and the largest deviation.",
    )  # fmt: skip

    given: frozenset[str] = frozenset()  # the options that were named
    words: Words = Words()

    def __init__(self, words: Words = words, **values: Any) -> None:
        vars(self).update(given=frozenset(values), words=words)
        for name, option in OPTIONS.items():
            try:
                object.__setattr__(self, name, option.parse(values.get(name, option.default)))
            except OptionError as error:
                raise OptionError(f"{words.option(name)} {error}") from None

    @property
    def automatic(self) -> bool:
        return self.tolerance == "auto"

    def with_values(self, **values: Any) -> Settings:
        """Return a copy that holds these values, unchecked, and the same `given`."""
        copy = object.__new__(Settings)
        vars(copy).update(vars(self), **values)
        return copy

    @property
    def px_per_unit(self) -> float:
        """Until a drawing says what "document" is, it is px."""
        return PX_PER_ANY_UNIT.get(self.unit, 1.0)

    def px(self, name: str) -> float:
        """Return the length that an option names, on the page."""
        length = getattr(self, name)
        unit = PX_PER_ANY_UNIT[length.unit] if isinstance(length, Measured) else self.px_per_unit
        return length and min(max(float(length) * unit, 1 / LONGEST_PX), LONGEST_PX)

    def radius_for(self, size: Any) -> Any:
        """Return the radius in px for shapes whose boxes have these diagonals."""
        if str(self.radius) == "auto":
            return AUTOMATIC_RADIUS * size
        return self.px("radius") + 0 * size


OPTIONS = {
    entry.name: Option(entry.name.replace("_", "-"), entry.default, **entry.metadata)
    for entry in fields(Settings)
    if entry.metadata
}
