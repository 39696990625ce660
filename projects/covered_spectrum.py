"""Comparing designs by the spectrum that they take."""

from dataclasses import replace

from channels.design import Carrier, End, Equipment, LinkDesign
from stations.choices import Side


def stays_within(design: LinkDesign, earlier: LinkDesign) -> bool:
    """On the same sites, and on no channel that the earlier one lacks."""
    same_sites = all(design.end(side).position == earlier.end(side).position for side in Side)
    return same_sites and all(
        any(
            carrier == was and _is_at_most(radio.bandwidth_of(carrier), had.bandwidth_of(was))
            for had, was in earlier.carriers()
        )
        for radio, carrier in design.carriers()
    )


def beyond(design: LinkDesign, licensed: LinkDesign | None) -> LinkDesign:
    """The design without the carriers that its licence already stands for in every study."""
    if licensed is None or any(_bare(design.end(s)) != _bare(licensed.end(s)) for s in Side):
        return design

    def is_covered(radio: Equipment, carrier: Carrier) -> bool:
        return any(
            carrier == was
            and radio.bandwidth_of(carrier) == had.bandwidth_of(was)
            and all(_is_at_most(radio.power_dbm(side), had.power_dbm(side)) for side in Side)
            for had, was in licensed.carriers()
        )

    systems = (
        replace(each, carriers=tuple(c for c in each.carriers if not is_covered(each.equipment, c)))
        for each in design.systems
    )
    return replace(design, systems=tuple(system for system in systems if system.carriers))


def _bare(end: End) -> End:
    return replace(end, name="", station_id=None)


def _is_at_most(value: float | None, limit: float | None) -> bool:
    return value == limit if value is None or limit is None else value <= limit
