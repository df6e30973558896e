"""Many paths in one array with offsets, and the geometry that every layer above needs."""
