"""Makes a draft of a table of hops, and gives channels to those that came without."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import IO, Any
from uuid import UUID

from django.contrib import messages
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from accounts.access import require_member
from accounts.jobs.running import work
from accounts.models import Job, Operator, User
from channels.choices import Polarisation
from channels.engineering.radio_settings import with_radios_set
from channels.imports.report import Report
from channels.models import RuleSet
from channels.study.rate_limit import spend_studies
from projects.filing import route_edits
from projects.filing.first_page.habits import Habits
from projects.filing.route_edits import WantedCarriers
from projects.filing.route_jobs import draft_of
from projects.filing.spreadsheet.table import read_hops
from projects.models import Project
from projects.workflow import drafts
from projects.working_copy import ProjectDesign
from stations.choices import Service, System
from stations.terrain import current_terrain

Message = tuple[int, str]  # its level and its text


@dataclass(frozen=True)
class Drafted:
    project: Project
    report: Report = field(default_factory=Report)
    wanted: dict[str, WantedCarriers] = field(default_factory=dict)  # by the hop's name and row
    radios_were_set: bool = False


def draft_from_hops(
    *,
    file: IO[bytes],
    operator: Operator,
    actor: User,
    title: str,
    rule_set: RuleSet,
    system: System,
    service: Service,
    token: UUID | None = None,
) -> Drafted:
    """A draft with a link for each hop, and the carriers that are still to be proposed.

    `system` and `service` stand for what the file leaves out.
    """
    require_member(actor, operator)
    if token and (project := Project.objects.filter(operator=operator, token=token).first()):
        return Drafted(project)
    report = Report()
    defaults = {"system": system, "service": service}
    hops = read_hops(file, operator=operator, defaults=defaults, report=report)
    spend_studies(actor, sum(bool(hop.carriers) for hop in hops))
    target_percent, terrain = rule_set.for_filing().availability_percent, current_terrain()
    stated = [hop.design for hop in hops]
    links = [
        with_radios_set(each, target_percent=target_percent, terrain=terrain) for each in stated
    ]
    design = replace(ProjectDesign.of(*links), declaration=Habits(actor, operator).declaration)
    project = drafts.create(
        operator=operator, actor=actor, title=title, rule_set=rule_set, design=design, token=token
    )
    wanted = {}
    for hop, link in zip(hops, design.links, strict=True):
        if hop.carriers:
            # A polarisation that the rule set does not assign would leave nothing to propose.
            assigned = rule_set.clauses.polarisations(link.design.systems[0].equipment.system)
            polarisation = hop.polarisation if hop.polarisation in assigned else None
            wanted[hop.reference] = WantedCarriers(link.key, 0, hop.carriers, polarisation)
    return Drafted(project, report, wanted, radios_were_set=links != stated)


def give_channels(
    project: Project,
    actor: User,
    wanted: dict[str, WantedCarriers],
    show_percent: Callable[[int], None] | None = None,
) -> list[Message]:
    """Propose them for the route as a whole. Returns a warning if a hop has nothing free."""
    if not wanted:
        return []
    before = project.design
    design = route_edits.with_carriers(project, before, list(wanted.values()), show_percent)
    drafts.save(project=project, actor=actor, version=project.version, design=design)
    left = [name for name, hop in wanted.items() if design.link(hop.key) == before.link(hop.key)]
    if not left:
        return []
    warning = _("No channel is free on these hops (table rows in brackets): %(hops)s.")
    return [(messages.WARNING, warning % {"hops": "; ".join(left)})]


@work(gettext_lazy("Proposing channels for the route"))
def give_channels_to_a_table(
    job: Job, *, project_id: int, version: int, hops: list[list[Any]], remarks: list[Message]
) -> None:
    """`hops` are the items of `Drafted.wanted`, and `remarks` what reading the table found."""
    assert job.by
    project = draft_of(project_id, version)
    wanted = {}
    for name, (key, system, carriers, polarisation) in hops:
        wanted[name] = WantedCarriers(
            key, system, carriers, polarisation and Polarisation(polarisation)
        )
    job.messages = [*remarks, *give_channels(project, job.by, wanted, job.show_percent)]
