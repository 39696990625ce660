"""The interference that receivers get from everyone else."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from channels.models import Claim
from channels.study.region import Region
from channels.study.rows import Rows
from channels.study.surroundings import Surroundings, reach_km
from radio.arrays import Floats, Integers
from radio.interference import Entries


def widened(around: Surroundings, receivers: Rows) -> Surroundings:
    """Surroundings that hold everyone who can reach these receivers."""
    positions = set(zip(receivers.lat.tolist(), receivers.lon.tolist(), strict=True))
    if around.region.contains(Region.around(positions, reach_km(around.rule_set))):
        return around
    return Surroundings(around.context, around.snapshot, positions)


def suffered_by(receivers: Rows, around: Surroundings) -> Iterator[tuple[Integers, Entries]]:
    """The rows of each antenna, and their entries from every link but their own."""
    antennas = defaultdict(list)
    for row, antenna in enumerate(zip(receivers.claim.tolist(), receivers.side, strict=True)):
        antennas[antenna].append(row)
    same_link = _claims_of_the_same_link({claim for claim, _ in antennas})
    anyone = around.counted | around.counted_before
    for (claim, _), rows in antennas.items():
        counted = anyone.copy()
        for own_claim in {claim, *same_link[claim]}:
            counted &= around.rows.claim != own_claim
        exposure = around.environment.exposure(receivers[rows], counted, suffered_only=True)
        yield np.array(rows), exposure.entries


def totals(receivers: Rows, around: Surroundings) -> tuple[Floats, Floats]:
    """I/N as ratios, without the studied link: before its project, and with its other links."""
    before, after = np.zeros((2, len(receivers)))
    if len(receivers):
        around = widened(around, receivers)
        for rows, entries in suffered_by(receivers, around):
            for total, counted in ((before, around.counted_before), (after, around.counted)):
                np.add.at(total, rows[entries.own], entries.i_n * counted[entries.other])
    return before, after


def _claims_of_the_same_link(claim_ids: set[int]) -> defaultdict[int, list[int]]:
    """A licensed link and a submitted change to it are never on the air together."""
    twins = defaultdict(list)
    claims = Claim.objects.filter(pk__in=claim_ids, link__isnull=False)
    for claim, twin in claims.values_list("pk", "link__claims"):
        twins[claim].append(twin)
    return twins
