"""Regions turned into meshes. The only package that imports Gmsh."""
