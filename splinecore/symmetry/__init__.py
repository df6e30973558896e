"""Mirrors and turns: found in a source, and given to its result."""
