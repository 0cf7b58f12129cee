"""Accuracy checks: one module a topic, each with a `rows()`."""
