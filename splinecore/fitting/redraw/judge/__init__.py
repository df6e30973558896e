"""What the spans were meant to be: lines, corners, arcs, ovals and free curves."""
