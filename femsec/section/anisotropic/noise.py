"""Takes out the couplings and offsets that a symmetric section owes only to its unsymmetric mesh."""

from dataclasses import replace

import numpy as np

from femsec.section.interface import BeamConstants

# A mesh leaves less than this, on the section's own scale. A greater coupling may be real, and is kept.
_GREATEST_NOISE = 1e-5


def without_noise(constants: BeamConstants, error: float) -> BeamConstants:
    """`error` is the greatest in the compliance, over √(Cii·Cjj). Nothing is changed by more than that."""
    noise = min(error, _GREATEST_NOISE)
    compliance, wagner = constants.compliance, constants.wagner
    scales = np.sqrt(compliance.diagonal())
    # The lesser radius of gyration.
    radius = float(scales[0] / scales[4:6].max())
    yc, zc = (each * (abs(each) > noise * radius) + 0.0 for each in constants.centroid)
    ys, zs = (
        each if abs(each - centre) > noise * radius else centre
        for each, centre in zip(constants.shear_centre, (yc, zc), strict=True)
    )
    return replace(
        constants,
        centroid=(yc, zc),
        shear_centre=(ys, zs),
        compliance=np.where(np.abs(compliance) < noise * np.outer(scales, scales), 0.0, compliance),
        wagner=np.where(np.abs(wagner) < noise * abs(wagner[0]) * scales / scales[0], 0.0, wagner),
    )
