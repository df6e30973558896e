"""Smoothing a whole drawing. `steps` is the main line of the program."""
