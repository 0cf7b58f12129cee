"""A section's results as tables and plots."""
