"""How each method divides its work into strands, how long they run, and when it has done enough."""

import math
from dataclasses import dataclass, replace

import numpy as np

from femsec.optimize.genetic import GENERATIONS_APART, migrate
from femsec.optimize.polish import gained
from femsec.optimize.problem import Cost, Problem, Settings
from femsec.optimize.strand import UNLIMITED, Record, Strand
from femsec.optimize.variables import Genes

METHODS = ("annealing", "genetic", "penalty", "feasible-directions", "gradient")
_GLOBAL_METHODS = METHODS[:2]
_MOST_ROUNDS = 4
# Chains whose scores differ by less than this share have found the same optimum.
_AGREEMENT = 2e-5
_AGREEMENT_SCREENED = 2e-3
_STALLED_GENERATIONS = 40


@dataclass(frozen=True)
class Plan:
    """The search for the least of one score."""

    problem: Problem
    settings: Settings
    # Its weights, origin, seed and start are those of every strand.
    pattern: Strand
    # The most evaluations that the user allows it.
    allowance: int = UNLIMITED

    @property
    def chains(self) -> int:
        wanted = self.settings.chains or (4 if self.settings.method in _GLOBAL_METHODS else 1)
        return max(min(wanted, self.allowance // 50), 1)

    @property
    def _size(self) -> int:
        return max(len(self.problem.space.continuous) + len(self.problem.space.discrete), 1)

    @property
    def _is_dear(self) -> bool:
        return self.problem.cost == Cost.MESHED

    @property
    def _budget(self) -> int:
        """The evaluations that a global method spends at most, if it can't tell sooner that it is done."""
        usual = 500 * self._size + 500 if self._is_dear else 1_500 * self._size + 2_000
        return min(math.ceil(self.settings.effort * usual), self.allowance)

    @property
    def _polishing(self) -> int:
        """About what a polish takes."""
        space = self.problem.space
        needed = self.settings.polish or self.settings.method == "gradient"
        return needed * (15 * (len(space.continuous) + 1) + 20 * len(space.discrete))

    def strands(self) -> list[Strand]:
        share = self.allowance // self.chains
        if self.settings.method == "annealing":
            return self._round(0, self._budget, self.allowance)
        if self.settings.method == "genetic":
            return [self._island(number, share) for number in range(self.chains)]
        return [self._descent(number, share) for number in range(self.chains)]

    def regroup(self, strands: list[Strand]) -> bool:
        if self.settings.method == "genetic":
            return self._migrate(strands)
        if self.settings.method != "annealing" or self._agree(strands):
            return False
        spent, number = sum(strand.evaluations for strand in strands), len(strands) // self.chains
        if number == _MOST_ROUNDS or self._budget - spent < self.chains * (self._moves(0) + self._polishing):
            return False
        strands += self._round(number, self._budget - spent, self.allowance - spent)
        return True

    def _strand(self, number: int, steps: list[str], allowance: int, planned: int, **options: int) -> Strand:
        return replace(
            self.pattern,
            steps=steps + ["polish"] * (self._polishing > 0),
            seed=[*self.pattern.seed, number],
            start=self.pattern.start if number == 0 else None,
            options=options,
            allowance=max(allowance, 1),
            planned=min(planned + self._polishing, allowance),
        )

    def _moves(self, round_number: int) -> int:
        space = self.problem.space
        moves = 40 + 20 * len(space.continuous) + (25 if self._is_dear else 50) * len(space.discrete)
        moves *= (1 if self.settings.polish else 4) * (1 << round_number)
        return math.ceil(self.settings.effort * moves)

    def _round(self, number: int, budget: int, allowance: int) -> list[Strand]:
        share = budget // self.chains
        moves = max(min(self._moves(number), max(share - 2 * self._polishing, share // 2)), 1)
        return [
            self._strand(
                number * self.chains + chain, ["annealing"], allowance // self.chains, moves, moves=moves
            )
            for chain in range(self.chains)
        ]

    def _agree(self, strands: list[Strand]) -> bool:
        """Whether so many chains ended on the best design that more would be unlikely to beat it."""
        records = [strand.best for strand in strands if strand.best]
        best = min(records)
        # A second and longer round is worth it where designs cost next to nothing, or none is feasible.
        if len(strands) == self.chains and (self.problem.cost <= Cost.CHEAP or not best.feasible):
            return False
        if not best.feasible:
            return sum(not gained(record, best) for record in records) > self.chains
        # A score whose optimum is zero is judged against how far it fell.
        fall = np.median([strand.trace[0][1] - best.score for strand in strands if strand.trace])
        is_rough = self._is_dear and len(self.problem.space.continuous)
        close = best.score + (_AGREEMENT_SCREENED if is_rough else _AGREEMENT) * max(
            abs(best.score), 0.01 * float(fall)
        )
        agreeing = sum(record.feasible and record.score <= close for record in records)
        return agreeing >= (3 if self._is_dear else 4)

    def _island(self, number: int, allowance: int) -> Strand:
        share = self._budget // self.chains
        breeding = max(share - 2 * self._polishing, share // 2)
        population = max(min(self.settings.population, breeding // 2), 1)
        generations = max(breeding // population - 1, 1)
        return self._strand(
            number, ["genetic"], allowance, breeding, population=population, generations=generations
        )

    def _migrate(self, strands: list[Strand]) -> bool:
        islands = [strand for strand in strands if strand.waiting]
        if not islands:
            return False
        migrate(islands)
        best = min(island.best for island in islands if island.best)
        memory, generation = islands[0].options, islands[0].state["generation"]
        if "leader" not in memory or gained(Record.restored(memory["leader"]), best, 1e-4):
            memory |= {"leader": best, "since": generation}
        patience = max(self.settings.effort * _STALLED_GENERATIONS, GENERATIONS_APART)
        for island in islands:
            island.waiting = False
            if generation - memory["since"] >= patience:
                island.steps, island.state = island.steps[1:], {}
        return True

    def _descent(self, number: int, allowance: int) -> Strand:
        method, space = self.settings.method, self.problem.space
        size = len(space.continuous)
        # Evaluations at one penalty, or directions in all.
        moves = (60 if self._is_dear else 400) * size if method == "penalty" else 100 + 20 * size
        moves = max(math.ceil(self.settings.effort * moves), 1)
        strand = self._strand(number, [method] * (method != "gradient"), allowance, 0, moves=moves)
        if method == "penalty":
            strand.options["restarts"] = 1 if self._is_dear or self.settings.polish else 3
        if method != "gradient":
            strand.planned = min(strand.planned + 3 * moves, allowance)
        if len(space.discrete) and "polish" not in strand.steps:
            strand.steps.append("polish")
        start: Genes = tuple(strand.start or space.latin_hypercube(1, strand.random())[0])
        return replace(strand, start=list(start))
