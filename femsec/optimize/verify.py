"""From the best screened design to one that is polished, and feasible, at full accuracy."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

import numpy as np

from femsec.numerics.arrays import Floats
from femsec.optimize.annealing import anneal
from femsec.optimize.exchange import exchange
from femsec.optimize.gradient import descend, restore
from femsec.optimize.polish import gained
from femsec.optimize.problem import Cost, Template
from femsec.optimize.trial import Point, Trial, fixed

_MOST_CORRECTIONS = 6
_MOST_FULL_PASSES = 8
# Designs that screening puts this close to the best may be in the wrong order.
_SCREENING_ERROR = 3e-3
# Screening that is wrong by this share has the wrong slopes too, which no correction mends.
_MISLEADING = 0.05
_NEAR_ITS_LIMIT = 0.2
_MOST_RIVALS = 6


def verify(screening: Trial) -> bool:
    problem, strand = screening.problem, screening.strand
    full = Trial(problem, strand, None)
    rivals = [tuple(rival) for rival in strand.options["rivals"]]
    tried = (full.point(genes, gated=False) for genes in (strand.genes, *rivals))
    first = next((point for point in tried if point.complete), None)
    if first is None or (first.record.feasible and problem.cost < Cost.MESHED):
        return True
    template = fixed(problem.space.grid_point, problem.space.design(first.genes))
    screened = _screened(full, template, first)
    _follow_corrections(full, template, first)
    if not _best(full).record.feasible:
        full.points(rivals, gated=False)
    is_stranded = screened.record.feasible and not _best(full).record.feasible
    if is_stranded or (strand.options["polish"] and _is_misleading(problem.objectives, screened, first)):
        _polish_in_full(full)
    elif len(problem.space.discrete) and strand.options["polish"] and problem.cost == Cost.MESHED:
        _settle_near_ties(full, template)
    return True


def _best(trial: Trial) -> Point:
    return trial.point(trial.strand.genes, gated=False)


def _follow_corrections(full: Trial, template: Template, point: Point) -> None:
    """The screening model, corrected by its error at the latest design, stands in for the full one."""
    margin = 1e-7
    for attempt in range(_MOST_CORRECTIONS):
        with _corrected(full, template, point, margin) as trial:
            (descend if full.strand.options["polish"] else restore)(
                trial, trial.point(point.genes, gated=False)
            )
            for _ in range(3):
                if not _best(trial).record.feasible:
                    exchange(trial, _best(trial))
        before, point = point.record, full.point(trial.strand.genes, gated=False)
        has_moved = gained(before, point.record, 1e-4) or gained(point.record, before, 1e-4)
        if not (point.complete and has_moved) or (point.record.feasible and attempt):
            return
        if attempt:
            # A new mesh may shift a response by its own error, which no correction foresees.
            margin = min(max(3 * margin, 1.5 * point.record.violation), 1e-2)


def _is_misleading(objectives: int, screened: Point, exact: Point) -> bool:
    """About an objective, or about a constraint that is near its limit by either model."""
    for index, pair in enumerate(zip(screened.terms, exact.terms, strict=False)):
        low, high = sorted(float(parts.max()) for parts in pair)
        size = max(abs(low), abs(high)) if index < objectives else 1.0
        if high - low > _MISLEADING * size and (index < objectives or high > -_NEAR_ITS_LIMIT):
            return True
    return False


def _polish_in_full(full: Trial) -> None:
    strand, discrete = full.strand, len(full.space.discrete)
    if discrete and strand.options["polish"]:
        # Exchanges alone would stop at the local optimum that is nearest to a misled design.
        strand.start, strand.options["moves"] = list(strand.genes), 200 + 30 * discrete
        while not anneal(full):
            strand.slices += 1
    for _ in range(_MOST_FULL_PASSES):
        before = _best(full)
        if before.record.feasible and not full.strand.options["polish"]:
            return
        descend(full, before, iterations=12)
        exchange(full, _best(full))
        if not gained(before.record, _best(full).record, 1e-3):
            return


def _settle_near_ties(full: Trial, template: Template) -> None:
    best, space = _best(full), full.space
    with _corrected(full, template, best, 0.0) as trial:
        neighbours = trial.points(
            [space.replaced(best.genes, *change) for change in space.neighbours(best.genes, 1)]
        )
    ceiling = best.record.score + _SCREENING_ERROR * abs(best.record.score)
    records = [point.record for point in neighbours if point.complete]
    rivals = [record for record in records if record.score < ceiling and record.violation < _SCREENING_ERROR]
    full.points([record.genes for record in sorted(rivals, key=lambda record: record.score)[:_MOST_RIVALS]])


@contextmanager
def _aside(full: Trial, template: Template, corrections: list[Floats]) -> Iterator[Trial]:
    """A trial on a strand of its own, since only what is analysed in full may count as the best."""
    strand = replace(full.strand, best=None, trace=[])
    try:
        yield Trial(full.problem, strand, template, corrections)
    finally:
        full.strand.evaluations = strand.evaluations


def _screened(full: Trial, template: Template, point: Point) -> Point:
    with _aside(full, template, []) as trial:
        return trial.point(point.genes, gated=False)


@contextmanager
def _corrected(full: Trial, template: Template, point: Point, margin: float) -> Iterator[Trial]:
    corrections = []
    screened = _screened(full, template, point)
    for term, exact, rough in zip(full.problem.terms, point.terms, screened.terms, strict=False):
        error = exact - rough if len(exact) == len(rough) else np.array([exact.max() - rough.max()])
        is_solved_limit = term.cost >= Cost.SOLVED and not (term.is_objective or term.is_equality)
        corrections.append(error + margin * is_solved_limit)
    with _aside(full, template, corrections) as trial:
        yield trial
