"""The stages that redraw a worn chain. Lengths are in grains, and each chain has its own origin."""
