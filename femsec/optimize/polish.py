"""The local finish of a search: SLSQP on the continuous variables, and exchanges among the discrete ones."""

from femsec.optimize.exchange import exchange
from femsec.optimize.gradient import descend
from femsec.optimize.problem import Cost
from femsec.optimize.strand import Record
from femsec.optimize.trial import Trial

_MOST_PASSES = 60
_SCREENING_NOISE = 2e-4


def polish(trial: Trial) -> bool:
    """One pass a slice, until a pass gains nothing."""
    strand = trial.strand
    before = trial.point(strand.genes, gated=False)
    if not strand.state:
        strand.state["passes"] = 0
        # The chain may have ended just outside a limit, closer to the optimum than its best feasible design.
        last = strand.options.pop("last", None)
        descend(trial, trial.point(tuple(last), gated=False) if last else before)
    elif len(trial.space.discrete):
        exchange(trial, before)
    else:
        descend(trial, before)
    strand.state["passes"] += 1
    assert strand.best
    is_first = strand.state["passes"] == 1
    worthwhile = _SCREENING_NOISE if trial.problem.cost == Cost.MESHED else 1e-6
    return (
        not (is_first or gained(before.record, strand.best, worthwhile))
        or strand.state["passes"] >= _MOST_PASSES
    )


def gained(before: Record, after: Record, share: float = 1e-6) -> bool:
    if before.reached != after.reached or before.feasible != after.feasible:
        return after < before
    if before.feasible:
        return after.score < before.score - share * abs(before.score)
    return after.violation < (1 - 1e-3) * before.violation
