"""A worn chain as spans of samples, each with its line or circle."""
