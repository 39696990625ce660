"""Rules on antennas and radios."""

from collections.abc import Iterator
from datetime import date

from channels.catalogue import AntennaFacts, ModelFacts
from channels.design import Equipment
from channels.plans.plan import Offer
from channels.rules.findings import Finding, Problem
from channels.rules.subject import Subject
from radio.antennas import beamwidth_deg
from stations.choices import Side, System

_SAME_GAIN_DB = 0.05


def antennas_are_directional(link: Subject) -> Iterator[Finding]:
    for side, _, antenna in _new_antennas(link):
        if antenna and not antenna.directional:
            yield Finding.of(Problem.NOT_DIRECTIONAL, side=side, model=antenna.name)


def beams_are_narrow(link: Subject) -> Iterator[Finding]:
    """Where the catalogue gives no beamwidth, F.699 gives one from the gain."""
    limit_deg = link.rule_set.max_beamwidth_deg
    for side, gain_dbi, antenna in _new_antennas(link):
        width_deg = antenna.beamwidth_deg if antenna else None
        if width_deg is None and gain_dbi is not None:
            width_deg = round(beamwidth_deg(gain_dbi), 2)
        if width_deg and width_deg > limit_deg:
            yield Finding.of(
                Problem.WIDE_BEAM, side=side, beamwidth_deg=width_deg, limit_deg=limit_deg
            )


def gains_reach_the_least(link: Subject) -> Iterator[Finding]:
    limit_dbi = link.rule_set.min_gain_dbi
    for side, gain_dbi, _ in _new_antennas(link):
        if limit_dbi and gain_dbi is not None and gain_dbi < limit_dbi:
            yield Finding.of(Problem.LOW_GAIN, side=side, gain_dbi=gain_dbi, limit_dbi=limit_dbi)


def gains_are_the_catalogues(link: Subject) -> Iterator[Finding]:
    for side, gain_dbi, antenna in _new_antennas(link):
        if antenna and gain_dbi is not None and abs(gain_dbi - antenna.gain_dbi) > _SAME_GAIN_DB:
            yield Finding.of(
                Problem.GAIN_OFF_CATALOGUE,
                side=side,
                model=antenna.name,
                gain_dbi=gain_dbi,
                catalogue_dbi=antenna.gain_dbi,
            )


def models_are_homologated(link: Subject) -> Iterator[Finding]:
    """A model that has left the catalogue since it was chosen counts as missing."""
    for side, _, antenna in _new_antennas(link):
        if antenna:
            yield from _homologation(antenna, link.day, side=side)
        elif link.design.end(side).antenna_id:
            yield Finding.of(Problem.NO_ANTENNA, side=side)
    for index, equipment in link.change.new_radios():
        if radio := link.catalogue.radio(equipment):
            yield from _homologation(radio, link.day, system=index)
        elif equipment.radio_id:
            yield Finding.of(Problem.NO_RADIO, system=index)


def radios_are_the_catalogues(link: Subject) -> Iterator[Finding]:
    for index, equipment in link.change.new_radios():
        if not (radio := link.catalogue.radio(equipment)):
            continue
        if equipment.system not in (None, radio.system):
            yield Finding.of(Problem.RADIO_OF_OTHER_SYSTEM, system=index, model=radio.name)
        elif equipment.bandwidth_mhz and equipment.bandwidth_mhz not in radio.bandwidths_mhz:
            yield Finding.of(
                Problem.BANDWIDTH_OFF_CATALOGUE,
                system=index,
                model=radio.name,
                bandwidth_mhz=equipment.bandwidth_mhz,
                catalogue_mhz=radio.mode_of(equipment).bandwidth_mhz,
            )


def rule_set_admits_the_system(link: Subject) -> Iterator[Finding]:
    for index, system in enumerate(link.design.systems):
        equipment = system.equipment
        admitted = Offer(link.rule_set, link.design, equipment).serving()
        if equipment.system and not admitted and link.change.new_channels(system):
            yield Finding.of(Problem.SYSTEM_NOT_ADMITTED, system=index)


def radios_fit_some_channel(link: Subject) -> Iterator[Finding]:
    for index, equipment in link.change.new_radios():
        pairs = Offer(link.rule_set, link.design, equipment).serving()
        widest_mhz = max((pair.width_mhz for pair in pairs), default=None)
        if widest_mhz and equipment.bandwidth_mhz and equipment.bandwidth_mhz > widest_mhz:
            yield Finding.of(
                Problem.NO_CHANNEL_WIDE_ENOUGH,
                system=index,
                bandwidth_mhz=equipment.bandwidth_mhz,
                width_mhz=widest_mhz,
            )


def radios_have_the_capacity(link: Subject) -> Iterator[Finding]:
    for index, equipment in link.change.new_radios():
        radio = link.catalogue.radio(equipment)
        if not (radio and radio.modes and equipment.capacity_mbps):
            continue
        mode = radio.mode_of(equipment)
        if not mode.carries(equipment.capacity_mbps):
            yield Finding.of(
                Problem.CAPACITY_OVER_MODES,
                system=index,
                model=radio.name,
                capacity_mbps=equipment.capacity_mbps,
                most_mbps=mode.capacity_mbps or 0,
            )


def analog_capacity_is_within_the_limit(link: Subject) -> Iterator[Finding]:
    limit = link.rule_set.max_voice_channels
    for index, equipment in _new_analog_radios(link):
        if not equipment.television and (count := equipment.voice_channels or 0) > limit:
            yield Finding.of(
                Problem.TOO_MANY_VOICE_CHANNELS, system=index, voice_channels=count, limit=limit
            )


def deviation_follows_the_ccir(link: Subject) -> Iterator[Finding]:
    for index, equipment in _new_analog_radios(link):
        if equipment.television:
            allowed_khz = [link.rule_set.television_deviation_khz]
        elif equipment.voice_channels:
            allowed_khz = link.rule_set.deviations_khz.get(equipment.voice_channels, [])
        else:
            continue
        if equipment.deviation_khz is None:
            yield Finding.of(Problem.NO_DEVIATION, system=index)
        elif not allowed_khz:
            yield Finding.of(
                Problem.DEVIATION_UNLISTED,
                system=index,
                voice_channels=equipment.voice_channels or 0,
                deviation_khz=equipment.deviation_khz,
            )
        elif equipment.deviation_khz not in allowed_khz:
            yield Finding.of(
                Problem.DEVIATION,
                system=index,
                deviation_khz=equipment.deviation_khz,
                allowed_khz=" / ".join(f"{khz:g}" for khz in allowed_khz),
            )


def digital_capacity_is_low_or_medium(link: Subject) -> Iterator[Finding]:
    limit_mbps = link.rule_set.max_capacity_mbps
    for index, equipment in link.change.new_radios():
        mbps = equipment.capacity_mbps or 0
        if equipment.system == System.DIGITAL and limit_mbps and mbps > limit_mbps:
            yield Finding.of(
                Problem.HIGH_CAPACITY, system=index, capacity_mbps=mbps, limit_mbps=limit_mbps
            )


RULES = (
    antennas_are_directional,
    beams_are_narrow,
    gains_reach_the_least,
    gains_are_the_catalogues,
    models_are_homologated,
    radios_are_the_catalogues,
    rule_set_admits_the_system,
    radios_fit_some_channel,
    radios_have_the_capacity,
    analog_capacity_is_within_the_limit,
    deviation_follows_the_ccir,
    digital_capacity_is_low_or_medium,
)


def _new_antennas(link: Subject) -> Iterator[tuple[Side, float | None, AntennaFacts | None]]:
    for side in filter(link.change.new_antenna, Side):
        end = link.design.end(side)
        yield side, end.gain_dbi, link.catalogue.antenna(end)


def _new_analog_radios(link: Subject) -> Iterator[tuple[int, Equipment]]:
    for index, equipment in link.change.new_radios():
        if link.rule_set.clauses.prescribes_deviations and equipment.system == System.ANALOG:
            yield index, equipment


def _homologation(
    model: ModelFacts, day: date, side: Side | None = None, system: int | None = None
) -> Iterator[Finding]:
    figures: dict[str, str | date] = {"model": model.name}
    if not model.homologation:
        problem = Problem.NOT_HOMOLOGATED
    elif model.homologated_until and model.homologated_until < day:
        problem, figures["ended_on"] = Problem.HOMOLOGATION_EXPIRED, model.homologated_until
    elif not model.accepted:
        problem = Problem.MODEL_PROPOSED if model.has_certificate else Problem.NO_CERTIFICATE
    else:
        return
    yield Finding.of(problem, side=side, system=system, cause=None, **figures)
