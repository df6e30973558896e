"""`--weld=auto`: borders that are common already stay so."""

import pytest
from neighbours import areas, drawing
from support import apply

AUTO = "--method=redraw", "--weld=auto"
WEST = "M0 23 5 22 10 22 15 22 20 23 25 24 30 27 35 31 40 34 45 35 50 37 55 38 60 39 65 40 70 40"
EAST = "M70 40 75 41 80 38 85 37 90 34 95 31 100 26 105 24 110 20 115 16 120 16 125 16 130 19"
EAST += " 135 20 140 22 140 70 70 70Z"


@pytest.mark.parametrize("fill", ["#246", "none"])
@pytest.mark.parametrize("east", [EAST, "M70 40H140V70H70Z"], ids=["worn", "finished"])
@pytest.mark.parametrize("bottom", [70, 60])
def test_tiles_still_meet(fill, east, bottom):
    result = apply(drawing([(fill, f"{WEST}V{bottom}H0Z"), (fill, east)]), *AUTO)
    nodes = [set(result.shape(name)[0].cubics[:, 0].round(3)) for name in ("p0", "p1")]
    assert min(abs(node - (70 + 40j)) for node in set.intersection(*nodes)) < 0.5
    west, east = areas(result.data)
    assert (west.exterior & east.exterior.buffer(1e-3)).length > bottom - 40.5


@pytest.mark.parametrize(
    "data",
    [
        pytest.param((f"{WEST}V70H0Z", "M70 40L90 10H70Z"), id="only a node in common"),
        pytest.param(("M0 0H20H40V30H0Z", "M40 0H60V10H40Z"), id="both finished"),
    ],
)
def test_other_neighbours_are_redrawn_as_if_alone(data):
    source = drawing([("#246", d) for d in data])
    assert apply(source, *AUTO).data == apply(source, "--method=redraw").data
