"""Reading and writing path data, transforms and lengths."""

import re

import numpy as np
import pytest
import svgelements
from numpy.testing import assert_allclose
from support import SODIPODI, ZIGZAG, apply, distance, paths, smoothed, svg

from benchmarks import judge
from splinecore import InputError
from splinecore.svg.pathdata.reader import read_paths
from splinecore.svg.pathdata.writer import write_paths
from splinecore.svg.transforms import parse_length, parse_transform

ARITY = {"M": 2, "L": 2, "H": 1, "V": 1, "C": 6, "S": 4, "Q": 4, "T": 2, "A": 7, "Z": 0}


def rewritten(*texts, decimals=6):
    curves, path, faults = read_paths(texts)
    assert not faults
    return write_paths(curves, path, np.full(len(curves), decimals))


def random_data(rng):
    """Return one path in two spellings: plain, and packed as a minifier would."""
    plain, packed, previous = "", "", ""
    for letter in ["M", *rng.choice(list(ARITY), rng.integers(1, 12))]:
        # svgelements wrongly mirrors a cubic's handle in T, and a quadratic's in S.
        if previous + letter in ("CT", "ST", "QS", "TS", "ZZ", "MZ"):
            continue
        previous, letter = letter, letter.lower() if rng.integers(2) else letter
        words = [
            f"{v:.{rng.integers(3)}f}"
            for v in rng.normal(size=ARITY[previous] * rng.integers(1, 3)) * 9
        ]
        flags = [i for i in range(len(words)) if previous == "A" and i % 7 in (3, 4)]
        for i in flags:
            words[i], words[i - 3] = str(rng.integers(2)), f"{rng.uniform(0.5, 20):.1f}"
        plain += f" {letter} {' '.join(words)}"
        packed += letter
        for i, word in enumerate(re.sub(r"^(-?)0\.", r"\1.", word) for word in words):
            clings = word[0] == "-" or i - 1 in flags or (word[0] == "." and "." in words[i - 1])
            packed += ("" if clings or i == 0 else rng.choice([" ", ",", " ,\n"])) + word
    return plain, packed


@pytest.mark.parametrize("seed", range(5))
def test_the_reader_agrees_with_svgelements(seed):
    rng = np.random.default_rng(seed)
    plain, packed = zip(*(random_data(rng) for _ in range(40)))
    ours = rewritten(*packed)
    assert ours == rewritten(*plain)
    assert len(plain) == len(ours)
    for source, result in zip(plain, ours):
        theirs, mine = judge.outlines(source), judge.outlines(result)
        assert [o.closed for o in mine] == [o.closed for o in theirs], source
        if "a" in source.lower():
            assert distance(source, result, 0.05) < 0.026, source
        else:
            for a, b in zip(mine, theirs):
                assert_allclose(a.cubics, b.cubics, atol=2e-6, err_msg=source)


@pytest.mark.parametrize(
    ("data", "expected"),
    [
        ("m1 2 3 4z l5 5", "M 1,2 L 4,6 Z M 1,2 L 6,7"),
        ("M1 1 2 2zzm1 1 1 0", "M 1,1 L 2,2 Z M 2,2 L 3,2"),
        ("M.5.5-1e1-.1E+1+3. 1e1.5 2", "M 0.5,0.5 L -10,-1 L 3,10 L 0.5,2"),
        ("M1 1Z M2 2 M3 3 3 3z", "M 1,1 Z M 2,2 M 3,3 L 3,3 Z"),
        ("M0 0A0 5 0 0 1 4 4", "M 0,0 L 4,4"),
        ("M0 0Q3 3 6 0S9 9 12 0", "M 0,0 C 2,2 4,2 6,0 C 6,0 9,9 12,0"),
        ("M0 0C0 3 3 3 3 0T9 0", "M 0,0 C 0,3 3,3 3,0 C 3,0 5,0 9,0"),
        ("m.1 0 .2 1-.3-1z", "M 0.1,0 L 0.3,1 L 0,0 Z"),
    ],
)
def test_corners_of_the_grammar(data, expected):
    assert rewritten(data) == [expected]


def test_a_large_arc_is_followed_to_a_thousandth():
    points = judge.points_on(judge.outlines(rewritten("M5000 0 A5000 5000 0 1 1 0 -5000")[0]), 5)
    assert np.abs(np.abs(points) - 5000).max() < 1e-3


@pytest.mark.parametrize(
    ("arc", "segments"),
    [
        ("30 30 0 0 1 0 30", 1),
        ("30 30 0 0 1 -30 0", 2),
        ("30 30 0 1 1 29.5 -5.2", 4),
        ("3000 3000 0 1 1 30 -99", 8),
    ],
)
def test_arcs_get_the_nodes_that_the_node_tool_shows(arc, segments):
    assert read_paths([f"M30 0 A{arc}"], 1.0, True).curves.node_counts() == [segments + 1]


@pytest.mark.parametrize(
    ("data", "position", "cause"),
    [
        ("M0 0 L10 5 L20", 15, "a number is missing"),
        ("M0 0 L L1 1", 8, "a number is missing"),
        ("M0 0 L10 5 X 20 0", 12, "unexpected character"),
        ("M0 0 L1 1 L NaN 3", 13, "unexpected character"),
        ("M0 0 L1 1 2 ２", 13, "unexpected character"),
        ("M0 0 L1 1 1e999 3", 11, "a number is too large or not finite"),
        ("M0 0 L1e 1", 8, "incomplete number"),
        ("M0 0 L1e1e1 1", 10, "unexpected character"),
        ("M0 0 L- 1", 7, "incomplete number"),
        ("M0,,0 L1 1", 4, "stray comma"),
        ("L1 1 2 0 3 3", 1, "it must begin with M"),
        ("M0 0 1 1 2 0z 5 5", 15, "a number where a command must be"),
        ("M0 0 A1 1 0 2 1 4 4", 13, "an arc's flag must be 0 or 1"),
    ],
)
def test_malformed_data_stays_and_is_named(data, position, cause):
    result = apply(paths(ZIGZAG, data, ZIGZAG))
    assert result.d("p1") == data
    assert result.d("p0") == result.d("p2") == smoothed(ZIGZAG)
    assert (
        result.messages
        == f"Skipped path 'p1': its d attribute is malformed at character {position}: {cause}."
    )


@pytest.mark.parametrize("decimals", [0, 1, 3, 4, 7, 8, 12])
def test_numbers_are_written_as_python_rounds_them(decimals):
    rng = np.random.default_rng(decimals)
    values = [
        *(rng.normal(size=400) * 10.0 ** rng.integers(-9, 3, 400)),
        9999.99999,
        -1e4,
        1e8,
        12e12,
    ]
    (text,) = rewritten("M" + " ".join(map(str, values)), decimals=decimals)
    expected = [re.sub(r"\.0*$|(\.\d*?)0+$", r"\1", f"{v:.{decimals}f}") for v in values]
    assert re.findall(r"[-.\d]+", text) == [word if word != "-0" else "0" for word in expected]


@pytest.mark.parametrize("scale", [1e-3, 1, 3000])
def test_rounding_moves_nothing_by_a_thousandth_on_the_page(scale):
    data = np.array([(0, 0), (13.1234567, 9.7654321), (31.415926, 2.718281), (50, 40)]) / scale
    d = "M" + " ".join(map(str, data.ravel()))
    (result,) = apply(svg(f'<path id="p0" transform="scale({scale})" d="{d}"/>')).shape()
    assert np.abs(result.cubics[:, 3] - data[1:] @ [scale, scale * 1j]).max() <= 1e-3


@pytest.mark.parametrize(
    ("d", "flags", "types"),
    [
        (ZIGZAG, [], "csssc"),
        (ZIGZAG + "z M1 1", [], "ssssss"),
        (
            "M0 0H9V9L0 0 0 0Z" + ZIGZAG,
            ["--selected-nodes=p0:1:" + n for n in "01234"],
            "cccc" + "csssc",
        ),
        ("M0 0 9 -2 18 0 9 20z M0 0 1 1", ["--corners=keep"], "cscccc" + "c"),
    ],
)
def test_node_types_match_the_result(d, flags, types):
    result = apply(svg(f'<path id="p0" sodipodi:nodetypes="aaa" d="{d}"/>'), *flags)
    assert result.element("p0").get(SODIPODI + "nodetypes") == types


@pytest.mark.parametrize("seed", range(30))
def test_transforms_agree_with_svgelements(seed):
    rng = np.random.default_rng(seed)
    forms = [
        ("matrix", 6),
        ("translate", 1),
        ("translate", 2),
        ("scale", 1),
        ("scale", 2),
        ("rotate", 1),
        ("rotate", 3),
        ("skewX", 1),
        ("skewY", 1),
    ]

    def numbers(count):
        return rng.choice([" ", ",", " , "]).join(f"{v:.3g}" for v in rng.normal(size=count) * 20)

    text = rng.choice(["", " ", ", "]).join(
        f"{name}({numbers(count)})"
        for name, count in (forms[i] for i in rng.integers(len(forms), size=3))
    )
    m = svgelements.Matrix(text)
    assert_allclose(parse_transform(text), (m.a, m.b, m.c, m.d, m.e, m.f), atol=1e-7)


@pytest.mark.parametrize("unit", ["", "px", "mm", "cm", "in", "pt", "pc", "%"])
def test_lengths_agree_with_svgelements(unit):
    for number in ("12", "-.5", "1.25e2"):
        expected = svgelements.Length(number + unit).value(ppi=96, relative_length=300)
        assert parse_length(f" {number}{unit} ", 300) == pytest.approx(expected, rel=1e-5)


@pytest.mark.parametrize(
    "text", ["scale(", "scale()", "spin(3)", "rotate(1 2)", "scale(1e999)", "scale(2) x"]
)
def test_a_broken_transform_is_refused(text):
    with pytest.raises(InputError, match="cannot be read"):
        parse_transform(text)
