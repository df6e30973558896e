"""Second stage: choose where the nodes go."""
