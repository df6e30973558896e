"""First stage for a worn path: its simplest description as lines and arcs."""
