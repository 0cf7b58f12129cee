"""Shapes, walls and outlines, turned into valid, noded regions."""
