"""Coverage-guided fuzzing of the parsers: python -m tools.fuzz path|transform|length|css [flags].

Needs atheris. The flags are libFuzzer's: -max_total_time=600 -rss_limit_mb=8000, for example.
The memory is for atheris, which keeps the result of every comparison of arrays.
"""

import contextlib
import math
import sys
import warnings

import atheris
import numpy as np

with atheris.instrument_imports(include=["splinecore"]):
    from splinecore.errors import InputError
    from splinecore.svg.document import Document
    from splinecore.svg.pathdata.reader import read_paths
    from splinecore.svg.pathdata.writer import write_paths
    from splinecore.svg.selection import Scope, Selection, Skips
    from splinecore.svg.transforms import Frames, parse_length, parse_transform, viewport

# Vectorised code has few branches to guide a fuzzer, so high bytes stand for whole tokens.
WORDS = (
    *"MmLlHhVvCcSsQqTtAaZz", "1 ", "-2.5 ", "0 ", "1e3,", ".5", "1e-40 ", "1e15 ", "3 4 5 1 0 ",
    "matrix(", "rotate(", "scale(", "translate(", "skewX(", "skewY(", ") ", "mm", "%", "1e308 ",
    "path", "transform:", "transform-origin:", "marker:", "@media ", "@keyframes ", "deg", ":not(",
)  # fmt: skip


def path(text: str) -> None:
    neighbour = "M1 2 3 4"
    curves, owner, faults = read_paths(["M" + text, text, neighbour], 1.0, len(text) % 2 == 0)
    assert np.isfinite(curves.cubics).all()
    assert not np.isin(owner, list(faults)).any()
    assert all(0 <= index <= len(text) + 1 for index, _ in faults.values())
    if np.abs(curves.cubics).max() < 1e14:
        written = write_paths(curves, owner, np.full(len(curves), 3))
        assert written[-1] == "M 1,2 L 3,4"
        again = read_paths(written)
        assert not again.faults
        assert again.curves.closed.tolist() == curves.closed.tolist()


def transform(text: str) -> None:
    with contextlib.suppress(InputError):
        assert np.isfinite(Frames([parse_transform(text)]).rows).all()


def length(text: str) -> None:
    with contextlib.suppress(InputError):
        assert math.isfinite(parse_length(text, 100))
    names = ("viewBox", "width", "height", "x", "preserveAspectRatio")
    for outer in (None, (100.0, 50.0)):
        with contextlib.suppress(InputError):
            Frames([viewport(dict(zip(names, text.split("|"))), outer)[0]])


def css(text: str) -> None:
    document = Document(b'<svg><style/><g class="a"><path id="b"/></g></svg>')
    text = "".join(filter(str.isprintable, text))
    document.root[0].text = text
    document.root[1].set("style", text)
    skips = Skips()
    targets = Selection(document, [], skips, Scope()).targets
    assert len(targets) + len(skips.skipped) + skips.left_alone["hidden"] == 1
    assert np.isfinite(Frames([target.context.matrix for target in targets]).rows).all()


def main() -> None:
    target = {"path": path, "transform": transform, "length": length, "css": css}[sys.argv.pop(1)]

    def run(data: bytes) -> None:
        target("".join(WORDS[b % len(WORDS)] if b > 127 else chr(b) for b in data))

    warnings.simplefilter("error")
    atheris.Setup(sys.argv, run)
    atheris.Fuzz()


if __name__ == "__main__":
    main()
