"""The `smooth-path` command."""

from __future__ import annotations

import argparse
import os
import sys
from collections import Counter
from collections.abc import Sequence
from itertools import takewhile

from ..drawing.summary import Summary
from ..errors import InputError, OptionError
from ..methods import METHODS
from ..pictures import is_picture_name
from ..public.version import __version__
from . import flags
from .files import (
    DRAWING,
    STANDARD_STREAM,
    expand_wildcards,
    is_picture_file,
    read_document,
    refuse_other_format,
    write_document,
)

EXAMPLES = """examples:
  smooth-path in.svg -o out.svg
  smooth-path logo.jpg -o logo.svg
  smooth-path --method=fit --tolerance=1 --unit=mm --report trace.svg -o cut.svg
  smooth-path --method=redraw --weld=auto trace.svg -o clean.svg
  smooth-path --method=fillet --radius=2mm in.svg -o round.svg
  smooth-path --method=monotone --id=series chart.svg -o out.svg
  smooth-path --method=fit maps/*.svg -o smooth/

exit status: 0 done, 1 a file cannot be used or written, 2 a wrong option"""

STATUS_WIDTH = 72  # letters


def _show_status(text: str) -> None:
    """Show a line on a terminal, until the next one takes its place."""
    if sys.stderr.isatty():
        print(f"{text:{STATUS_WIDTH}}", end="\r", file=sys.stderr, flush=True)


def _parser() -> argparse.ArgumentParser:
    methods = "".join(f"  {name:12} {row.when}\n" for name, row in METHODS.items())
    parser = argparse.ArgumentParser(
        prog="smooth-path",
        usage="smooth-path [options] FILE... [-o OUTPUT]",
        description="Turn angular SVG paths into smooth curves. First values are the defaults.",
        epilog=f"methods:\n{methods}\n{EXAMPLES}",
        formatter_class=lambda prog: argparse.RawDescriptionHelpFormatter(prog, 2, 30, 100),
        add_help=False,
    )
    files = parser.add_argument_group("files and objects")
    files.add_argument(
        "files", nargs="*", metavar="FILE", help="SVG, SVGZ or a picture; - is standard input."
    )
    files.add_argument(
        "-o", "--output", default="", help="A file or a folder. Default: standard output."
    )
    files.add_argument("--in-place", action="store_true", help="Replace each input file.")
    files.add_argument("--id", help="Only this object or group; repeatable. Default: every path.")
    flags.declare(parser)
    setup = parser.add_argument_group("setting up")
    setup.add_argument(
        "--install", nargs="?", const="", metavar="FOLDER", help="Copy the extension into Inkscape."
    )
    setup.add_argument("--zip", metavar="FILE", help="Pack the extension, to unpack by hand.")
    setup.add_argument("--version", action="store_true", help="Show the version.")
    setup.add_argument("-h", "--help", action="store_true", help="Show this.")
    return parser


def _is_folder(files: list[str], output: str) -> bool:
    return bool(output) and (len(files) > 1 or os.path.isdir(output) or output[-1] in "/" + os.sep)


def _name_in_folder(source: str, is_picture: bool) -> str:
    stem, ending = os.path.splitext(os.path.basename(source))
    return stem + (".svg" if is_picture or is_picture_name(source) else ending)


def _check_output(files: list[str], output: str, in_place: bool) -> None:
    """Refuse what cannot work before any file is read, and make the folder if one is needed."""
    if not files:
        raise OptionError(
            "name an SVG file or a picture, or - for standard input; --help shows examples"
        )
    if STANDARD_STREAM in files and (in_place or _is_folder(files, output)):
        raise OptionError("standard input has no name to write to; give --output a file")
    if in_place and output:
        raise OptionError("--in-place and --output exclude each other")
    if (
        len(files) > 1
        and not in_place
        and (output in ("", STANDARD_STREAM) or os.path.isfile(output))
    ):
        raise OptionError("several files need --output FOLDER, or --in-place")
    if not _is_folder(files, output):
        refuse_other_format(output, *DRAWING)
        return
    if (clash := Counter(_name_in_folder(name, False) for name in files).most_common(1)[0])[1] > 1:
        raise OptionError(f"two inputs are called {clash[0]!r}; one would overwrite the other")
    try:
        os.makedirs(output, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot make the folder {output!r}: {error.strerror}") from None


def _smooth_file(request: flags.Request, source: str, output: str, is_folder: bool) -> Summary:
    document, is_made_up = read_document(source), False
    if is_folder:
        name = _name_in_folder(source, is_picture_file(document))
        output, is_made_up = os.path.join(output, name), name != os.path.basename(source)
    summary = request.apply(document)
    if document.changed or output != source or source == STANDARD_STREAM:
        write_document(output, document, unless_there=is_made_up)
    return summary


def _smooth_files(request: flags.Request, files: list[str], output: str, in_place: bool) -> int:
    status, warned, is_folder = 0, False, _is_folder(files, output)
    for number, source in enumerate(files, 1):
        shown = source if source.isprintable() else repr(source)
        _show_status(f"Working on {shown[-40:]} ({number} of {len(files)})")
        try:
            destination = source if in_place else output or STANDARD_STREAM
            summary = _smooth_file(request, source, destination, is_folder)
            summary.ignored, warned = () if warned else summary.ignored, True
            lines = [f"{shown}: " * (len(files) > 1) + line for line in summary.lines()]
        except (InputError, MemoryError) as error:
            cause = error if isinstance(error, InputError) else "there is not enough memory"
            where = "" if repr(source) in str(cause) else f"{shown}: "
            lines, status = [f"smooth-path: {where}{cause}"], 1
        _show_status("")
        for line in lines:
            print(line, file=sys.stderr)
    return status


def run(args: Sequence[str]) -> int:
    try:
        parser = _parser()
        if asked := {"-h", "--help", "--version"} & set(takewhile("--".__ne__, args)):
            print(f"smooth-path {__version__}" if asked == {"--version"} else parser.format_help())
            return 0
        request, values = flags.parse(parser, args)
        if values.install is not None or values.zip:
            from .install import install, write_zip

            print(write_zip(values.zip) if values.zip else install(values.install))
            return 0
        once_each = {os.path.realpath(name): name for name in expand_wildcards(values.files)}
        files = list(once_each.values())
        _check_output(files, values.output, values.in_place)
        return _smooth_files(request, files, values.output, values.in_place)
    except (InputError, OptionError) as error:
        print(f"smooth-path: {error}", file=sys.stderr)
        return 2 if isinstance(error, OptionError) else 1
