"""Which stretches a chain borrows from others, and how they are joined to its own."""
