"""Which of a rule set's channels a radio system may use, and which carriers go together."""

from collections.abc import Collection
from dataclasses import dataclass
from itertools import product

from channels.choices import Arrangement, Polarisation
from channels.design import Carrier, Equipment, LinkDesign
from channels.models import ChannelPair, RuleSet
from stations.choices import System

USUAL_DUPLEX_MHZ = 530
_ADJACENT_MHZ = 40
_SAME_MHZ = 0.001

EquippedCarrier = tuple[Equipment, Carrier]  # as `LinkDesign.carriers` yields them


def pair_of(rule_set: RuleSet, carrier: Carrier, equipment: Equipment) -> ChannelPair | None:
    """The pair that a carrier is on.

    Of several with its frequencies, that is the one for its kind of system (Table III repeats
    Table II), and then the narrowest that it fits or, failing that, the widest.
    """
    on_it = []
    for pair in rule_set.plan:
        same_go = abs(pair.go_mhz - carrier.go_mhz) < _SAME_MHZ
        same_return = abs(pair.return_mhz - carrier.return_mhz) < _SAME_MHZ
        if same_go and same_return and pair.auxiliary == carrier.auxiliary:
            on_it.append(pair)
    meant = [pair for pair in on_it if _meant_for(pair, equipment.system)] or on_it
    narrowest_first = sorted(meant, key=lambda pair: pair.width_mhz)
    for pair in narrowest_first:
        if (equipment.bandwidth_of(carrier) or 0) <= pair.width_mhz:
            return pair
    return narrowest_first[-1] if narrowest_first else None


def channel_name(rule_set: RuleSet, carrier: Carrier, equipment: Equipment) -> str:
    """The name of the channel that a carrier is on, or nothing if it is off the plan."""
    pair = pair_of(rule_set, carrier, equipment)
    return rule_set.channel_names[pair.pk] if pair else ""


def named_carriers(design: LinkDesign, rule_set: RuleSet) -> list[tuple[str, Carrier]]:
    """Each of a link's carriers after its channel's name."""
    named = []
    for equipment, carrier in design.carriers():
        named.append((channel_name(rule_set, carrier, equipment), carrier))
    return named


def clash(rule_set: RuleSet, first: EquippedCarrier, second: EquippedCarrier) -> bool:
    """Whether two carriers may not be on one link."""
    return overlap(rule_set, first, second) or adjacent_alike(rule_set, first, second)


def overlap(rule_set: RuleSet, first: EquippedCarrier, second: EquippedCarrier) -> bool:
    """Whether two carriers of one link share both spectrum and a polarisation."""
    (equipment, one), (other_equipment, other) = first, second
    if not _share_polarisation(rule_set, one, other):
        return False
    width_mhz = equipment.bandwidth_of(one) or rule_set.assumed_bandwidth_mhz
    other_width_mhz = other_equipment.bandwidth_of(other) or rule_set.assumed_bandwidth_mhz
    least_gap_mhz = (width_mhz + other_width_mhz) / 2 - _SAME_MHZ
    centres_mhz = product((one.a_tx_mhz, one.b_tx_mhz), (other.a_tx_mhz, other.b_tx_mhz))
    return any(abs(mhz - other_mhz) < least_gap_mhz for mhz, other_mhz in centres_mhz)


def adjacent_alike(rule_set: RuleSet, first: EquippedCarrier, second: EquippedCarrier) -> bool:
    """Whether adjacent channels that must alternate share a polarisation (3.1.1.6)."""
    for equipment, carrier in (first, second):
        if carrier.auxiliary or not rule_set.clauses.alternates_polarisation(equipment.system):
            return False
    (_, one), (_, other) = first, second
    gaps_mhz = abs(one.go_mhz - other.go_mhz), abs(one.return_mhz - other.return_mhz)
    adjacent = any(_SAME_MHZ < gap_mhz < _ADJACENT_MHZ + _SAME_MHZ for gap_mhz in gaps_mhz)
    return adjacent and _share_polarisation(rule_set, one, other)


def misses_the_groups(rule_set: RuleSet, pairs: Collection[ChannelPair]) -> bool:
    """Whether the rule set prefers certain groups of so many pairs, and these are not one."""
    groups = rule_set.clauses.groups_for(len(pairs))
    if not groups:
        return False
    numbers = tuple(sorted(pair.number for pair in pairs))
    return numbers not in groups or len({pair.arrangement for pair in pairs}) > 1


def traffic_of(
    rule_set: RuleSet, design: LinkDesign, system: System | None
) -> list[tuple[ChannelPair, Carrier]]:
    """The link's carriers of one kind of system that are on the plan, auxiliaries aside."""
    traffic = []
    for equipment, carrier in design.carriers():
        if equipment.system == system and not carrier.auxiliary:
            pair = pair_of(rule_set, carrier, equipment)
            if pair:
                traffic.append((pair, carrier))
    return traffic


def too_large_for_interleaved(rule_set: RuleSet, equipment: Equipment) -> bool:
    """Whether it carries more voice channels than an interleaved channel may (3.1.1.3, note 2)."""
    return (
        rule_set.clauses.prescribes_arrangements
        and equipment.system == System.ANALOG
        and not equipment.television
        and (equipment.voice_channels or 0) > rule_set.max_interleaved_voice_channels
    )


@dataclass(frozen=True)
class Offer:
    """What a rule set offers one radio system of a link, before anything is studied."""

    rule_set: RuleSet
    design: LinkDesign
    equipment: Equipment

    def serving(self) -> list[ChannelPair]:
        """The pairs for this kind of system, whatever its capacity, bandwidth and spacing."""
        beside_analog = self.rule_set.clauses.prescribes_arrangements and bool(
            self._analog_arrangements()
        )
        return [
            pair
            for pair in self.rule_set.plan
            if _meant_for(pair, self.equipment.system)
            # Beside an analog system, digital may also go on the main arrangement (3.2.1.3).
            or (beside_analog and pair.arrangement == Arrangement.MAIN and not pair.auxiliary)
        ]

    def traffic(self) -> list[ChannelPair]:
        """The pairs that can carry its traffic. Of those with the same centres, the narrowest."""
        equipment = self.equipment
        usable = [pair for pair in self.serving() if self._usable(pair)]
        spacings_mhz = {pair.duplex_mhz for pair in usable}
        if equipment.duplex_mhz or USUAL_DUPLEX_MHZ in spacings_mhz:
            spacings_mhz = {equipment.duplex_mhz or USUAL_DUPLEX_MHZ}
        usable = [pair for pair in usable if pair.duplex_mhz in spacings_mhz]
        if self.rule_set.narrowest_width_only and usable:
            least_mhz = min(pair.width_mhz for pair in usable)
            usable = [pair for pair in usable if pair.width_mhz == least_mhz]
        narrowest: dict[tuple[float, float], ChannelPair] = {}
        for pair in sorted(usable, key=lambda pair: pair.width_mhz):
            narrowest.setdefault((pair.go_mhz, pair.return_mhz), pair)
        return list(narrowest.values())

    def auxiliaries(self) -> list[ChannelPair]:
        """The auxiliary pairs that the system needs with each arrangement (3.1.1.4)."""
        if not self.equipment.uses_auxiliary:
            return []
        return [pair for pair in self.serving() if pair.auxiliary]

    def prefers(self, pair: ChannelPair) -> bool:
        """Whether a pair is main (3.1.1.3) or, for digital, away from the analog ones (3.2.1.3)."""
        if (
            self.equipment.system == System.DIGITAL
            and self.rule_set.clauses.prescribes_arrangements
        ):
            on_main = pair.arrangement == Arrangement.MAIN
            raster = Arrangement.MAIN if on_main else Arrangement.INTERLEAVED
            return raster not in self._analog_arrangements()
        return pair.arrangement != Arrangement.INTERLEAVED

    def _usable(self, pair: ChannelPair) -> bool:
        with_auxiliary = any(system.equipment.uses_auxiliary for system in self.design.systems)
        use = ChannelPair.Use
        return (
            pair.use in (use.ANY, use.WITH_AUXILIARY if with_auxiliary else use.WITHOUT_AUXILIARY)
            and (self.equipment.bandwidth_mhz or 0) <= pair.width_mhz
            and not (
                pair.arrangement == Arrangement.INTERLEAVED
                and too_large_for_interleaved(self.rule_set, self.equipment)
            )
        )

    def _analog_arrangements(self) -> set[Arrangement]:
        traffic = traffic_of(self.rule_set, self.design, System.ANALOG)
        return {Arrangement(pair.arrangement) for pair, _ in traffic}


def _meant_for(pair: ChannelPair, system: System | None) -> bool:
    return (pair.analog and system == System.ANALOG) or (pair.digital and system == System.DIGITAL)


def _share_polarisation(rule_set: RuleSet, one: Carrier, other: Carrier) -> bool:
    first, second = (c.polarisation or rule_set.assumed_polarisation for c in (one, other))
    return first == second or Polarisation.HV in (first, second)
