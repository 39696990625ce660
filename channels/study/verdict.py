"""The verdict on a design's chosen carriers, whose powers add at each receiver."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from channels.design import LinkDesign
from channels.study import levels
from channels.study.conflicts import conflicts_of
from channels.study.context import Context
from channels.study.doubts import EntryDoubts, summary
from channels.study.impact import Impact
from channels.study.results import Blocks, Receiver, Status, Verdict
from channels.study.surroundings import Surroundings, can_be_studied
from channels.study.surroundings.rows import POLARISATIONS, Rows
from channels.study.surroundings.snapshot import Snapshot
from channels.study.totals import totals as totals_without_link
from channels.study.working import cases_of, strongest_at
from radio.arrays import Flags, Floats, Integers

MOST_CASES = 200


def judge(
    design: LinkDesign,
    context: Context,
    *,
    baseline: LinkDesign | None = None,
    totals: bool = True,
    snapshot: Snapshot | None = None,
) -> Verdict:
    """Study a design's carriers together.

    With the licensed `baseline`, a receiver that is left no worse off blocks nothing. With
    `totals`, each neighbour also gets its total from the whole register, before and after.
    """
    if not can_be_studied(design):
        raise ValueError("A study needs both ends, or one end and its azimuth.")
    if baseline and not can_be_studied(baseline):
        baseline = None  # with its aim unknown, no interference is known to be there already
    positions = design.positions + (baseline.positions if baseline else [])
    register = snapshot or Snapshot([design, baseline] if totals else [])

    def study() -> Verdict:
        around = Surroundings(context, register, positions)
        before = Impact(baseline, around, before=True) if baseline else None
        return _verdict(Impact(design, around), before, totals)

    return register.consistently(study)


@dataclass(frozen=True)
class _Sums:
    """Some receivers, with the I/N at each as a ratio."""

    indices: Integers  # into the surroundings' rows, or the design's own
    rows: Rows
    i_n: Floats
    i_n_before: Floats  # with the link as it is licensed; 0 for a new link
    provisional: Flags


def _verdict(impact: Impact, before: Impact | None, with_totals: bool) -> Verdict:
    around = impact.around
    caused, suffered = _caused(impact, before), _suffered(impact, before)
    neighbours, own_receivers = _receivers(caused, around), _receivers(suffered, around)
    for place in np.flatnonzero(impact.is_earth_station):
        neighbours[place] = _as_earth_station(neighbours[place], impact, impact.receivers[place])
    harmed = caused.indices[[each.blocks for each in neighbours]]
    own_harmed = suffered.indices[[each.blocks for each in own_receivers]]
    conflicts = conflicts_of(impact, harmed=harmed, own_harmed=own_harmed)
    if with_totals:
        neighbours = _with_totals(neighbours, caused, around)

    caused_i_n, suffered_i_n = caused.i_n, suffered.i_n
    if conflicts:  # A block is measured where it is, not at a receiver that is no worse off.
        caused_i_n = caused_i_n * [each.worse_off for each in neighbours]
        suffered_i_n = suffered_i_n * [each.worse_off for each in own_receivers]
    worst = max(caused_i_n[~impact.is_earth_station].max(initial=0), suffered_i_n.max(initial=0))
    at_earth_stations = caused_i_n[impact.is_earth_station].max(initial=0)
    rating = levels.rating(worst, around.rule_set, at_earth_stations)
    rating["status"] = Status.BLOCKED if conflicts else Status.FREE
    strongest = np.argsort(-impact.entries.rated_db, kind="stable")[:MOST_CASES]
    return Verdict(
        **rating,
        provisional=bool(impact.provisional_carriers.any()),
        conflicts=conflicts,
        neighbours=_worst_first(neighbours),
        own_receivers=_worst_first(own_receivers),
        high_low=tuple(
            impact.high_low.breaches(carrier for _, carrier in impact.design.carriers())
        ),
        cases=tuple(cases_of(impact, strongest)),
        case_count=len(impact.entries),
        coverage=impact.coverage(_blocks(impact, harmed, own_harmed) if conflicts else None),
    )


def _blocks(impact: Impact, harmed: Integers, own_harmed: Integers) -> Blocks | None:
    """What the sums at the blocking receivers rest on."""
    entries = impact.entries
    doubts = EntryDoubts.of(impact.exposures, impact.own, impact.around)

    def sums_of(kept: Flags) -> Floats:
        caused = impact.together(impact.sum_caused(entries.i_n * kept))
        suffered = impact.sum_suffered(entries.i_n * kept)
        return np.append(caused[np.isin(impact.receivers, harmed)], suffered[own_harmed])

    in_a_block = np.where(
        entries.caused, np.isin(entries.other, harmed), np.isin(entries.own, own_harmed)
    )
    return summary(impact, doubts, doubts.behind_blocks(sums_of), in_a_block)


def _caused(impact: Impact, before: Impact | None) -> _Sums:
    """What all the design's carriers cause at each receiver that they reach."""
    entries = impact.entries
    rows = impact.around.rows[impact.receivers]
    i_n_before = np.zeros(len(rows))
    if before:
        i_n_before = _matched(
            rows, before.around.rows[before.receivers], before.together(before.caused)
        )
    provisional = np.isin(impact.receivers, entries.other[impact.provisional & entries.caused])
    return _Sums(impact.receivers, rows, impact.together(impact.caused), i_n_before, provisional)


def _suffered(impact: Impact, before: Impact | None) -> _Sums:
    """What everyone else causes at each of the design's receivers that hears anything."""
    entries = impact.entries
    hearing = np.flatnonzero(impact.suffered)
    i_n_before = np.zeros(len(hearing))
    if before:
        i_n_before = _matched(impact.own, before.own, before.suffered)[hearing]
    provisional = np.isin(hearing, entries.own[impact.provisional & ~entries.caused])
    return _Sums(hearing, impact.own[hearing], impact.suffered[hearing], i_n_before, provisional)


class _Tuning(NamedTuple):
    """Identifies a receiver but for its polarisation."""

    claim: int
    side: int
    rx_mhz: float


def _matched(rows: Rows, rows_before: Rows, i_n_before: Floats) -> Floats:
    """What each receiver had before. One that only changed polarisation is still the same one."""
    receivers = _identities(rows)
    had = dict(zip(_identities(rows_before), i_n_before, strict=True))
    turned = {}
    for tuning, polarisation in had.keys() - set(receivers):
        turned[tuning] = had[tuning, polarisation]
    matched = []
    for tuning, polarisation in receivers:
        if (tuning, polarisation) in had:
            matched.append(had[tuning, polarisation])
        else:
            matched.append(turned.pop(tuning, 0.0))
    return np.array(matched)


def _identities(rows: Rows) -> list[tuple[_Tuning, int]]:
    tunings = map(_Tuning, rows.claim.tolist(), rows.side.tolist(), rows.rx_mhz.tolist())
    return list(zip(tunings, rows.polarisation.tolist(), strict=True))


def _receivers(sums: _Sums, around: Surroundings) -> list[Receiver]:
    receivers = []
    for i, party in enumerate(around.parties(sums.rows)):
        worse_off = bool(sums.i_n[i] > sums.i_n_before[i] * levels.NO_WORSE)
        receivers.append(
            Receiver(
                party=party,
                rx_mhz=float(sums.rows.rx_mhz[i]),
                polarisation=POLARISATIONS[sums.rows.polarisation[i]],
                i_n_db=levels.level_db(sums.i_n[i]),
                worse_off=worse_off,
                blocks=worse_off and levels.is_over(sums.i_n[i], around.rule_set),
                provisional=bool(sums.provisional[i]),
            )
        )
    return receivers


def _as_earth_station(receiver: Receiver, impact: Impact, row: int) -> Receiver:
    """With the real I/N of its strongest entry, in place of the rated one."""
    case = strongest_at(impact, row)
    return replace(
        receiver,
        rx_mhz=case.receiver.frequency_mhz,
        i_n_db=case.i_n_db,
        earth_station=case.earth_station,
    )


def _with_totals(neighbours: list[Receiver], caused: _Sums, around: Surroundings) -> list[Receiver]:
    from_others = totals_without_link(caused.rows, around)
    totals_before = from_others.before + caused.i_n_before
    totals_after = from_others.after + caused.i_n
    completed = []
    for receiver, before, after in zip(neighbours, totals_before, totals_after, strict=True):
        if receiver.earth_station:  # it judges each transmitter alone
            completed.append(receiver)
            continue
        was_over = levels.is_over(before, around.rule_set)
        is_over = levels.is_over(after, around.rule_set)
        completed.append(
            replace(
                receiver,
                total_before_db=levels.level_or_none_db(before),
                total_after_db=levels.level_db(after),
                taken_over_limit=receiver.worse_off and is_over and not was_over,
            )
        )
    return completed


def _worst_first(receivers: list[Receiver]) -> tuple[Receiver, ...]:
    return tuple(sorted(receivers, key=lambda receiver: -receiver.level_db))
