"""SVG as a format: files, path data and objects. Nothing here knows how to smooth."""
