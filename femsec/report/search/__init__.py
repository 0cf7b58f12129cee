"""Optima, Pareto fronts and sweeps, as tables and plots."""
