"""A whole search: a buildable start, the method's strands, and the check at full accuracy."""

from dataclasses import dataclass, replace

import numpy as np

from femsec.numerics.arrays import Floats
from femsec.optimize import front
from femsec.optimize.plans import Plan
from femsec.optimize.problem import Cost, Problem, Settings
from femsec.optimize.runner import Execution, Runner
from femsec.optimize.steps import advance
from femsec.optimize.strand import UNLIMITED, Reached, Record, Strand
from femsec.optimize.trial import HUGE_OBJECTIVE

_MOST_RIVALS = 3
_VERIFYING = "full accuracy"


@dataclass(frozen=True)
class Found:
    # At full accuracy: the optimum, a front's compromise, or else the design nearest to feasible.
    best: Record
    front: tuple[Record, ...]
    evaluations: int
    # (evaluations, objective) at each improvement, counting the strands one after another.
    history: tuple[tuple[int, float], ...]
    interrupted: bool
    # How many designs couldn't be analysed, and why the first couldn't.
    failures: int
    failure: str


def search(problem: Problem, settings: Settings, execution: Execution | None = None) -> Found:
    """Ctrl-C ends it with the best design so far."""
    with Runner(problem, execution or Execution()) as runner:
        try:
            verified = _Search(runner, settings).run()
            interrupted = False
        except KeyboardInterrupt:
            interrupted = True
    strands = [strand for stage in runner.stages.values() for strand in stage]
    evaluations = sum(strand.evaluations for strand in strands)
    if interrupted:
        verified = _verify_in_haste(problem, strands + runner.cut_short)
        evaluations += sum(strand.evaluations for strand in verified)
    records = [strand.best for strand in verified if strand.best]
    designs = front.undominated(records) if problem.objectives > 1 else []
    best = front.compromise(designs) if designs else min(records)
    history = _history(strands, best, evaluations) if problem.objectives == 1 else ()
    failed = [strand for strand in strands if strand.failures]
    failures, failure = sum(strand.failures for strand in failed), failed[0].failure if failed else ""
    return Found(best, tuple(designs), evaluations, history, interrupted, failures, failure)


class _Search:
    def __init__(self, runner: Runner, settings: Settings) -> None:
        self.runner = runner
        self.problem = runner.problem
        self.settings = settings
        self.spent = 0

    def run(self) -> list[Strand]:
        count = self.problem.objectives
        # The check at full accuracy gets a tenth of a limited search, and the ends of a front share half.
        share = 0.9 if count == 1 else 0.45 / count
        ends = [self._optimum(objective, self._allowance(share)) for objective in range(count)]
        if count > 1 and all(record.feasible for record in _screened(ends)):
            # An objective's optimum may be one of many, so each end first gains what it can in the others.
            blends = front.blends(count, self.settings.points)
            share, is_corner = 0.45 / len(blends), blends.max(axis=1) == 1
            corners = self._aimed("ends of the front", _screened(ends), blends[is_corner], share)
            between = self._aimed("front", _screened(corners), blends[~is_corner], share)
            ends += corners + between
        self.runner.later = 0
        left = (self.settings.max_evaluations or UNLIMITED) - self.spent
        return self._run(_VERIFYING, [replace(end, allowance=max(left // len(ends), 1)) for end in ends])

    def _allowance(self, share: float) -> int:
        most = self.settings.max_evaluations
        return max(int(share * most), 1) if most else UNLIMITED

    def _run(self, name: str, strands: list[Strand], plan: Plan | None = None) -> list[Strand]:
        finished = self.runner.run(name, strands, plan.regroup if plan else None)
        self.spent += sum(strand.evaluations for strand in finished)
        return finished

    def _optimum(self, objective: int, allowance: int) -> Strand:
        problem, settings = self.problem, self.settings
        weights = [float(index == objective) for index in range(problem.objectives)]
        start = list(problem.space.nearest(problem.start))
        pattern = Strand([], [settings.seed, objective], start, weights, [0.0] * len(weights))
        plan = Plan(problem, settings, pattern, allowance)
        strands, count = plan.strands(), problem.objectives
        # A point of a front takes about half of one strand.
        strands_later = len(strands) * (count - objective - 1) + (count > 1) * settings.points // 2
        self.runner.later = strands_later * strands[0].planned + _verifying(problem)
        name = settings.method if count == 1 else f"objective {objective + 1}"
        return _verification(problem, self._run(name, strands, plan), settings.polish)

    def _aimed(self, name: str, ends: list[Record], blends: Floats, share: float) -> list[Strand]:
        """For each blend of the ends, a strand that gets as far past it as it can in all objectives."""
        problem = self.problem
        settings = replace(self.settings, chains=1, effort=self.settings.effort / 2)
        if settings.method == "genetic":
            settings = replace(settings, effort=settings.effort / 4)
        weights = 1 / front.extents(ends)
        genes, free = np.array([end.genes for end in ends]), problem.space.continuous
        plans = []
        for number, blend in enumerate(blends):
            aim = blend @ np.array([end.objectives for end in ends])
            start = genes[blend.argmax()].copy()
            start[free] = (blend @ genes[:, free]).clip(0, 1)
            seed = [settings.seed, len(blends), number]
            # An origin beyond the aim keeps the score near 1, where relative tolerances make sense.
            pattern = Strand([], seed, start.tolist(), weights.tolist(), (aim - 1 / weights).tolist())
            plans.append(Plan(problem, settings, pattern, self._allowance(share)))
        strands = [strand for plan in plans for strand in plan.strands()]
        for strand in strands:
            strand.options["alone"] = True
        planned = max((strand.planned for strand in strands), default=0)
        self.runner.later = settings.points * (_verifying(problem) + (name != "front") * planned)
        return [_verification(problem, [strand], settings.polish) for strand in self._run(name, strands)]


def _verification(problem: Problem, strands: list[Strand], polish: bool) -> Strand:
    """The strand that checks the best of these, and falls back on the runners-up."""
    start = problem.space.nearest(problem.start)
    records = sorted({strand.best for strand in strands if strand.best})
    records = records or [Record(Reached.NOWHERE, 0.0, 0.0, start, ())]
    rivals = [list(record.genes) for record in records[1 : 1 + _MOST_RIVALS]]
    options = {"polish": polish, "rivals": [*rivals, list(start)], "screened": records[0]}
    weights, origin = strands[0].weights, strands[0].origin
    planned = _verifying(problem)
    return Strand(
        ["verify"], strands[0].seed, list(records[0].genes), weights, origin, options, planned=planned
    )


def _screened(verifications: list[Strand]) -> list[Record]:
    return [Record.restored(strand.options["screened"]) for strand in verifications]


def _verifying(problem: Problem) -> int:
    """About how many evaluations the check at full accuracy takes."""
    return 10 * len(problem.space.levels) if problem.cost == Cost.MESHED else 1


def _verify_in_haste(problem: Problem, strands: list[Strand]) -> list[Strand]:
    by_aim: dict[tuple[float, ...], list[Strand]] = {}
    for strand in strands:
        if strand.best or strand is strands[0]:
            by_aim.setdefault((*strand.weights, *strand.origin), []).append(strand)
    if not by_aim:
        raise KeyboardInterrupt
    verified = [_verification(problem, group, polish=False) for group in by_aim.values()]
    for strand in verified:
        advance(problem, strand)
    return verified


def _history(strands: list[Strand], best: Record, evaluations: int) -> tuple[tuple[int, float], ...]:
    history: list[tuple[int, float]] = []
    before = 0
    for strand in strands:
        for count, score in strand.trace:
            if not history or score < history[-1][1]:
                history.append((before + int(count), score))
        before += strand.evaluations
    history.append((evaluations, best.score))
    return tuple(step for step in history if best.feasible and abs(step[1]) < HUGE_OBJECTIVE)
