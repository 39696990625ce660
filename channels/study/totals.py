"""The interference that receivers get from everyone else."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from channels.models import Claim
from channels.study.surroundings import Surroundings
from channels.study.surroundings.far_ends import possible_far_ends
from channels.study.surroundings.rows import Rows
from radio.arrays import Floats, Integers
from radio.interference import Exposure


@dataclass(frozen=True)
class Totals:
    """By receiver, the I/N from everyone but the studied link, as a ratio."""

    before: Floats  # today
    after: Floats  # with the project's other links built


def totals(receivers: Rows, around: Surroundings) -> Totals:
    before, after = np.zeros(len(receivers)), np.zeros(len(receivers))
    if receivers.receives.any():
        around = _reaching(receivers[receivers.receives], around)
        for rows, exposure in suffered_by(receivers, around):
            entries = exposure.entries
            np.add.at(before, rows[entries.own], entries.i_n * around.counted_before[entries.other])
            np.add.at(after, rows[entries.own], entries.i_n * around.counted[entries.other])
    return Totals(before, after)


def suffered_by(receivers: Rows, around: Surroundings) -> Iterator[tuple[Integers, Exposure]]:
    """For each antenna: its rows, and what they hear from every link but their own."""
    rows_by_antenna = defaultdict(list)
    for row in range(len(receivers)):
        if receivers.receives[row]:
            rows_by_antenna[int(receivers.claim[row]), int(receivers.side[row])].append(row)
    same_link = _claims_of_the_same_link(set(receivers.claim[receivers.claim > 0].tolist()))
    far_ends = possible_far_ends(receivers, around.rows)
    anyone = around.counted | around.counted_before
    for (claim, _side), rows in rows_by_antenna.items():
        counted = anyone.copy()
        for own_claim in {claim} | same_link[claim] | far_ends[claim]:
            counted &= around.rows.claim != own_claim
        exposure = around.environment.exposure(receivers[rows], counted, suffered_only=True)
        yield np.array(rows), exposure


def _reaching(receivers: Rows, around: Surroundings) -> Surroundings:
    """These surroundings, widened if they lack anyone who can reach the receivers."""
    positions = set(zip(receivers.lat.tolist(), receivers.lon.tolist(), strict=True))
    if around.covers(positions):
        return around
    return Surroundings(around.context, around.snapshot, positions)


def _claims_of_the_same_link(claim_ids: set[int]) -> defaultdict[int, set[int]]:
    """By claim, those of its link: a licence and a change to it are never on the air together."""
    same_link: defaultdict[int, set[int]] = defaultdict(set)
    if not claim_ids:
        return same_link
    claims = Claim.objects.filter(pk__in=claim_ids, link__isnull=False)
    for claim, twin in claims.values_list("pk", "link__claims"):
        same_link[claim].add(twin)
    return same_link
