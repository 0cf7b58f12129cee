"""What a member with six unknowns a node leaves out of a section's law."""

import math

import numpy as np

from femsec.section.interface import BeamConstants
from femsec.section.stiffnesses import named_stiffnesses

# A coupling this strong, as a share of the terms that it joins, is worth a warning.
COUPLED = 0.01


def left_out(constants: BeamConstants, length: float | None = None) -> list[str]:
    """`length` is the member's; by default, twenty times the section's radius of gyration."""
    stiff = named_stiffnesses(constants)
    radius = math.sqrt((stiff.EIy + stiff.EIz) / stiff.EA)
    offset = math.dist(constants.centroid, constants.shear_centre)
    missing = []
    # Restrained warping stiffens about this share of the length.
    if math.sqrt(stiff.ECw / stiff.GJ) > 0.03 * (length or 20 * radius):
        missing.append(f"its warping stiffness (ECw = {stiff.ECw:.4g})")
    if offset > 0.01 * radius:
        missing.append(f"the offset of its shear centre from its centroid ({offset:.4g})")
    compliance = constants.compliance[:6, :6].copy()
    scale = np.sqrt(compliance.diagonal().copy())
    for kept in (slice(0, 1), slice(1, 3), slice(3, 4), slice(4, 6)):
        compliance[kept, kept] = 0
    if (np.abs(compliance) > COUPLED * np.outer(scale, scale)).any():
        missing.append("the coupling between its stretching, shear, twist and bending")
    return missing
