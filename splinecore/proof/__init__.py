"""How far one curve is from another: the bounds on which the tolerance rests."""
