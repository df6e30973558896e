"""Parts that were meant to be alike, made exactly so."""
