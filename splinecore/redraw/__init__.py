"""The drawing that was meant. `choice` is the main line, and `stages` that of worn paths."""
