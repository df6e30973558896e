"""Give borders that run beside each other the same segments. Lengths here are in welds."""
