"""How worn a path is, whatever made it so."""
