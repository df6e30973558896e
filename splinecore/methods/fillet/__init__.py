"""Corners rounded by circular arcs."""
