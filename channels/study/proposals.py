"""Sets of carriers, ranked. A set keeps to one arrangement and one direction."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from channels import plan
from channels.choices import Polarisation
from channels.study import levels
from channels.study.results import Merit, Proposal, Reason
from channels.study.trial import Trial
from stations.choices import Side, System

MOST_PROPOSALS = 5
_ANY_LEVEL_DB = 400.0

Slots = list[list[int]]  # a set takes at most one option from each


class Rank(NamedTuple):
    """Lower is better, field by field."""

    breaks_high_low: bool
    against_present: bool
    not_preferred: bool
    width_mhz: float
    off_group: bool
    untidy: bool  # polarisations that do not alternate, or a pair used twice
    unavailable: bool
    lacking_margin_db: float
    go_mhz: tuple[float, ...]
    options: tuple[int, ...]


class Proposer:
    def __init__(self, trial: Trial, count: int, polarisation: Polarisation | None) -> None:
        self.trial, self.count, self.options = trial, count, trial.options
        self.rule_set = rule_set = trial.rule_set
        self.search = trial.search(count)
        self.ample_db = rule_set.max_i_n_db - rule_set.ample_margin_db
        self.wanted = [
            index
            for index, option in enumerate(self.options)
            if polarisation in (None, option.channel.polarisation)
        ]
        self.analog_clauses = rule_set.follows_04_79 and trial.equipment.system == System.ANALOG
        self.present = [
            (pair, carrier.polarisation)
            for equipment, carrier in trial.design.carriers()
            if equipment.system == System.ANALOG and not carrier.auxiliary
            if (pair := plan.pair_of(rule_set, carrier, System.ANALOG))
        ]
        self.in_groups = self.analog_clauses and len(self.present) + count == 3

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
        ranks = self._ranked(self.rule_set.max_i_n_db, 1)
        directed = [rank for rank in ranks if self.options[rank.options[0]].go_from == go_from]
        return self._proposal(min(directed or ranks)) if ranks else None

    def nearest_misses(self) -> tuple[Proposal, ...]:
        ranks = self._ranked(_ANY_LEVEL_DB, MOST_PROPOSALS if self.count == 1 else 1)
        nearest = sorted(ranks, key=lambda rank: (rank.lacking_margin_db, rank))
        return tuple(self._proposal(rank) for rank in _varied(nearest))

    def _ranked(self, limit_db: float, alternatives: int) -> set[Rank]:
        families = defaultdict(list)
        for index in self.wanted:
            option = self.options[index]
            if not option.pair.auxiliary:
                families[option.go_from, option.pair.arrangement, option.pair.width_mhz].append(
                    index
                )
        ranks: set[Rank] = set()
        for (go_from, arrangement, _), family in families.items():
            beside = self._auxiliaries(go_from, arrangement, limit_db)
            if beside is None:
                continue
            for pools in (self._tidy_pools(family), [self._any_pool(family)]):
                found = [
                    self._rank(chosen, beside)
                    for slots in pools
                    for chosen in self._sets(slots, beside, limit_db, alternatives)
                ]
                ranks.update(found)
                if found:
                    break
        return ranks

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

    def _tidy_pools(self, family: list[int]) -> list[Slots]:
        """Each preference of the ranking is a pool of its own, so that its best set is found."""
        pools = [family]
        if self.analog_clauses:
            pools = [[i for i in family if self._scheme(i) == scheme] for scheme in (False, True)]
        if self.in_groups:
            pools += [
                [i for i in pool if self.options[i].pair.number in group]
                for pool in pools
                for group in plan.GROUPS
            ]
        if False in self.trial.available:
            pools += [[i for i in pool if self.trial.available[i]] for pool in pools]
        return [self._by_pair(pool) for pool in pools]

    def _any_pool(self, family: list[int]) -> Slots:
        """A last resort: any lawful polarisations, or for digital both of them on one pair."""
        slots = self._by_pair(family)
        return slots if self.analog_clauses else [[index] for slot in slots for index in slot]

    def _by_pair(self, pool: Iterable[int]) -> Slots:
        slots = defaultdict(list)
        for index in pool:
            slots[self.options[index].pair.go_mhz, self.options[index].pair.return_mhz].append(
                index
            )
        return [slots[pair] for pair in sorted(slots)]

    def _sets(
        self, slots: Slots, beside: Sequence[int], limit_db: float, most: int
    ) -> Iterator[tuple[int, ...]]:
        """The best set, and then the best without its channels or, if too few, its lowest."""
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

    def _rank(self, chosen: tuple[int, ...], beside: Sequence[int]) -> Rank:
        options = [self.options[index] for index in chosen]
        first, trial = options[0], self.trial
        carried = [(option.pair, option.channel.polarisation) for option in options]
        alike = carried + [c for c in self.present if c[0].arrangement == first.pair.arrangement]
        schemes = {_odd_on_horizontal(pair.number, polarisation) for pair, polarisation in alike}
        numbers = tuple(sorted(pair.number for pair, _ in alike))
        go_mhz = tuple(option.pair.go_mhz for option in options)
        worst = max(self.search.worst([*chosen, *beside]), levels.ratio(self.ample_db))
        against_present = trial.against_present(first.go_from)
        return Rank(
            breaks_high_low=against_present or bool(trial.high_low[first.go_from]),
            against_present=against_present,
            not_preferred=not trial.offer.prefers(first.pair),
            width_mhz=first.pair.width_mhz,
            off_group=self.in_groups and numbers not in plan.GROUPS,
            untidy=len(schemes) > 1 if self.analog_clauses else len(set(go_mhz)) < len(go_mhz),
            unavailable=any(trial.available[index] is False for index in chosen),
            lacking_margin_db=levels.level_db(worst) - self.ample_db,
            go_mhz=go_mhz,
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
        trial = self.trial
        if rank.breaks_high_low:
            yield Merit.HIGH_LOW_BROKEN
        elif any(trial.high_low.values()) or any(trial.design.carriers()):
            yield Merit.HIGH_LOW_KEPT
        if rank.not_preferred:
            yield Merit.NOT_PREFERRED
        elif not all(trial.offer.prefers(option.pair) for option in self.options):
            yield Merit.PREFERRED
        if self.in_groups and not rank.off_group:
            yield Merit.GROUP
        if self.analog_clauses and not rank.untidy and self.count + len(self.present) > 1:
            yield Merit.ALTERNATING
        if len(rank.options) > self.count:
            yield Merit.AUXILIARY
        if trial.available[rank.options[0]] is not None:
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
