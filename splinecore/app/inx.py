"""The two .inx files, made from the tables of options, methods and pages."""

from lxml import etree

from ..methods import METHODS
from ..options import GUIDES, OPTIONS, Choice, Number, switch
from ..svg.file.document import Element
from .dialog import JOIN_UNIT, MORE, MORE_PAGES, PLAIN_PAGES, SHARED_PAGES, TABS, Page

NAMESPACE = "http://www.inkscape.org/namespace/inkscape/extension"
ID = "org.splinecore.smooth-path"
# Inkscape previews again when a value changes, but not a tab; and Apply keeps what is previewed.
PREVIEW_HINT = "After choosing another kind of curve, tick Live preview again to see it."
LENGTH_RANGE = {"tolerance": ("0.001", "1000"), "join": ("0", "1000")}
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


def _field(parent: Element, option_name: str, name: str) -> None:
    option = OPTIONS[option_name]
    label = option.label + ":" * (option.parse is not switch)
    field = _add(parent, "param", name=name, gui_text=label, gui_description=option.help)
    if isinstance(option.parse, Choice):
        field.attrib.update({"type": "optiongroup", "appearance": "combo"})
        for value, text in option.parse.labels.items():
            _add(field, "option", text, value=value)
    elif isinstance(option.parse, Number):
        rule, field.text = option.parse, f"{option.default:g}"
        low, high = LENGTH_RANGE.get(option_name, (f"{rule.low:g}", f"{rule.high:g}"))
        field.attrib.update({"type": "int" if rule.whole else "float", "min": low, "max": high})
        if not rule.whole:
            field.set(
                "precision", "3" if option_name in LENGTH_RANGE else "2" if rule.high <= 1 else "1"
            )
    else:
        field.set("type", "bool" if option.parse is switch else "string")
        field.text = "false" if option.parse is switch else option.default or None


def _fields(parent: Element, options: tuple[str, ...], prefix: str = "") -> None:
    for name in options:
        if name == "guides":
            for guide, label in GUIDES.items():
                texts = {"gui_text": label, "gui_description": GUIDE_TIPS[guide]}
                _add(parent, "param", "false", name=f"guides.{guide}", type="bool", **texts)
        elif name in LENGTH_RANGE:
            row = _add(parent, "hbox")
            _field(row, name, prefix + OPTIONS[name].flag)
            _field(row, "unit", JOIN_UNIT if name == "join" else prefix + "unit")
        elif name != "unit":
            # Outside a row of its own, Inkscape 1.4 centres a number's label.
            row = (
                _add(parent, "hbox") if isinstance(OPTIONS[name].parse, Number | Choice) else parent
            )
            _field(row, name, prefix + OPTIONS[name].flag)


def _method_pages(parent: Element, name: str, pages: dict[str, Page]) -> Element:
    notebook = _add(
        parent, "param", name=name, type="notebook", gui_description="The kind of curve."
    )
    for key, page in pages.items():
        sheet, row = _add(notebook, "page", name=key, gui_text=page.title), METHODS[page.method]
        _add(sheet, "label", row.when if page.title == row.title else f"{row.title}: {row.when}")
        _fields(sheet, page.options, key + ".")
    return notebook


def _extension(title: str, identifier: str, way_in: str) -> Element:
    root = etree.Element(f"{{{NAMESPACE}}}inkscape-extension", nsmap={None: NAMESPACE})  # type: ignore[dict-item]
    _add(root, "name", title)
    _add(root, "id", identifier)
    _add(root, "param", way_in, name="inkscape", type="string", gui_hidden="true")
    return root


def _finished(root: Element) -> bytes:
    _add(_add(root, "script"), "command", "smooth_path.py", location="inx", interpreter="python")
    return etree.tostring(root, encoding="UTF-8", xml_declaration=True, pretty_print=True)


def _dialog() -> bytes:
    root = _extension("Smooth Path", ID, "dialog")
    methods = _method_pages(root, "method", PLAIN_PAGES)
    _method_pages(_add(methods, "page", name=MORE, gui_text="More curves"), MORE, MORE_PAGES)
    shared = _add(
        root,
        "param",
        name=TABS,
        type="notebook",
        gui_description="Options for every kind of curve.",
    )
    for title, options in SHARED_PAGES.items():
        _fields(_add(shared, "page", name=options[0], gui_text=title), options)
    _add(root, "label", PREVIEW_HINT)
    effect = _add(root, "effect", needs_live_preview="true")
    _add(effect, "object-type", "all")
    _add(_add(effect, "effects-menu"), "submenu", name="Modify Path")
    _add(effect, "menu-tip", "Turn the selected paths into smooth curves")
    return _finished(root)


def _batch() -> bytes:
    root = _extension("Smooth Path (batch)", ID + ".batch", "batch")
    effect = _add(root, "effect", needs_live_preview="false")
    _add(effect, "object-type", "all")
    _add(effect, "effects-menu", hidden="true")
    return _finished(root)


def inx_files() -> dict[str, bytes]:
    return {"smooth_path.inx": _dialog(), "smooth_path_batch.inx": _batch()}
