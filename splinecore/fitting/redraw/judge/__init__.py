"""Second stage: which lines, corners and regularities of that description were meant."""
