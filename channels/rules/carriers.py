"""Rules on which channels a link uses, and how they go together."""

from collections.abc import Callable, Iterator
from itertools import combinations

from channels.choices import Arrangement, Polarisation
from channels.design import Carrier, Equipment, LinkDesign
from channels.models import ChannelPair, RuleSet
from channels.plans import plan
from channels.rules.findings import Finding, Problem
from channels.rules.subject import Subject
from stations.choices import System

_SAME_SPACING_MHZ = 0.5  # the catalogue keeps whole megahertz


def carriers_are_on_the_plan(link: Subject) -> Iterator[Finding]:
    for equipment, carrier in link.change.new_carriers():
        if equipment.system is None:
            continue
        pair = plan.pair_of(link.rule_set, carrier, equipment)
        if carrier.go_mhz in link.rule_set.clauses.forbidden_go_mhz:
            yield Finding.of(Problem.OUT_OF_BAND, carrier)
        elif (
            pair is None
            or pair not in _offer(link, equipment).serving()
            or (pair.use == ChannelPair.Use.WITH_AUXILIARY and not _has_auxiliaries(link.design))
        ):
            yield Finding.of(Problem.OFF_PLAN, carrier)


def carriers_fit_their_channels(link: Subject) -> Iterator[Finding]:
    for equipment, carrier, pair in _new_uses(link):
        bandwidth_mhz = equipment.bandwidth_of(carrier)
        if bandwidth_mhz and bandwidth_mhz > pair.width_mhz:
            yield Finding.of(
                Problem.WIDER_THAN_CHANNEL,
                carrier,
                bandwidth_mhz=bandwidth_mhz,
                width_mhz=pair.width_mhz,
            )


def channels_are_no_wider_than_needed(link: Subject) -> Iterator[Finding]:
    for equipment, carrier, pair in _new_uses(link):
        if carrier.auxiliary or not equipment.bandwidth_mhz:
            continue
        widths_mhz = [each.width_mhz for each in _offer(link, equipment).traffic()]
        if widths_mhz and min(widths_mhz) < pair.width_mhz:
            yield Finding.of(
                Problem.WIDER_THAN_NEEDED,
                carrier,
                bandwidth_mhz=equipment.bandwidth_mhz,
                width_mhz=pair.width_mhz,
                narrowest_mhz=min(widths_mhz),
            )


def radio_is_built_for_the_spacing(link: Subject) -> Iterator[Finding]:
    for equipment, carrier in link.design.carriers():
        radio = link.catalogue.radio(equipment)
        duplex_mhz = radio.duplex_mhz if radio else equipment.duplex_mhz
        spacing_mhz = carrier.return_mhz - carrier.go_mhz
        if carrier.auxiliary or not (duplex_mhz and link.change.new_use(equipment, carrier)):
            continue
        if abs(spacing_mhz - duplex_mhz) > _SAME_SPACING_MHZ:
            yield Finding.of(
                Problem.WRONG_SPACING, carrier, spacing_mhz=spacing_mhz, duplex_mhz=duplex_mhz
            )


def large_systems_keep_off_interleaved(link: Subject) -> Iterator[Finding]:
    for equipment, carrier, pair in _new_uses(link):
        interleaved = pair.arrangement == Arrangement.INTERLEAVED
        if interleaved and plan.too_large_for_interleaved(link.rule_set, equipment):
            yield Finding.of(
                Problem.INTERLEAVED_FORBIDDEN,
                carrier,
                voice_channels=equipment.voice_channels or 0,
                limit=link.rule_set.max_interleaved_voice_channels,
            )


def edge_channels_give_way_to_auxiliaries(link: Subject) -> Iterator[Finding]:
    if not _has_auxiliaries(link.design):
        return
    had_them = link.licensed and _has_auxiliaries(link.licensed)
    for equipment, carrier in link.change.new_carriers() if had_them else link.design.carriers():
        pair = plan.pair_of(link.rule_set, carrier, equipment)
        if pair and pair.use == ChannelPair.Use.WITHOUT_AUXILIARY:
            yield Finding.of(Problem.TAKEN_BY_AUXILIARY, carrier)


def auxiliaries_are_assigned(link: Subject) -> Iterator[Finding]:
    """Every auxiliary pair of one of the arrangements that the traffic is on."""
    for index, system in enumerate(link.design.systems):
        equipment = system.equipment
        if not (link.change.new_channels(system) or link.change.new_radio(equipment)):
            continue
        used = {plan.pair_of(link.rule_set, c, equipment) for c in system.carriers}
        arrangements = {pair.arrangement for pair in used if pair and not pair.auxiliary}
        needed = _offer(link, equipment).auxiliaries()
        lacking = {pair.arrangement for pair in needed if pair not in used}
        if arrangements and arrangements <= lacking:
            yield Finding.of(Problem.NO_AUXILIARY, system=index)


def three_pairs_form_a_group(link: Subject) -> Iterator[Finding]:
    for system in {equipment.system for equipment, _ in link.change.new_carriers()}:
        pairs = [pair for pair, _ in plan.traffic_of(link.rule_set, link.design, system)]
        if plan.misses_the_groups(link.rule_set, pairs):
            preferred = link.rule_set.clauses.groups_for(len(pairs))
            groups = "; ".join(", ".join(map(str, group)) for group in preferred)
            yield Finding.of(Problem.OFF_GROUP, groups=groups)


def adjacent_channels_alternate(link: Subject) -> Iterator[Finding]:
    for pair in _new_clashes(link, plan.adjacent_alike):
        yield Finding.of(Problem.SAME_POLARISATION, *pair)


def digital_takes_both_polarisations(link: Subject) -> Iterator[Finding]:
    for equipment, carrier in link.change.new_carriers():
        needs_both = link.rule_set.clauses.polarisations(equipment.system) == (Polarisation.HV,)
        if needs_both and carrier.polarisation not in (None, Polarisation.HV):
            yield Finding.of(Problem.NEEDS_BOTH_POLARISATIONS, carrier)


def digital_keeps_to_the_other_arrangement(link: Subject) -> Iterator[Finding]:
    for equipment, carrier in link.change.new_carriers():
        if link.rule_set.clauses.prescribes_arrangements and equipment.system == System.DIGITAL:
            pair = plan.pair_of(link.rule_set, carrier, equipment)
            if pair and not _offer(link, equipment).prefers(pair):
                yield Finding.of(Problem.DIGITAL_AMONG_ANALOG, carrier)


def carriers_do_not_overlap(link: Subject) -> Iterator[Finding]:
    for pair in _new_clashes(link, plan.overlap):
        yield Finding.of(Problem.OVERLAP, *pair)


def go_channels_leave_from_one_end(link: Subject) -> Iterator[Finding]:
    senders = {carrier.go_from for _, carrier in link.design.carriers()}
    new = [carrier for _, carrier in link.change.new_carriers()]
    if len(senders) > 1 and new:
        yield Finding.of(Problem.MIXED_DIRECTIONS, *new)


RULES = (
    carriers_are_on_the_plan,
    carriers_fit_their_channels,
    channels_are_no_wider_than_needed,
    radio_is_built_for_the_spacing,
    large_systems_keep_off_interleaved,
    edge_channels_give_way_to_auxiliaries,
    auxiliaries_are_assigned,
    three_pairs_form_a_group,
    adjacent_channels_alternate,
    digital_takes_both_polarisations,
    digital_keeps_to_the_other_arrangement,
    carriers_do_not_overlap,
    go_channels_leave_from_one_end,
)


def _offer(link: Subject, equipment: Equipment) -> plan.Offer:
    return plan.Offer(link.rule_set, link.design, equipment)


def _has_auxiliaries(design: LinkDesign) -> bool:
    return any(e.uses_auxiliary or carrier.auxiliary for e, carrier in design.carriers())


def _new_uses(link: Subject) -> Iterator[tuple[Equipment, Carrier, ChannelPair]]:
    for equipment, carrier in link.design.carriers():
        pair = plan.pair_of(link.rule_set, carrier, equipment)
        if pair and link.change.new_use(equipment, carrier):
            yield equipment, carrier, pair


def _new_clashes(
    link: Subject, clash: Callable[[RuleSet, plan.EquippedCarrier, plan.EquippedCarrier], bool]
) -> list[tuple[Carrier, Carrier]]:
    """The pairs of carriers that clash, but for those that are licensed so."""

    def clashes(design: LinkDesign) -> list[tuple[Carrier, Carrier]]:
        pairs = combinations(design.carriers(), 2)
        return [(one[1], other[1]) for one, other in pairs if clash(link.rule_set, one, other)]

    licensed = {frozenset(pair) for pair in clashes(link.licensed or LinkDesign())}
    return [pair for pair in clashes(link.design) if frozenset(pair) not in licensed]
