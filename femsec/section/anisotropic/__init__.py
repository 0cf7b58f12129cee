"""The Saint-Venant problem of three-dimensional anisotropic elasticity, ply by ply."""
