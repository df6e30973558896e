"""From the paths on a page to their smoothed form: what is done around every method."""
