"""Many paths in one array. Points are complex numbers here and in the layers above."""
