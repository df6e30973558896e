"""No picture is written over, no SVG gets another format's name, and links stay whole."""

import shutil

import pytest
from dialogs import extension
from lxml import etree
from support import EXAMPLE, ROOT, ZIGZAG, svg

from splinecore.app.cli import run

LOGO = (ROOT / "examples/logo.jpg").read_bytes()


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copy(EXAMPLE, "in.svg")
    return tmp_path


@pytest.mark.parametrize("name", ["a.jfif", "a", "a.dat"])
def test_a_picture_of_any_name_gives_an_svg_in_a_folder(name, folder):
    (folder / name).write_bytes(LOGO)
    assert run([name, "-o", "."]) == 0
    assert (folder / name).read_bytes() == LOGO
    assert (folder / "a.svg").read_bytes().startswith(b"<svg")


@pytest.mark.parametrize(
    "args",
    [
        "a.jfif -o ./a.jfif",
        "a.jfif --in-place",
        "b.svg -o ./b.svg",
        "b.svg -o .",
        "b.svg -o alias.svg",
        "linking.svg --method=trace -o b.svg",
        "linking.svg --method=fit -o b.svg",
    ],
)
def test_no_picture_is_written_over(args, folder, capsys):
    for name in ("a.jfif", "b.svg"):
        (folder / name).write_bytes(LOGO)
    (folder / "alias.svg").symlink_to("b.svg")
    (folder / "linking.svg").write_bytes(svg('<image width="9" height="9" href="b.svg"/>'))
    assert run(args.split()) == 1
    assert (folder / "a.jfif").read_bytes() == (folder / "b.svg").read_bytes() == LOGO
    assert "cannot write" in capsys.readouterr().err


@pytest.mark.parametrize(
    "args", ["in.svg -o a.png", "in.svg -o a.PDF", "in.svg -o a.dxf", "--zip a.svg"]
)
def test_another_formats_ending_is_refused(args, folder, capsys):
    (there := folder / args.split()[-1]).write_bytes(b"theirs")
    assert (run(args.split()), there.read_bytes()) == (1, b"theirs")
    assert "has to end in" in capsys.readouterr().err


@pytest.mark.parametrize("name", ["a.SVG", "a.svgz", "a", "a.svg.tmp", "tmp.Xk3jq9PzLw"])
def test_a_name_that_claims_no_other_format_is_written(name, folder):
    (folder / name).write_bytes(b"old")
    assert run(["in.svg", "-o", name]) == 0
    assert (folder / name).read_bytes() != b"old"


def test_a_file_that_nobody_named_is_left(folder, capsys):
    for name in ("logo.png", "other.png"):
        (folder / name).write_bytes(LOGO)
    (folder / "logo.svg").write_bytes(b"the designer's")
    assert run(["*.png", "-o", "./"]) == 1
    assert "logo.svg' is there already" in capsys.readouterr().err
    assert (folder / "logo.svg").read_bytes() == b"the designer's"
    assert run(["other.png", "-o", "./"]) == 0  # which has that very result already
    assert run(["logo.png", "-o", "logo.svg"]) == 0
    assert (folder / "logo.svg").read_bytes() == (folder / "other.svg").read_bytes()


def test_links_go_back_to_inkscape_as_it_can_restore_them(monkeypatch):
    monkeypatch.setenv("DOCUMENT_PATH", "/my job/in.svg")
    up = "../" * 12
    links = (
        f"{up}my job/p%20q.png",
        f"{up}my%20job/o.svg#c",
        f"{up}my%20job/o.html#c",
        "#p0",
        "data:,",
    )
    tags = "image", "use", "a", "use", "image"
    body = "".join(f'<{tag} xlink:href="{link}"/>' for tag, link in zip(tags, links))
    source = svg(f'<path id="p0" d="{ZIGZAG}"/>{body}<image href="plain.png"/>')
    root = etree.fromstring(extension("--inkscape=dialog", "--id=p0", input=source).stdout)
    assert [element.values()[0] for element in root[1:]] == [
        "file:///my%20job/p%20q.png",
        "file:///my%20job/o.svg#c",
        "o.html#c",
        "#p0",
        "data:,",
        "plain.png",
    ]
