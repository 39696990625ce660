"""Submitting a project, and the ways it leaves the queue undecided: withdrawal and lapse."""

from dataclasses import dataclass

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.access import require_signatory
from accounts.errors import Refused
from accounts.models import User
from channels.models import Claim
from channels.plans.rule_sets import freeze
from channels.register.claims import stake
from channels.rules.declaration import declaration_findings
from projects import covered_spectrum
from projects.assessment import ProjectStudy
from projects.dossier import DOSSIER, AssessedLink, Dossier
from projects.mail import desk_url, reviewers_for, tell
from projects.models import Project, Revision
from projects.workflow import notices, numbering, requests, transitions
from projects.workflow.drafts import Stale
from projects.workflow.states import Action, State
from projects.workflow.study_first import study_then_write


@dataclass(frozen=True)
class _StudiedCopy:
    version: str
    study: ProjectStudy
    links: tuple[AssessedLink, ...]


def submit(*, project: Project, actor: User, version: int) -> Revision:
    """File the version of the working copy that the signatory checked.

    Submitting the same version again returns the same revision.
    """
    require_signatory(actor, project.operator)

    def study() -> _StudiedCopy:
        project.read_afresh()
        project_study = ProjectStudy(project)
        study_version = project_study.version
        _check(project_study, actor, version)
        return _StudiedCopy(study_version, project_study, project_study.assess_all())

    def lock() -> None:
        project.lock()
        project.rule_set = freeze(project.rule_set)

    def write(studied: _StudiedCopy) -> Revision:
        _check(studied.study, actor, version)
        _refuse_findings(studied.links)
        return _file(studied.study, studied.links, actor)

    try:
        return study_then_write(
            study=study, lock=lock, version=lambda: ProjectStudy(project).version, write=write
        )
    except Refused:
        if project.is_undecided and project.revision and project.revision.draft_version == version:
            return project.revision
        raise


def _file(study: ProjectStudy, links: tuple[AssessedLink, ...], actor: User) -> Revision:
    """Freeze the studied working copy as a revision, claim its channels, and tell everyone."""
    project = study.project
    now = timezone.now()
    place = study.queue_place or numbering.next_queue_place()
    project.claims().delete()  # Those of the former revision give way to this one's.
    project.protocol = project.protocol or numbering.next_protocol()
    project.queue_place, project.submitted_at = place, now
    project.triggers, project.known_blocks = list(study.triggers()), None
    dossier = _dossier(study, links, actor)
    project.revision = revision = project.revisions.create(
        number=project.revisions.count() + 1,
        draft_version=project.version,
        rule_set=study.rule_set,
        submitted_by=actor,
        submitted_at=now,
        dossier_json=DOSSIER.dump_python(dossier, mode="json"),
    )
    revision.dossier = dossier  # so that it is not parsed back while the band is locked
    _claim(project, links)
    project.attachments.filter(filed_at=None).update(filed_at=now)
    project.requests.unanswered().update(answered_at=now)
    transitions.finish(project, Action.SUBMIT, actor)

    notices.send(revision)
    told = {"project": project, "revision": revision}
    tell(project.operator.members(), "submitted", project.get_absolute_url(), **told)
    if revision.dossier.lost_place:
        tell(project.operator.members(), "place_lost", project.get_absolute_url(), **told)
    tell(reviewers_for(project.operator), "to_review", desk_url(project), **told)
    return revision


@transaction.atomic
def withdraw(*, project: Project, actor: User, reason: str = "") -> None:
    """Close a project at its operator's wish, and free its channels."""
    transitions.begin(project, Action.WITHDRAW, actor)
    transitions.finish(project, Action.WITHDRAW, actor, reason.strip())
    told = {"project": project, "actor": actor, "reason": reason}
    tell(project.operator.members(), "withdrawn", project.get_absolute_url(), **told)
    if project.reviewer_id:
        reviewer = reviewers_for(project.operator).filter(pk=project.reviewer_id)
        tell(reviewer, "withdrawn", desk_url(project), **told)
    notices.tell_outcome(project)
    requests.ask_again(project)


def lapse_unanswered() -> None:
    """Close each project whose operator let a request for changes run out."""
    overdue = Project.objects.filter(
        state=State.CHANGES_REQUESTED, answer_by__lt=timezone.localdate()
    )
    for pk in overdue.values_list("pk", flat=True):
        with transaction.atomic():
            # It may have been submitted again meanwhile.
            project = overdue.select_for_update(no_key=True).filter(pk=pk).first()
            if project:
                _lapse(project)


def _lapse(project: Project) -> None:
    transitions.begin(project, Action.LAPSE, None)
    transitions.finish(project, Action.LAPSE, None)
    tell(project.operator.members(), "lapsed", project.get_absolute_url(), project=project)
    notices.tell_outcome(project)
    requests.ask_again(project)


def refuse_errors(links: tuple[AssessedLink, ...]) -> None:
    """Refuse with the first error of any link."""
    for link in links:
        if link.assessment.errors:
            raise Refused(
                _("Link %(link)s has an error: %(message)s")
                % {"link": link.name, "message": link.assessment.errors[0].message}
            )


def _check(study: ProjectStudy, actor: User, version: int) -> None:
    """Refuse for whatever needs no study of the links."""
    transitions.check(study.project, Action.SUBMIT, actor)
    if version != study.project.version:
        raise Stale(study.project)
    undeclared = [finding.message for finding in declaration_findings(study.design.declaration)]
    problems = study.obstacles() + undeclared
    if problems:
        raise Refused(" ".join(problems))


def _refuse_findings(links: tuple[AssessedLink, ...]) -> None:
    refuse_errors(links)
    for link in links:
        if link.unanswered:
            raise Refused(
                _("Link %(link)s has a warning that needs your reason: %(message)s")
                % {"link": link.name, "message": link.unanswered[0].message}
            )


def _dossier(study: ProjectStudy, links: tuple[AssessedLink, ...], signatory: User) -> Dossier:
    project = study.project
    return Dossier(
        protocol=project.protocol,
        title=project.title,
        operator=project.operator.name,
        cnpj=project.operator.cnpj_display,
        signatory=str(signatory),
        rule_set_name=study.rule_set.name,
        rule_set_revoked=study.rule_set.revoked,
        triggers=study.triggers(),
        declaration=study.design.declaration,
        field_emitters=study.design.field_emitters,
        attachments=tuple(project.attachments.values_list("name", flat=True)),
        links=links,
        lost_place=study.loses_place,
    )


def _claim(project: Project, links: tuple[AssessedLink, ...]) -> None:
    """Claim the links' channels. A change claims only what its licence does not protect."""
    claims = []
    for link in links:
        claimed_design = covered_spectrum.beyond(link.design, link.licensed)
        if not claimed_design.systems:
            continue
        claim = Claim(
            kind=Claim.Kind.SUBMITTED,
            reference=project.claim_reference(link.key),
            holder=project.operator.name,
            operator=project.operator,
            link_id=link.link_id,
            queue_place=project.queue_place,
        )
        claims.append((claim, claimed_design))
    stake(claims)
