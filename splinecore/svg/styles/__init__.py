"""As much CSS as it takes to see how an object is placed, painted and marked."""
