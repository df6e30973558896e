"""The curves on which a function of x and y is zero."""
