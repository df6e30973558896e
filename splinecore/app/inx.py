"""Inkscape's manifests, made from the tables of jobs, options and methods."""

from __future__ import annotations

from pathlib import Path

from lxml import etree

from ..methods import METHODS, Family
from ..options import GUIDES, OPTIONS, Number, switch
from ..svg.document import Element
from .menu import JOB, JOBS, MAIN, TYPED, UNIT, Field, Job, Preset, Rows

NAMESPACE = "http://www.inkscape.org/namespace/inkscape/extension"
ID = "org.splinecore.smooth-path"
MANIFESTS = "menu"  # the folder of all but smooth_path.inx
UNIT_TIP = "The drawing's own unit (File > Document Properties > Display units), or another."
NODE_UNIT_TIP = "A number of nodes, or a share of those that there are now."
TYPED_TIP = "Such as #c00, navy or cc0000ff. It counts only when the list says “As typed”."
GUIDE_TIPS = {
    "polygon": "Straight lines between the original nodes.",
    "handles": "A line from each new node to each of its handles.",
    "hull": "The tightest convex outline round the original nodes.",
    "tangents": "An arrow at each new node, in the direction of travel.",
    "comb": "Teeth that grow with the curvature, which shows bumps and flat spots.",
}


def _add(parent: Element, tag: str, text: str | None = None, **attributes: str) -> Element:
    element = etree.SubElement(parent, f"{{{NAMESPACE}}}{tag}")
    element.attrib.update({name.replace("_", "-"): value for name, value in attributes.items()})
    element.text = text
    return element


def _list(param: Element, choices: dict[str, str], start: str) -> None:
    """Inkscape starts a list on its first item."""
    param.attrib.update({"type": "optiongroup", "appearance": "combo"})
    for value in sorted(choices, key=lambda value: value != start):
        _add(param, "option", choices[value], value=value)


def _number(field: Field) -> dict[str, str]:
    """Never a slider: Inkscape makes a dialog that has one 424 px wide, whatever else it holds."""
    rule = OPTIONS[field.option].parse
    if field.option == "nodes":
        return {"type": "int", "min": "0", "max": "999999"}
    if field.units:
        return {"type": "float", "min": "0", "max": "9999", "precision": "3"}
    limits = {"type": "int" if rule.whole else "float", "min": f"{rule.low:g}"}
    limits["max"] = f"{rule.high:g}"
    return limits if rule.whole else {**limits, "precision": "2" if rule.high <= 1 else "1"}


def _users(field: Field, job: Job) -> list[str]:
    """Return the textbook names of the job's kinds of curve that use a field, if only some do."""
    rows = [] if job.method else [row for row in METHODS.values() if row.family in Family.SPLINE]
    return [row.textbook_name for row in rows if field.option in row.options]


def _field(parent: Element, field: Field, job: Job) -> None:
    option, name = OPTIONS[field.option], job.prefix + field.flag
    label, tip = field.title, field.help or option.help
    if users := _users(field, job):
        tip += f" For: {', '.join(users)}."
        label += f" ({users[0]})" if len(users) == 1 and "(" not in label else ""
    # Outside a row of its own, Inkscape 1.4 centres a number's label.
    is_text = field.option in ("knots", "weights")
    is_tick = option.rule is switch
    row = parent if is_text or is_tick else _add(parent, "hbox")
    label += ":" * (not is_tick)
    param = _add(row, "param", name=name, gui_text=label, gui_description=tip)
    if field.items:
        _list(param, field.items, field.first_value)
    elif field.units or isinstance(option.parse, Number):
        param.attrib.update(_number(field))
        param.text = field.first_value
    else:
        param.set("type", "string" if is_text else "bool")
        param.text = (option.default or None) if is_text else field.first_value
    if TYPED in field.items:
        texts = {"gui_text": " ", "gui_description": TYPED_TIP}
        _add(row, "param", name=f"{name}-{TYPED}", type="string", **texts)
    if field.units:
        tip = NODE_UNIT_TIP if field.option == "nodes" else UNIT_TIP
        _list(
            _add(row, "param", name=name + UNIT, gui_text=" ", gui_description=tip), field.units, ""
        )


def _rows(parent: Element, rows: Rows, job: Job) -> None:
    for row in rows:
        if isinstance(row, str):
            _add(parent, "label", row)
        elif isinstance(row, Preset):
            texts = {"gui_text": row.title + ":", "gui_description": row.help}
            param = _add(_add(parent, "hbox"), "param", name=job.prefix + row.name, **texts)
            _list(param, {value: item.label for value, item in row.items.items()}, "")
        elif row.option == "guides":
            for guide, label in GUIDES.items():
                name = f"{job.prefix}{row.flag}.{guide}"
                texts = {"gui_text": label, "gui_description": GUIDE_TIPS[guide]}
                _add(parent, "param", "false", name=name, type="bool", **texts)
        else:
            _field(parent, row, job)


def _extension(title: str, identifier: str, **hidden: str) -> Element:
    root = etree.Element(f"{{{NAMESPACE}}}inkscape-extension", nsmap={None: NAMESPACE})  # type: ignore[dict-item]
    _add(root, "name", title)
    _add(root, "id", identifier)
    for name, value in hidden.items():
        _add(root, "param", value, name=name, type="string", gui_hidden="true")
    return root


def _finished(root: Element, at_top: bool) -> bytes:
    script = "smooth_path.py" if at_top else "../smooth_path.py"
    _add(_add(root, "script"), "command", script, location="inx", interpreter="python")
    return etree.tostring(root, encoding="UTF-8", xml_declaration=True, pretty_print=True)


def _entry(key: str, job: Job) -> bytes:
    root = _extension(
        job.title, ID if key == MAIN else f"{ID}.{key}", inkscape="dialog", **{JOB: key}
    )
    _rows(root, job.rows, job)
    if job.tabs:
        notebook = _add(root, "param", name=job.prefix + "pages", type="notebook")
        for title, rows in job.tabs:
            _rows(_add(notebook, "page", name=title.lower(), gui_text=title), rows, job)
    effect = _add(root, "effect", needs_live_preview=str(bool(job.fields)).lower())
    _add(effect, "object-type", "all")
    modify_path = _add(_add(effect, "effects-menu"), "submenu", name="Modify Path")
    _add(modify_path, "submenu", name="Smooth Path")
    _add(effect, "menu-tip", job.tip)
    return _finished(root, key == MAIN)


def _batch() -> bytes:
    root = _extension("Smooth Path (batch)", ID + ".batch", inkscape="batch")
    effect = _add(root, "effect", needs_live_preview="false")
    _add(effect, "object-type", "all")
    _add(effect, "effects-menu", hidden="true")
    return _finished(root, False)


def inx_files() -> dict[str, bytes]:
    files = {
        "smooth_path.inx" if key == MAIN else f"{MANIFESTS}/{key}.inx": _entry(key, job)
        for key, job in JOBS.items()
    }
    return {**files, f"{MANIFESTS}/batch.inx": _batch()}


def write_manifests(home: Path) -> None:
    """Write them in place of any older ones, which would give Inkscape an id twice."""
    for old in [*home.glob("smooth_path*.inx"), *home.glob(f"{MANIFESTS}/*.inx")]:
        old.unlink()
    (home / MANIFESTS).mkdir(parents=True, exist_ok=True)
    for name, data in inx_files().items():
        (home / name).write_bytes(data)
