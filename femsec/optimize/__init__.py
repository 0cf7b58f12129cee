"""Searches over any function of variables. Nothing here knows of structures."""
