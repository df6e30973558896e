"""Whole-process measurements beside Inkscape. Run `python -m benchmarks --help`."""
