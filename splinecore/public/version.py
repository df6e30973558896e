"""The version, and the oldest Python that runs it. Any Python 3 can load this module."""

import sys

__version__ = "2.0.0"  # stated once: the build reads it from here too
OLDEST = (3, 8)


def python_fault(in_inkscape: bool = False) -> str:
    """Say what to install if this Python is too old; otherwise return nothing."""
    if sys.version_info >= OLDEST:
        return ""
    needed, found = (".".join(map(str, version[:2])) for version in (OLDEST, sys.version_info))
    runs, remedy = "this is Python", "a newer one from python.org"
    if in_inkscape:
        runs, remedy = "this Inkscape runs Python", "the newest Inkscape from inkscape.org"
    return f"Smooth Path needs Python {needed} or newer, but {runs} {found}: install {remedy}."
