#!/usr/bin/env python3
"""The script that Inkscape runs, for every entry of the menu and for the batch action.

Imports wait until a batch has been silenced, because any stray output hangs headless Inkscape.
Any Python 3 can read this file, so that one that is too old gets a sentence and no traceback.
"""

import gc
import os
import sys
from typing import BinaryIO

DIALOG, BATCH = "--inkscape=dialog", "--inkscape=batch"  # hidden parameters of the manifests
ARG_FILE = "--arg-file="  # Inkscape 1.5 moves a long command line into a file


def _with_arg_files(args: "list[str]") -> "list[str]":
    """Put the lines of each such file in the place of its flag."""
    expanded: list[str] = []
    for arg in args:
        if arg.startswith(ARG_FILE):
            with open(arg[len(ARG_FILE) :], encoding="utf-8-sig") as lines:
                expanded += filter(None, lines.read().split("\n"))
        else:
            expanded.append(arg)
    return expanded


def _silence() -> BinaryIO:
    """Send all output to the log. Returns the real standard output, for the drawing alone."""
    drawing = os.fdopen(os.dup(1), "wb", closefd=False)
    flags = os.O_WRONLY | os.O_APPEND | os.O_CREAT
    try:
        log = os.open(os.environ["SMOOTH_PATH_LOG"], flags, 0o666)
    except (KeyError, OSError):
        log = os.open(os.devnull, os.O_WRONLY)
    os.dup2(log, 1)
    os.dup2(log, 2)
    return drawing


def _with_batch_options(args: "list[str]") -> "list[str]":
    import shlex

    from splinecore.errors import OptionError

    try:
        return [*shlex.split(os.environ.get("SMOOTH_PATH_OPTIONS", "")), *args]
    except ValueError as error:
        raise OptionError(f"SMOOTH_PATH_OPTIONS cannot be split into flags: {error}") from None


def _run_extension(args: "list[str]", output: BinaryIO) -> None:
    from splinecore.__main__ import tune_process

    tune_process()
    import argparse

    import inkex

    from splinecore.app import dialog, files, flags
    from splinecore.drawing.choices import Caller
    from splinecore.svg.links import restore_links

    inside_inkscape, batch = DIALOG in args or BATCH in args, BATCH in args
    of_dialog, args = dialog.read_dialog(args) if DIALOG in args else (None, args)

    class SmoothPath(inkex.EffectExtension):
        """Turn angular paths into smooth curves."""

        # inkex's own loading repairs broken XML and is slow on large selections, so the
        # document is read and written as on the command line.

        def add_arguments(self, pars: argparse.ArgumentParser) -> None:
            pars.add_argument("--inkscape", help=argparse.SUPPRESS)
            # A missing file is to be reported as bad input, not as a wrong option.
            pars.register("type", inkex.utils.filename_arg, str)
            flags.declare(pars)

        def parse_arguments(self, args: "list[str]") -> None:
            args = _with_batch_options(args) if batch else args
            request, self.options = flags.parse(self.arg_parser, args, not inside_inkscape)
            caller = Caller(inside_inkscape, menu=of_dialog is not None)
            self.request = request._replace(settings=of_dialog or request.settings, caller=caller)
            self.source = self.options.input_file or files.STANDARD_STREAM

        def load_raw(self) -> None:
            self.document = files.read_document(self.source)
            # Inkscape 1.2 makes links start from the copy that it hands over. Others may not.
            if inside_inkscape and os.environ.get("DOCUMENT_PATH"):
                self.document.folders.append(os.path.dirname(os.environ["DOCUMENT_PATH"]))

        def effect(self) -> None:
            summary = self.request.apply(self.document)
            if of_dialog and summary.report:
                from splinecore.drawing.overlays import write_note

                write_note(self.document, summary.nodes, summary.whole_report)
                summary.report = ""
            for line in summary.lines(quiet=not batch):
                print(line, file=sys.stderr)

        def save_raw(self, _: None) -> None:
            # Inkscape reads silence as "no change"; a pipeline needs its drawing regardless.
            if inside_inkscape and self.document.changed and self.document.folders:
                restore_links(self.document)
            if self.options.output is not output:
                files.refuse_other_format(self.options.output, *files.DRAWING)
                files.write_document(self.options.output, self.document)
            elif self.document.changed or not inside_inkscape:
                files.write_stream(output.fileno(), self.document.to_bytes())

    SmoothPath().run(args, output)


def main(args: "list[str]") -> int:
    try:
        args = _with_arg_files(args)
    except (OSError, UnicodeError) as error:
        print(f"Smooth Path: cannot read the file of arguments: {error}", file=sys.stderr)
        return 1
    output = _silence() if BATCH in args else sys.stdout.buffer
    from splinecore.errors import InputError, OptionError
    from splinecore.public.version import python_fault

    fault = python_fault(DIALOG in args or BATCH in args)
    if fault:
        print(fault, file=sys.stderr)
        return 1
    try:
        _run_extension(args, output)
    except (InputError, OptionError, MemoryError, ModuleNotFoundError) as error:
        print(f"Smooth Path: {str(error) or 'there is not enough memory'}", file=sys.stderr)
        return 2 if isinstance(error, OptionError) else 1
    except BrokenPipeError:
        return 1
    return 0


if __name__ == "__main__":
    status = main(sys.argv[1:])
    if status == 0:
        gc.freeze()  # or Python would search everything for cycles as it exits
    sys.exit(status)
