"""Whether equivalent moduli would do for a section. Thin-wall sums decide it, with no mesh."""

from collections import Counter
from typing import NamedTuple

import numpy as np

from femsec.geometry.areas import region_moments
from femsec.geometry.layout import Layout, Region
from femsec.geometry.midlines import Network, Strip, midlines_of
from femsec.materials.laminate import Laminate
from femsec.materials.material import Material
from femsec.numerics.arrays import Floats

ALLOWED_ERROR = 0.02
_DENSE_NODES = 300


class Doubt(NamedTuple):
    """A way in which equivalent moduli are wrong."""

    cause: str
    part: str
    # The relative error; infinite for a coupling that they can't show at all.
    error: float
    # False for the walls' own bending and twisting in a closed section, which "auto" leaves to a warning.
    decides: bool = True


class _Plate(NamedTuple):
    """What a wall's own stiffness has over that of a homogeneous wall, for each unit of its width."""

    bending: float
    coupling: float
    twisting: float
    # The share by which G* misses the shear modulus through the thickness.
    shear: float


def doubt_about(layout: Layout) -> Doubt | None:
    """The gravest error of more than 2% that the Saint-Venant method would make, if there is one."""
    fills = {(id(region.fill), region.fibre): region for region in layout.regions}.values()
    doubts = [doubt for region in fills if (doubt := _about_fill(region))]
    if not doubts and not all(isinstance(r.fill, Material) and r.fill.is_isotropic for r in fills):
        doubts = _about_stacking(layout)
    doubts = [doubt for doubt in doubts if doubt.error > ALLOWED_ERROR]
    return max(doubts, key=lambda doubt: (doubt.decides, doubt.error), default=None)


def _about_fill(region: Region) -> Doubt | None:
    fill = region.fill
    if isinstance(fill, Laminate):
        faults = ["unbalanced"] * (not fill.is_balanced) + ["unsymmetric"] * (not fill.is_symmetric)
        return (
            Doubt(f"laminate '{fill.name}' is {' and '.join(faults)}", region.part, np.inf)
            if faults
            else None
        )
    if fill.is_isotropic:
        return None
    if region.fibre.angle % 180:
        return Doubt(f"the fibres of '{fill.name}' lie off the beam's axis", region.part, np.inf)
    error = abs(fill.G12 / fill.G13 - 1)
    if region.midline is None and error > ALLOWED_ERROR:
        return Doubt(
            f"the two shear moduli of '{fill.name}', G12 and G13, change GJ and GA", region.part, error
        )
    return None


def _about_stacking(layout: Layout) -> list[Doubt]:
    walls = {r.wall: None for r in layout.regions if r.wall and r.midline}
    laminates = {
        w: w.fill if isinstance(w.fill, Laminate) else Laminate.of(w.fill, w.thickness) for w in walls
    }
    plates = {laminate: _plate(laminate) for laminate in set(laminates.values())}
    if not plates:
        return []
    moments = region_moments(layout, tuple(layout.bounds.mean(axis=0)))
    EA, Qy, Qz, yy, zz, yz = np.array([region.fill.E for region in layout.regions]) @ moments
    flexibility = np.linalg.inv(np.array([[yy, yz], [yz, zz]]) - np.outer([Qy, Qz], [Qy, Qz]) / EA)
    bending, shear, coupling = np.zeros((2, 2)), np.zeros((2, 2)), np.zeros(2)
    own_GJ = twisting = 0.0
    for region, area in zip(layout.regions, moments[:, 0].tolist(), strict=True):
        if region.wall is None or region.midline is None:
            continue
        t, plate, normal = (
            region.wall.thickness,
            plates[laminates[region.wall]],
            1j * region.midline.tangent(0.5),
        )
        n = np.array([normal.real, normal.imag])
        bending += area / t * plate.bending * np.outer(n, n)
        # The walls carry shear through their thickness as far as they carry the moment by their own bending.
        shear += area * region.fill.E * t * t / 12 * plate.shear * np.outer(n, n)
        coupling += area / t * plate.coupling * n
        twisting += area / t * plate.twisting
        own_GJ += area * region.fill.G * t * t / 3

    network = midlines_of(layout)
    cells, branches = _cells_and_branches(network) if isinstance(network, Network) else ([], [])
    GJ = own_GJ + _bredt(cells)
    is_open = GJ < 1.5 * own_GJ
    errors = {
        "GJ": abs(twisting) / GJ,
        "the bending stiffness": _greatest(flexibility @ bending),
        "the shear stiffness": _greatest(flexibility @ shear),
        "the coupling of bending and twist": float(np.sqrt(coupling @ flexibility @ coupling / GJ)),
    }
    if isinstance(network, Network) and _meet_at_one_point(network):
        errors["ECw"] = max(abs(12 * p.bending / each.E / each.thickness**3) for each, p in plates.items())
    wall = max(walls, key=lambda each: sum(map(abs, plates[laminates[each]][:3])))
    cause = f"the plies of '{wall.fill.name}' and their order"
    doubts = [Doubt(f"{cause} change {name}", wall.part, error, is_open) for name, error in errors.items()]
    if not is_open:
        # Each branch starts inside the wall that it leaves.
        clear = [
            (s, max(s.curve.length - s.thickness / 2, 0.0)) for s in branches if isinstance(s.fill, Laminate)
        ]
        in_branches = sum(length * _plate(strip.fill).twisting for strip, length in clear)  # type: ignore[arg-type]
        doubts.append(Doubt(f"{cause} change GJ", wall.part, abs(in_branches) / GJ))
    return doubts


def _plate(laminate: Laminate) -> _Plate:
    t, D = laminate.thickness, laminate.D
    # The wall is free to curl across its width.
    free = D - np.outer(D[1], D[1]) / D[1, 1]
    across = 1 / np.linalg.inv(laminate.transverse_shear)[0, 0] / t
    bending, twisting = free[0, 0] - laminate.E * t**3 / 12, 4 * free[2, 2] - laminate.G * t**3 / 3
    return _Plate(float(bending), float(2 * free[0, 2]), float(twisting), float(laminate.G / across - 1))


def _greatest(matrix: Floats) -> float:
    return float(np.abs(np.linalg.eigvals(matrix)).max())


def _cells_and_branches(network: Network) -> tuple[list[Strip], list[Strip]]:
    cells, branches = list(network.strips), list[Strip]()
    while True:
        degrees = Counter(node for strip in cells for node in (strip.first, strip.last))
        tips = [degrees[strip.first] == 1 or degrees[strip.last] == 1 for strip in cells]
        if not any(tips) or max(degrees.values()) < 3:
            return ([], branches + cells) if any(tips) else (cells, branches)
        branches += [strip for strip, is_tip in zip(cells, tips, strict=True) if is_tip]
        cells = [strip for strip, is_tip in zip(cells, tips, strict=True) if not is_tip]


def _bredt(strips: list[Strip]) -> float:
    """GJ of the shear flows round any number of cells."""
    if not strips:
        return 0.0
    from scipy import sparse
    from scipy.sparse.linalg import spsolve

    origin = strips[0].curve.start
    swept = np.zeros(len(strips))
    for index, strip in enumerate(strips):
        start, middle, end = (strip.curve.at(share) - origin for share in (0, 0.5, 1))
        bulge = ((middle - start).conjugate() * (end - start)).imag * 4 / 3
        swept[index] = (start.conjugate() * end).imag + bulge
    stiffness = np.array([strip.fill.G * strip.thickness / strip.curve.length for strip in strips])
    nodes, ends = np.unique([(strip.first, strip.last) for strip in strips], return_inverse=True)
    first, last = ends.reshape(-1, 2).T
    if len(nodes) <= _DENSE_NODES:
        rise = (np.eye(len(nodes))[last] - np.eye(len(nodes))[first])[:, 1:]
        warping = np.linalg.solve(rise.T * stiffness @ rise, rise.T @ (stiffness * swept))
    else:
        unit = sparse.eye_array(len(nodes), format="csr")
        rise = (unit[last] - unit[first])[:, 1:]
        warping = spsolve(sparse.csc_array(rise.T * stiffness @ rise), rise.T @ (stiffness * swept))
    return float(stiffness @ (swept - rise @ warping) ** 2)


def _meet_at_one_point(network: Network) -> bool:
    """As in an angle or a tee, whose whole ECw is the walls' own bending."""
    if any(strip.curve.length > 4 * strip.thickness and strip.curve.sweep for strip in network.strips):
        return False
    lines = [strip.curve for strip in network.strips if not strip.curve.sweep]
    if not lines:
        return False
    normals = np.array([[-line.tangent(0).imag, line.tangent(0).real] for line in lines])
    offsets = np.array([-line.locate(lines[0].start)[1] for line in lines])
    misses = normals @ np.linalg.lstsq(normals, offsets)[0] - offsets
    return bool(np.abs(misses).max() < min(strip.thickness for strip in network.strips))
