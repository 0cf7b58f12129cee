"""Constants, stresses and local buckling of a meshed cross-section."""
