"""A sketch as nodes, lines and cubics."""
