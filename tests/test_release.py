"""What version 1.0 offered still works. `data/release-1.0.json` was written by that version."""

import inspect
import json
import re
from functools import reduce

import pytest
from lxml import etree
from numpy.testing import assert_allclose
from support import EXAMPLE, ROOT, apply, letters, smoothed

import splinecore
from splinecore.app.cli import run

RELEASE = json.loads((ROOT / "tests/data/release-1.0.json").read_text(encoding="utf-8"))
METHODS = "catmull-rom isosceles bspline natural bessel hobby monotone lagrange bezier fit"

# Each has to give another result than the defaults do, so that none is merely accepted.
CHANGES = [
    *(("", f"--method={name}") for name in METHODS.split()[1:]),
    ("", "--id=flower"),
    ("", "--selected-nodes=flower:0:1 --selected-nodes=flower:0:2 --selected-nodes=flower:0:3"),
    ("", "--all=false"),
    ("", "--alpha=1"),
    ("", "--tension=0.5"),
    ("--ends=natural", "--ends=extend"),
    ("--method=isosceles", "--curviness=0.4"),
    ("--method=isosceles --tangent=bisector", "--tangent=chord"),
    ("--method=bspline", "--degree=2"),
    ("--method=bspline --knots=clamped", "--knots=uniform"),
    ("--method=bspline --id=series", "--knots=0,0,0,0,1/9,1/3,1/2,1,1,1,1"),
    ("--method=bspline", "--weights=1,3"),
    ("--method=fit", "--tolerance=30"),
    *(("--method=lagrange --unit=px", f"--unit={unit}") for unit in ("mm", "cm", "pt", "in")),
    ("--corners=auto", "--corners=keep"),
    ("--method=fit --tolerance=3", "--corners=round"),
    ("--corners=keep", "--corner-angle=120"),
    ("--hull=false", "--hull"),
    ("--result=replace", "--result=copy"),
    *(("", f"--guides={name}") for name in ("polygon", "handles", "hull", "tangents", "comb")),
    ("--report=false", "--report"),
]


@pytest.mark.parametrize(("before", "flags"), CHANGES)
def test_a_flag_still_has_its_effect(before, flags):
    source = EXAMPLE.read_bytes()
    result = apply(source, *before.split(), *flags.split())
    assert "is ignored" not in result.messages
    assert result != apply(source, *before.split())


def test_joining_and_shared_borders_still_have_their_effects():
    assert letters(smoothed("M0 0 L9 4 M9.01 4 L20 0", "--join=0.1")) == "MCC"
    neighbours = "M0 0 H9 L12 5 L9 9 H0 Z M9 0 H20 V9 H9 L12 5 Z"
    assert smoothed(neighbours, "--shared-borders") != smoothed(
        neighbours, "--shared-borders=false"
    )


def test_the_flags_for_files_and_for_setting_up(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "in.svg").write_bytes(EXAMPLE.read_bytes())
    for args in (
        "in.svg -o a.svg",
        "in.svg --output=b.svg",
        "in.svg --in-place",
        "--zip c.zip",
        "--install d",
        "-h",
        "--help",
    ):
        assert run(args.split()) == 0
    assert {file.name for file in tmp_path.iterdir()} == {"in.svg", "a.svg", "b.svg", "c.zip", "d"}
    assert (tmp_path / "in.svg").read_bytes() == apply(EXAMPLE.read_bytes()).data


@pytest.mark.parametrize("name", RELEASE["names"])
def test_a_name_keeps_its_arguments(name):
    assert name.split(".")[0] in splinecore.__all__
    thing, released = reduce(getattr, name.split("."), splinecore), RELEASE["names"][name]
    if released is not None:
        parameters = inspect.signature(thing).parameters.values()
        assert released == [
            f"{p.name} {p.kind.name}" + ("" if p.default is p.empty else f" {p.default!r}")
            for p in parameters
        ]


def test_the_methods_keep_their_names():
    assert set(METHODS.split()) <= set(splinecore.METHODS)


def test_the_actions_keep_their_ids(tmp_path):
    assert run(["--install", str(tmp_path)]) == 0
    ids = {file: etree.parse(str(file)).findtext("{*}id") for file in tmp_path.rglob("*.inx")}
    assert ids[tmp_path / "smooth_path/smooth_path.inx"] == "org.splinecore.smooth-path"
    assert "org.splinecore.smooth-path.batch" in ids.values()


def numbers(d):
    return [float(word) for word in re.findall(r"[-.\d]+", d)]


@pytest.mark.parametrize("flags", RELEASE["curves"])
def test_a_curve_through_the_nodes_is_the_same(flags):
    result = apply(EXAMPLE.read_bytes(), *flags.split())
    for name, released in RELEASE["curves"][flags].items():
        assert letters(result.d(name)) == letters(released)
        assert_allclose(numbers(result.d(name)), numbers(released), rtol=0, atol=1e-3)
