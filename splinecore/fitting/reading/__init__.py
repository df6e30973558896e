"""First stage: understand the input."""
