"""The `d` attribute to curves and back, for all paths at once."""
