"""A place in the queue covers only the interference that it was given for.

Power, antennas, heights, line losses and bandwidths all change that interference, and may offset
each other. So two designs are compared by a study, and not by their figures.
"""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np
from django.db.models import QuerySet

from channels.design import LinkDesign
from channels.models import Claim, RuleSet
from channels.study import Context, Snapshot, levels
from channels.study.impact import Impact
from channels.study.surroundings import Surroundings, can_be_studied
from projects import covered_spectrum
from projects.dossier import AssessedLink
from projects.working_copy import ProjectLink


def is_covered(
    design: LinkDesign,
    *,
    earlier: LinkDesign,
    later_claims: QuerySet[Claim],
    rule_set: RuleSet,
    snapshot: Snapshot,
) -> bool:
    """Whether a design may stand in an earlier one's place, ahead of the claims made since.

    It must keep to the earlier sites and channels. None of those claims may hear it more than
    the earlier design, nor be heard more by it.
    """
    if design == earlier:
        return True
    if not covered_spectrum.stays_within(design, earlier):
        return False
    claim_ids = list(later_claims.values_list("pk", flat=True))
    if not claim_ids or not any(design.carriers()):
        return True
    if not (can_be_studied(design) and can_be_studied(earlier)):
        return False
    around = Surroundings(Context(rule_set=rule_set), snapshot, design.positions)
    around.counted = np.isin(around.rows.claim, claim_ids)
    i_n_before = _i_n_by_receiver(Impact(earlier, around))
    for receiver, i_n in _i_n_by_receiver(Impact(design, around)).items():
        if i_n > i_n_before.get(receiver, 0) * levels.NO_WORSE:
            return False
    return True


def with_filed_links(
    links: Sequence[ProjectLink], filed: Sequence[AssessedLink]
) -> list[tuple[ProjectLink, AssessedLink]] | None:
    """Pair each link with a filed one of its own, on whose sites and channels it stays.

    `None` if some link has none. A link that was removed and typed again has another key.
    """
    unpaired = list(filed)
    pairs = []
    for link in links:
        candidates = []
        for was in unpaired:
            same_licence = was.link_id == link.link_id
            if same_licence and covered_spectrum.stays_within(link.design, was.design):
                candidates.append(was)
        if not candidates:
            return None
        same_key = [was for was in candidates if was.key == link.key]
        counterpart = (same_key or candidates)[0]
        unpaired.remove(counterpart)
        pairs.append((link, counterpart))
    return pairs


def _i_n_by_receiver(impact: Impact) -> dict[object, float]:
    """What each counted receiver hears of the design, and each of its own of each claim."""
    heard: dict[object, float] = {}
    caused = impact.together(impact.caused)
    for row, i_n in zip(impact.receivers.tolist(), caused, strict=True):
        heard[row] = i_n

    suffered = impact.entries[~impact.entries.caused]
    claims = impact.around.rows.claim[suffered.other]
    by_row_and_claim: defaultdict[tuple[int, int], float] = defaultdict(float)
    for row, claim, i_n in zip(suffered.own.tolist(), claims.tolist(), suffered.i_n, strict=True):
        by_row_and_claim[row, claim] += i_n
    for (row, claim), i_n in by_row_and_claim.items():
        # The two designs number their rows differently, so a receiver goes by its tuning.
        receiver = (int(impact.own.side[row]), float(impact.own.rx_mhz[row]), claim)
        heard[receiver] = max(heard.get(receiver, 0), i_n)
    return heard
