"""Files as they are saved, and files past the limits."""

import gzip
import resource

import pytest
from support import ZIGZAG, apply, command, paths, smoothed, svg

from splinecore import InputError
from splinecore.svg import limits

TEXT = svg(
    f'\n<title id="t">Café €</title>\n<path id="p0" d="{ZIGZAG.replace(" L", "%sL")}"/>\n'
    % ("\n", "\t", " ", " ")
).decode()


def declared(encoding):
    return f'<?xml version="1.0" encoding="{encoding}"?>\n{TEXT}'


VARIANTS = {
    "byte-order mark": TEXT.encode("utf-8-sig"),
    "utf-16": declared("UTF-16").encode("utf-16"),
    "utf-16 without a mark": declared("UTF-16").encode("utf-16-be"),
    "utf-16 that claims utf-8": declared("UTF-8").encode("utf-16"),
    "latin-1": declared("ISO-8859-1").encode("latin-1", "xmlcharrefreplace"),
    "windows-1252": declared("windows-1252").encode("cp1252"),
    "gb18030": declared("GB18030").encode("gb18030"),
    "crlf": TEXT.replace("\n", "\r\n").encode(),
    "space before the declaration": b"\n " + declared("utf-8").encode(),
    "svgz": gzip.compress(TEXT.encode()),
    "no namespace": TEXT.replace('xmlns="http://www.w3.org/2000/svg"', "").encode(),
    "minified": TEXT.replace(TEXT.split(' d="')[1], 'm0 0 10 8L20 0l10 8 10-8"/></svg>').encode(),
    "illustrator": (
        '<!DOCTYPE svg PUBLIC "-//W3C//DTD SVG 1.1//EN" "svg11.dtd" ['
        '<!ENTITY ns_svg "http://www.w3.org/2000/svg"><!ENTITY cafe "Caf&#233;">]>'
        + TEXT.replace("http://www.w3.org/2000/svg", "&ns_svg;").replace("Café", "&cafe;")
    ).encode(),
}


@pytest.mark.parametrize("variant", VARIANTS)
def test_a_variant_gives_the_clean_files_result(variant):
    result = apply(VARIANTS[variant])
    assert (result.d(), result.element("t").text) == (smoothed(ZIGZAG), "Café €")


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b" \n", "empty"),
        (b"<svg><path></svg>", "not well-formed XML.*line 1"),
        (paths(ZIGZAG)[:-9], "not well-formed XML"),
        (b"<html/>", "not an SVG file"),
        (b"\x89PNG\r\n", "not well-formed XML"),
        (TEXT.encode("cp1252"), "(?is)(?=.*line 2).*(encoding|utf-8)"),
        (declared("klingon").encode(), "Unsupported encoding"),
        (gzip.compress(TEXT.encode())[:-20], "compressed data is damaged"),
        (
            b'<!DOCTYPE svg [<!ENTITY a "&b;"><!ENTITY b "&a;">]><svg>&a;</svg>',
            "nesting of entities",
        ),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_an_unusable_file_names_the_cause(data, message):
    with pytest.raises(InputError, match=message):
        apply(data)


def test_external_entities_are_kept_but_never_read(tmp_path):
    (tmp_path / "secret").write_text("sesame")
    (tmp_path / "outer.dtd").write_text('<!ENTITY outer "sesame">')
    doctype = (
        f'<!DOCTYPE svg SYSTEM "{tmp_path}/outer.dtd" [<!ENTITY x SYSTEM "{tmp_path}/secret">]>'
    )
    result = apply(doctype.encode() + svg(f'<text>&x;&outer;</text><path id="p0" d="{ZIGZAG}"/>'))
    assert b"<text>&x;&outer;</text>" in result.data
    assert b"sesame" not in result.data
    assert result.d() == smoothed(ZIGZAG)


def test_a_20_mb_attribute_survives():
    picture = "data:image/png;base64," + "A" * (20 << 20)
    result = apply(svg(f'<image id="i" href="{picture}"/><path id="p0" d="{ZIGZAG}"/>'))
    assert (result.element("i").get("href") == picture, result.d()) == (True, smoothed(ZIGZAG))


def test_deep_nesting_below_the_limit_is_smoothed():
    assert apply(svg("<g>" * 990 + f'<path id="p0" d="{ZIGZAG}"/>' + "</g>" * 990)).d() == smoothed(
        ZIGZAG
    )


def laughs(reference):
    entities = "".join(f'<!ENTITY e{i + 1} "{f"{reference}e{i};" * 10}">' for i in range(10))
    return f'<!DOCTYPE svg [<!ENTITY e0 "ha">{entities}]><svg>&e10;</svg>'.encode()


TOO_MUCH = {
    "the file's size": None,
    "the decompressed size": lambda: gzip.compress(bytes(limits.MB), 1) * 2000,
    "the growth of its entities": lambda: laughs("&"),
    "the growth of its entities ": lambda: laughs("&#38;"),
    "the growth of its entities  ": lambda: laughs("&").decode().encode("utf-16"),
    "the nesting of elements": lambda: svg("<g>" * 1500 + "</g>" * 1500),
    "the nesting of elements ": lambda: svg("<g>" * 200_000 + "</g>" * 200_000),
    "the number of elements": lambda: svg("<g/>" * (limits.ELEMENTS + 1)),
    "the number of nodes": lambda: paths("M0 0" + " 1 1" * (limits.NODES + 1)),
    "the path data": lambda: paths(" " * (limits.PATH_DATA_BYTES + 1)),
}


@pytest.mark.parametrize("what", TOO_MUCH)
def test_a_file_past_a_limit_is_refused_in_bounded_memory_and_time(what, tmp_path):
    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (1500 * limits.MB,) * 2)
        resource.setrlimit(resource.RLIMIT_CPU, (30, 30))

    file = tmp_path / "in.svg"
    with file.open("wb") as stream:
        stream.write(TOO_MUCH[what]()) if TOO_MUCH[what] else stream.truncate(8 * limits.FILE_BYTES)
    done = command(file, preexec_fn=cap, text=True)
    file.unlink()
    assert (done.returncode, done.stdout) == (1, "")
    assert done.stderr.startswith(f"smooth-path: {file}: {what.strip()} is past the limit of ")


def test_a_namespace_that_is_no_uri_survives():
    body = f'<g xmlns:x="&amp;ns x;" x:y="1"/><path id="p0" d="{ZIGZAG}"/>'
    body += '<text> xmlns="a&amp;b"</text><!-- <g xmlns="a&b"> -->'
    written = f'{smoothed(ZIGZAG)}" sodipodi:nodetypes="csssc'
    got = apply(svg(body)).data.replace(b"&#38;", b"&amp;")  # libxml2 has spelled it both ways
    assert got == svg(body.replace(ZIGZAG, written)) + b"\n"
    with pytest.raises(InputError, match="not well-formed"):
        apply(svg(body + "<g>"))
