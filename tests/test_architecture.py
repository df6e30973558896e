"""Imports go one way, and a file is easy to find."""

import ast
import re
import sysconfig
from collections import Counter
from functools import lru_cache
from importlib.util import find_spec, resolve_name
from pathlib import Path

import pytest
from support import ROOT

# Each layer may import itself and those before it.
LAYERS = ["errors", "options", "geometry", "maths", "proof", "fit", "symmetry", "extrema", "redraw"]
LAYERS += ["implicit", "methods", "paints", "topology", "pipeline", "strokes", "pictures"]
LAYERS += ["svg", "drawing", "public", "app"]
GEOMETRY_MAY_USE = {
    "__future__",
    "collections",
    "dataclasses",
    "enum",
    "functools",
    "importlib",
    "itertools",
    "math",
    "numpy",
    "operator",
    "re",
    "typing",
}
READ_THEIR_DATA = {"splinecore.redraw.models"}
MODULES = {
    ".".join(f.relative_to(ROOT).with_suffix("").parts): f
    for f in sorted((ROOT / "splinecore").rglob("*.py"))
}


@lru_cache(maxsize=None)
def imports(module):
    return list(_imports(module))


def _imports(module):
    for node in ast.walk(ast.parse(MODULES[module].read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            source = resolve_name("." * node.level + (node.module or ""), module.rpartition(".")[0])
            yield from (
                f"{source}.{a.name}" if f"{source}.{a.name}" in MODULES else source
                for a in node.names
            )


def is_standard(package):
    origin = find_spec(package).origin
    library = Path(sysconfig.get_path("stdlib"))
    return origin in (None, "built-in", "frozen") or (
        library in Path(origin).parents and "site-packages" not in origin
    )


def rank(module):
    layer = module.split(".")[1]
    return LAYERS.index({"__init__": "public", "__main__": "app"}.get(layer, layer))


@pytest.mark.parametrize("module", MODULES)
def test_a_module_imports_only_from_below(module):
    for name in imports(module):
        package = name.split(".")[0]
        if package == "splinecore":
            assert rank(name) <= rank(module), name
        elif module == "splinecore.options" and package in ("PIL", "sys"):
            continue  # it reads the names of colours, and says how to get Pillow
        elif package == "PIL":
            assert module == "splinecore.pictures.raster"
        elif rank(module) < LAYERS.index("pictures") and module not in READ_THEIR_DATA:
            assert package in GEOMETRY_MAY_USE, name
        else:
            assert package in {"numpy", "lxml", "cssselect"} or is_standard(package), name


def test_no_imports_go_round_in_a_circle():
    waiting = set(MODULES)
    while waiting:
        ready = {module for module in waiting if waiting.isdisjoint(imports(module))}
        assert ready, sorted(waiting)
        waiting -= ready


@pytest.mark.parametrize("module", [name for name in MODULES if name.startswith("splinecore.svg.")])
def test_the_file_format_knows_nothing_of_smoothing(module):
    smoothing = tuple(
        f"splinecore.{layer}" for layer in LAYERS[LAYERS.index("proof") : LAYERS.index("svg")]
    )
    assert not [name for name in imports(module) if name.startswith(smoothing)]


def test_no_file_lies_over_two_folders_deep():
    package = ROOT / "splinecore"
    files = (f.relative_to(package) for f in package.rglob("*") if f.is_file())
    assert [f for f in files if len(f.parent.parts) > 2 and "__pycache__" not in f.parts] == []


def test_no_name_is_used_by_more_than_two_files():
    uses = Counter(file.name for file in MODULES.values() if file.name != "__init__.py")
    assert [name for name, count in uses.items() if count > 2] == []


def test_the_files_that_the_architecture_names_are_there():
    text = (ROOT / "docs/architecture.md").read_text(encoding="utf-8")
    named = set(re.findall(r"`([\w/]+(?:\.py|\.md|/))`", text)) - {"splinecore/methods/chord.py"}
    assert len(named) > 50
    assert [
        n for n in named if not ((ROOT / n).exists() or (ROOT / "splinecore" / n).exists())
    ] == []
