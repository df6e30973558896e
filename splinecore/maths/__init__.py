"""Textbook curve mathematics. The functions that `splinecore` exports take (n, 2) arrays."""
