"""What every stage works on: the track to follow, and the nodes and cubics along it."""
