"""Reading SVG documents, choosing what to smooth, and writing the result back."""
