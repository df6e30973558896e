"""The version, stated once. The build reads it from here too."""

__version__ = "1.1.0"
