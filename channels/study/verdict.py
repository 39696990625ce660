"""The verdict on a design's chosen carriers, whose powers add at each receiver."""

from collections import defaultdict
from dataclasses import replace

import numpy as np

from channels.design import LinkDesign
from channels.models import RuleSet
from channels.study import levels
from channels.study.context import Context
from channels.study.impact import Impact
from channels.study.results import Conflict, Receiver, Status, Verdict
from channels.study.rows import POLARISATIONS, Rows
from channels.study.snapshot import Snapshot
from channels.study.surroundings import Surroundings, can_be_studied, positions_of
from channels.study.totals import totals as totals_without_link
from radio.arrays import Flags, Floats, Integers
from radio.band import in_upper_half
from stations.choices import Side

MOST_CASES = 200
_NO_WORSE = levels.ratio(0.01)

_ReceiverKey = tuple[int, int, float, int]


def judge(
    design: LinkDesign,
    context: Context,
    *,
    baseline: LinkDesign | None = None,
    totals: bool = True,
    snapshot: Snapshot | None = None,
) -> Verdict:
    """With the licensed `baseline`, a receiver that is left no worse off blocks nothing."""
    if not can_be_studied(design):
        raise ValueError("A study needs both ends, or one end and its azimuth.")
    if baseline and not can_be_studied(baseline):
        baseline = None  # with its aim unknown, no interference is known to be there already
    read = snapshot or Snapshot([design, baseline] if totals else [])

    def study() -> Verdict:
        around = Surroundings(context, read, positions_of(design, baseline))
        before = Impact(baseline, around, before=True) if baseline else None
        return _verdict(Impact(design, around), before, totals)

    return read.consistently(study)


def culprits(claims: Integers, i_n: Floats, rule_set: RuleSet) -> dict[int, float]:
    """Of the claims heard at a receiver, the strongest, until the rest are within the limit."""
    heard: defaultdict[int, float] = defaultdict(float)
    for claim, share in zip(claims.tolist(), i_n.tolist(), strict=True):
        heard[claim] += share
    weakest_first = sorted(heard, key=heard.__getitem__)
    so_far = np.cumsum([heard[claim] for claim in weakest_first])
    blamed = (c for c, s in zip(weakest_first, so_far, strict=True) if levels.is_over(s, rule_set))
    return {claim: heard[claim] for claim in blamed}


def _verdict(impact: Impact, before: Impact | None, with_totals: bool) -> Verdict:
    around, entries = impact.around, impact.entries
    reached, caused = around.rows[impact.receivers], impact.caused.sum(axis=0)
    hearing = np.flatnonzero(impact.suffered)
    own, suffered = impact.own[hearing], impact.suffered[hearing]
    caused_before = suffered_before = None
    if before:
        caused_before = _matched(reached, around.rows[before.receivers], before.caused.sum(axis=0))
        suffered_before = _matched(impact.own, before.own, before.suffered)[hearing]

    doubtful = impact.provisional
    neighbours = _receivers(
        around,
        reached,
        caused,
        caused_before,
        np.isin(impact.receivers, entries.other[doubtful & entries.caused]),
    )
    own_receivers = _receivers(
        around,
        own,
        suffered,
        suffered_before,
        np.isin(hearing, entries.own[doubtful & ~entries.caused]),
    )
    conflicts = _conflicts(
        impact,
        hurt=impact.receivers[[each.blocks for each in neighbours]],
        deafened=hearing[[each.blocks for each in own_receivers]],
    )
    if with_totals:
        neighbours = _with_totals(neighbours, around, reached, caused, caused_before)

    worst = max(caused.max(initial=0), suffered.max(initial=0))
    sent = {(s, in_upper_half(c.tx_mhz(s))) for _, c in impact.design.carriers() for s in Side}
    return Verdict(
        **levels.rating(worst, around.rule_set)
        | {"status": Status.BLOCKED if conflicts else Status.FREE},
        provisional=bool(impact.provisional_carriers.any()),
        conflicts=conflicts,
        neighbours=_worst_first(neighbours),
        own_receivers=_worst_first(own_receivers),
        high_low=tuple(each for end in sorted(sent) for each in impact.high_low_breaches(*end)),
        cases=tuple(impact.cases(np.argsort(-entries.i_n_db, kind="stable")[:MOST_CASES])),
        case_count=len(entries),
        coverage=impact.coverage(),
    )


def _matched(rows: Rows, rows_before: Rows, i_n_before: Floats) -> Floats:
    """What each receiver had before. One that only changed polarisation is still the same one."""
    keys, had = _keys(rows), dict(zip(_keys(rows_before), i_n_before, strict=True))
    turned = {key[:-1]: had[key] for key in had.keys() - set(keys)}
    return np.array([had[key] if key in had else turned.pop(key[:-1], 0.0) for key in keys])


def _keys(rows: Rows) -> list[_ReceiverKey]:
    columns = rows.claim, rows.side, rows.rx_mhz, rows.polarisation
    return list(zip(*(column.tolist() for column in columns), strict=True))


def _receivers(
    around: Surroundings, rows: Rows, i_n: Floats, i_n_before: Floats | None, provisional: Flags
) -> list[Receiver]:
    before = np.zeros(len(rows)) if i_n_before is None else i_n_before
    worse_off = (i_n > before * _NO_WORSE).tolist()
    rule_set = around.rule_set
    return [
        Receiver(
            party=party,
            rx_mhz=float(rows.rx_mhz[i]),
            polarisation=POLARISATIONS[rows.polarisation[i]],
            i_n_db=levels.level_db(i_n[i]),
            worse_off=worse_off[i],
            blocks=worse_off[i] and levels.is_over(i_n[i], rule_set),
            provisional=bool(provisional[i]),
        )
        for i, party in enumerate(around.parties(rows))
    ]


def _with_totals(
    neighbours: list[Receiver],
    around: Surroundings,
    rows: Rows,
    caused: Floats,
    caused_before: Floats | None,
) -> list[Receiver]:
    before, after = totals_without_link(rows, around)
    before, after = before + (0 if caused_before is None else caused_before), after + caused
    rule_set = around.rule_set
    return [
        replace(
            receiver,
            total_before_db=levels.level_or_none_db(was),
            total_after_db=levels.level_db(now),
            taken_over_limit=receiver.worse_off
            and levels.is_over(now, rule_set)
            and not levels.is_over(was, rule_set),
        )
        for receiver, was, now in zip(neighbours, before, after, strict=True)
    ]


def _conflicts(impact: Impact, *, hurt: Integers, deafened: Integers) -> tuple[Conflict, ...]:
    around, entries = impact.around, impact.entries
    claims = around.rows.claim
    at_fault: dict[int, int] = {}  # a row that stands for each claim
    caused: defaultdict[int, float] = defaultdict(float)
    suffered: defaultdict[int, float] = defaultdict(float)
    for row in hurt:
        i_n = impact.caused[:, np.searchsorted(impact.receivers, row)].sum()
        if i_n > caused[claims[row]]:
            caused[claims[row]], at_fault[claims[row]] = i_n, row
    for row in deafened:
        heard = entries[~entries.caused & (entries.own == row)]
        for claim, i_n in culprits(claims[heard.other], heard.i_n, around.rule_set).items():
            suffered[claim] = max(suffered[claim], i_n)
            at_fault.setdefault(claim, heard.other[claims[heard.other] == claim][0])

    order = sorted(at_fault, key=lambda claim: -max(caused[claim], suffered[claim]))
    parties = around.parties(around.rows[[at_fault[claim] for claim in order]])
    return tuple(
        Conflict(
            party=party,
            caused_i_n_db=levels.level_or_none_db(caused[claim]),
            suffered_i_n_db=levels.level_or_none_db(suffered[claim]),
        )
        for claim, party in zip(order, parties, strict=True)
    )


def _worst_first(receivers: list[Receiver]) -> tuple[Receiver, ...]:
    return tuple(sorted(receivers, key=lambda receiver: -receiver.i_n_db))
