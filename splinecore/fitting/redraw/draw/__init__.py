"""Last stage: lines and cubics for what has been judged."""
