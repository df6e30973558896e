"""Borders that paths share: each is drawn once, and what passes a junction stays whole."""
