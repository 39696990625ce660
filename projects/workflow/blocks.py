"""Nobody loses a channel without being told."""

from collections import defaultdict
from collections.abc import Collection, Iterable

from django.db import transaction
from django.urls import reverse

from accounts.models import Operator
from channels.study import judge
from channels.study.results import Conflict, Verdict
from projects.assessment import ProjectStudy
from projects.mail import tell
from projects.models import Project, Revision
from projects.workflow.waivers import Conflicts, Waiver

# By link key and holder. A rival's reference changes when it is licensed, and its holder does not.
Blocks = dict[tuple[int, str], Conflict]


def tell_of_waiver(
    conflicts: Conflicts,
    waiver: Waiver,
    *,
    grantee: Operator,
    reference: str,
    told_otherwise: Collection[int] = (),
) -> None:
    """Tell each other operator whose conflict was waived, but those with ids `told_otherwise`."""
    by_operator = defaultdict(list)
    for conflict in conflicts.values():
        if conflict.party.operator_id:
            by_operator[conflict.party.operator_id].append(conflict)
    others = Operator.objects.filter(pk__in=by_operator).exclude(pk=grantee.pk)
    for operator in others.exclude(pk__in=told_otherwise):
        tell(
            operator.members(),
            "waived",
            reverse("projects:home"),
            grantee=grantee,
            reference=reference,
            waiver=waiver.text,
            conflicts=by_operator[operator.pk],
        )


def tell_newly_blocked() -> None:
    """Study each waiting project again, and tell its operator once of each new block.

    Whatever the cause: a waiver, an import, or a change to the catalogue, terrain or rule set.
    A project near which nothing has changed is skipped.
    """
    revision_ids = Project.objects.in_queue().order_by("pk").values_list("revision", flat=True)
    for revision_id in list(revision_ids):
        revision = Revision.objects.get(pk=revision_id)
        study = ProjectStudy.of_revision(revision)
        if study.version == revision.project.known_blocks_version:
            continue
        if study.queue_place:  # Otherwise it holds nothing, and has been told so.
            _tell_if_new(revision, _blocks_today(study), study.version)


def _blocks_today(study: ProjectStudy) -> Blocks:
    verdicts = []
    for link in study.design.links:
        verdict = judge(
            link.design,
            study.context(link),
            baseline=study.licensed(link),
            totals=False,
            snapshot=study.snapshot,
        )
        verdicts.append((link.key, verdict))
    return _blocks_in(verdicts)


def _blocks_in(verdicts: Iterable[tuple[int, Verdict | None]]) -> Blocks:
    blocks: Blocks = {}
    for link_key, verdict in verdicts:
        if verdict:
            for conflict in verdict.conflicts:
                blocks.setdefault((link_key, conflict.party.holder), conflict)
    return blocks


@transaction.atomic
def _tell_if_new(revision: Revision, blocks: Blocks, version: str) -> None:
    project = revision.project
    project.lock()
    if project.revision_id != revision.pk or not project.is_in_queue:
        return
    known = _known_blocks(project, revision)
    project.known_blocks, project.known_blocks_version = sorted(blocks), version
    project.save(update_fields=["known_blocks", "known_blocks_version"])
    new = {blocks[key].key: blocks[key] for key in sorted(blocks.keys() - known)}
    if new:
        told = {"project": project, "conflicts": list(new.values())}
        tell(project.operator.members(), "newly_blocked", project.get_absolute_url(), **told)


def _known_blocks(project: Project, revision: Revision) -> set[tuple[int, str]]:
    if project.known_blocks is None:
        links = revision.dossier.links
        return set(_blocks_in((link.key, link.assessment.verdict) for link in links))
    return {(link_key, holder) for link_key, holder in project.known_blocks}
