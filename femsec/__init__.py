"""Finite-element analysis and optimisation of cross-sections, beams and frames."""

__version__ = "0.1.0"
