"""Chooses the best few designs for a need or, where there is none, says what stops it."""

from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import replace
from datetime import date

from channels.design import Equipment, RadioSystem
from channels.engineering.clearance import clearance_of
from channels.engineering.designs.choosing import Chooser, errors_beyond_reference
from channels.engineering.designs.combinations import Combinations, all_options
from channels.engineering.designs.need import Need, dishes_for, with_heights
from channels.engineering.designs.results import Designs, Goal, Stop
from channels.engineering.hop_path import is_a_hop
from channels.models import RuleSet
from channels.rules.assessment import assess_draft
from channels.rules.findings import Finding
from channels.study import Context, Snapshot
from channels.study.surroundings import Surroundings
from stations.choices import Side, System


def design_link(
    need: Need,
    *,
    day: date,
    rule_sets: Sequence[RuleSet] = (),
    snapshot: Snapshot | None = None,
) -> Designs:
    """Design under the first of the rule sets that has a design.

    With none given, those are the default, the other open ones, and today's raster. If none has a
    design, the answer is that of the one under which the most can be had.
    """
    if not is_a_hop(need.hop):
        raise ValueError("A design needs two ends that are a hop apart.")
    register = snapshot or Snapshot([need.hop])
    if not rule_sets:
        rule_sets = sorted(RuleSet.objects.offered_for_study(), key=lambda each: not each.is_open)

    def study() -> Designs:
        designers = []
        for rule_set in rule_sets:
            designers.append(_Designer(need, rule_set.for_filing(), day, register))
            designs = designers[-1].best()
            if designs.solutions or designs.stop == Stop.PATH:
                return designs
        # Only the greatest is worked out whole. The earliest rule set wins a tie.
        return max(designers, key=_Designer.most_mbps).with_the_most()

    return register.consistently(study)


class _Designer:
    """The search under one rule set."""

    def __init__(self, need: Need, rule_set: RuleSet, day: date, snapshot: Snapshot) -> None:
        self.need, self.day, self.snapshot = need, day, snapshot
        self.context = Context(rule_set=rule_set)
        hop = with_heights(
            need.hop, need.max_heights_m, snapshot.terrain, rule_set.assumed_height_m
        )
        clearance = clearance_of(hop, snapshot.terrain)
        self.answer = Designs(
            rule_set=rule_set,
            target_percent=max(rule_set.availability_percent, need.availability_percent or 0),
            hop=hop,
            clearance=clearance,
            missing_tiles=clearance.sketch.missing_tiles if clearance else (),
        )
        self.combinations: Combinations | None = None

    def best(self) -> Designs:
        """The best design for each goal, or what stops them all."""
        self.answer = self._search()
        return self.answer

    def most_mbps(self) -> float:
        """The greatest capacity that can be had. Whatever carries more also carries less."""
        if self.combinations is None:
            return 0
        wanted_mbps = self.need.capacity_mbps
        less = [mbps for mbps in self.combinations.capacities_mbps() if mbps < wanted_mbps]
        first_beyond = bisect_left(less, True, key=self.combinations.none_is_free)
        return less[first_beyond - 1] if first_beyond else 0

    def with_the_most(self) -> Designs:
        if not (self.combinations and self.most_mbps()):
            return self.answer
        carrying = list(self.combinations.carrying(self.most_mbps()))
        return replace(
            self.answer,
            most=self._chooser(self.combinations).best_for(Goal.LEAST_SPECTRUM, carrying),
        )

    def _search(self) -> Designs:
        answer, rule_set = self.answer, self.context.rule_set
        if answer.clearance and answer.clearance.clear is False:
            return replace(answer, stop=Stop.PATH)
        broken_rules = self._broken_rules()
        if broken_rules:
            return replace(answer, stop=Stop.RULES, broken_rules=broken_rules)
        options = all_options(self.need, answer.hop, rule_set)
        dishes = {side: dishes_for(self.need, side, rule_set, self.day) for side in Side}
        if not (options and all(dishes.values())):
            return replace(answer, stop=Stop.EQUIPMENT)

        around = Surroundings(self.context, self.snapshot, answer.hop.positions)
        combinations = self.combinations = Combinations(
            self.need, answer.hop, options, dishes, around, answer.target_percent
        )
        missing_tiles = combinations.prospects.missing_tiles | set(answer.missing_tiles)
        answer = replace(answer, missing_tiles=tuple(sorted(missing_tiles)))
        carrying = list(combinations.carrying(self.need.capacity_mbps))
        solutions = self._chooser(combinations).solutions(carrying)
        if solutions:
            return replace(answer, solutions=solutions)
        if not carrying:
            return replace(answer, stop=Stop.CAPACITY)
        beats_the_fade = any(map(combinations.beats_the_fade, carrying))
        return replace(answer, stop=Stop.NEIGHBOURS if beats_the_fade else Stop.FADE)

    def _broken_rules(self) -> tuple[Finding, ...]:
        """The errors that no choice of dishes, powers and channels would mend."""
        equipment = Equipment(system=System.DIGITAL, radio_id=self.need.radio.id)
        bare = replace(self.answer.hop, systems=(RadioSystem(equipment=equipment),))
        assessment = assess_draft(bare, rule_set=self.context.rule_set, day=self.day)
        return tuple(errors_beyond_reference(assessment, self.need))

    def _chooser(self, combinations: Combinations) -> Chooser:
        return Chooser(combinations, self.context, self.day, self.snapshot)
