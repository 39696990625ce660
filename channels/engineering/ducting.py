"""Entries that a duct would raise above their receiver's fade margin. They change no status."""

from collections.abc import Iterable

import numpy as np

from channels import register
from channels.catalogue import Catalogue
from channels.design import LinkDesign
from channels.engineering.budget import link_budget
from channels.study import Context, Snapshot
from channels.study.context import ClaimKey, Kind
from channels.study.impact import Impact
from channels.study.levels import NO_WORSE_DB
from channels.study.results import Case, Duct, Party, Verdict
from channels.study.surroundings import Surroundings, can_be_studied
from channels.study.working import cases_of
from stations.choices import Side
from stations.models import LinkVersion

TIME_PERCENT = 0.01
ASSUMED_MARGIN_DB = 25.0
# No working link has less margin than this, so weaker entries are not worked out.
_LEAST_MARGIN_DB = 5.0

_Margins = dict[Side, float]  # by receiving end


def ducts_of(
    design: LinkDesign,
    verdict: Verdict,
    *,
    context: Context,
    snapshot: Snapshot,
    licensed: LinkDesign | None = None,
) -> tuple[Duct, ...]:
    """The worst for each other link, worst first.

    It leaves out links that are in conflict already, and entries that the licence has as well.
    """
    if licensed and not can_be_studied(licensed):
        licensed = None
    positions = design.positions + (licensed.positions if licensed else [])
    around = Surroundings(context, snapshot, positions).among_links(
        time_percent=TIME_PERCENT, floor_db=_LEAST_MARGIN_DB
    )
    had_db = {}
    for case in reversed(_cases(Impact(licensed, around, before=True)) if licensed else []):
        had_db[_path(case)] = case.i_n_db
    in_conflict = {conflict.key for conflict in verdict.conflicts}
    cases = []
    for case in _cases(Impact(design, around)):
        is_worse = case.i_n_db > had_db.get(_path(case), -np.inf) + NO_WORSE_DB
        if is_worse and case.other.party.key not in in_conflict:
            cases.append(case)

    margins = _margins_of_receivers([case.receiver.party for case in cases], design, around)
    ducts: dict[ClaimKey, Duct] = {}
    for case in cases:
        receiver = case.receiver.party
        known_db = margins.get(receiver.key, {}).get(receiver.side)
        margin_db = ASSUMED_MARGIN_DB if known_db is None else known_db
        if case.i_n_db > margin_db:
            duct = Duct(case=case, fade_margin_db=margin_db, margin_assumed=known_db is None)
            ducts.setdefault(case.other.party.key, duct)
    return tuple(ducts.values())


def _cases(impact: Impact) -> list[Case]:
    """Worst first."""
    return cases_of(impact, np.argsort(-impact.entries.i_n_db, kind="stable"))


def _path(case: Case) -> tuple[object, ...]:
    transmitter, receiver = case.transmitter.party, case.receiver.party
    return transmitter.key, transmitter.side, receiver.key, receiver.side


def _margins_of_receivers(
    parties: Iterable[Party], design: LinkDesign, around: Surroundings
) -> dict[ClaimKey, _Margins]:
    """The fade margins of this link, the project's others, and licensed links of known radios."""
    in_project = {link.reference: link.design for link in around.context.other_links}
    designs: dict[ClaimKey, LinkDesign] = {}
    licensed_ids = set()
    for party in parties:
        if party.kind == Kind.OWN:
            designs[party.key] = design
        elif party.kind == Kind.PROJECT:
            designs[party.key] = in_project[party.reference]
        elif party.kind == Kind.LICENSED and party.link_id:
            licensed_ids.add(party.link_id)
    versions = LinkVersion.objects.current().filter(link__in=licensed_ids)
    with_radio = versions.filter(assignments__radio__isnull=False).distinct()
    for version, each in register.with_designs(with_radio):
        designs[Kind.LICENSED.value, version.link.reference] = each
    return {key: _margins(each, around) for key, each in designs.items()}


def _margins(design: LinkDesign, around: Surroundings) -> _Margins:
    budget = link_budget(
        design,
        target_percent=around.rule_set.availability_percent,
        catalogue=Catalogue.used_by(design),
        terrain=around.snapshot.terrain,
    )
    margins: _Margins = {}
    for way in budget.directions if budget else ():
        if way.budget.fade_margin_db is not None:
            margin_db = round(way.budget.fade_margin_db, 2)
            margins[way.side.other] = min(margin_db, margins.get(way.side.other, margin_db))
    return margins
