"""Chooses the mode and the powers that a designer has left open on a catalogue's radio."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from channels.catalogue import Catalogue, RadioFacts
from channels.design import LinkDesign
from channels.engineering.budget import LinkBudget, link_budget
from radio.terrain import Terrain
from stations.choices import Side
from stations.modes import Mode

_BudgetOf = Callable[[LinkDesign], LinkBudget | None]


def with_radios_set(design: LinkDesign, *, target_percent: float, terrain: Terrain) -> LinkDesign:
    """Fill in what is missing: the fastest mode that meets the target, and the least power.

    Where no mode is known to meet it, the most robust one is taken.
    """
    catalogue = Catalogue.used_by(design)
    budget_of = partial(
        link_budget, target_percent=target_percent, catalogue=catalogue, terrain=terrain
    )
    for index, system in enumerate(design.systems):
        radio = catalogue.radio(system.equipment)
        if radio and radio.modes and not system.equipment.capacity_mbps:
            mode = _fastest_workable(design, index, radio, budget_of)
            equipment = replace(system.equipment, capacity_mbps=mode.capacity_mbps)
            design = design.with_system(index, replace(system, equipment=equipment))

    budget = budget_of(design)
    for each in budget.transmitters if budget else ():
        if design.systems[each.system].equipment.power_dbm(each.side) is None:
            design = design.with_power(each.system, each.side, each.setting_dbm)
    return design


def _fastest_workable(
    design: LinkDesign, index: int, radio: RadioFacts, budget_of: _BudgetOf
) -> Mode:
    """Of the modes in which the radio has the stated powers. An open power may be its greatest."""
    equipment = design.systems[index].equipment
    stated_dbm = []
    for side in Side:
        power_dbm = equipment.power_dbm(side)
        if power_dbm is None:
            design = design.with_power(index, side, radio.max_power_dbm)
        else:
            stated_dbm.append(power_dbm)

    fastest = radio.modes_at(equipment.bandwidth_mhz)[0]
    budget = budget_of(design)
    if budget is None:
        return fastest
    for each in budget.modes:  # from the lowest up
        is_available = each.outage.percent <= 100 - budget.target_percent
        has_the_power = all(power_dbm <= each.mode.max_power_dbm for power_dbm in stated_dbm)
        if each.system == index and is_available and has_the_power:
            fastest = each.mode
    return fastest
