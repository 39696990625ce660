"""What a submission must state. What a licence leaves unknown may stay so, until it changes."""

from collections.abc import Iterator

from channels.design import Equipment, LinkDesign
from channels.rules.change import Change
from channels.rules.findings import Finding, Problem
from channels.study.surroundings import can_be_studied
from stations.choices import Side, System


def omissions(design: LinkDesign, licensed: LinkDesign | None = None) -> list[Finding]:
    change = Change(design, licensed)
    found = [Finding.of(problem, side=side) for side in Side for problem in _of_end(change, side)]
    for index, equipment in change.new_radios():
        found += [Finding.of(problem, system=index) for problem in _of_radio(equipment)]
    for index, system in enumerate(design.systems):
        found += [
            Finding.of(Problem.NO_POWER, side=side, system=index)
            for side in Side
            if system.equipment.power_dbm(side) is None and change.new_power(system, side)
        ]
        if system.equipment.system is None and (
            change.new_radio(system.equipment) or change.new_carriers_of(system)
        ):
            found.append(Finding.of(Problem.NO_SYSTEM, system=index))
        if all(carrier.auxiliary for carrier in system.carriers) and change.new_channels(system):
            found.append(Finding.of(Problem.NO_CARRIER, system=index))
    found += [
        Finding.of(Problem.NO_POLARISATION, carrier)
        for _, carrier in change.new_carriers()
        if carrier.polarisation is None
    ]
    if not design.systems:
        found += [Finding.of(Problem.NO_RADIO), Finding.of(Problem.NO_CARRIER)]
    if design.service is None and (licensed is None or licensed.service):
        found.append(Finding.of(Problem.NO_SERVICE))
    return found


def _of_end(change: Change, side: Side) -> Iterator[Problem]:
    end = change.design.end(side)
    was = change.licensed.end(side) if change.licensed else None
    if was and was.position is None and end.position is None and can_be_studied(change.design):
        return  # a far end that was never known
    if end.position is None:
        yield Problem.NO_POSITION
    if not end.name.strip() and (was is None or was.name):
        yield Problem.NO_NAME
    if end.height_m is None and (was is None or was.height_m is not None):
        yield Problem.NO_HEIGHT
    if change.new_antenna(side):
        if end.antenna_id is None:
            yield Problem.NO_ANTENNA
        elif end.gain_dbi is None:
            yield Problem.NO_GAIN


def _of_radio(equipment: Equipment) -> Iterator[Problem]:
    if equipment.radio_id is None:
        yield Problem.NO_RADIO
    if equipment.bandwidth_mhz is None:
        yield Problem.NO_BANDWIDTH
    if equipment.system == System.ANALOG and not (equipment.voice_channels or equipment.television):
        yield Problem.NO_LOAD
    if equipment.system == System.DIGITAL and equipment.capacity_mbps is None:
        yield Problem.NO_CAPACITY
