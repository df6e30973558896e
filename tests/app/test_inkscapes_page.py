"""Inside Inkscape, objects lie where it draws them. Sizes are from `inkscape --query-all`."""

import pytest
from dialogs import dialog
from support import apply, svg

from benchmarks import judge

PATH = '<path id="p0" {} d="M0 0H50V50H0Z"/>'.format
PAGE, BOX = 'width="400" height="400"', 'viewBox="0 0 100 100"'


@pytest.mark.parametrize(
    ("body", "root", "in_inkscape", "in_a_browser"),
    [
        (PATH('style="transform:scale(4)"'), PAGE, 1, 4),
        (PATH('style="transform:none" transform="scale(2)"'), PAGE, 2, 1),
        (PATH("") + "<style>path{scale:4}</style>", PAGE, 1, 4),
        (PATH(""), PAGE + ' transform="scale(2)"', 1, 2),
        (f'<svg transform="scale(2)">{PATH("")}</svg>', PAGE, 1, 2),
        (PATH(""), 'width="200" ' + BOX, 1, 2),
        (PATH(""), 'width="20rem" height="20rem" ' + BOX, 1, 3.2),
        (PATH(""), 'width="50%" height="2in" ' + BOX, 0.5, 0.5),
    ],
)
def test_a_radius_holds_on_the_page_of_whoever_runs_it(body, root, in_inkscape, in_a_browser):
    source = svg(body, root)
    results = (
        dialog("round-corners", source, radius=8, radius_unit="px"),
        apply(source, "--method=fillet", "--radius=8"),
    )
    radii = [judge.outlines(result.d())[0].cubics[0, 0].real for result in results]
    assert radii == pytest.approx([8 / in_inkscape, 8 / in_a_browser], abs=0.002)


def test_css_that_only_a_browser_follows_skips_nothing():
    source = svg(PATH('transform="scale(2)" style="transform-box:fill-box"'))
    assert "Skipped" in apply(source, "--method=fillet").messages
    assert "C" in dialog("round-corners", source).d()


@pytest.mark.parametrize(
    ("radii", "in_inkscape", "in_a_browser"),
    [
        ('rx="35" ry="0"', False, True),
        ('rx="35" ry="1e-14"', True, True),
        ('rx="0" ry="0"', True, True),
    ],
)
def test_to_inkscape_a_radius_of_zero_is_the_other_one(radii, in_inkscape, in_a_browser):
    source = svg(f'<rect id="p0" width="100" height="80" {radii}/>')
    results = dialog("round-corners", source), apply(source, "--method=fillet", "--id=p0")
    assert [result.data != source for result in results] == [in_inkscape, in_a_browser]
    assert ("round already" in results[0].messages) != in_inkscape


@pytest.mark.parametrize(
    ("sheet", "ignored"),
    [
        ("#b:not(.x){display:none}", True),
        ('path[data-k="1"]:not(.x){display:none}', True),
        ("#b, a:not(.x){marker-mid:url(#m)}", True),
        ('[data-k^="1"]{display:none}', True),
        (":is(#b), :where(#b){marker-mid:url(#m)}", True),
        ("@layer a{@media screen{#b{marker-mid:url(#m)}}}", True),
        ("@supports (fill:red){#b{marker-mid:url(#m)}}", True),
        ('@layer a{a{fill:red}} [data-k="1"], [k="$="]{display:none}', False),
    ],
)
def test_a_rule_that_inkscape_ignores_skips_nothing_there(sheet, ignored):
    shapes = '<path id="b" data-k="1" d="M0 0H50V50"/><polygon id="c" points="0 0 9 0 9 9"/>'
    source = svg(f'<style>{sheet}</style><g id="g">{shapes}</g>')
    result = dialog("round-corners", source, "g")
    assert ("C" in result.d("b"), "C" in result.d("c"), result.messages) == (ignored, True, "")
    assert "C" not in apply(source, "--method=fillet").d("b")
