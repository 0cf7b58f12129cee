"""A model file and its parameters, turned into analyses and named responses."""
