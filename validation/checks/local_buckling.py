"""Local buckling.

The lipped channel is example 3.2.1 of the Direct Strength Method Design Guide (2006). Its curves are
compared at all 50 half-wavelengths with the same classical strips as CUFSM's, and the worst point is shown;
its minima then come from a model with default settings, with the stresses of the meshed section. Plates are
100 wide and simply supported. The Ritz solution is a double sine and cosine series, extrapolated in the
number of terms.
In bending, CUFSM's four strips across the web are a little stiff, so femsec's finer ones give less.
"""

import json
from collections.abc import Iterator

import numpy as np

import femsec
from femsec.materials.laminate import Laminate
from femsec.materials.material import Material
from femsec.section.buckling.shapes import Degrees
from femsec.section.buckling.strips import divided
from validation.accuracy import Check
from validation.support.plates import (
    PUSH,
    SQUARE,
    TWIST,
    carbon,
    lines,
    lone_plate,
    plate_unit,
    ritz,
    sheet,
    walls,
)
from validation.table import reference


def rows() -> Iterator[Check]:
    yield from _plates()
    cases = json.loads(reference("sections/beams.json").read_text(encoding="utf-8"))["cases"]
    channel = next(case for case in cases if case["id"] == "dsm_guide_lipped_channel")
    for variant, name in zip(channel["variants"], ("compression", "bending"), strict=True):
        yield _whole_curve(channel, variant, name)
        yield from _minima(channel, variant, name)


def _plates() -> Iterator[Check]:
    unit = plate_unit(0.5)
    tube = walls(lines(SQUARE), sheet(0.5))
    yield Check(
        "square tube in compression, k",
        "plate theory",
        4,
        tube.buckling(PUSH[None], 3000).factor / unit,
        1e-3,
    )
    ours = lone_plate(sheet(0.5)).buckling(TWIST[None], 600).factor / unit
    yield Check("long plate in shear, k", "plate theory", 5.34, ours, 2e-3)
    laminate = carbon("[±45]s", 0.5)
    for name, Nx, Nxs in (("compression", -1, 0), ("positive shear", 0, 1), ("negative shear", 0, -1)):
        ours = lone_plate(laminate).buckling((-Nx * PUSH + Nxs * TWIST)[None], 600).factor
        yield Check(f"[±45]s plate in {name}, N/mm", "Ritz", ritz(laminate.D, Nx, Nxs), ours, 3e-3)


def _whole_curve(channel: dict, variant: dict, name: str) -> Check:
    steel = Laminate.of(Material.isotropic("steel", channel["E"], channel["nu"]), channel["t"])
    plates = walls(lines([complex(*node) for node in channel["midline_nodes"]]), steel).plates
    at_nodes = -channel["t"] * np.array(variant["nodal_stress_compression_positive"])
    membrane = np.zeros((len(plates.ends), 2, 3))
    membrane[:, 0] = at_nodes[plates.ends] @ [[1, 0.5, 0], [0, 0.5, 1]]
    loaded = divided(plates, [Degrees(1, 3)] * len(membrane), ()).loaded(membrane)
    checks = [
        Check(
            f"lipped channel in {name}, curve at {length:g} in",
            "CUFSM",
            factor,
            loaded.buckle(length).factor,
            0.01,
        )
        for length, factor in variant["stored_CUFSM_curve"]
    ]
    return max(checks, key=lambda check: abs(check.difference))


def _minima(channel: dict, variant: dict, name: str) -> Iterator[Check]:
    section = {
        "parts": [
            {
                "shape": "wall",
                "material": "steel",
                "thickness": channel["t"],
                "points": channel["midline_nodes"],
            }
        ]
    }
    tables = {
        "units": "kip-in",
        "materials": {"steel": {"E": channel["E"], "nu": channel["nu"]}},
        "section": section,
    }
    constants = femsec.Model(**tables).section()
    load = {"Fx": -55 * constants.area} if name == "compression" else {"My": -55 * constants.Iy / 4.47}
    beam = {"length": 200, "supports": [{"x": 0, "fix": "clamped"}], "loads": [{"x": 200, **load}]}
    case = femsec.Model(**tables, beam=beam).beam().cases["default"]
    stored = {point["mode"]: point["stored_CUFSM_factor"] for point in variant["points"]}
    what = f"lipped channel in {name}"
    yield Check(f"{what}, local_buckling_factor", "CUFSM", stored["local"], case.local_buckling_factor, 0.01)
    if "distortional minimum" in stored:
        ours = case._local.signature.features[1].buckle.factor
        yield Check(f"{what}, distortional minimum", "CUFSM", stored["distortional minimum"], ours, 0.01)
