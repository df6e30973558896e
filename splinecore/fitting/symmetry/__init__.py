"""Mirrors and turns: finding them in outlines, and giving them to results exactly."""
