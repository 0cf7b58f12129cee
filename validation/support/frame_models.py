"""Seeded random frames and regular buildings, as the tables of a model in kN and m."""

import itertools
from typing import Any

import numpy as np

E, NU, DENSITY = 2e8, 0.25, 7.85
G = E / 2 / (1 + NU)
GRAVITY = 9.80665
DIRECTIONS = ("ux", "uy", "uz", "rx", "ry", "rz")
LOADS = ("Fx", "Fy", "Fz", "Mx", "My", "Mz")


def model_tables(frame: dict[str, Any]) -> dict[str, Any]:
    return {"units": "kN-m", "materials": {"steel": {"E": E, "nu": NU, "density": DENSITY}}, "frame": frame}


def member_axes(first: np.ndarray, last: np.ndarray, angle: float = 0) -> np.ndarray:
    """x, y and z as rows, written out from the manual's definition."""
    x = (last - first) / np.linalg.norm(last - first)
    up = np.array([1.0, 0, 0]) if np.hypot(x[0], x[1]) < 1e-3 else np.array([0, 0, 1.0])
    z = (up - (up @ x) * x) / np.linalg.norm(up - (up @ x) * x)
    z = np.cos(np.radians(angle)) * z + np.sin(np.radians(angle)) * np.cross(x, z)
    return np.array([x, np.cross(z, x), z])


def _grid(bays: tuple[int, int, int]) -> tuple[dict[tuple[int, ...], int], list[tuple[int, int]]]:
    places = itertools.product(*(range(count + 1) for count in bays[::-1]))
    number = {(i, j, k): index for index, (k, j, i) in enumerate(places, start=1)}
    pairs = [
        (first, number[other])
        for (i, j, k), first in number.items()
        for other in ((i, j, k + 1), (i + 1, j, k), (i, j + 1, k))
        if other in number and other[2] > 0
    ]
    return number, pairs


def building(bays: tuple[int, int, int]) -> dict[str, Any]:
    """Columns and beams of one element each, with loads and masses at the joints."""
    number, pairs = _grid(bays)
    above = [joint for (_, _, k), joint in number.items() if k]
    level = {joint: k for (_, _, k), joint in number.items()}
    return {
        "joints": [[joint, 6.0 * i, 5.0 * j, 3.5 * k] for (i, j, k), joint in number.items()],
        "members": [
            {
                "name": name,
                "i": i,
                "j": j,
                "section": "beam" if level[i] == level[j] else "column",
                "segments": 1,
            }
            for name, (i, j) in enumerate(pairs, start=1)
        ],
        "sections": {
            "column": {"A": 0.03, "Iy": 8e-4, "Iz": 6e-4, "J": 1e-3},
            "beam": {"A": 0.012, "Iy": 5e-4, "Iz": 1e-4, "J": 2e-4},
        },
        "supports": [{"joint": [joint for joint in level if not level[joint]], "fix": "clamped"}],
        "masses": [{"joint": above, "mass": 15.0}],
        "loads": [{"joint": above, "Fx": 10.0, "Fy": 4.0, "Fz": -150.0}],
        "self_mass": False,
        "modes": 12,
        "buckling_modes": 0,
    }


def skeleton(random: np.random.Generator) -> dict[str, Any]:
    """A distorted two-storey frame with a section and an angle for each member, springs and a settlement."""
    number, pairs = _grid((2, 1, 2))
    shift = lambda: random.uniform(-0.7, 0.7)  # noqa: E731
    joints = [[joint, 5.0 * i + shift(), 4.0 * j + shift(), 3.0 * k] for (i, j, k), joint in number.items()]
    joints[6][1:3] = joints[0][1:3]  # one column stands upright
    for joint in joints[12:]:
        joint[3] += shift()
    members, sections = [], {}
    for name, pair in enumerate(pairs, start=1):
        i, j = random.permutation(pair).tolist()
        members.append(
            {"name": name, "i": i, "j": j, "section": f"s{name}", "angle": random.uniform(-180, 180)}
        )
        Iy, Iz = random.uniform(3e-5, 4e-4, 2)
        sections[f"s{name}"] = {"A": random.uniform(4e-3, 2e-2), "Iy": Iy, "Iz": Iz, "J": Iy + Iz}
    stiffnesses = dict(zip(DIRECTIONS, random.uniform(1e3, 1e5, 6), strict=True))
    return {
        "joints": joints,
        "members": members,
        "sections": sections,
        "supports": [
            {"joint": [1, 2, 3], "fix": list(DIRECTIONS)},
            {"joint": [4], "fix": list(DIRECTIONS[:3])},
            {"joint": [5], "springs": stiffnesses},
            {"joint": [6], "fix": list(DIRECTIONS), "settlement": {"uz": -0.004, "ry": 0.001}},
        ],
        "loads": [
            {"joint": joint, **dict(zip(LOADS, random.uniform(-20, 20, 6), strict=True))}
            for joint in range(7, 19)
        ],
        "buckling_modes": 0,
    }


def with_releases(random: np.random.Generator) -> dict[str, Any]:
    """With what PyNite has: releases, member loads, self-weight, a junction and a combination."""
    frame = skeleton(random)
    first, last = (np.array(frame["joints"][frame["members"][-1][end] - 1][1:]) for end in "ij")
    frame["joints"].append([19, *(0.6 * first + 0.4 * last)])
    frame["members"][-1]["through"] = [19]
    frame["members"].append({"name": 99, "i": 19, "j": 7, "section": "s1", "angle": 0.0})
    choices = [["My"], ["Mz"], ["My", "Mz"], ["T"], ["N"], ["Vy"], ["Vz"]]
    for member in frame["members"][6:-2:2]:
        member[f"release_{random.choice(['i', 'j'])}"] = choices[random.integers(len(choices))]
    for member in frame["members"]:
        on = {"member": member["name"], "case": "live", "relative": True}
        start, end = np.sort(random.uniform(0, 1, 2))
        lines = {key: random.uniform(-8, 8, 2).tolist() for key in ("qx", "qy", "qz")}
        points = dict(zip(LOADS, random.uniform(-20, 20, 6), strict=True))
        frame["loads"] += [
            {**on, "axes": random.choice(["local", "global"]).item(), "start": start, "end": end, **lines},
            {
                **on,
                "axes": random.choice(["local", "global"]).item(),
                "x": random.uniform(0.1, 0.9),
                **points,
            },
        ]
    frame["loads"].append({"gravity": True})
    return frame | {"combinations": {"both": {"default": 1.0, "live": 1.6}}, "modes": 0}


def with_offsets(random: np.random.Generator) -> dict[str, Any]:
    """With what OpenSees has: shear, Iyz, offsets, end springs, modifiers, bars and a diaphragm."""
    frame = skeleton(random)
    for member, section in zip(frame["members"], frame["sections"].values(), strict=True):
        if random.random() < 0.3:
            section["Iyz"] = random.uniform(-0.7, 0.7) * np.sqrt(section["Iy"] * section["Iz"])
            section["Asy"] = section["Asz"] = 0.4 * section["A"]
        else:
            section["Asy"], section["Asz"] = random.uniform(0.2, 0.8, 2) * section["A"]
            member["modifiers"] = dict(zip(("A", "Iy", "Iz", "J"), random.uniform(0.3, 2, 4), strict=True))
            if random.random() < 0.4:
                member["springs_j"] = {"My": random.uniform(1e3, 1e5), "N": random.uniform(1e5, 1e6)}
        if "springs_j" not in member:
            member |= {"offset_i": random.uniform(0, 0.4), "offset_j": random.uniform(0, 0.4), "rigid": 0.7}
        member |= {f"eccentricity_{end}": random.uniform(-0.2, 0.2, 3).tolist() for end in "ij"}
        uniform = dict(zip(("qx", "qy", "qz"), random.uniform(-8, 8, 3), strict=True))
        frame["loads"].append({"member": member["name"], "axes": "local", **uniform})
    frame["members"] += [
        {"name": 100 + index, "i": i, "j": j, "section": "s1", "bar": True}
        for index, (i, j) in enumerate(((1, 8), (9, 18), (13, 17)))
    ]
    frame["masses"] = [
        {"joint": joint, "mass": random.uniform(1, 5), "Izz": random.uniform(1, 5)} for joint in range(7, 19)
    ]
    table = [[0.0, 4.0], [0.1, 9.0], [0.4, 9.0], [5.0, 1.0]]
    return frame | {
        "diaphragms": {"first": {"joints": list(range(7, 13))}},
        "spectra": {"quake": {"table": table, "in_g": False, "rule": "srss", "direction": "y"}},
        "self_mass": False,
        "modes": 8,
    }


def with_consistent_mass(random: np.random.Generator) -> dict[str, Any]:
    frame = skeleton(random)
    for member in frame["members"]:
        member["segments"] = 1
    return frame | {"modes": 10}
