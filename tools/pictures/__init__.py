"""The manual's pictures, drawn with the real code."""
