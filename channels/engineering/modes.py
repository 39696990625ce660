"""Chooses the mode of a radio whose capacity the designer has left open."""

from dataclasses import replace

from channels.catalogue import Catalogue
from channels.design import Equipment, LinkDesign
from channels.engineering.budget import LinkBudget, link_budget
from radio.terrain import Terrain
from stations.choices import Side
from stations.modes import Mode


def with_modes(design: LinkDesign, *, target_percent: float, terrain: Terrain) -> LinkDesign:
    """Give each system that lacks a capacity its radio's fastest mode that meets the target.

    Where none does, or too little is known to tell, it gets the most robust one.
    """
    if all(system.equipment.capacity_mbps for system in design.systems):
        return design
    catalogue = Catalogue.used_by(design)
    budget = link_budget(
        design, target_percent=target_percent, catalogue=catalogue, terrain=terrain
    )
    systems = []
    for index, system in enumerate(design.systems):
        equipment = system.equipment
        radio = catalogue.radio(equipment)
        if radio and radio.modes and not equipment.capacity_mbps:
            most_robust = radio.modes_at(equipment.bandwidth_mhz)[0]
            workable = _meeting_the_target(budget, index, equipment) if budget else []
            mode = workable[-1] if workable else most_robust
            equipment = replace(equipment, capacity_mbps=mode.capacity_mbps)
        systems.append(replace(system, equipment=equipment))
    return replace(design, systems=tuple(systems))


def _meeting_the_target(budget: LinkBudget, system: int, equipment: Equipment) -> list[Mode]:
    """From the lowest up, leaving out those in which the radio lacks the stated power."""
    power_dbm = max(equipment.power_dbm(side) or 0 for side in Side)
    modes = []
    for each in budget.modes:
        is_available = each.outage.percent <= 100 - budget.target_percent
        has_the_power = power_dbm <= each.mode.max_power_dbm
        if each.system == system and is_available and has_the_power:
            modes.append(each.mode)
    return modes
