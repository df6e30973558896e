"""Few cubics within a tolerance. `fewest` is the main line."""
