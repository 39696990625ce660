"""The order of designs. docs/designs.md gives it in words."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import date
from itertools import groupby
from typing import NamedTuple

from channels.engineering.designs.combinations import Channels, Combination, Combinations
from channels.engineering.designs.need import Need
from channels.engineering.designs.results import Goal, Solution
from channels.rules.assessment import Assessment, assess_trial
from channels.rules.findings import Finding, Problem
from channels.study import Context, Snapshot


class _DishSize(NamedTuple):
    both_m: float
    larger_m: float


class _Cost(NamedTuple):
    """Lower is better, field by field."""

    spectrum_mhz: float
    breaks_high_low: bool
    radios: int
    dishes: _DishSize
    bandwidth_mhz: float

    def for_goal(self, goal: Goal) -> tuple[float, ...]:
        """The part of it that a goal minds most."""
        if goal == Goal.FEWEST_RADIOS:
            return (self.radios,)
        if goal == Goal.SMALLEST_DISHES:
            return self.dishes
        return (self.spectrum_mhz,)


@dataclass(frozen=True)
class Chooser:
    combinations: Combinations
    context: Context
    day: date
    snapshot: Snapshot

    def solutions(self, carrying: list[Combination]) -> tuple[Solution, ...]:
        """The best for each goal. A later goal adds a design only if that does better for it."""
        solutions: dict[_Cost, Solution] = {}
        for goal in Goal:
            for combination, channels in self._best_first(goal, carrying):
                cost = self._cost(combination)
                as_good = [each for each in solutions if each.for_goal(goal) == cost.for_goal(goal)]
                if as_good:
                    earlier = solutions[as_good[0]]
                    solutions[as_good[0]] = replace(earlier, goals=(*earlier.goals, goal))
                    break
                solution = self._confirmed(goal, combination, channels)
                if solution:
                    solutions[cost] = solution
                    break
        return tuple(solutions.values())

    def best_for(self, goal: Goal, carrying: list[Combination]) -> Solution | None:
        for combination, channels in self._best_first(goal, carrying):
            solution = self._confirmed(goal, combination, channels)
            if solution:
                return solution
        return None

    def _best_first(
        self, goal: Goal, carrying: list[Combination]
    ) -> Iterator[tuple[Combination, Channels]]:
        """The combinations that have free channels. Those of one cost go by their channels."""

        def order(combination: Combination) -> tuple[tuple[float, ...], _Cost]:
            cost = self._cost(combination)
            return cost.for_goal(goal), cost

        for _order, tied in groupby(sorted(carrying, key=order), order):
            found = {}
            for combination in filter(self.combinations.is_free, tied):
                channels = self.combinations.best_channels(combination)
                if channels:
                    found[combination] = channels
            for combination in sorted(found, key=found.__getitem__):
                yield combination, found[combination]

    def _cost(self, combination: Combination) -> _Cost:
        diameters_m = [each or 0 for each in self.combinations.diameters_m(combination.dishes)]
        return _Cost(
            spectrum_mhz=combination.spectrum_mhz,
            breaks_high_low=combination.family in self.combinations.breaking_high_low,
            radios=combination.radios,
            dishes=_DishSize(round(sum(diameters_m), 3), max(diameters_m)),
            bandwidth_mhz=combination.family.bandwidth_mhz,
        )

    def _confirmed(
        self, goal: Goal, combination: Combination, channels: Channels
    ) -> Solution | None:
        """The design, if a whole study and every rule agree with the search."""
        combinations = self.combinations
        design = combinations.design(combination, channels)
        assessment = assess_trial(
            design, context=self.context, day=self.day, snapshot=self.snapshot
        )
        budget = assessment.budget
        if assessment.blocked or errors_beyond_reference(assessment, combinations.need):
            return None
        if not (budget and budget.meets_target and budget.outage):
            return None
        pairs = [combinations.options[index].pair for index in channels.options]
        return Solution(
            design=design,
            goals=(goal,),
            mode=combination.mode,
            pairs=tuple(filter(None, pairs)),
            diameters_m=combinations.diameters_m(combination.dishes),
            outage=budget.outage,
            assessment=assessment,
        )


def errors_beyond_reference(assessment: Assessment, need: Need) -> list[Finding]:
    """The errors, leaving out that reference equipment is not homologated."""
    if not need.radio.is_reference:
        return assessment.errors
    return [error for error in assessment.errors if error.code != Problem.NOT_HOMOLOGATED]
