"""Compares two designs of a link by the spectrum that they take."""

from dataclasses import replace

from channels.choices import Polarisation
from channels.design import Carrier, End, Equipment, LinkDesign
from stations.choices import Side


def stays_within(design: LinkDesign, earlier: LinkDesign) -> bool:
    """Whether the design keeps the earlier one's sites, and adds or widens no carrier."""
    for side in Side:
        if design.end(side).position != earlier.end(side).position:
            return False
    for equipment, carrier in design.carriers():
        if not _has_at_least_as_wide(earlier, carrier, equipment):
            return False
    return True


def beyond(design: LinkDesign, licensed: LinkDesign | None) -> LinkDesign:
    """The part of a change that its licence does not already protect in others' studies.

    That is all of it if a site or an antenna changes, and otherwise its new or louder carriers.
    """
    if licensed is None:
        return design
    for side in Side:
        if _physical_part(design.end(side)) != _physical_part(licensed.end(side)):
            return design
    systems = []
    for system in design.systems:
        uncovered = []
        for carrier in system.carriers:
            if not _covers(licensed, carrier, system.equipment):
                uncovered.append(carrier)
        if uncovered:
            systems.append(replace(system, carriers=tuple(uncovered)))
    return replace(design, systems=tuple(systems))


def _has_at_least_as_wide(earlier: LinkDesign, carrier: Carrier, equipment: Equipment) -> bool:
    bandwidth_mhz = equipment.bandwidth_of(carrier)
    for earlier_equipment, earlier_carrier in earlier.carriers():
        earlier_bandwidth_mhz = earlier_equipment.bandwidth_of(earlier_carrier)
        is_part = _is_part_of(carrier, earlier_carrier)
        if is_part and _is_at_most(bandwidth_mhz, earlier_bandwidth_mhz):
            return True
    return False


def _is_part_of(carrier: Carrier, earlier: Carrier) -> bool:
    """Whether it is the earlier carrier, or one of the two polarisations that that one had."""
    return earlier in (carrier, replace(carrier, polarisation=Polarisation.HV))


def _covers(licensed: LinkDesign, carrier: Carrier, equipment: Equipment) -> bool:
    """Whether the licence has the carrier, just as wide and at least as loud at both ends."""
    for licensed_equipment, licensed_carrier in licensed.carriers():
        if (
            carrier == licensed_carrier
            and equipment.bandwidth_of(carrier) == licensed_equipment.bandwidth_of(carrier)
            and _is_at_most(equipment.a_power_dbm, licensed_equipment.a_power_dbm)
            and _is_at_most(equipment.b_power_dbm, licensed_equipment.b_power_dbm)
        ):
            return True
    return False


def _physical_part(end: End) -> End:
    """The end without the labels that play no part in a study."""
    return replace(end, name="", station_id=None)


def _is_at_most(value: float | None, limit: float | None) -> bool:
    """Compare two figures. An unknown one matches only another unknown one."""
    if value is None or limit is None:
        return value == limit
    return value <= limit
