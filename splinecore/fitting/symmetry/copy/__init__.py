"""Making a result symmetric: cut out one stretch, close its ends, and repeat it."""
