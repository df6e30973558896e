"""The dialogs' one list for welding and shared borders."""

import pytest
from dialogs import dialog, settings
from neighbours import trace_and_map
from support import SODIPODI, apply, needs_potrace


@pytest.mark.parametrize(
    ("job", "values", "weld", "shared"),
    [
        ("clean-up-now", {}, "auto", "auto"),
        ("clean-up", {}, "auto", "auto"),
        ("clean-up", {"borders": "exact"}, 0, "auto"),
        ("fewer-nodes", {}, 0, "auto"),
        ("fewer-nodes", {"borders": "weld"}, "auto", "auto"),
        ("fewer-nodes", {"borders": "weld", "weld": 2, "weld_unit": "mm"}, 2, "auto"),
        ("curve-from-nodes", {}, 0, "auto"),
        ("round-corners", {}, 0, False),
        ("round-corners", {"shared_borders": "true"}, 0, True),
    ],
)
def test_each_item_stands_for_its_options(job, values, weld, shared):
    chosen = settings(job, **values)
    assert (chosen.weld, chosen.shared_borders) == (weld, shared)


@needs_potrace
def test_clean_up_now_welds_in_silence():
    declared = f'<svg xmlns:sodipodi="{SODIPODI[1:-1]}" '.encode()  # as Inkscape always does
    source = trace_and_map().replace(b"<svg ", declared)
    result = dialog("clean-up-now", source, "p0", *(f"--id=p{i}" for i in range(1, 6)))
    ids = [f"--id=p{i}" for i in range(6)]
    assert result == (apply(source, "--method=redraw", "--weld=auto", *ids).data, "")
    assert result.data != apply(source, "--method=redraw", *ids).data
