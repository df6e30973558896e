"""Last stage: prove the distance. Only this decides, so the others are free to guess."""
