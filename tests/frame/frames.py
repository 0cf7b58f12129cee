"""Small frames for the tests, in kN and m."""

import femsec

E, G, DENSITY, ALPHA = 2e8, 8e7, 7.85, 1.2e-5
A, IY, IZ, J = 0.01, 2e-4, 5e-5, 1e-4
L = 4.0
STEEL = {"E": E, "G": G, "density": DENSITY, "alpha": ALPHA, "fy": 3.5e5}
SECTION = {"A": A, "Iy": IY, "Iz": IZ, "J": J}


def model(section=None, parameters=None, **frame):
    frame = {"sections": {"s": SECTION | (section or {})}, "modes": 0, "buckling_modes": 0} | frame
    return femsec.Model(units="kN-m", parameters=parameters, materials={"steel": STEEL}, frame=frame)


def one_member(first="clamped", second=None, member=None, tip=(L, 0, 0), **frame):
    """Member m from joint a to joint b, each with the support named."""
    supports = [{"joint": joint, "fix": fix} for joint, fix in (("a", first), ("b", second)) if fix]
    return model(
        **{
            "joints": [["a", 0, 0, 0], ["b", *tip]],
            "members": [{"name": "m", "i": "a", "j": "b", **(member or {})}],
            "supports": supports,
        }
        | frame
    )


def solved(*loads, **given):
    return one_member(loads=list(loads), **given).frame().cases["default"]


def tripod(**frame):
    """Three bars of length 5 that meet 4 above the ground."""
    feet = [[1, 3, 0, 0], [2, -1.5, 1.5 * 3**0.5, 0], [3, -1.5, -1.5 * 3**0.5, 0]]
    return model(
        **{
            "truss": True,
            "joints": [*feet, ["top", 0, 0, 4]],
            "members": [[foot, foot, "top"] for foot in (1, 2, 3)],
            "supports": [{"joint": [1, 2, 3], "fix": "pinned"}],
            "loads": [{"joint": "top", "Fz": -120}],
        }
        | frame
    )


def tower(storeys=2, **frame):
    """Four columns a storey, 3 high on a 6 by 6 plan. Joint 10·k + c is corner c of level k."""
    corners, levels = [(0, 0), (6, 0), (6, 6), (0, 6)], range(1, storeys + 1)
    columns = [[f"c{k}{c}", 10 * (k - 1) + c, 10 * k + c] for k in levels for c in range(4)]
    beams = [[f"b{k}{c}", 10 * k + c, 10 * k + (c + 1) % 4] for k in levels for c in range(4)]
    return model(
        **{
            "joints": [[10 * k + c, *corners[c], 3 * k] for k in range(storeys + 1) for c in range(4)],
            "members": columns + beams,
            "supports": [{"joint": [0, 1, 2, 3], "fix": "clamped"}],
        }
        | frame
    )
