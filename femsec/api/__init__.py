"""The public objects: a model, and results joined to their plots and displays."""
