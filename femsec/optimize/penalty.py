"""An exterior quadratic penalty, minimised along Powell's conjugate directions: Sanchez (1995), chapter 2."""

import numpy as np
from scipy.optimize import minimize

from femsec.numerics.arrays import Floats
from femsec.optimize.gradient import restore
from femsec.optimize.slopes import Neighbourhood
from femsec.optimize.trial import Trial

_GROWTH = 10.0
_GREATEST_PENALTY = 1e7
_NEARLY_FEASIBLE = 1e-5
_UNBUILT = 1e30


def penalise(trial: Trial) -> bool:
    """One unconstrained minimisation a slice, each with a greater penalty than the last."""
    strand, state = trial.strand, trial.strand.state
    start = trial.point(tuple(state.get("genes", strand.genes)), gated=False)
    if not start.complete or not len(trial.space.continuous):
        return True
    around = Neighbourhood(trial, start)
    if not state:
        slope = float(np.linalg.norm(around.linear(start).gradient))
        state |= {"penalty": 1.0, "scale": slope or abs(start.record.score) or 1.0}

    def penalised(angles: Floats) -> float:
        point = around.point(_position(angles))
        if not point.complete:
            return _UNBUILT
        broken = np.maximum(around.excesses(point), 0)
        gain = (point.record.score - start.record.score) / state["scale"]
        return float(np.clip(1 + gain + state["penalty"] * broken @ broken, -_UNBUILT, _UNBUILT))

    size = len(around.free)
    options = {"xtol": 1e-3, "ftol": 1e-7, "direc": 0.05 * np.eye(size), "maxfev": strand.options["moves"]}
    solution = minimize(
        penalised, np.arccos(1 - 2 * around.position(start)), method="Powell", options=options
    )
    end = around.point(_position(solution.x))
    state |= {"genes": list(end.genes), "penalty": _GROWTH * state["penalty"]}
    is_close = end.record.violation < _NEARLY_FEASIBLE and solution.success
    if not is_close and state["penalty"] <= _GREATEST_PENALTY:
        return False
    # An exterior method ends just outside the limits.
    strand.options["last"] = list(restore(trial, end).genes)
    return True


def _position(angles: Floats) -> Floats:
    """Keeps the genes within their bounds. SciPy's bounded line search would scan each whole line."""
    position: Floats = (1 - np.cos(angles)) / 2
    return position
