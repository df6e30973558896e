"""Corners rounded by circular arcs. `rounding` is the main line."""
