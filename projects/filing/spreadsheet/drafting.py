from dataclasses import dataclass, field, replace
from typing import IO
from uuid import UUID

from accounts.access import require_member
from accounts.models import Operator, User
from channels.imports.report import Report
from channels.models import RuleSet
from channels.study import Context, OtherLink, propose_route
from channels.study.rate_limit import spend_studies
from projects.filing.first_page.habits import Habits
from projects.filing.spreadsheet.table import read_hops
from projects.models import Project
from projects.workflow import drafts
from projects.working_copy import ProjectDesign
from stations.choices import Service, System


@dataclass(frozen=True)
class Drafted:
    project: Project
    report: Report = field(default_factory=Report)
    without_channel: tuple[str, ...] = ()  # the hops on which nothing is free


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
    """A draft with a link for each hop, and channels proposed for the route as a whole.

    `system` and `service` stand for what the file leaves out.
    """
    require_member(actor, operator)
    if token and (project := Project.objects.filter(operator=operator, token=token).first()):
        return Drafted(project)
    report = Report()
    defaults = {"system": system, "service": service}
    hops = read_hops(file, operator=operator, defaults=defaults, report=report)
    wanting = [hop for hop in hops if hop.carriers]
    settled = tuple(OtherLink(hop.reference, hop.design) for hop in hops if not hop.carriers)
    spend_studies(actor, len(wanting))
    proposals = propose_route(wanting, Context(rule_set=rule_set.for_filing(), other_links=settled))
    proposed = dict(zip((hop.reference for hop in wanting), proposals, strict=True))
    design = ProjectDesign.of(*(hop.accepting(proposed.get(hop.reference)) for hop in hops))
    design = replace(design, declaration=Habits(actor, operator).declaration)
    project = drafts.create(
        operator=operator, actor=actor, title=title, rule_set=rule_set, design=design, token=token
    )
    return Drafted(project, report, tuple(name for name, found in proposed.items() if not found))
