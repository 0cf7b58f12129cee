"""Linear three-dimensional frames and trusses."""
