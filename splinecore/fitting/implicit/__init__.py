"""Where f(x, y) = 0: `cells` finds chords by subdividing, and `branches` links and fits them."""
