"""One program's values against the other's."""

from typing import Any

import numpy as np

from femsec.errors import InputError, suggestion
from femsec.model.compare.results import CompareOutcome, Difference
from femsec.report.axes import literal

_LABELLED = 2


def draw_agreement(outcome: CompareOutcome, ax: Any, table: str | None = None) -> Any:
    """Each value is over the largest of its table and kind, so that forces and rotations share one plot."""
    if table is not None and table not in outcome.tables:
        raise InputError(f"no table '{table}' was compared", suggestion(table, outcome.tables))
    shown = [each for each in outcome._all if table in (None, each.table)]
    scales: dict[object, float] = {}
    for each in shown:
        # A column of round-off has no scale of its own but what it is allowed.
        size = max(abs(each.sap2000), abs(each.femsec), 100 * each.allowed)
        scales[each.table, each._dimension] = max(scales.get((each.table, each._dimension), 1e-300), size)
    points = np.array([(each.sap2000, each.femsec) for each in shown])
    points /= np.array([scales[each.table, each._dimension] for each in shown])[:, None]
    titles, fails = np.array([each.table for each in shown]), np.array([each.ratio > 1 for each in shown])
    ax.axline((0, 0), slope=1, color="0.6", linewidth=0.8, zorder=0)
    for title, marker, colour in zip(
        outcome.tables, "osD^vP", ("C0", "C2", "C1", "C4", "C5", "C9"), strict=False
    ):
        if (own := (titles == title) & ~fails).any():
            ax.plot(*points[own].T, marker, color=colour, fillstyle="none", markersize=5, label=title)
    if fails.any():
        ax.plot(*points[fails].T, "x", color="C3", markersize=8, label="out of tolerance")
    named: dict[str, Any] = {}
    for each, point in zip(shown, points, strict=True):
        if each.ratio > 1 and len(named) < _LABELLED:
            named.setdefault(f"{place(each)} {each.quantity}", point)
    for text, point in named.items():
        ax.annotate(literal(text), point, (6, -3), textcoords="offset points", color="C3", fontsize=8)
    ax.set(xlabel="SAP2000 / largest of its kind", ylabel="femsec / largest of its kind", aspect="equal")
    ax.set(
        xlim=(-1.1, 1.1), ylim=(-1.1, 1.1), title=f"{len(shown):,} values, {fails.sum():,} out of tolerance"
    )
    ax.legend(loc="upper left", fontsize=8)
    return ax


def place(each: Difference) -> str:
    names = (("frame", each.frame), ("joint", each.joint), ("mode", each.mode))
    return ", ".join(f"{kind} {name}" for kind, name in names if name is not None)
