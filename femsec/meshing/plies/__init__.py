"""Meshes that follow the plies: long thin quadrilaterals along the walls, and triangles elsewhere."""
