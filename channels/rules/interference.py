"""Rules that need a study of the register."""

from collections.abc import Iterable, Iterator

from channels.choices import Arrangement
from channels.design import Carrier, LinkDesign, RadioSystem
from channels.plans import plan
from channels.rules.findings import Finding, Problem
from channels.rules.subject import Subject
from channels.study import Context, Snapshot, find_channels
from channels.study.context import Kind
from channels.study.results import Conflict, Duct, Party, Verdict, references_of
from stations.choices import Side


def channels_are_free(link: Subject, verdict: Verdict) -> Iterator[Finding]:
    conflicts = [conflict for conflict in verdict.conflicts if not conflict.earth_station]
    if not conflicts:
        return
    receivers = (*verdict.neighbours, *verdict.own_receivers)
    yield Finding.of(
        Problem.BLOCKED,
        *_blocked_carriers(link.design, verdict, conflicts),
        cause=[sorted(conflict.key for conflict in conflicts), _radiation(link.design)],
        i_n_db=max(each.i_n_db for each in receivers if each.blocks and not each.earth_station),
        limit_db=link.rule_set.max_i_n_db,
        links=references_of(conflict.party for conflict in conflicts),
    )


def earth_stations_are_protected(link: Subject, verdict: Verdict) -> Iterator[Finding]:
    conflicts = [conflict for conflict in verdict.conflicts if conflict.earth_station]
    if not conflicts:
        return
    margins_db = [each.earth_station.margin_db for each in conflicts if each.earth_station]
    yield Finding.of(
        Problem.BLOCKED_BY_EARTH_STATION,
        *_blocked_carriers(link.design, verdict, conflicts),
        cause=[sorted(conflict.key for conflict in conflicts), _radiation(link.design)],
        excess_db=-min(margins_db),
        stations=references_of(conflict.party for conflict in conflicts),
    )


def ducts_take_no_link_down(link: Subject, ducts: Iterable[Duct]) -> Iterator[Finding]:
    for duct in ducts:
        case = duct.case
        yield Finding.of(
            Problem.DUCTING,
            cause=[case.other.party.key, _radiation(link.design)],
            transmitter=_name(case.transmitter.party),
            receiver=_name(case.receiver.party),
            distance_km=case.distance_km,
            i_n_db=case.i_n_db,
            margin_db=duct.fade_margin_db,
        )


def neighbours_stay_under_the_limit(link: Subject, verdict: Verdict) -> Iterator[Finding]:
    """One for each link, by its worst receiver. A conflict is already reported as blocking."""
    reported = {conflict.key for conflict in verdict.conflicts}
    for receiver in verdict.neighbours:
        if receiver.taken_over_limit and receiver.party.key not in reported:
            reported.add(receiver.party.key)
            yield Finding.of(
                Problem.NEIGHBOUR_OVER_LIMIT,
                cause=[receiver.party.key, receiver.rx_mhz, _radiation(link.design)],
                link=receiver.party.reference,
                rx_mhz=receiver.rx_mhz,
                before_db=_or_floor(link, receiver.total_before_db),
                after_db=_or_floor(link, receiver.total_after_db),
                limit_db=link.rule_set.max_i_n_db,
            )


def sites_transmit_in_one_half(link: Subject, verdict: Verdict) -> Iterator[Finding]:
    for side in Side:
        if not (link.change.new_position(side) or any(link.change.new_carriers())):
            continue
        breaches = [b for b in verdict.high_low if b.side == side and b.party.kind != Kind.OWN]
        if breaches:
            yield Finding.of(
                Problem.HIGH_LOW,
                side=side,
                cause=sorted({(breach.half, *breach.party.key) for breach in breaches}),
                links=references_of(breach.party for breach in breaches),
            )


RULES = (
    channels_are_free,
    earth_stations_are_protected,
    neighbours_stay_under_the_limit,
    sites_transmit_in_one_half,
)


def interleaved_is_needed(link: Subject, context: Context, snapshot: Snapshot) -> Iterator[Finding]:
    """Warn of new interleaved carriers where a main channel would be free in their place."""
    if not (link.rule_set.clauses.prescribes_arrangements and link.design.distance_km):
        return
    for index, system in enumerate(link.design.systems):
        interleaved = _new_interleaved(link, system)
        if not interleaved:
            continue
        kept = [carrier for carrier in system.carriers if carrier not in interleaved]
        without = link.design.with_carriers(index, kept)
        band = find_channels(without, context, system=index, snapshot=snapshot)
        for candidate in band.candidates:
            if candidate.free and candidate.arrangement == Arrangement.MAIN:
                yield Finding.of(
                    Problem.INTERLEAVED_NEEDLESSLY,
                    *interleaved,
                    cause=(),
                    go_mhz=candidate.go_mhz,
                    return_mhz=candidate.return_mhz,
                )
                break


def _new_interleaved(link: Subject, system: RadioSystem) -> list[Carrier]:
    kind = system.equipment.system
    interleaved = []
    for carrier in link.change.new_carriers_of(system):
        pair = plan.pair_of(link.rule_set, carrier, system.equipment)
        if kind and pair and pair.arrangement == Arrangement.INTERLEAVED:
            interleaved.append(carrier)
    return interleaved


def _blocked_carriers(
    design: LinkDesign, verdict: Verdict, conflicts: list[Conflict]
) -> list[Carrier]:
    """Those with an entry over the limit or, where only a sum is over it, the worst one."""
    keys = {conflict.key for conflict in conflicts}
    cases = [case for case in verdict.cases if case.other.party.key in keys]
    over = [case for case in cases if case.level_db > verdict.coverage.limit_db] or cases[:1]
    used_mhz = {case.own.frequency_mhz for case in over}
    return [c for _, c in design.carriers() if used_mhz & {c.a_tx_mhz, c.b_tx_mhz}]


def _radiation(design: LinkDesign) -> list[float | None]:
    """What the designer controls of the interference that the link causes and suffers."""
    values: list[float | None] = []
    for end in (design.a, design.b):
        values += [end.lat, end.lon, end.ground_m, end.height_m, end.azimuth_deg, end.loss_db]
        values += [end.antenna_id, end.gain_dbi, end.antenna_class, end.front_to_back_db]
    for equipment, carrier in design.carriers():
        values += [equipment.a_power_dbm, equipment.b_power_dbm, equipment.bandwidth_of(carrier)]
        values += [carrier.a_tx_mhz, carrier.b_tx_mhz]
        values += [each in (carrier.polarisation or "HV") for each in "HV"]
    return [None if value is None else float(value) for value in values]


def _or_floor(link: Subject, total_db: float | None) -> float:
    return link.rule_set.floor_i_n_db if total_db is None else total_db


def _name(party: Party) -> str:
    return " ".join(filter(None, [party.reference, party.name or party.side.label]))
