"""Local and distortional buckling of a section's walls, on their mid-lines."""
