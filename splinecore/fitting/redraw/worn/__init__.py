"""Redrawing a path that has noise: describe it, find its corners, and make it regular."""
