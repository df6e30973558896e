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
        ("clean-up", {"shared_borders": "apart"}, ""),
        ("fewer-nodes", {}, ""),
        ("fewer-nodes", {"shared_borders": "weld"}, "--weld=auto"),
        ("fewer-nodes", {"shared_borders": "weld", "weld": 2, "weld_unit": "mm"}, "--weld=2mm"),
        # What a profile holds from when the list was a tick.
        *(("clean-up", {"shared_borders": off}, "--weld=auto") for off in ("0", "false")),
        *(("fewer-nodes", {"shared_borders": off}, "") for off in ("0", "false")),
        *(("fewer-nodes", {"shared_borders": on}, "--shared-borders=true") for on in ("1", "true")),
        ("clean-up", {"shared_borders": "1"}, "--weld=auto --shared-borders=true"),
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
