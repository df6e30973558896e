"""smooth_path.py and its .inx files, without Inkscape."""

import os

import pytest
from lxml import etree
from support import EXAMPLE, ROOT, ZIGZAG, apply, command, paths, svg

from splinecore import METHODS
from splinecore.app.dialog import MORE_PAGES, PLAIN_PAGES
from splinecore.app.inx import inx_files
from splinecore.options import OPTIONS

PARAMS = etree.parse(ROOT / "smooth_path.inx").findall(".//{*}param")
PATH = f'<path id="p0" d="{ZIGZAG}"/>'


def script(*args, **options):
    return command(*args, script=["smooth_path.py"], **options)


def dialog(source, *ids, **values):
    """Run the script as the dialog does: with every field of every page."""
    defaults = {
        p.get("name"): p[0].get("value") or p[0].get("name") if len(p) else p.text or ""
        for p in PARAMS
    }
    assert values.keys() <= defaults.keys()
    args = [f"--{name}={value}" for name, value in (defaults | values).items()]
    return script(*args, *(f"--id={name}" for name in ids), input=source)


def test_the_inx_files_are_up_to_date():
    for name, data in inx_files().items():
        assert (ROOT / name).read_bytes() == data, "run python -m tools.write_inx"


def test_the_dialog_offers_every_option_once_per_page_with_a_tooltip():
    names = [param.get("name") for param in PARAMS]
    assert len(set(names)) == len(names)
    offered = {part for name in names for part in name.split(".")}
    assert {option.flag for option in OPTIONS.values()} <= offered
    assert {page.method for page in (PLAIN_PAGES | MORE_PAGES).values()} == set(METHODS)
    assert all(param.get("gui-description") or param.get("gui-hidden") for param in PARAMS)


@pytest.mark.parametrize("page", PLAIN_PAGES | MORE_PAGES)
def test_each_page_gives_the_command_lines_result_in_silence(page):
    source = svg(f'<g id="g">{PATH}<text>a</text><rect/></g>')
    done = dialog(
        source, "g", **{"method": page} if page in PLAIN_PAGES else {"method": "more", "more": page}
    )
    method = (PLAIN_PAGES | MORE_PAGES)[page].method
    assert (done.returncode, done.stderr) == (0, b"")
    assert (done.stdout or source) == apply(source, f"--method={method}").data


def test_only_the_front_pages_fields_count():
    source = paths(ZIGZAG + " M43 0 L50 9")
    values = {
        "method": "more",
        "more": "hobby",
        "hobby.tension": 0.5,
        "bessel.tension": 1,
        "nurbs.knots": "junk",
    }
    done = dialog(source, "p0", **values, **{"guides.comb": "true", "join": 1, "join-unit": "mm"})
    assert (
        done.stdout
        == apply(source, "--method=hobby", "--tension=.5", "--guides=comb", "--join=3.5").data
    )


def test_an_empty_selection_changes_nothing_inside_inkscape():
    done = dialog(paths(ZIGZAG))
    assert (done.stdout, done.stderr) == (
        b"",
        b"Nothing was smoothed: select one or more paths first.\n",
    )


def test_outside_inkscape_the_script_is_like_the_command(tmp_path):
    assert script(EXAMPLE, "--method", "fit", "--output", tmp_path / "out.svg").returncode == 0
    assert (tmp_path / "out.svg").read_bytes() == command(EXAMPLE, "--method=fit").stdout
    assert script(input=svg("")).stdout == svg("")


@pytest.mark.parametrize(
    ("args", "status"), [(["--alpha=9", EXAMPLE], 2), (["--what", EXAMPLE], 2), (["gone.svg"], 1)]
)
def test_bad_input_gets_one_line(args, status):
    done = script(*args)
    assert (done.returncode, done.stdout, done.stderr.count(b"\n")) == (status, b"", 1)


@pytest.mark.parametrize("log", ["log", "no/such/folder/log", None])
@pytest.mark.parametrize("options", ["--alpha=9", "--weights='1", "--help", "--report --id=p0"])
def test_a_batch_writes_nothing_but_the_drawing(options, log, tmp_path):
    environment = os.environ | {"SMOOTH_PATH_OPTIONS": options}
    environment |= {"SMOOTH_PATH_LOG": str(tmp_path / log)} if log else {}
    done = script("--inkscape=batch", input=paths(ZIGZAG), env=environment)
    assert done.stderr == b""
    assert done.stdout == (apply(paths(ZIGZAG)).data if "report" in options else b"")
    assert log != "log" or (tmp_path / log).read_text()
