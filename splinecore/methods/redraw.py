"""What a designer would draw over the path."""

from .fit import check
from .fit import fit as redraw

__all__ = ["check", "redraw"]
