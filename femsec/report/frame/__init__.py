"""The tables and plots of a frame."""
