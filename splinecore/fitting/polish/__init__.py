"""Third stage: move, add and drop nodes."""
