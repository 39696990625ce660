"""Which claims are to blame for a receiver that is over the limit."""

from collections import defaultdict
from dataclasses import replace

import numpy as np

from channels.models import RuleSet
from channels.study import levels
from channels.study.context import Kind
from channels.study.impact import Impact
from channels.study.results import Conflict
from channels.study.working import strongest_at
from radio.arrays import Floats, Integers


def culprits(claims: Integers, i_n: Floats, rule_set: RuleSet) -> dict[int, float]:
    """The strongest claims at one receiver, until the rest are within the limit, with their I/N."""
    heard: defaultdict[int, float] = defaultdict(float)
    for claim, share in zip(claims.tolist(), i_n.tolist(), strict=True):
        heard[claim] += share
    blamed = {}
    total = 0.0
    for claim in sorted(heard, key=heard.__getitem__):  # weakest first
        total += heard[claim]
        if levels.is_over(total, rule_set):
            blamed[claim] = heard[claim]
    return blamed


def conflicts_of(impact: Impact, *, harmed: Integers, own_harmed: Integers) -> tuple[Conflict, ...]:
    """One conflict for each claim at fault, worst first.

    `harmed` are the rows of the surroundings that the design blocks, and `own_harmed` the rows
    of the design that others block.
    """
    around, entries = impact.around, impact.entries
    claim_of_row = around.rows.claim
    row_of_claim: dict[int, int] = {}  # the end that the conflict names
    caused: defaultdict[int, float] = defaultdict(float)
    suffered: defaultdict[int, float] = defaultdict(float)

    at_receivers = impact.together(impact.caused)
    for row in harmed:
        claim = claim_of_row[row]
        i_n = at_receivers[np.searchsorted(impact.receivers, row)]
        if i_n > caused[claim]:
            caused[claim] = i_n
            row_of_claim[claim] = row
    for row in own_harmed:
        heard = entries[~entries.caused & (entries.own == row)]
        heard_claims = claim_of_row[heard.other]
        for claim, i_n in culprits(heard_claims, heard.i_n, around.rule_set).items():
            suffered[claim] = max(suffered[claim], i_n)
            row_of_claim.setdefault(claim, heard.other[heard_claims == claim][0])

    worst_first = sorted(row_of_claim, key=lambda claim: -max(caused[claim], suffered[claim]))
    parties = around.parties(around.rows[[row_of_claim[claim] for claim in worst_first]])
    conflicts = []
    for claim, party in zip(worst_first, parties, strict=True):
        conflict = Conflict(
            party=party,
            caused_i_n_db=levels.level_or_none_db(caused[claim]),
            suffered_i_n_db=levels.level_or_none_db(suffered[claim]),
        )
        if party.kind == Kind.EARTH_STATION:
            case = strongest_at(impact, row_of_claim[claim])
            conflict = replace(
                conflict, caused_i_n_db=case.i_n_db, earth_station=case.earth_station
            )
        conflicts.append(conflict)
    return tuple(conflicts)
