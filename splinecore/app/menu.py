"""The menu's jobs, and which options each one shows. Their texts come from the table of options."""

from typing import NamedTuple

from ..methods import METHODS
from ..options import OPTIONS


class Field(NamedTuple):
    """An option in a dialog. Whatever is left empty here is as in the table."""

    option: str
    start: str = ""
    label: str = ""
    help: str = ""
    choices: dict[str, str] | None = None
    slider: bool = False  # Inkscape makes it 400 px wide, so not inside a tab
    zero: str = ""  # the option's value when the field is 0; without it, the option is left out

    @property
    def flag(self) -> str:
        return OPTIONS[self.option].flag


Rows = tuple[Field | str, ...]  # a text is a line of advice; a long one widens the dialog


class Job(NamedTuple):
    """Tabs only group fields. Inkscape shows no new preview for a tab, so none chooses anything."""

    title: str
    tip: str
    method: str  # empty where a field chooses it
    rows: Rows = ()
    tabs: tuple[tuple[str, Rows], ...] = ()
    prefix: str = ""  # of its fields' names

    @property
    def fields(self) -> list[Field]:
        rows = [*self.rows, *(row for _, rows in self.tabs for row in rows)]
        return [row for row in rows if isinstance(row, Field)]


def _plain(*options: str) -> Rows:
    return tuple(map(Field, options))


def _shape(**corners: str) -> Rows:
    choice = Field("corners", help="Whether sharp turns stay sharp.", choices=corners)
    return choice, _ANGLE, *_plain("join", "shared_borders", "hull")


_AUTOMATIC = "0 is automatic: it follows each path's size"
_CURVES = {name: row.title for name, row in METHODS.items() if not row.reads_curves}
_TOLERANCE = Field(
    "tolerance", "0", zero="auto",
    help=f"How far the result may stray on the page (tolerance). {_AUTOMATIC} and roughness.",
)  # fmt: skip
_ANGLE = Field("corner_angle", label="Corners turn more than (°)")
_REPORT = Field(
    "report", label="Write a report above the paths",
    help="Nodes before and after, and the largest deviation, as a text in the drawing."
    " Untick it before you apply, or delete the text afterwards.",
)  # fmt: skip
_OUTPUT = (("Result", (Field("result"), _REPORT)), ("Construction", _plain("guides")))

MAIN = "curve-from-nodes"  # has the released dialog's id and file
JOBS = {
    "clean-up-now": Job(
        "Clean Up Now", "Redraw a trace or a shaky line, with nothing to set", "redraw"
    ),
    "clean-up": Job(
        "Clean Up", "Redraw a trace or a shaky line, as strongly as you choose", "redraw",
        (
            "Restores lines, circles and sharp corners.",
            Field("strength", slider=True),
            Field("specks", label="Drop specks under"),
            *_plain("join", "shared_borders"),
        ),
    ),
    MAIN: Job(
        "Curve from Nodes", "Draw a smooth curve through or near the nodes", "",
        (Field("method", choices=_CURVES), Field("curves", "keep")),
        (
            ("Handles", _plain("tension", "alpha", "curviness", "tangent", "ends")),
            ("Spline", (*_plain("degree", "knots", "weights"), _TOLERANCE)),
            ("Shape", _shape(auto="Round off", keep="Keep sharp")),
            *_OUTPUT,
        ),
        # Inkscape restores last values by id and name, and checks none. The released dialog
        # stored its tab as "method", and its distances in other units.
        prefix="curve.",
    ),
    "fewer-nodes": Job(
        "Fewer Nodes", "Keep the shape, with fewer nodes", "fit",
        tabs=(
            (
                "Amount",
                (
                    Field("strength", help="Higher leaves fewer nodes, if both below are 0."),
                    _TOLERANCE._replace(label="Or stray at most"),
                    Field("nodes", "0", "Or keep at most", "In all the paths. 0 is no limit."),
                    "The last that is not 0 decides.",
                ),
            ),
            ("Shape", _shape(auto="Keep sharp", round="Round off")),
            *_OUTPUT,
        ),
    ),
    "round-corners": Job(
        "Round Corners", "Put a circular arc in each corner", "fillet",
        (
            Field("radius", "0", help=f"It shrinks where there is no room. {_AUTOMATIC}."),
            "At 0, the radius follows each shape's size.",
            _ANGLE._replace(start="1", help="Turns of fewer degrees than this are left alone."),
            Field("shared_borders"),
        ),
    ),
}  # fmt: skip
