"""Imports go one way."""

import ast
import sys
from importlib.util import resolve_name

import pytest
from graphlib import TopologicalSorter
from support import ROOT

# Each layer may import itself and those before it.
LAYERS = ["errors", "options", "geometry", "maths", "proof", "fit", "symmetry", "extrema", "redraw"]
LAYERS += ["implicit", "methods", "topology", "pipeline", "svg", "drawing", "public", "app"]
GEOMETRY_MAY_USE = {
    "__future__",
    "collections",
    "dataclasses",
    "functools",
    "importlib",
    "itertools",
    "math",
    "numpy",
    "operator",
    "re",
    "typing",
}
MODULES = {
    ".".join(f.relative_to(ROOT).with_suffix("").parts): f
    for f in sorted((ROOT / "splinecore").rglob("*.py"))
}


def imports(module):
    for node in ast.walk(ast.parse(MODULES[module].read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            source = resolve_name("." * node.level + (node.module or ""), module.rpartition(".")[0])
            yield from (
                f"{source}.{a.name}" if f"{source}.{a.name}" in MODULES else source
                for a in node.names
            )


def rank(module):
    layer = module.split(".")[1]
    return LAYERS.index({"__init__": "public", "__main__": "app"}.get(layer, layer))


@pytest.mark.parametrize("module", MODULES)
def test_a_module_imports_only_from_below(module):
    outside = (
        GEOMETRY_MAY_USE
        if rank(module) < LAYERS.index("svg")
        else {*sys.stdlib_module_names, "numpy", "lxml"}
    )
    for name in imports(module):
        assert (
            rank(name) <= rank(module)
            if name.startswith("splinecore")
            else name.split(".")[0] in outside
        ), name


def test_no_imports_go_round_in_a_circle():
    order = list(
        TopologicalSorter({module: set(imports(module)) for module in MODULES}).static_order()
    )
    assert set(MODULES) <= set(order)


@pytest.mark.parametrize("module", [name for name in MODULES if name.startswith("splinecore.svg.")])
def test_the_file_format_knows_nothing_of_smoothing(module):
    smoothing = tuple(
        f"splinecore.{layer}" for layer in LAYERS[LAYERS.index("proof") : LAYERS.index("svg")]
    )
    assert not [name for name in imports(module) if name.startswith(smoothing)]
