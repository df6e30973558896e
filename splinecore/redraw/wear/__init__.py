"""How worn a path is. `measure` is the main line."""
