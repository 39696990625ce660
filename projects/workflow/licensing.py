"""Writes an approved project's links to the register."""

from dataclasses import replace
from datetime import date

from django.utils import timezone

from accounts.models import User
from channels import register
from channels.models import RegisterEvent
from channels.terms import last_day_of_term
from projects.assessment import ProjectStudy
from projects.dossier import AssessedLink, Grant
from projects.relocation import without_strays
from projects.workflow import numbering
from projects.working_copy import ProjectLink
from stations.models import Link, LinkVersion


def license_links(
    study: ProjectStudy, links: tuple[AssessedLink, ...], actor: User
) -> tuple[Grant, ...]:
    """Write the links to the register.

    A new link gets a whole term. A change keeps the end of its licence, if that is known.
    """
    project = study.project
    end_of_term = last_day_of_term(timezone.localdate(), study.rule_set.licence_years)
    current = LinkVersion.objects.current().filter(link__in=study.changed)
    last_days: dict[int | None, date | None] = dict(current.values_list("link", "licence_ends_on"))

    design = without_strays(project, replace(study.design, links=links), study.licences)
    entries = []
    for link in design.links:
        last_day = last_days.get(link.link_id) or end_of_term
        entries.append(register.Entry(_register_link(study, link), link.design, last_day))
    register.write(
        entries=entries, kind=RegisterEvent.Kind.APPROVED, actor=actor, document=project.protocol
    )

    grants = []
    for assessed, entry in zip(links, entries, strict=True):
        grant = Grant(
            key=assessed.key,
            reference=entry.link.reference,
            link_id=entry.link.pk,
            licence_ends_on=entry.licence_ends_on or end_of_term,
            assessment=assessed.assessment,
        )
        grants.append(grant)
    return tuple(grants)


def _register_link(study: ProjectStudy, link: ProjectLink) -> Link:
    """The register's row for a project's link: the one that it changes, or a new unsaved one."""
    project = study.project
    if link.link_id:
        row = study.changed[link.link_id]
    else:
        reference = numbering.new_link_reference(project.protocol, link.key)
        row = Link(reference=reference, holder=project.operator.name, operator=project.operator)
    row.source = Link.Source.PROJECT
    return row
