"""The dialogs' one list for welding and shared borders."""

import pytest
from dialogs import arguments, dialog
from neighbours import trace_and_map
from support import SODIPODI, apply, needs_potrace

from splinecore.app.dialog import flags_from_dialog


@pytest.mark.parametrize(
    ("job", "values", "flags"),
    [
        ("clean-up-now", {}, "--weld=auto"),
        ("clean-up", {}, "--weld=auto"),
        ("clean-up", {"borders": "exact"}, ""),
        ("fewer-nodes", {}, ""),
        ("fewer-nodes", {"borders": "weld"}, "--weld=auto"),
        ("fewer-nodes", {"borders": "weld", "weld": 2, "weld_unit": "mm"}, "--weld=2mm"),
        ("curve-from-nodes", {}, ""),
        ("round-corners", {}, "--shared-borders=false"),
        ("round-corners", {"shared_borders": "true"}, "--shared-borders=true"),
    ],
)
def test_each_item_stands_for_its_flags(job, values, flags):
    passed = flags_from_dialog(arguments(job, **values))
    assert [f for f in passed if f.startswith(("--weld", "--shared"))] == flags.split()


@needs_potrace
def test_clean_up_now_welds_in_silence():
    declared = f'<svg xmlns:sodipodi="{SODIPODI[1:-1]}" '.encode()  # as Inkscape always does
    source = trace_and_map().replace(b"<svg ", declared)
    result = dialog("clean-up-now", source, "p0", *(f"--id=p{i}" for i in range(1, 6)))
    ids = [f"--id=p{i}" for i in range(6)]
    assert result == (apply(source, "--method=redraw", "--weld=auto", *ids).data, "")
    assert result.data != apply(source, "--method=redraw", *ids).data
