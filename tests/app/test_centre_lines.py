"""The Centre Lines dialog."""

from dialogs import dialog
from support import apply, paths

from benchmarks.centres import strokes_of

TWO_PENS = paths("M10 48H110V52H10Z M10 70H110V80H10Z")


def test_the_dialog_gives_the_commands_result_in_silence():
    result = dialog("centre-lines", TWO_PENS, widest="6")
    expected = apply(TWO_PENS, "--method=strokes", "--widest=6")
    assert [p.get("d") for p in result.root] == [p.get("d") for p in expected.root]
    assert (len(strokes_of(result.data)), result.messages) == (1, "")
