"""Pictures, as the menu meets them."""

import pytest
from dialogs import arguments, dialog, extension, settings
from lxml import etree
from pictured import NAVY, RED, WEDGE, WHITE, assert_fills, image, logo_png
from support import Result, apply, svg

from benchmarks.pictures import layers_of
from splinecore.app.menu import JOBS
from splinecore.methods import METHODS
from splinecore.paints.flat import Flat

JOB, MARK = "trace-picture", "{urn:splinecore:smooth-path}trace"


def test_clean_up_leaves_a_picture_alone_and_names_trace_picture():
    source = svg(image())
    result = dialog("clean-up-now", source)
    assert result.data == source
    assert "1 image (use Trace Picture)" in result.messages


def test_the_dialog_gives_the_commands_result_in_silence():
    source = svg(image())
    result = dialog("trace-picture", source, colours="2", background="drop", layers="tiles")
    flags = "--colours=2", "--background=drop", "--layers=tiles"
    assert layers_of(result.data) == layers_of(apply(source, "--method=trace", *flags).data) != []
    assert result.messages == ""


def test_an_empty_selection_is_told_to_select_a_picture():
    done = extension(*arguments("trace-picture"), input=svg(image()))
    assert done.stdout == b""
    assert done.stderr == b"Nothing was traced: select one or more pictures first.\n"


def test_a_selection_without_pictures_is_told_so():
    source = svg(f'<path id="p0" d="{WEDGE}"/>')
    result = dialog("trace-picture", source)
    assert result == Result(source, "Nothing was traced: there is no picture to trace.\n")


def test_inkscape_follows_any_link_from_where_the_drawing_is_saved(tmp_path, monkeypatch):
    (tmp_path / "job").mkdir()
    (tmp_path / "outside.png").write_bytes(logo_png())
    monkeypatch.setenv("DOCUMENT_PATH", str(tmp_path / "job/saved.svg"))
    result = dialog("trace-picture", svg(image(href="../outside.png")))
    assert_fills(layers_of(result.data), [WHITE, NAVY, RED])


def test_the_dialog_passes_fills_specks_and_typed_colours():
    typed = {"colours_typed": "#c00, navy", "background_typed": " white "}
    lists = {"colours": "typed", "background": "typed", "fills": "flat", "specks_unit": "in"}
    chosen = settings(JOB, specks="0.5", **typed, **lists)
    assert (chosen.colours, chosen.background) == (((204, 0, 0), (0, 0, 128)), (255, 255, 255))
    assert (chosen.fills, chosen.px("specks")) == ("flat", 48)


@pytest.mark.parametrize(("name", "start"), [("colours", "auto"), ("background", "keep")])
def test_a_text_counts_only_when_its_list_says_so_and_it_is_not_empty(name, start):
    assert getattr(settings(JOB, **{f"{name}_typed": "left from last ti"}), name) == start
    assert getattr(settings(JOB, **{name: "typed"}), name) == start
    assert getattr(settings(JOB, **{name: "typed", f"{name}_typed": " "}), name) == start


@pytest.mark.parametrize(("name", "label"), [("colours", "Colours"), ("background", "Leave out")])
def test_a_mistyped_colour_is_named_with_its_field(name, label):
    values = arguments(JOB, **{name: "typed", f"{name}_typed": "nvy"})
    done = extension(*values, "--id=p0", input=svg(image()))
    said = done.stderr.decode()
    assert (done.returncode, done.stdout) == (2, b"")
    assert f"“{label}” must be" in said and "'nvy'" in said and "--" not in said


def test_the_report_names_the_colours():
    result = dialog(JOB, svg(image()), report="true")
    text = " ".join(result.element("smooth-path-report").itertext())
    assert all(fill in text for fill, _ in layers_of(result.data)) and WHITE in text


def traces(result):
    """Return how many paths each trace has, the lowest first."""
    return [len(group) for group in result.root.iter("{*}g") if group.get(MARK)]


@pytest.fixture
def gradients(monkeypatch):
    """Give each path a gradient that has its stop in another, as Inkscape's own do."""

    def put_on(paint, path, document):
        own, stops = document.fresh_id("gradient"), document.fresh_id("stops")
        defs, tag = document.root[0], document.namespace + "linearGradient"
        etree.SubElement(defs, tag, id=own, href=f"#{stops}")
        stop = {"stop-color": paint.colours[0]}
        etree.SubElement(etree.SubElement(defs, tag, id=stops), document.namespace + "stop", stop)
        path.set("style", f"fill:url(#{own})")

    monkeypatch.setattr(Flat, "put_on", put_on)


def test_a_second_apply_replaces_the_trace_of_that_picture_alone():
    both = dialog(JOB, svg(image() + image(name="p1")), "p0", "--id=p1")
    again = dialog(JOB, both.data, colours="2")
    assert (traces(both), traces(again), again.messages) == ([3, 3], [2, 3], "")
    assert traces(dialog(JOB, again.data, colours="1")) == [1, 3]


def test_a_replaced_trace_leaves_no_definitions_but_those_that_others_use(gradients):
    box = (
        '<clipPath id="c" clipPathUnits="objectBoundingBox"><rect width="1" height="1"/></clipPath>'
    )
    defs = f'<defs><linearGradient id="theirs"/>{box}<mask id="m"/></defs>'
    source = svg(defs + "<style>image{clip-path:url(#c);mask:url(#m)}</style>" + image())
    first, fresh = dialog(JOB, source), dialog(JOB, source, colours="2")
    again = dialog(JOB, first.data, colours="2")
    assert sorted(e.tag for e in again.root.iter()) == sorted(e.tag for e in fresh.root.iter())
    borrowed = first.data.replace(b"</svg>", b'<rect fill="url(#gradient)"/></svg>')
    again = dialog(JOB, borrowed, colours="2")
    assert traces(again) == [2] and len(again.root[0]) == len(fresh.root[0]) + 2
    assert len(again.element("stops")) == 1


EDITS = {
    "a node": (b' d="M', b' d="M 1,1 L 2,2 M'),
    "a move": (b'id="p0-paths"', b'id="p0-paths" transform="translate(5)"'),
    "a stop": (b'stop-color="#ffffff"', b'stop-color="#eeeeee"'),
    "an object put into it": (b"</g>", b"<rect/></g>"),
    "a clone of it": (b"</svg>", b'<use xlink:href="#p0-paths"/></svg>'),
    "a later version": (b'"1 trace p0"', b'"2 trace p0"'),
}


@pytest.mark.parametrize("edit", EDITS)
def test_an_edited_trace_stays_beneath_the_new_one(edit, gradients):
    edited = dialog(JOB, svg("<defs/>" + image())).data.replace(*EDITS[edit])
    again = dialog(JOB, edited, colours="2")
    kept = etree.tostring(Result(edited, "").element("p0-paths"))
    assert (etree.tostring(again.element("p0-paths")), traces(again)[1:]) == (kept, [2])
    assert traces(dialog(JOB, again.data, colours="1"))[1:] == [1]


def test_one_job_leaves_the_result_of_another(monkeypatch):
    monkeypatch.setitem(METHODS, "other", METHODS["trace"])
    with monkeypatch.context() as patch:
        patch.setitem(JOBS, JOB, JOBS[JOB]._replace(method="other"))
        other = dialog(JOB, svg(image()), colours="1")
    assert traces(dialog(JOB, dialog(JOB, other.data).data, colours="2")) == [1, 2]


def test_a_mark_of_version_1_is_read():
    mark = 'xmlns:s="urn:splinecore:smooth-path" s:trace="1 trace p0" s:digest="88f0de5f"'
    old = f'<g id="old" {mark}><path id="a" fill="#000" d="M 0,0 L 9,0 L 9,9 Z"/></g>'
    assert traces(dialog(JOB, svg(image() + old))) == [3]
