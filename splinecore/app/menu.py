"""The menu's jobs, and which options each one shows. Their texts come from the table of options."""

from __future__ import annotations

from typing import NamedTuple, Tuple, Union

from ..methods import METHODS, Family
from ..options import OPTIONS, PX_PER_UNIT, Choice, Length

JOB = "job"  # the hidden field that names the menu's entry
UNIT = "-unit"  # ends the name of the list beside a number
TYPED = "typed"  # the item of a list at which the text beside it counts
DRAWINGS_UNIT = "document"
_UNITS = {DRAWINGS_UNIT: "drawing's unit", **{unit: unit for unit in PX_PER_UNIT}}


class Field(NamedTuple):
    """An option in a dialog. Whatever is left empty here is as in the table."""

    option: str
    start: str = ""
    label: str = ""
    help: str = ""
    choices: dict[str, str] | None = None
    zero: str = ""  # the option's value when the field is 0; without it, the option is left out

    @property
    def flag(self) -> str:
        return OPTIONS[self.option].flag

    @property
    def title(self) -> str:
        return self.label or OPTIONS[self.option].label

    @property
    def items(self) -> dict[str, str]:
        """The values and labels of its list, if it is one."""
        rule = OPTIONS[self.option].parse
        return self.choices or (rule.labels if isinstance(rule, Choice) else {})

    @property
    def units(self) -> dict[str, str]:
        """The values and labels of the list beside it, if it has one."""
        if self.option == "nodes":
            return {"nodes": "nodes", "%": "%"}
        return _UNITS if isinstance(OPTIONS[self.option].rule, Length) else {}

    @property
    def first_value(self) -> str:
        default = OPTIONS[self.option].default
        return self.start or (
            f"{default:g}" if isinstance(default, float) else str(default).lower()
        )


class Item(NamedTuple):
    label: str
    sets: tuple[tuple[str, str], ...] = ()  # options, unless a field says otherwise
    zeroes: tuple[str, ...] = ()  # the fields that then count as 0


class Preset(NamedTuple):
    """A list whose items each stand for several options."""

    name: str
    title: str
    help: str
    items: dict[str, Item]


# A text is a line of advice. A long one widens the dialog.
Rows = Tuple[Union[Field, Preset, str], ...]


class Job(NamedTuple):
    """Tabs only group fields. Inkscape shows no new preview for a tab, so none chooses anything."""

    title: str
    tip: str
    method: str  # empty where a field chooses it
    rows: Rows = ()
    tabs: tuple[tuple[str, Rows], ...] = ()
    prefix: str = ""  # of its fields' names
    fixed: tuple[tuple[str, str], ...] = ()  # options that it always sets

    @property
    def all_rows(self) -> Rows:
        return (*self.rows, *(row for _, rows in self.tabs for row in rows))

    @property
    def fields(self) -> list[Field]:
        return [row for row in self.all_rows if isinstance(row, Field)]

    @property
    def presets(self) -> list[Preset]:
        return [row for row in self.all_rows if isinstance(row, Preset)]


def _plain(*options: str) -> Rows:
    return tuple(map(Field, options))


def _shape(borders: Rows, **corners: str) -> Rows:
    choice = Field("corners", help="Whether sharp turns stay sharp.", choices=corners)
    return choice, _ANGLE, Field("join"), *borders, Field("hull")


_CURVES = {name: row.title for name, row in METHODS.items() if row.family in Family.SPLINE}
_WHICH_CURVE = "The first suits most drawings. Tick Live preview to compare them."
_TOLERANCE = Field(
    "tolerance", "0", zero="auto",
    help="How far a line may move on the page (tolerance). At 0, it suits each path.",
)  # fmt: skip
_AT_ZERO = "At 0, the largest change suits each path."
_ANGLE = Field("corner_angle", label="Corners turn more than (°)")
_REPORT = Field(
    "report", label="Write a report over the paths",
    help="Nodes before and after, and the largest deviation, as a text in the drawing."
    " Untick it before you apply.",
)  # fmt: skip
_AMOUNT = Preset(
    "reduce-by", "Reduce by", "Which of the three fields below counts.",
    {
        "strength": Item("Strength", zeroes=("tolerance", "nodes")),
        "tolerance": Item("Largest change", zeroes=("strength", "nodes")),
        "nodes": Item("Number of nodes", zeroes=("strength", "tolerance")),
    },
)  # fmt: skip
_WELD = Item("Close gaps in a colour trace", (("weld", "auto"),))
_CLEAN_BORDERS = Preset(
    "borders", "Borders",
    "Edges that paths share always stay shared. A tracer also leaves thin gaps between colours.",
    {"weld": _WELD, "exact": Item("Leave gaps as they are")},
)  # fmt: skip
_FIT_BORDERS = _CLEAN_BORDERS._replace(items=dict(reversed(_CLEAN_BORDERS.items.items())))
_WELD_LENGTH = Field(
    "weld", help="Borders of any paths that run this close become one. 0 leaves it to “Borders”."
)
_COLOURS = {"auto": "Automatic", TYPED: "As typed", "1": "1 (ink alone)"}
_COLOURS.update({str(count): str(count) for count in (*range(2, 13), 16, 24, 32)})
_BACKGROUNDS = {"keep": "Nothing", "drop": "Background", TYPED: "As typed"}
_OUTPUT = (("Result", (Field("result"), _REPORT)), ("Guides", _plain("guides")))

# Inkscape restores last values by id and name. So a field whose meaning changes needs a new name.
MAIN = "curve-from-nodes"  # has the shortest id, and the file at the top
JOBS = {
    "clean-up-now": Job(
        "Clean Up Now", "Redraw a trace or a shaky line, with nothing to set", "redraw",
        fixed=(("weld", "auto"),),
    ),
    "clean-up": Job(
        "Clean Up", "Redraw a trace or a shaky line, as strongly as you choose", "redraw",
        (
            "Restores lines, circles and sharp corners.",
            Field("strength"),
            Field("shapes"),
            Field("specks", label="Drop specks under"),
            Field("join"),
            _CLEAN_BORDERS,
            Field("extrema"),
            Field("result"),
            _REPORT._replace(
                help="How worn the paths are and what was found, as a text in the drawing."
                " Untick it before you apply."
            ),
        ),
    ),
    MAIN: Job(
        "Curve from Nodes", "Draw a smooth curve through or near the nodes", "",
        (Field("method", help=_WHICH_CURVE, choices=_CURVES), Field("curves")),
        (
            ("Handles", _plain("tension", "alpha", "curviness", "tangent", "ends")),
            ("Spline", (*_plain("degree", "knots", "weights"), _TOLERANCE, _AT_ZERO)),
            ("Shape", _shape((), auto="Round off", keep="Keep sharp")),
            *_OUTPUT,
        ),
        prefix="curve.",
    ),
    "fewer-nodes": Job(
        "Fewer Nodes", "Keep the shape, with fewer nodes", "fit",
        tabs=(
            (
                "Amount",
                (
                    _AMOUNT,
                    Field("strength", help="Higher leaves fewer nodes, at any size."),
                    _TOLERANCE,
                    _AT_ZERO,
                    Field("nodes", "0", "Keep at most", "In all the selected paths together."),
                    "At 0, there is no limit on nodes.",
                ),
            ),
            (
                "Shape",
                (
                    *_shape((_FIT_BORDERS, _WELD_LENGTH), auto="Keep sharp", round="Round off"),
                    Field("extrema"),
                ),
            ),
            *_OUTPUT,
        ),
    ),
    "round-corners": Job(
        "Round Corners", "Round, cut off or hollow out corners", "fillet",
        (
            Field("radius", "0", help="It shrinks where there is no room. 0 is automatic."),
            "At 0, the radius follows each shape's size.",
            Field("corner_shape"),
            _ANGLE._replace(start="1", help="Turns of fewer degrees than this are left alone."),
            Field("shared_borders", "false"),
            Field("result"),
        ),
    ),
    "trace-picture": Job(
        "Trace Picture", "Turn a picture of a logo, lettering or ink into paths", "trace",
        (
            Field("colours", choices=_COLOURS),
            Field("background", label="Leave out", choices=_BACKGROUNDS),
            *_plain("fills", "layers", "shapes", "strength"),
            Field("specks", label="Drop specks under"),
            _REPORT._replace(help="Names the colours that were found. Untick it before you apply."),
        ),
    ),
    "centre-lines": Job(
        "Centre Lines", "Turn the lines of a picture or of filled paths into strokes", "strokes",
        (
            Field("widest", "0", zero="auto", help="Wider parts stay filled. 0 is automatic."),
            "At 0, the widest line follows the drawing.",
            *_plain("shapes", "strength"),
            Field("specks", label="Drop specks under"),
            Field("result"),
        ),
    ),
}  # fmt: skip
