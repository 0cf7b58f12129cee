"""Sections exported to OpenSees.

The file that `femsec export --to openseespy` writes is run as it stands, and its section goes into one
force-based element: a cantilever three depths long, so that shear counts. Its tip is held against femsec's
beam, free to warp, under a force along each of the element's axes and a torque. A skew section's element is
turned by the angle that the file states. Each movement is the one along its load: across it, OpenSees leaves
out the coupling of the two shear deformations, of which the export warns.
"""

import math
import re
import runpy
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np

import femsec
from femsec.numerics.arrays import Floats
from validation.accuracy import Check
from validation.support.frame_peers import empty_opensees_model

_LENGTH = 600.0
_MATERIALS = {"steel": {"E": 210e3, "nu": 0.3}, "timber": {"E": 11e3, "nu": 0.3}}
_I = {"shape": "I", "h": 200, "b": 100, "tf": 9, "tw": 6, "material": "steel"}
_SECTIONS = {
    "I": [_I],
    "I turned 30°": [_I | {"rotate": 30}],
    "unequal angle": [{"shape": "angle", "h": 200, "b": 100, "t": 12, "material": "steel"}],
    "timber on a steel plate": [
        {"shape": "rectangle", "b": 80, "h": 190, "material": "timber"},
        {"shape": "rectangle", "b": 80, "h": 10, "at": [0, -100], "material": "steel"},
    ],
}
_ACTIONS, _MOVEMENTS = ("Fx", "Fy", "Fz", "Mx"), ("ux", "uy", "uz", "rx")
_CASES = ("stretch", "deflection along y", "deflection along z", "twist")


def rows() -> Iterator[Check]:
    for name, parts in _SECTIONS.items():
        tables = {"units": "N-mm", "materials": _MATERIALS, "section": {"parts": parts}}
        with tempfile.TemporaryDirectory() as scratch:
            exported = femsec.Model(**tables).export("openseespy", scratch)
            axes = _stated_axes(exported.text or "")
            theirs = [_opensees_tip(Path(exported.files[0]), axes[2], load) @ load for load in axes]
        beam = {
            "length": _LENGTH,
            "supports": [{"x": 0, "fix": ["ux", "uy", "uz", "rx", "ry", "rz"]}],
            "loads": [
                {"x": _LENGTH, "case": case, **dict(zip(_ACTIONS, load.tolist(), strict=True))}
                for case, load in zip(_CASES, axes, strict=True)
            ],
        }
        cases = femsec.Model(**tables, beam=beam).beam().cases
        for case, load, expected in zip(_CASES, axes, theirs, strict=True):
            ours = load @ [getattr(cases[case], movement)[-1] for movement in _MOVEMENTS]
            yield Check(f"{name}: {case}", "OpenSeesPy", expected, ours, 1e-6)


def _stated_axes(text: str) -> Floats:
    """(4, 4): a unit force along each of the element's axes and a unit torque, as `_ACTIONS`."""
    stated = re.search(r"turned (\S+) degrees from y toward z", text)
    angle = math.radians(float(stated[1])) if stated else 0.0
    axes = np.eye(4)
    axes[1:3, 1:3] = [[math.cos(angle), math.sin(angle)], [-math.sin(angle), math.cos(angle)]]
    return axes


def _opensees_tip(file: Path, local_z: Floats, load: Floats) -> Floats:
    ops = empty_opensees_model()
    runpy.run_path(str(file))
    ops.node(1, 0.0, 0.0, 0.0)
    ops.node(2, _LENGTH, 0.0, 0.0)
    ops.fix(1, *[1] * 6)
    ops.geomTransf("Linear", 1, *local_z[:3].tolist())
    ops.beamIntegration("Lobatto", 1, 1, 3)
    ops.element("forceBeamColumn", 1, 1, 2, 1, 1)
    ops.load(2, *load.tolist(), 0.0, 0.0)
    ops.constraints("Plain")
    ops.numberer("Plain")
    ops.system("FullGeneral")
    ops.algorithm("Linear")
    ops.integrator("LoadControl", 1.0)
    ops.analysis("Static")
    ops.analyze(1)
    return np.array(ops.nodeDisp(2)[:4])
