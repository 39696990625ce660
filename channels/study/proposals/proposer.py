"""Finds the best sets of carriers in a trial, ranks them, and gives the reasons for each."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property

from channels.choices import Polarisation
from channels.plans import plan
from channels.study import levels
from channels.study.proposals.pools import Looseness, Pool, Pools
from channels.study.proposals.ranking import MOST_PROPOSALS, Conformity, Rank, best_few
from channels.study.proposals.search import Search
from channels.study.proposals.trial import Option, Trial
from channels.study.results import Merit, Proposal, Reason

_ANY_LEVEL_DB = 400.0


class Proposer:
    """Proposes sets of `count` traffic carriers, each with the auxiliaries that it needs."""

    def __init__(self, trial: Trial, count: int, polarisation: Polarisation | None) -> None:
        self.trial = trial
        self.count = count
        self.options = trial.options
        self.pools = Pools(trial, count, polarisation)
        self.limit_db = trial.rule_set.max_i_n_db
        self.ample_db = self.limit_db - trial.rule_set.ample_margin_db

    @cached_property
    def search(self) -> Search:
        return self.trial.search(self.count)

    def free(self) -> tuple[Proposal, ...]:
        """The best few free sets, best first."""
        ranks = best_few(sorted(self._find(self.limit_db, MOST_PROPOSALS)))
        proposals = [self._proposal(rank) for rank in ranks]
        if len(ranks) > 1 and ranks[0].wins_only_by_lower_channels(ranks[1]):
            best = proposals[0]
            proposals[0] = replace(best, reasons=(*best.reasons, Reason(Merit.LOWEST)))
        return tuple(proposals)

    def best(self) -> Proposal | None:
        """The best free set."""
        ranks = self._find(self.limit_db, 1)
        return self._proposal(min(ranks)) if ranks else None

    def nearest_misses(self) -> tuple[Proposal, ...]:
        """The sets that are blocked by the least."""
        sets_per_pool = MOST_PROPOSALS if self.count == 1 else 1
        ranks = self._find(_ANY_LEVEL_DB, sets_per_pool)
        nearest_first = sorted(ranks, key=lambda rank: (rank.lacking_margin_db, rank))
        return tuple(self._proposal(rank) for rank in best_few(nearest_first))

    def _find(self, limit_db: float, sets_per_pool: int) -> set[Rank]:
        """Find the best sets. Try mixed polarisations or arrangements only if they rank higher."""
        ranks: set[Rank] = set()
        for looseness in Looseness:
            to_beat = min((rank.conformity for rank in ranks), default=None)
            for family in self.pools.families:
                first = self.options[family[0]]
                if to_beat and self._conformity(family) >= to_beat:
                    continue
                auxiliaries = self._auxiliaries(first, limit_db)
                if auxiliaries is None:
                    continue
                for pool in self.pools.of(family, looseness):
                    for chosen in self._sets(pool, auxiliaries, limit_db, sets_per_pool):
                        ranks.add(self._rank(chosen, auxiliaries))
        return ranks

    def _auxiliaries(self, traffic: Option, limit_db: float) -> Sequence[int] | None:
        """The best options for the auxiliaries that the link lacks. `None` if one cannot be had."""
        held_mhz = {c.go_mhz for _equipment, c in self.trial.design.carriers() if c.auxiliary}
        slots = []
        for pair in self.trial.offer.auxiliaries():
            if pair.arrangement != traffic.pair.arrangement or pair.go_mhz in held_mhz:
                continue
            slot = []
            for index, option in enumerate(self.options):
                if option.pair is pair and option.go_from == traffic.go_from:
                    slot.append(index)
            if not slot:
                return None
            slots.append(slot)
        if not slots:
            return ()
        return self.search.best(slots, len(slots), ample_db=self.ample_db, limit_db=limit_db)

    def _sets(
        self, pool: Pool, beside: Sequence[int], limit_db: float, most: int
    ) -> Iterator[tuple[int, ...]]:
        """The pool's best set, then the best on other channels, and so on."""
        slots = self.pools.slots(pool)
        for _ in range(most):
            chosen = self.search.best(
                slots, self.count, beside=beside, ample_db=self.ample_db, limit_db=limit_db
            )
            if chosen is None:
                return
            yield chosen
            # With too few pairs left for a whole other set, only the lowest one is given up.
            enough_left = len(slots) >= 2 * self.count
            given_up = set(chosen) if enough_left else {chosen[0]}
            slots = [slot for slot in slots if given_up.isdisjoint(slot)]

    def _conformity(self, chosen: Sequence[int]) -> Conformity:
        trial = self.trial
        go_from = self.options[chosen[0]].go_from
        opposes = trial.opposes_present_carriers(go_from)
        return Conformity(
            breaks_high_low=opposes or any(trial.high_low[i] for i in chosen),
            opposes_present_carriers=opposes,
            not_preferred=not all(trial.offer.prefers(self.options[i].pair) for i in chosen),
        )

    def _rank(self, chosen: tuple[int, ...], auxiliaries: Sequence[int]) -> Rank:
        pairs = [self.options[index].pair for index in chosen]
        on_antenna = pairs + [pair for pair, _carrier in self.pools.present]
        options = (*chosen, *auxiliaries)
        worst = max(self.search.worst(options), levels.ratio(self.ample_db))
        return Rank(
            conformity=self._conformity(chosen),
            off_group=plan.misses_the_groups(self.trial.rule_set, on_antenna),
            unavailable=any(self.trial.available[index] is False for index in chosen),
            lacking_margin_db=levels.level_db(worst) - self.ample_db,
            width_mhz=max(pair.width_mhz for pair in pairs),
            go_mhz=tuple(pair.go_mhz for pair in pairs),
            options=options,
        )

    def _proposal(self, rank: Rank) -> Proposal:
        channels = [self.options[index].channel for index in rank.options]
        rating = levels.rating(
            self.search.worst_at_links(rank.options),
            self.trial.rule_set,
            self.search.worst_at_earth_stations(rank.options),
        )
        reasons = [_margin_reason(rating["margin_db"]), *map(Reason, self._merits(rank))]
        return Proposal(
            **rating,
            provisional=bool(self.trial.impact.provisional_carriers[list(rank.options)].any()),
            go_from=self.options[rank.options[0]].go_from,
            carriers=tuple(channels[: self.count]),
            auxiliaries=tuple(channels[self.count :]),
            reasons=tuple(reasons),
        )

    def _merits(self, rank: Rank) -> Iterator[Merit]:
        """What speaks for or against a set, leaving out what holds for every set."""
        trial, chosen = self.trial, rank.options[: self.count]
        # A stored pair may lie outside the band, where its halves say nothing of high and low.
        has_halves = all(self.options[index].pair.straddles_the_centre for index in chosen)
        if rank.conformity.breaks_high_low:
            yield Merit.HIGH_LOW_BROKEN
        elif has_halves and (trial.impact.high_low.shares_a_site or any(trial.design.carriers())):
            yield Merit.HIGH_LOW_KEPT
        if rank.conformity.not_preferred:
            yield Merit.NOT_PREFERRED
        elif not all(trial.offer.prefers(option.pair) for option in self.options):
            yield Merit.PREFERRED
        if self.pools.groups and not rank.off_group:
            yield Merit.GROUP
        if self.pools.alternates(chosen):
            yield Merit.ALTERNATING
        if len(rank.options) > self.count:
            yield Merit.AUXILIARY
        if rank.unavailable:
            yield Merit.UNAVAILABLE
        elif trial.available[chosen[0]]:
            yield Merit.AVAILABLE


def _margin_reason(margin_db: float | None) -> Reason:
    if margin_db is None:
        return Reason(Merit.CLEAR)
    if margin_db >= 0:
        return Reason(Merit.MARGIN, abs(margin_db))
    return Reason(Merit.MISS, -margin_db)
