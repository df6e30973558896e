"""Borders that run side by side, made one. `welding` is the main line."""
