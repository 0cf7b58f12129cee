"""From the best screened design to one that is polished, and feasible, at full accuracy."""

from dataclasses import replace

import numpy as np

from femsec.numerics.arrays import Floats
from femsec.optimize.exchange import exchange
from femsec.optimize.gradient import descend, restore
from femsec.optimize.polish import gained
from femsec.optimize.problem import Cost, Template
from femsec.optimize.trial import Point, Trial, fixed
from femsec.optimize.variables import Genes

_MOST_CORRECTIONS = 8
# Designs that screening puts this close to the best may be in the wrong order.
_SCREENING_ERROR = 3e-3
_MOST_RIVALS = 6


def verify(screening: Trial) -> bool:
    """The screening model, corrected by its error at the latest design, stands in for the full one."""
    problem, strand = screening.problem, screening.strand
    full = Trial(problem, strand, None)
    point = full.point(strand.genes, gated=False)
    for rival in strand.options.get("rivals", []):
        if point.complete:
            break
        point = full.point(tuple(rival), gated=False)
    if not point.complete or (point.record.feasible and problem.cost < Cost.MESHED):
        return True
    template = fixed(problem.space.grid_point, problem.space.design(point.genes))
    margin = 1e-7
    for attempt in range(_MOST_CORRECTIONS):
        moved = full.point(_improved(full, template, point, margin), gated=False)
        if not moved.complete:
            break
        has_settled = not gained(point.record, moved.record, 1e-4) and not gained(
            moved.record, point.record, 1e-4
        )
        point = moved
        if has_settled or (point.record.feasible and attempt):
            break
        if attempt:
            # A new mesh may shift a response by its own error, which no correction foresees.
            margin = min(max(3 * margin, 1.5 * point.record.violation), 1e-2)
    assert strand.best
    if not strand.best.feasible:
        full.points([tuple(rival) for rival in strand.options.get("rivals", [])], gated=False)
    if len(problem.space.discrete) and strand.options["polish"] and problem.cost == Cost.MESHED:
        _settle_near_ties(full, template, full.point(strand.best.genes, gated=False))
    return True


def _improved(full: Trial, template: Template, point: Point, margin: float) -> Genes:
    trial = _corrected(full, template, point, margin)
    try:
        start = trial.point(point.genes, gated=False)
        (descend if full.strand.options["polish"] else restore)(trial, start)
        for _ in range(3):
            assert trial.strand.best
            if not trial.strand.best.feasible:
                exchange(trial, trial.point(trial.strand.genes, gated=False))
    finally:
        full.strand.evaluations = trial.strand.evaluations
    return trial.strand.genes


def _settle_near_ties(full: Trial, template: Template, best: Point) -> None:
    trial, space = _corrected(full, template, best, 0.0), full.space
    try:
        neighbours = trial.points(
            [space.replaced(best.genes, *change) for change in space.neighbours(best.genes, 1)]
        )
    finally:
        full.strand.evaluations = trial.strand.evaluations
    ceiling = best.record.score + _SCREENING_ERROR * abs(best.record.score)
    records = [point.record for point in neighbours if point.complete]
    rivals = [record for record in records if record.score < ceiling and record.violation < _SCREENING_ERROR]
    full.points([record.genes for record in sorted(rivals, key=lambda record: record.score)[:_MOST_RIVALS]])


def _corrected(full: Trial, template: Template, point: Point, margin: float) -> Trial:
    """A trial on a strand of its own, since only what is analysed in full may count as the best."""
    problem, strand = full.problem, replace(full.strand, best=None, trace=[])
    screened = Trial(problem, strand, template).point(point.genes, gated=False)
    corrections = [
        _difference(exact, rough)
        + (margin if term.cost >= Cost.SOLVED and not term.is_equality else 0.0) * (not term.is_objective)
        for term, exact, rough in zip(problem.terms, point.terms, screened.terms, strict=False)
    ]
    strand.best = None
    return Trial(problem, strand, template, corrections)


def _difference(exact: Floats, rough: Floats) -> Floats:
    return exact - rough if len(exact) == len(rough) else np.array([exact.max() - rough.max()])
