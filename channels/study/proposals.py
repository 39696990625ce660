"""Sets of carriers, ranked. A set keeps to one direction, and uses no pair twice."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from channels.choices import Polarisation
from channels.plans import plan
from channels.study import levels
from channels.study.results import Merit, Proposal, Reason
from channels.study.trial import Trial
from stations.choices import Side, System

MOST_PROPOSALS = 5
_ANY_LEVEL_DB = 400.0

Pool = list[int]  # options, by their index in the trial
Slots = list[Pool]  # a set takes at most one option from each


class Conformity(NamedTuple):
    """What follows from a set's direction and arrangement alone."""

    breaks_high_low: bool
    against_present: bool
    not_preferred: bool


class Rank(NamedTuple):
    """Lower is better, field by field."""

    standing: Conformity
    off_group: bool
    unavailable: bool
    lacking_margin_db: float
    width_mhz: float
    go_mhz: tuple[float, ...]
    options: tuple[int, ...]


class Proposer:
    def __init__(self, trial: Trial, count: int, polarisation: Polarisation | None) -> None:
        self.trial, self.count, self.options = trial, count, trial.options
        self.rule_set = rule_set = trial.rule_set
        self.search = trial.search(count)
        self.ample_db = rule_set.max_i_n_db - rule_set.ample_margin_db
        families = defaultdict(list)
        for index, option in enumerate(self.options):
            pair = option.pair
            if not pair.auxiliary and polarisation in (None, option.channel.polarisation):
                families[option.go_from, pair.arrangement, pair.width_mhz].append(index)
        self.families: list[Pool] = list(families.values())
        system = trial.equipment.system
        self.present = plan.traffic_of(rule_set, trial.design, system)
        self.alternates = rule_set.follows_04_79 and system == System.ANALOG
        self.in_groups = rule_set.follows_04_79 and len(self.present) + count == 3

    def free(self) -> tuple[Proposal, ...]:
        ranked = sorted(self._ranked(self.rule_set.max_i_n_db, MOST_PROPOSALS))
        varied = _varied(ranked)
        proposals = [self._proposal(rank) for rank in varied]
        if len(varied) > 1 and varied[0][:-2] == varied[1][:-2] and varied[0][-2] < varied[1][-2]:
            proposals[0] = replace(
                proposals[0], reasons=(*proposals[0].reasons, Reason(Merit.LOWEST))
            )
        return tuple(proposals)

    def best_from(self, go_from: Side) -> Proposal | None:
        """The best free set in this direction or, failing that, in the other."""
        for side in (go_from, go_from.other):
            if ranks := self._ranked(self.rule_set.max_i_n_db, 1, [side]):
                return self._proposal(min(ranks))
        return None

    def nearest_misses(self) -> tuple[Proposal, ...]:
        ranks = self._ranked(_ANY_LEVEL_DB, MOST_PROPOSALS if self.count == 1 else 1)
        nearest = sorted(ranks, key=lambda rank: (rank.lacking_margin_db, rank))
        return tuple(self._proposal(rank) for rank in _varied(nearest))

    def _ranked(
        self, limit_db: float, alternatives: int, directions: Collection[Side] = Side
    ) -> set[Rank]:
        """A looser kind of set is sought only where it would stand above all the stricter ones."""
        kinds: list[Callable[[Pool], list[Pool]]] = [self._alternating, self._alone, self._mixed]
        ranks: set[Rank] = set()
        for pools_of in kinds:
            to_beat = min((rank.standing for rank in ranks), default=None)
            for family in self.families:
                first = self.options[family[0]]
                if first.go_from not in directions:
                    continue
                if to_beat and self._standing(family) >= to_beat:
                    continue
                beside = self._auxiliaries(first.go_from, first.pair.arrangement, limit_db)
                if beside is not None:
                    ranks.update(
                        self._rank(chosen, beside)
                        for pool in self._with_preferences(pools_of(family))
                        for chosen in self._sets(pool, beside, limit_db, alternatives)
                    )
        return ranks

    def _alternating(self, family: Pool) -> list[Pool]:
        """Odd channels on one polarisation and even on the other, as the link has them."""
        if not self.alternates:
            return []
        schemes = self._present_schemes(family[0]) or {False, True}
        return [[index for index in family if self._scheme(index) == each] for each in schemes]

    def _alone(self, family: Pool) -> list[Pool]:
        return [family]

    def _mixed(self, family: Pool) -> list[Pool]:
        """Both arrangements, each making up for the other's blocked channels.

        Auxiliary channels tie a system to one of them.
        """
        first, offer = self.options[family[0]], self.trial.offer
        if offer.prefers(first.pair) or offer.auxiliaries():
            return []
        same_way = [f for f in self.families if self.options[f[0]].go_from == first.go_from]
        if all(len(self._by_pair(each)) < self.count for each in same_way):
            return []
        return [[index for each in same_way for index in each]]

    def _with_preferences(self, pools: list[Pool]) -> list[Pool]:
        """Each preference of the ranking is a pool of its own, so that its best set is found."""
        if self.in_groups:
            pools += [
                [i for i in pool if self.options[i].pair.number in group]
                for pool in pools
                for group in plan.GROUPS
            ]
        if False in self.trial.available:
            pools += [[i for i in pool if self.trial.available[i]] for pool in pools]
        return pools

    def _auxiliaries(
        self, go_from: Side, arrangement: str, limit_db: float
    ) -> Sequence[int] | None:
        """The best options for those that the link lacks, or `None` if one cannot be had."""
        held = {c.go_mhz for _, c in self.trial.design.carriers() if c.auxiliary}
        slots = [
            [i for i, o in enumerate(self.options) if o.pair is pair and o.go_from == go_from]
            for pair in self.trial.offer.auxiliaries()
            if pair.arrangement == arrangement and pair.go_mhz not in held
        ]
        if not all(slots):
            return None
        if not slots:
            return ()
        return self.search.best(slots, len(slots), ample_db=self.ample_db, limit_db=limit_db)

    def _by_pair(self, pool: Iterable[int]) -> Slots:
        slots = defaultdict(list)
        for index in pool:
            pair = self.options[index].pair
            slots[pair.go_mhz, pair.return_mhz].append(index)
        return [slots[pair] for pair in sorted(slots)]

    def _sets(
        self, pool: Pool, beside: Sequence[int], limit_db: float, most: int
    ) -> Iterator[tuple[int, ...]]:
        """The best set, and then the best without its channels or, if too few, its lowest."""
        slots = self._by_pair(pool)
        for _ in range(most):
            chosen = self.search.best(
                slots, self.count, beside=beside, ample_db=self.ample_db, limit_db=limit_db
            )
            if chosen is None:
                return
            yield chosen
            taken = set(chosen if len(slots) >= 2 * self.count else chosen[:1])
            slots = [slot for slot in slots if taken.isdisjoint(slot)]

    def _scheme(self, index: int) -> bool:
        option = self.options[index]
        return _odd_on_horizontal(option.pair.number, option.channel.polarisation)

    def _present_schemes(self, beside: int) -> set[bool]:
        return {
            _odd_on_horizontal(pair.number, carrier.polarisation)
            for pair, carrier in self.present
            if pair.arrangement == self.options[beside].pair.arrangement
            and carrier.polarisation in (Polarisation.H, Polarisation.V)
        }

    def _standing(self, chosen: Sequence[int]) -> Conformity:
        trial, go_from = self.trial, self.options[chosen[0]].go_from
        against_present = trial.against_present(go_from)
        return Conformity(
            breaks_high_low=against_present or bool(trial.high_low[go_from]),
            against_present=against_present,
            not_preferred=not all(trial.offer.prefers(self.options[i].pair) for i in chosen),
        )

    def _rank(self, chosen: tuple[int, ...], beside: Sequence[int]) -> Rank:
        pairs = [self.options[index].pair for index in chosen]
        on_antenna = pairs + [pair for pair, _ in self.present]
        worst = max(self.search.worst([*chosen, *beside]), levels.ratio(self.ample_db))
        return Rank(
            standing=self._standing(chosen),
            off_group=self.in_groups and not plan.is_a_group(on_antenna),
            unavailable=any(self.trial.available[index] is False for index in chosen),
            lacking_margin_db=levels.level_db(worst) - self.ample_db,
            width_mhz=max(pair.width_mhz for pair in pairs),
            go_mhz=tuple(pair.go_mhz for pair in pairs),
            options=(*chosen, *beside),
        )

    def _proposal(self, rank: Rank) -> Proposal:
        channels = [self.options[index].channel for index in rank.options]
        rating = levels.rating(self.search.worst(rank.options), self.rule_set)
        return Proposal(
            **rating,
            provisional=bool(self.trial.impact.provisional_carriers[list(rank.options)].any()),
            go_from=self.options[rank.options[0]].go_from,
            carriers=tuple(channels[: self.count]),
            auxiliaries=tuple(channels[self.count :]),
            reasons=(_margin(rating["margin_db"]), *map(Reason, self._merits(rank))),
        )

    def _merits(self, rank: Rank) -> Iterator[Merit]:
        trial, chosen = self.trial, rank.options[: self.count]
        if rank.standing.breaks_high_low:
            yield Merit.HIGH_LOW_BROKEN
        elif any(trial.high_low.values()) or any(trial.design.carriers()):
            yield Merit.HIGH_LOW_KEPT
        if rank.standing.not_preferred:
            yield Merit.NOT_PREFERRED
        elif not all(trial.offer.prefers(option.pair) for option in self.options):
            yield Merit.PREFERRED
        if self.in_groups and not rank.off_group:
            yield Merit.GROUP
        schemes = {*map(self._scheme, chosen), *self._present_schemes(chosen[0])}
        if self.alternates and len(schemes) == 1 and self.count + len(self.present) > 1:
            yield Merit.ALTERNATING
        if len(rank.options) > self.count:
            yield Merit.AUXILIARY
        if trial.available[chosen[0]] is not None:
            yield Merit.UNAVAILABLE if rank.unavailable else Merit.AVAILABLE


def _odd_on_horizontal(number: int, polarisation: Polarisation | None) -> bool:
    return (number % 2 == 1) == (polarisation == Polarisation.H)


def _margin(margin_db: float | None) -> Reason:
    if margin_db is None:
        return Reason(Merit.CLEAR)
    return Reason(Merit.MARGIN if margin_db >= 0 else Merit.MISS, abs(margin_db))


def _varied(ranked: list[Rank]) -> list[Rank]:
    """The best few, in order. The same channels are offered twice only for want of others."""
    first_of_each = {rank.go_mhz: rank for rank in reversed(ranked)}
    kept = sorted(ranked, key=lambda rank: first_of_each[rank.go_mhz] != rank)[:MOST_PROPOSALS]
    return [rank for rank in ranked if rank in kept]
