"""Borders that paths share, drawn once."""
