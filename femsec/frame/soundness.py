"""Refuses members that no analysis could make sense of."""

import numpy as np
from numpy.typing import ArrayLike

from femsec.errors import InputError
from femsec.frame.division import acting_offsets, junction_distances
from femsec.frame.structure import Structure
from femsec.numerics.arrays import Bools


def refuse_members(structure: Structure, faulty: Bools, cause: str, remedy: str) -> None:
    if faulty.any():
        others = f" (and {faulty.sum() - 1} more)" if faulty.sum() > 1 else ""
        raise InputError(f"member '{structure.members.names[np.argmax(faulty)]}'{others} {cause}", remedy)


def refuse_extreme(values: ArrayLike, what: str) -> None:
    """Products of such numbers would overflow, or vanish."""
    greatest = np.abs(values).max(initial=0)
    if greatest and not 1e-60 < greatest < 1e60:
        size = "small" if greatest < 1 else "great"
        raise InputError(f"{what} are too {size} to work with", "Check them and the units.")


def check_structure(structure: Structure) -> None:
    refuse_extreme(structure.joints.springs, "the springs")
    check_geometry(structure)
    _check_properties(structure)
    _check_releases(structure)
    _check_junctions(structure)


def check_geometry(structure: Structure) -> None:
    members = structure.members
    if not members.names:
        raise InputError("the frame has no members", "Add some.")
    if not np.abs(structure.axis_ends).max() < 1e15 or not np.abs(structure.joints.points).max() < 1e15:
        raise InputError("a joint's coordinates are too great to work with", "Check them and the units.")
    lengths = structure.lengths
    short = (lengths <= max(1e-9 * structure.size, 1e-15)) | (members.ends[:, 0] == members.ends[:, 1])
    refuse_members(structure, short, "has no length", "Join it to two joints that stand apart.")
    refuse_members(
        structure,
        (members.end_offsets.sum(axis=1) >= 0.999 * lengths) | (members.end_offsets < 0).any(axis=1),
        "has end offsets that leave it no clear length",
        "Shorten them; none may be negative.",
    )


def _check_properties(structure: Structure) -> None:
    members = structure.members
    rigidities = [members.EA, members.GJ, members.EIy, members.EIz]
    values = np.column_stack([*rigidities, members.mass, members.shear_flexibility[:, :2]])
    workable = (values == 0) | ((values > 1e-60) & (values < 1e60))
    refuse_members(
        structure,
        ~workable.all(axis=1) | (members.fixity < 0).any(axis=(1, 2)),
        "has a stiffness or a mass that is negative or out of range",
        "Check its section, its material and the units.",
    )
    refuse_members(
        structure,
        (members.EIyz != 0) & ~(np.abs(members.EIyz) < (1 - 1e-9) * np.sqrt(members.EIy * members.EIz)),
        "has an Iyz that no section could have",
        "Iyz² must be less than Iy·Iz.",
    )


def _check_releases(structure: Structure) -> None:
    released = structure.members.fixity == 0
    both, either = released.all(axis=1), released.any(axis=1)
    for faulty, what in (
        (both[:, 0], "N is released at both ends: it is free in ux"),
        (both[:, 1], "Vy is released at both ends: it is free in uy"),
        (both[:, 2], "Vz is released at both ends: it is free in uz"),
        (both[:, 4] & either[:, 2], "My is released at both ends, and Vz at one: it is free in uz"),
        (both[:, 5] & either[:, 1], "Mz is released at both ends, and Vy at one: it is free in uy"),
    ):
        refuse_members(structure, faulty, f"is a mechanism, because {what}", "Remove one of those releases.")


def _check_junctions(structure: Structure) -> None:
    member, x = structure.junctions[:, 0], junction_distances(structure)
    lengths = structure.lengths[member]
    offsets = (structure.members.end_offsets * acting_offsets(structure))[member]
    outside = np.minimum(x - offsets[:, 0], lengths - offsets[:, 1] - x) < 1e-6 * lengths
    order = np.lexsort((x, member))
    doubled = (np.diff(member[order]) == 0) & (np.diff(x[order]) < 1e-6 * lengths[order][1:])
    refuse_members(
        structure,
        np.isin(np.arange(len(structure.lengths)), np.r_[member[outside], member[order][1:][doubled]]),
        "passes through a joint outside its clear length, or through two joints at one place",
        "Move or merge those joints, or shorten the member's end offsets.",
    )
