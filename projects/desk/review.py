"""What the review page shows of a revision, beside how its links fare today."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from django.utils.translation import gettext as _

from channels.pictures import maps
from channels.rules.assessment import Assessment
from channels.rules.findings import Finding, Level
from channels.study.results import Conflict
from projects.assessment import ProjectStudy
from projects.dossier import AssessedLink, conflicts_of
from projects.models import Event, Project, Revision
from projects.summaries.comparison import Difference, compare_dossiers, compare_links
from projects.workflow import proposed_models
from projects.workflow.states import Action

NOTICEABLE_DB = 0.1


@dataclass(frozen=True)
class ReviewedLink:
    link: AssessedLink  # as submitted
    now: Assessment | None  # only while a decision is to come

    @property
    def study_changed(self) -> bool:
        then, now = self.link.assessment.verdict, self.now and self.now.verdict
        if not (then and now):
            return False
        if {each.key for each in then.conflicts} != {each.key for each in now.conflicts}:
            return True
        if then.worst_i_n_db is None or now.worst_i_n_db is None:
            return then.worst_i_n_db != now.worst_i_n_db
        return abs(then.worst_i_n_db - now.worst_i_n_db) >= NOTICEABLE_DB

    @property
    def new_findings(self) -> list[Finding]:
        """Errors and warnings that the designer never saw."""
        seen = {finding.key for finding in self.link.assessment.findings}
        found = self.now.findings if self.now else ()
        return [each for each in found if each.key not in seen and each.level != Level.ADVICE]

    @property
    def against_licence(self) -> list[Difference]:
        return compare_links(self.link.licensed, self.link.design)


class Docket:
    """A project's last revision. Nothing here reads the operator's working copy."""

    def __init__(self, project: Project) -> None:
        self.project = project
        self.revision = project.revisions.get(pk=project.revision_id or 0)
        project.revision = self.revision  # so that the study does not parse the dossier again
        self.dossier = self.revision.dossier
        self._study = ProjectStudy.of_revision(self.revision) if project.is_undecided else None

    def hop(self, key: int) -> ReviewedLink | None:
        link = next((link for link in self.dossier.links if link.key == key), None)
        if link is None:
            return None
        return ReviewedLink(link, self._study.assess(link).assessment if self._study else None)

    @cached_property
    def _today(self) -> tuple[AssessedLink, ...]:
        return self._study.assess_all() if self._study else ()

    @cached_property
    def hops(self) -> list[ReviewedLink]:
        today = {link.key: link.assessment for link in self._today}
        return [ReviewedLink(link, today.get(link.key)) for link in self.dossier.links]

    @cached_property
    def changed_hops(self) -> list[ReviewedLink]:
        return [hop for hop in self.hops if hop.study_changed or hop.new_findings]

    @cached_property
    def conflicts(self) -> list[Conflict]:
        return list(conflicts_of(self._today).values())

    @cached_property
    def obstacles(self) -> list[str]:
        """Why an approval would be refused, whatever the reviewer wrote."""
        errors = (
            f"{link.name}: {e.message}" for link in self._today for e in link.assessment.errors
        )
        listed = proposed_models.obstacles(model for _admin_name, model in self.models)
        return [*self._study.obstacles(), *listed, *errors] if self._study else []

    @property
    def is_route(self) -> bool:
        return len(self.dossier.links) > 1

    @property
    def links_with_findings(self) -> list[AssessedLink]:
        return [link for link in self.dossier.links if link.assessment.findings]

    @property
    def is_provisional(self) -> bool:
        verdicts = (link.assessment.verdict for link in self._today)
        return any(verdict and verdict.provisional for verdict in verdicts)

    @property
    def warning_count(self) -> int:
        return sum(len(link.assessment.warnings) for link in self.dossier.links)

    @cached_property
    def revisions(self) -> list[Revision]:
        revisions = self.project.revisions.select_related("review")
        return list(revisions.defer("dossier_json", "review__grants_json").reverse())

    @cached_property
    def ending(self) -> Event | None:
        """What closed it, unless that was a reviewer's decision."""
        endings = (Action.WITHDRAW, Action.LAPSE, Action.ANNUL)
        return self.project.events.filter(action__in=endings).first()

    @property
    def previous(self) -> Revision | None:
        return self.revisions[1] if len(self.revisions) > 1 else None

    @cached_property
    def since_previous(self) -> list[tuple[str, list[Difference]]]:
        return compare_dossiers(self.previous.dossier, self.dossier) if self.previous else []

    @cached_property
    def models(self) -> list[tuple[str, proposed_models.Model]]:
        """Those that an approval would accept into the catalogue, each with its admin's name."""
        models = proposed_models.used_by(self.dossier.links)
        return [(f"admin:stations_{model._meta.model_name}", model) for model in models]

    @property
    def features(self) -> list[maps.Feature]:
        """A station that two hops share is named once."""
        return list({str(each["geometry"]): each for each in self._features()}.values())

    def _features(self) -> Iterator[maps.Feature]:
        for party in (conflict.party for conflict in self.conflicts):
            if party.far_position:
                yield maps.line(party.position, party.far_position, "conflict", party.reference)
            yield maps.site(party.position, "conflict", party.reference)
        for emitter in self.dossier.field_emitters:
            yield from maps.hop(emitter.design, "submitted", _("Found in the field"))
        for link in self.dossier.links:
            yield from maps.hop(link.design, label=link.name)
