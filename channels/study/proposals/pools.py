"""Which options may form a set. A set keeps to one direction, and uses no pair twice."""

from collections import defaultdict
from collections.abc import Iterable
from enum import Enum, auto
from itertools import product

from channels.choices import Polarisation
from channels.plans import plan
from channels.study.proposals.trial import Trial

Pool = list[int]  # options, by their index in the trial


class Looseness(Enum):
    """The kinds of set, strictest first."""

    ALTERNATING = auto()  # one arrangement, with odd and even channels on opposite polarisations
    ONE_ARRANGEMENT = auto()
    BOTH_ARRANGEMENTS = auto()


class Pools:
    """Divides a trial's options into `families`, of one direction, arrangement and width."""

    def __init__(self, trial: Trial, count: int, polarisation: Polarisation | None) -> None:
        self.trial = trial
        self.count = count
        self.options = trial.options
        clauses = trial.rule_set.clauses
        self.present = plan.traffic_of(trial.rule_set, trial.design, trial.equipment.system)
        self.must_alternate = clauses.alternates_polarisation(trial.equipment.system)
        self.groups = clauses.groups_for(len(self.present) + count)

        families = defaultdict(list)
        for index, option in enumerate(self.options):
            if not option.pair.auxiliary and polarisation in (None, option.polarisation):
                families[option.go_from, option.pair.arrangement, option.pair.width_mhz].append(
                    index
                )
        self.families: list[Pool] = list(families.values())

    def of(self, family: Pool, looseness: Looseness) -> list[Pool]:
        """The pools in which to look for a family's sets of this kind."""
        if looseness == Looseness.ALTERNATING:
            pools = self._alternating(family)
        elif looseness == Looseness.ONE_ARRANGEMENT:
            pools = [family]
        else:
            pools = self._both_arrangements(family)
        # A search minds only the margin. Each other preference gets a pool of its own.
        pools += self._within_groups(pools)
        if False in self.trial.available:
            pools += [self._available(pool) for pool in pools]
        return pools

    def slots(self, pool: Iterable[int]) -> list[Pool]:
        """The options of each pair, from the lowest pair up."""
        by_pair = defaultdict(list)
        for index in pool:
            pair = self.options[index].pair
            by_pair[pair.go_mhz, pair.return_mhz].append(index)
        return [by_pair[frequencies] for frequencies in sorted(by_pair)]

    def alternates(self, chosen: tuple[int, ...]) -> bool:
        """Whether these and the link's present carriers keep to 3.1.1.6."""
        if not self.must_alternate or self.count + len(self.present) == 1:
            return False
        schemes = set(map(self._scheme, chosen)) | self._present_schemes(chosen[0])
        return len(schemes) == 1

    def _alternating(self, family: Pool) -> list[Pool]:
        """A pool for each way to alternate, or only for the way that the link already has."""
        if not self.must_alternate:
            return []
        pools = []
        for scheme in self._present_schemes(family[0]) or {False, True}:
            pools.append([index for index in family if self._scheme(index) == scheme])
        return pools

    def _both_arrangements(self, family: Pool) -> list[Pool]:
        """One pool of both, so that each makes up for the other's blocked channels."""
        first, offer = self.options[family[0]], self.trial.offer
        if offer.prefers(first.pair):
            return []  # the other family has this pool
        if offer.auxiliaries():
            return []  # they tie a system to one arrangement
        same_way = [
            each for each in self.families if self.options[each[0]].go_from == first.go_from
        ]
        if all(len(self.slots(each)) < self.count for each in same_way):
            return []  # no link gets more pairs than one arrangement has
        pool = []
        for each in same_way:
            pool += each
        return [pool]

    def _within_groups(self, pools: list[Pool]) -> list[Pool]:
        narrowed = []
        for pool, group in product(pools, self.groups):
            narrowed.append([index for index in pool if self.options[index].pair.number in group])
        return narrowed

    def _available(self, pool: Pool) -> Pool:
        return [index for index in pool if self.trial.available[index]]

    def _scheme(self, index: int) -> bool:
        option = self.options[index]
        return _puts_odd_on_horizontal(option.pair.number, option.polarisation)

    def _present_schemes(self, beside: int) -> set[bool]:
        """How the link's present carriers alternate, in the arrangement of that option."""
        arrangement = self.options[beside].pair.arrangement
        schemes = set()
        for pair, carrier in self.present:
            single = carrier.polarisation in (Polarisation.H, Polarisation.V)
            if single and pair.arrangement == arrangement:
                schemes.add(_puts_odd_on_horizontal(pair.number, carrier.polarisation))
        return schemes


def _puts_odd_on_horizontal(number: int, polarisation: Polarisation | None) -> bool:
    is_odd = number % 2 == 1
    return is_odd == (polarisation == Polarisation.H)
