"""Advances a strand by one slice: the unit of work that is spread, retried and kept in checkpoints."""

from collections.abc import Callable

from femsec.optimize.annealing import anneal
from femsec.optimize.directions import follow_directions
from femsec.optimize.genetic import evolve
from femsec.optimize.penalty import penalise
from femsec.optimize.polish import polish
from femsec.optimize.problem import Problem
from femsec.optimize.strand import Strand
from femsec.optimize.sweep import tabulate
from femsec.optimize.trial import Exhausted, Trial
from femsec.optimize.verify import verify

# Checkpoints hold these names. Each function takes one slice, and tells whether its step is finished.
_STEPS: dict[str, Callable[[Trial], bool]] = {
    "annealing": anneal,
    "genetic": evolve,
    "penalty": penalise,
    "feasible-directions": follow_directions,
    "polish": polish,
    "verify": verify,
    "tabulate": tabulate,
}


def advance(problem: Problem, strand: Strand) -> None:
    try:
        if _STEPS[strand.steps[0]](Trial(problem, strand, problem.space.grid_point)):
            strand.steps, strand.state = strand.steps[1:], {}
    except Exhausted:
        strand.steps, strand.state = [], {}
    strand.slices += 1
