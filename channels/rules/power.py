"""Rules on each transmitter's power."""

import math
from collections.abc import Iterator
from dataclasses import replace

from channels.engineering.budget import Transmitter, target_of
from channels.rules.findings import Finding, Problem
from channels.rules.subject import Subject
from stations.choices import Side

_DBM_PER_DBW = 30


def radio_can_give_the_power(link: Subject) -> Iterator[Finding]:
    for index, side, power_dbm in _powers(link):
        system = link.design.systems[index]
        radio = link.catalogue.radio(system.equipment)
        if not (radio and link.change.new_power(system, side)):
            continue
        if not radio.min_power_dbm <= power_dbm <= radio.max_power_dbm:
            yield Finding.of(
                Problem.POWER_OUT_OF_RANGE,
                side=side,
                system=index,
                model=radio.name,
                power_dbm=power_dbm,
                least_dbm=radio.min_power_dbm,
                most_dbm=radio.max_power_dbm,
            )


def power_is_within_the_limit(link: Subject) -> Iterator[Finding]:
    limit_dbm = link.rule_set.max_power_dbm
    for index, side, power_dbm in _powers(link):
        if limit_dbm is not None and power_dbm > limit_dbm and _emits_anew(link, index, side):
            yield Finding.of(
                Problem.POWER_OVER_LIMIT,
                side=side,
                system=index,
                power_dbm=power_dbm,
                limit_dbm=limit_dbm,
            )


def eirp_is_within_the_limit(link: Subject) -> Iterator[Finding]:
    limit_dbw = link.rule_set.max_eirp_dbw
    for index, side, power_dbm in _powers(link):
        end = link.design.end(side)
        if end.gain_dbi is None:
            continue
        eirp_dbw = round(power_dbm - (end.loss_db or 0) + end.gain_dbi - _DBM_PER_DBW, 1)
        if eirp_dbw > limit_dbw and (_emits_anew(link, index, side) or link.change.new_feed(side)):
            yield Finding.of(
                Problem.EIRP_OVER_LIMIT,
                side=side,
                system=index,
                eirp_dbw=eirp_dbw,
                limit_dbw=limit_dbw,
                excess_db=eirp_dbw - limit_dbw,
            )


def power_is_the_least_needed(link: Subject) -> Iterator[Finding]:
    for transmitter in _new_budgets(link):
        chain = replace(transmitter.worst.chain, power_dbm=transmitter.power_dbm)
        excess_db = transmitter.excess_db
        if chain.power_dbm is None or chain.erp_dbm is None or excess_db is None:
            continue
        can_go_lower = chain.power_dbm > transmitter.setting_dbm
        if excess_db > link.rule_set.max_excess_power_db and can_go_lower:
            yield Finding.of(
                Problem.EXCESS_POWER,
                side=transmitter.side,
                system=transmitter.system,
                power_dbm=chain.power_dbm,
                erp_dbm=chain.erp_dbm,
                excess_db=excess_db,
                least_dbm=transmitter.setting_dbm,
            )


def availability_meets_the_target(link: Subject) -> Iterator[Finding]:
    for transmitter in _new_budgets(link):
        worst = transmitter.worst
        if worst.meets_target is False and worst.fade_margin_db is not None:
            lacking_db = math.ceil(10 * (worst.needed_margin_db - worst.fade_margin_db)) / 10
            yield Finding.of(
                Problem.UNDER_TARGET,
                side=transmitter.side,
                system=transmitter.system,
                target_percent=target_of(link.design, link.rule_set.availability_percent),
                margin_db=worst.fade_margin_db,
                needed_db=worst.needed_margin_db,
                lacking_db=lacking_db,
            )


RULES = (
    radio_can_give_the_power,
    power_is_within_the_limit,
    eirp_is_within_the_limit,
    power_is_the_least_needed,
    availability_meets_the_target,
)


def _powers(link: Subject) -> Iterator[tuple[int, Side, float]]:
    for index, system in enumerate(link.design.systems):
        for side in Side:
            if (power_dbm := system.equipment.power_dbm(side)) is not None:
                yield index, side, power_dbm


def _emits_anew(link: Subject, index: int, side: Side) -> bool:
    system = link.design.systems[index]
    return link.change.new_power(system, side) or bool(link.change.new_carriers_of(system))


def _new_budgets(link: Subject) -> Iterator[Transmitter]:
    new_path = link.change.new_ray or any(map(link.change.new_feed, Side))
    for transmitter in link.budget.transmitters if link.budget else ():
        if new_path or _emits_anew(link, transmitter.system, transmitter.side):
            yield transmitter
