"""Drawings and meshes from other programs.

Four DXF files from the cad-to-shapely project and Gmsh files from sgio and scikit-fem, each read as it is.
Areas are those of the file's source or, where it has none, of ezdxf and Shapely. J is that of
sectionproperties 3.10.2 on one mesh with flattened curves, which is good to about 0.5%. test2.dxf holds two
profiles, and the larger is also read on its own.
"""

import math
from collections.abc import Iterator

import femsec
from validation.accuracy import Check
from validation.table import reference

_PEER = "sectionproperties"
# File: (area, its source), and (J, its source, its tolerance).
_EXPECTED = {
    "200x100x6.dxf": ((3373.593, "cad-to-shapely"), (1.419e7, _PEER, 5e-3)),
    "200ub22_R12dxf_linesandarcs.dxf": ((2869.99, "ezdxf, Shapely"), (4.485e4, _PEER, 5e-3)),
    "section_holes_complex.dxf": ((159.445, "ezdxf, Shapely"), (1883, _PEER, 5e-3)),
    "test2.dxf": ((1266.0661 + 1248.38, "Rhino; ezdxf, Shapely"), None),
    "cs_box_t_vabs41.msh": ((0.08538, "VABS"), None),
    "quadratic_tri.msh": ((math.pi / 4, "a disc"), (math.pi / 32, "a disc", 1e-4)),
}


def rows() -> Iterator[Check]:
    folder = reference("drawings")
    for path in sorted(path for path in folder.iterdir() if path.suffix != ".md"):
        (area, source), torsion = _EXPECTED[path.name]
        result = femsec.load(path).section()
        yield Check(f"{path.name}: area", source, area, result.area, 1e-5)
        if torsion:
            yield Check(f"{path.name}: J", torsion[1], torsion[0], result.J, torsion[2])
    yield from _hollow_profile()


def _hollow_profile() -> Iterator[Check]:
    part = {"shape": "file", "path": reference("drawings/test2.dxf"), "material": "unit", "outline": 1}
    materials = {"unit": {"E": 1, "nu": 0}}
    result = femsec.Model(units="N-mm", materials=materials, section={"parts": [part]}).section()
    yield Check("test2.dxf, the hollow profile: area", "Rhino", 1266.0661, result.area, 1e-5)
    yield Check("test2.dxf, the hollow profile: J", _PEER, 2.611e6, result.J, 5e-3)
