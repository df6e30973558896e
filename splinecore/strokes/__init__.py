"""Centre Lines: a stroke's centre line is its outline, moved inward by half its width."""
