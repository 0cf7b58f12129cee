"""Laminated I-beams against three-dimensional elasticity.

Clamped carbon-epoxy I-beams, 1500 long, 60 deep and 40 wide, with plies 0.6 thick, beside CalculiX models of
20-node bricks, one through each ply. In the first, the fibres of both flanges sweep the same way, so that a
tip force twists the beam. In the second they sweep opposite ways, and the walls are unsymmetric.
"""

from collections.abc import Iterator
from dataclasses import replace

import femsec
from validation.accuracy import Check
from validation.support.solid_beam import IBeam, solve_in_calculix

CARBON = {"E1": 142e3, "E2": 9.8e3, "E3": 9.8e3, "G12": 6e3, "G13": 6e3, "G23": 3.4e3, "density": 1.58e-9}
CARBON |= {"nu12": 0.3, "nu13": 0.3, "nu23": 0.44}
SWEPT = IBeam(1500, 40, 60, 0.6, (20, 20, 20), (20, 20, 20), (45, -45, 45), CARBON)
OPPOSED = replace(SWEPT, top=(0, 30, 30), bottom=(-30, -30, 0), web=(45, 0, -45))


def beam_results(beam: IBeam):
    y, z = beam.width / 2, beam.depth / 2
    walls = {"top": [[-y, z], [y, z]], "bottom": [[-y, -z], [y, -z]], "web": [[0, -z], [0, z]]}
    laminate = {"material": "carbon", "ply_thickness": beam.ply_thickness}
    loads = [{"x": beam.length, "Fz": 1, "case": "force"}, {"x": beam.length, "Mx": 1, "case": "torque"}]
    return femsec.Model(
        units="N-mm",
        materials={"carbon": beam.material},
        laminates={name: laminate | {"angles": list(getattr(beam, name))} for name in walls},
        section={"parts": [{"shape": "wall", "laminate": name, "points": at} for name, at in walls.items()]},
        beam={
            "length": beam.length,
            "supports": [{"x": 0, "fix": "clamped"}],
            "loads": [loads[0] | {"at": [0, 0]}, loads[1]],
            "local_buckling": "none",
        },
    ).beam()


def rows() -> Iterator[Check]:
    for name, beam in (("flanges [20₃]", SWEPT), ("flanges [0/30₂] and [−30₂/0]", OPPOSED)):
        solid, ours = solve_in_calculix(beam), beam_results(beam)
        force, torque = ours.cases["force"], ours.cases["torque"]
        pairs = {"tip deflection under a tip force": (solid.under_force[0], force.uz[-1])}
        if beam is SWEPT:
            pairs["tip twist under that force"] = solid.under_force[1], force.rx[-1]
        pairs["tip twist under a tip torque"] = solid.under_torque[1], torque.rx[-1]
        pairs |= {f"frequency {k + 1}": (solid.frequencies[k], ours.frequencies[k]) for k in range(3)}
        for what, (expected, value) in pairs.items():
            yield Check(f"{name}: {what}", "CalculiX", expected, float(value), 0.03)
