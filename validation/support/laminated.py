"""The published anisotropic sections, as model tables."""

import femsec


def wall(laminate, *points, **keys):
    return {"shape": "wall", "laminate": laminate, "points": list(points), **keys}


def stack(outside_to_inside, thickness):
    """For a wall drawn anticlockwise. The sources measure angles toward a tangent that runs clockwise."""
    return {"material": "m", "ply_thickness": thickness, "angles": [-angle for angle in outside_to_inside]}


def box_tables(material, width, height, ply_thickness, layups):
    """A box of four mitred walls, from its outer sizes."""
    t = ply_thickness * len(layups["top"])
    y, z = (width - t) / 2, (height - t) / 2
    corners = [[-y, -z], [y, -z], [y, z], [-y, z], [-y, -z]]
    sides = ("bottom", "right", "top", "left")
    return {
        "materials": {"m": material},
        "laminates": {side: stack(layups[side], ply_thickness) for side in sides},
        "section": {"parts": [wall(side, *corners[k : k + 2]) for k, side in enumerate(sides)]},
    }


def section_of(tables, **section):
    section = tables["section"] | {"method": "anisotropic"} | section
    return femsec.Model(units="lbf-in", **tables | {"section": section}).section()
