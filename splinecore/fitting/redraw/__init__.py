"""The drawing that was meant: lines, arcs, circles, corners and fair curves."""
