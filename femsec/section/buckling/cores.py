"""What thin-plate theory leaves out: shear through a wall, and the wrinkling of a sandwich's faces."""

from typing import NamedTuple

import numpy as np

from femsec.materials.laminate import Laminate, Ply
from femsec.numerics.arrays import Floats
from femsec.section.buckling.plates import Plates, peak_forces

# A core is a ply that is this much softer in shear than the stiffest ply is in tension. Carbon has 1/50.
_SOFT = 1 / 150
# Or it is a tenth as stiff in shear as that ply, and makes up much of the wall: balsa between glass.
_SOFTER, _THICK = 0.1, 0.3
# Hoff and Mautner's design value; the theory has 0.91.
_WRINKLING = 0.5


class CoreEffects(NamedTuple):
    """Each is one over a load factor, and zero where no wall has it."""

    core_shear: float
    wrinkling: float
    solid_shear: float


def core_of(laminate: Laminate) -> list[Ply]:
    """The soft plies of a sandwich. A solid laminate has none."""
    stiffest = max(laminate.materials, key=lambda material: material.E1)
    softer = [
        ply
        for ply in laminate.plies
        if ply.material != stiffest and min(ply.material.G13, ply.material.G23) < _SOFTER * stiffest.G13
    ]
    if sum(ply.thickness for ply in softer) > _THICK * laminate.thickness:
        return softer
    return [ply for ply in softer if min(ply.material.G13, ply.material.G23) < _SOFT * stiffest.E1]


def core_effects(plates: Plates, membrane: Floats) -> CoreEffects:
    """For (stations, plates, 2, 3) membrane forces.

    A wall with no stiffness but that in transverse shear S would crimp when N·q·q = S·q·q for some direction
    q. By Dunkerley's rule, one over that factor added to one over the thin plate's errs on the safe side.
    """
    compression, shear = peak_forces(membrane)
    core_shear = wrinkling = solid_shear = 0.0
    for key, laminate in {id(each): each for each in plates.laminates}.items():
        own = [id(each) == key for each in plates.laminates]
        N, S = compression[:, own], shear[:, own]
        (xx, xs), (_, ss) = np.linalg.inv(laminate.transverse_shear).tolist()
        trace = xx * N + 2 * abs(xs) * S
        crimping = float((trace + np.sqrt(trace**2 + 4 * (xx * ss - xs * xs) * S**2)).max()) / 2
        core = core_of(laminate)
        if not core:
            solid_shear = max(solid_shear, crimping)
            continue
        principal = float((N + np.hypot(N, 2 * S)).max()) / 2
        core_shear = max(core_shear, crimping)
        wrinkling = max(wrinkling, principal / _wrinkling_force(laminate, core))
    return CoreEffects(core_shear, wrinkling, solid_shear)


def _wrinkling_force(laminate: Laminate, core: list[Ply]) -> float:
    faces = Laminate(laminate.name, tuple(ply for ply in laminate.plies if ply not in core))
    support = min(ply.material.E3 * min(ply.material.G13, ply.material.G23) for ply in core)
    return float(_WRINKLING * (faces.free_moduli[0] * support) ** (1 / 3) * faces.thickness)
