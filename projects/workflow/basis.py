"""What a decision rests on, as digests that travel with the page of whoever decides."""

import hashlib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from django.utils.translation import gettext as _
from pydantic_core import to_json

from accounts.errors import Refused
from channels.catalogue import Catalogue
from channels.models import RuleSet
from channels.rules.assessment import Assessment
from channels.study.results import Conflict, Verdict
from stations.models import Antenna


@dataclass(frozen=True, kw_only=True)
class Basis:
    """Each field is a digest, or empty where the decision does not rest on that."""

    rule_set: str = ""
    catalogue: str = ""
    terrain: str = ""
    interference: str = ""
    findings: str = ""
    objections: str = ""

    def refuse_unless(self, seen: "Basis | None") -> None:
        """Refuse, naming the first thing that is not as `seen`. With `None`, there was no page."""
        if seen is None:
            return
        # A change to one of the first three also shows in the interference, so causes come first.
        messages = {
            "rule_set": _("The rule set's limits have changed since you opened this page."),
            "catalogue": _(
                "A model in use has changed in the catalogue since you opened this page."
            ),
            "terrain": _("The terrain under the path has changed since you opened this page."),
            "interference": _("The interference has changed since you opened this page."),
            "findings": _("The findings have changed since you opened this page."),
            "objections": _("The objections have changed since you opened this page."),
        }
        for part, message in messages.items():
            if getattr(self, part) != getattr(seen, part):
                raise Refused(f"{message} {_('Read it again.')}")


def of_conflicts(conflicts: Iterable[Conflict]) -> Basis:
    return Basis(interference=digest(_levels(conflicts)))


def of_verdicts(verdicts: Iterable[Verdict | None], rule_set: RuleSet) -> Basis:
    """The conflicts and the worst I/N. A faint newcomer that changes neither stops no decision."""
    figures = []
    for verdict in filter(None, verdicts):
        worst = [_tenths(verdict.worst_i_n_db), _tenths(verdict.margin_db)]
        figures.append([worst, _levels(verdict.conflicts)])
    limits = [rule_set.max_i_n_db, rule_set.floor_i_n_db]
    limits += [rule_set.earth_long_term_i_n_db, rule_set.earth_short_term_i_n_db]
    return Basis(rule_set=digest(limits), interference=digest(figures))


def of_assessments(assessments: Sequence[Assessment], rule_set: RuleSet) -> Basis:
    finding_keys = []
    for assessment in assessments:
        finding_keys += [finding.key for finding in (*assessment.errors, *assessment.warnings)]
    return replace(
        of_verdicts([each.verdict for each in assessments], rule_set),
        catalogue=_catalogue_digest([each.catalogue for each in assessments]),
        terrain=digest([each.clearance for each in assessments]),
        findings=digest(finding_keys),
    )


def digest(value: object) -> str:
    return hashlib.sha256(to_json(value, fallback=str)).hexdigest()[:16]


def _catalogue_digest(catalogues: list[Catalogue]) -> str:
    """Of the models' figures, and of the antennas' patterns, which those leave out."""
    antenna_ids: set[int] = set()
    for catalogue in catalogues:
        antenna_ids.update(antenna.id for antenna in catalogue.antennas)
    antennas = Antenna.objects.filter(pk__in=antenna_ids).order_by("pk")
    return digest([catalogues, list(antennas.values_list("pattern", flat=True))])


def _levels(conflicts: Iterable[Conflict]) -> list[object]:
    levels: list[object] = []
    for each in sorted(conflicts, key=lambda conflict: conflict.key):
        levels.append([each.key, _tenths(each.caused_i_n_db), _tenths(each.suffered_i_n_db)])
    return levels


def _tenths(level_db: float | None) -> float | None:
    """As finely as a page shows it."""
    return None if level_db is None else round(level_db, 1)
