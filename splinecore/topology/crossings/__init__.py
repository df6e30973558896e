"""New crossings, found and mended. `avoid` is the main line."""
