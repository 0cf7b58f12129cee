"""Comparisons with published values and with other programs."""
