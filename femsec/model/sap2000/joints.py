"""A SAP2000 model's joints, with their restraints, springs, masses and diaphragms."""

import numpy as np
from scipy.spatial import KDTree

from femsec.formats.sap2000 import titles
from femsec.formats.sap2000.database import Database, Record
from femsec.formats.sap2000.units import FORCE, FORCE_PER_LENGTH, LENGTH, MASS, MOMENT, ROTARY_INERTIA
from femsec.frame.structure import Diaphragm, Joints, six_by_six, turned_axes
from femsec.model.sap2000.axes import CoordinateSystems
from femsec.model.sap2000.labels import Labelled, grouped
from femsec.numerics.arrays import Floats

# By how many of a stiffness's two directions are rotations.
SPRING_DIMENSIONS = (FORCE_PER_LENGTH, FORCE, MOMENT)


def read_joints(database: Database, labels: Labelled, systems: CoordinateSystems, with_mass: bool) -> Joints:
    joints = Joints.at(labels.names, [systems.point(record) for record in labels.records])
    for index, record in labels.assigned(database.records(titles.JOINT_AXES), "Joint"):
        joints.axes[index] = turned_axes([record.number(f"Angle{turn}", default=0.0) for turn in "ABC"])
    for index, record in labels.assigned(database.records(titles.RESTRAINTS), "Joint"):
        joints.held[index] = [record.flag(direction) for direction in titles.MOVEMENTS]

    def add(matrices: Floats, record: Record, matrix: Floats) -> None:
        index = labels.index(record, "Joint")
        turn = six_by_six(systems.axes(record, joints.axes[index], "local"))
        matrices[index] += turn.T @ matrix @ turn

    for record in database.records(titles.SPRINGS) + database.records(titles.COUPLED_SPRINGS):
        add(joints.springs, record, _spring(record))
    for record in database.records(titles.JOINT_MASSES) if with_mass else ():
        masses = [record.size(name, ROTARY_INERTIA if "MMI" in name else MASS, 0.0) for name in titles.MASSES]
        add(joints.masses, record, np.diag(masses))
    return joints


def merge_tolerance(database: Database, points: Floats) -> float:
    """Within this distance SAP2000 takes two places for one."""
    least = 1e-9 * float(np.linalg.norm(np.ptp(points, axis=0)))
    stated = [record.size("MergeTol", LENGTH, 0.0) for record in database.records(titles.TOLERANCES)]
    return max(least, *stated) if stated else 1e3 * least


def refuse_coincident(database: Database, labels: Labelled, points: Floats, tolerance: float) -> None:
    """SAP2000 joins joints in one place, unless their merge numbers differ."""
    numbers = np.zeros(len(labels))
    for index, record in labels.assigned(database.records(titles.MERGE_NUMBERS), "Joint"):
        numbers[index] = record.number("MergeNumber")
    apart = np.column_stack([points, 4 * tolerance * np.unique(numbers, return_inverse=True)[1]])
    distances, nearest = KDTree(apart).query(apart, k=2)
    for index in np.flatnonzero(distances[:, 1] <= tolerance)[:1]:
        other = next(each for each in nearest[index] if each != index)
        raise labels.records[index].refusal(
            f"joints '{labels.names[index]}' and '{labels.names[other]}' are in one place, where "
            "SAP2000 may join them",
            "Merge them in SAP2000, or give them different merge numbers to keep them apart.",
        )


def read_diaphragms(
    database: Database, labels: Labelled, points: Floats, tolerance: float
) -> list[Diaphragm]:
    defined = {record.word("Name"): record for record in database.records(titles.DIAPHRAGMS)}
    diaphragms = []
    for records in grouped(database.records(titles.CONSTRAINED), "Constraint").values():
        name = records[0].text("Constraint")
        definition = defined.get(records[0].word("Constraint"))
        if definition is None:
            raise records[0].refusal(
                f"the constraint '{name}' is not a diaphragm, and femsec supports no other kind",
                "Replace it by stiff frame members in a copy of the model.",
            )
        for record in records:
            record.choice("Type", {"Diaphragm": True}, "Diaphragm")
        definition.choice("CoordSys", {"GLOBAL": True}, "GLOBAL")
        normal = definition.choice("Axis", {"X": 0, "Y": 1, "Z": 2}, "Z")
        members = np.unique([labels.index(record, "Joint") for record in records])
        levels = [members]
        if definition.flag("MultiLevel"):
            members = members[np.argsort(points[members, normal], kind="stable")]
            levels = np.split(members, 1 + np.flatnonzero(np.diff(points[members, normal]) > tolerance))
        for level in levels:
            suffix = f" at {points[level[0], normal]:g}" if len(levels) > 1 else ""
            diaphragms.append(Diaphragm(name + suffix, level, normal))
    return [diaphragm for diaphragm in diaphragms if len(diaphragm.joints) > 1]


def _spring(record: Record) -> Floats:
    diagonal = [
        record.size(name, SPRING_DIMENSIONS[i // 3 * 2], 0.0) for i, name in enumerate(titles.MOVEMENTS)
    ]
    matrix = np.diag(diagonal)
    for (i, j), name in titles.COUPLINGS.items():
        matrix[i, j] = matrix[j, i] = record.number(name, SPRING_DIMENSIONS[i // 3 + j // 3], 0.0)
    scale = np.sqrt([stiffness or 1.0 for stiffness in diagonal])
    if np.linalg.eigvalsh(matrix / np.outer(scale, scale))[0] < -1e-9:
        raise record.refusal("this coupled spring has a negative stiffness", "Check its coupling terms.")
    return matrix
