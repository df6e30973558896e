"""Find the crossings that a method has made, and undo them where they are."""
