"""Plies, laminates, their moduli and their failure criteria."""
