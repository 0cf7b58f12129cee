"""Sections: the tolerance and the error estimate.

Each section of `validation/support/sections.py` (solid, thin, curved, cracked, multi-cell, of several
materials) is solved at each tolerance, and at a coarse and a fine `mesh_size`. The true error of GJ, ECw,
GAy, GAz and GDw is taken against a solution at a tolerance of 1e-7. The rows give the worst of all sections
and constants; errors under 1e-6, which that solution can't judge, are left out of the second ratio.
"""

import math
from collections.abc import Iterator

from validation.accuracy import Check
from validation.support.sections import VARIED, model

_FINEST = 1e-7
_SOURCE = f"{len(VARIED)} sections at 1e-7"


def errors(name: str) -> Iterator[tuple[str, str, float, float]]:
    """The setting, the constant, its true error and its estimate."""
    section = model(VARIED[name])
    exact = section.section(tolerance=_FINEST)
    settings = {f"tolerance {each:g}": {"tolerance": each} for each in (1e-2, 1e-3, 1e-4)}
    settings |= {f"mesh_size √A/{n}": {"mesh_size": math.sqrt(exact.area) / n} for n in (3, 40)}
    for setting, options in settings.items():
        result = section.section(**options)
        for key, estimate in result.error.items():
            ours, expected = getattr(result, key), getattr(exact, key)
            yield setting, key, abs(ours / expected - 1) if expected else float(ours != 0), estimate


def rows() -> Iterator[Check]:
    found: dict[str, list[tuple[str, float, float]]] = {}
    for name in VARIED:
        for setting, key, true, estimate in errors(name):
            found.setdefault(setting, []).append((f"{name}, {key}", true, estimate))
    for setting, cases in found.items():
        kind, value = setting.split()
        if kind == "tolerance":
            where, true, _ = max(cases, key=lambda case: case[1])
            yield Check(f"{setting}: true error ({where})", _SOURCE, float(value), true, 0, sense="at most")
        judged = [case for case in cases if case[1] > 10 * _FINEST]
        where, true, estimate = min(judged, key=lambda case: case[2] / case[1])
        yield Check(
            f"{setting}: estimate over true error ({where})",
            _SOURCE,
            0.5,
            estimate / true,
            0,
            sense="at least",
        )
