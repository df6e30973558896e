"""Corners rounded by circular arcs. `arcs` is the main line."""
