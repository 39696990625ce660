"""What the review page shows of a project's last revision, and how its links fare today.

Nothing here reads the operator's working copy.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from django.db.models import Prefetch
from django.utils.translation import gettext as _

from channels.catalogue.history import ChangesInStudy, changes_bearing_on
from channels.design import Carrier
from channels.pictures import maps
from channels.plans import plan
from channels.rules.assessment import Assessment
from channels.rules.findings import Finding, Level, Problem, problem_of_former_key
from channels.study.results import Conflict, Verdict
from projects.assessment import ProjectStudy
from projects.desk.finding_kinds import FindingKind, finding_kinds
from projects.dossier import AssessedLink, Dossier, conflicts_of
from projects.models import Event, Project, Review, Revision
from projects.summaries.comparison import Difference, compare_dossiers, compare_links
from projects.workflow import proposed_models
from projects.workflow.basis import Basis
from projects.workflow.examination import examine
from projects.workflow.states import Action
from projects.workflow.waivers import conflicts_in

NOTICEABLE_DB = 0.1

_ENDINGS_WITHOUT_REVIEW = (Action.WITHDRAW, Action.LAPSE, Action.ANNUL)


@dataclass(frozen=True, kw_only=True)
class ReviewedLink:
    link: AssessedLink  # as submitted
    now: Assessment | None  # only while a decision is to come
    study_changed: bool
    new_findings: list[Finding]  # errors and warnings that the designer never saw
    against_licence: list[Difference]
    channels: list[tuple[str, Carrier]]  # each after its name, which is empty off the plan


@dataclass(frozen=True, kw_only=True)
class Docket:
    """The values of the review page."""

    revision: Revision
    dossier: Dossier
    revisions: list[Revision]  # newest first
    review: Review | None  # the last decision on this revision
    previous: Revision | None
    since_previous: list[tuple[str, list[Difference]]]
    ending: Event | None  # what closed the project, unless that was a reviewer's decision

    is_route: bool
    hops: list[ReviewedLink]
    length_km: float
    finding_kinds: list[FindingKind]
    warning_count: int
    # The proposed ones that an approval would accept, each after its admin's URL name.
    models: list[tuple[str, proposed_models.Model]]
    catalogue_changes: ChangesInStudy
    features: list[maps.Feature]

    # From today's study, which is made only while a decision is to come.
    changed_hops: list[ReviewedLink]
    new_finding_count: int
    obstructed_path_count: int
    unchecked_path_count: int  # for want of terrain
    conflicts: list[Conflict]
    is_provisional: bool
    obstacles: list[str]  # why an approval would be refused, whatever the reviewer wrote
    basis: Basis


def docket_of(project: Project) -> Docket:
    """Gather the review page. An undecided project is studied again, on today's register."""
    revision = _last_revision(project)
    dossier = revision.dossier

    links_today: tuple[AssessedLink, ...] = ()
    obstacles, basis = [], Basis()
    if project.is_undecided:
        examination = examine(revision)
        links_today, models, basis = examination.links, examination.proposed, examination.basis()
        obstacles = [*examination.obstacles(), *_errors(links_today)]
    else:
        models = proposed_models.used_by(dossier.links)
    assessments_today = {link.key: link.assessment for link in links_today}
    hops = [_compared(revision, link, assessments_today.get(link.key)) for link in dossier.links]
    conflicts = list(conflicts_of(links_today).values())

    reviews = Prefetch("reviews", Review.objects.defer("grants_json"))
    revisions = list(project.revisions.prefetch_related(reviews).defer("dossier_json").reverse())
    previous, since_previous = None, []
    if len(revisions) > 1:
        previous = revisions[1]
        since_previous = compare_dossiers(previous.dossier, dossier)

    return Docket(
        revision=revision,
        dossier=dossier,
        revisions=revisions,
        review=revisions[0].review,
        previous=previous,
        since_previous=since_previous,
        ending=project.events.filter(action__in=_ENDINGS_WITHOUT_REVIEW).first(),
        is_route=len(dossier.links) > 1,
        hops=hops,
        length_km=sum(link.design.distance_km or 0 for link in dossier.links),
        finding_kinds=finding_kinds(dossier.links),
        warning_count=sum(len(link.assessment.warnings) for link in dossier.links),
        models=[(f"admin:stations_{model._meta.model_name}", model) for model in models],
        catalogue_changes=changes_bearing_on(
            [link.design for link in dossier.links],
            project.rule_set,
            since=project.submitted_at,
        ),
        features=_map_features(dossier, conflicts),
        changed_hops=[hop for hop in hops if hop.study_changed or hop.new_findings],
        new_finding_count=sum(len(hop.new_findings) for hop in hops),
        obstructed_path_count=_count_with(Problem.OBSTRUCTED, links_today),
        unchecked_path_count=_count_with(Problem.CLEARANCE_UNCHECKED, links_today),
        conflicts=conflicts,
        is_provisional=_any_is_provisional(links_today),
        obstacles=obstacles,
        basis=basis,
    )


def reviewed_link(project: Project, key: int) -> ReviewedLink | None:
    """One link of the last revision, studied without studying the rest of its route."""
    revision = _last_revision(project)
    for link in revision.dossier.links:
        if link.key != key:
            continue
        if not project.is_undecided:
            return _compared(revision, link, None)
        study = ProjectStudy.of_revision(revision)
        return _compared(revision, link, study.assess(link).assessment)
    return None


def _last_revision(project: Project) -> Revision:
    assert project.revision  # The desk lists only what was filed.
    return project.revision


def _compared(revision: Revision, link: AssessedLink, now: Assessment | None) -> ReviewedLink:
    """A submitted link beside today's assessment of it, and beside its licence."""
    study_changed, new_findings = False, []
    if now:
        study_changed = _verdicts_differ(link.assessment.verdict, now.verdict)
        seen_keys = {finding.key for finding in link.assessment.findings}
        seen_before_the_upgrade = set(map(problem_of_former_key, seen_keys))
        for finding in now.findings:
            was_seen = finding.key in seen_keys or finding.code in seen_before_the_upgrade
            if not was_seen and finding.level != Level.ADVICE:
                new_findings.append(finding)
    against_licence = []
    if link.licensed:
        against_licence = compare_links(link.licensed, link.design)
    return ReviewedLink(
        link=link,
        now=now,
        study_changed=study_changed,
        new_findings=new_findings,
        against_licence=against_licence,
        channels=plan.named_carriers(link.design, revision.rule_set),
    )


def _verdicts_differ(then: Verdict | None, now: Verdict | None) -> bool:
    """Whether two verdicts have other conflicts, or a noticeably different margin."""
    if not (then and now):
        return False
    if conflicts_in([then]).keys() != conflicts_in([now]).keys():
        return True
    if then.margin_db is None or now.margin_db is None:
        return then.margin_db != now.margin_db
    return abs(then.margin_db - now.margin_db) >= NOTICEABLE_DB


def _errors(links: Sequence[AssessedLink]) -> list[str]:
    messages = []
    for link in links:
        for error in link.assessment.errors:
            messages.append(f"{link.name}: {error.message}")
    return messages


def _count_with(problem: Problem, links: Sequence[AssessedLink]) -> int:
    return sum(problem in {each.code for each in link.assessment.findings} for link in links)


def _any_is_provisional(links: Sequence[AssessedLink]) -> bool:
    for link in links:
        verdict = link.assessment.verdict
        if verdict and verdict.provisional:
            return True
    return False


def _map_features(dossier: Dossier, conflicts: list[Conflict]) -> list[maps.Feature]:
    """The route, its field emitters and the links that block it. A shared site is drawn once."""
    features = []
    for conflict in conflicts:
        party = conflict.party
        if party.far_position:
            features.append(
                maps.line(party.position, party.far_position, "conflict", party.reference)
            )
        features.append(maps.site(party.position, "conflict", party.reference))
    for emitter in dossier.field_emitters:
        features += maps.hop(emitter.design, "submitted", _("Found in the field"))
    for link in dossier.links:
        features += maps.hop(link.design, label=link.name)
    by_geometry = {str(feature["geometry"]): feature for feature in features}
    return list(by_geometry.values())
