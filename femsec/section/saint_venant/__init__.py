"""The Saint-Venant method: warping and shear of a section with one E and one G in each region."""
