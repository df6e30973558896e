"""What happens to the paths before any method sees them."""
