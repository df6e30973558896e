"""Pictures, as the menu meets them."""

from dialogs import arguments, dialog, extension
from pictured import NAVY, RED, WEDGE, WHITE, assert_fills, image, logo_png
from support import Result, apply, svg

from benchmarks.pictures import layers_of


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
