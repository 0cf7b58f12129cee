"""The units of a beam's results."""

from femsec.units import Units

# Powers of force and length.
_DIMENSIONS = {
    **dict.fromkeys(("x", "ux", "uy", "uz"), (0, 1)),
    **dict.fromkeys(("N", "Vy", "Vz", "Fx", "Fy", "Fz"), (1, 0)),
    **dict.fromkeys(("T", "Tsv", "Tw", "Mx", "My", "Mz"), (1, 1)),
    "warp": (0, -1),
    "B": (1, 2),
}


def unit_of(name: str, units: Units) -> str:
    return "rad" if name in ("rx", "ry", "rz") else units.label(*_DIMENSIONS[name])


def heading(name: str, units: Units) -> str:
    return f"{name} [{unit_of(name, units)}]"
