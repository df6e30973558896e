"""A file's bytes to a tree and back, with nothing lost."""
