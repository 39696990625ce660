"""What revisions, decisions and notices freeze as JSON. Give any new field a default."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date

from pydantic import TypeAdapter

from channels.design import LinkDesign
from channels.rules.assessment import Assessment
from channels.rules.declaration import Declaration
from channels.rules.findings import Finding, unanswered
from channels.study.context import OtherLink
from channels.study.results import Receiver
from projects.triggers import Trigger
from projects.workflow.waivers import Conflicts, conflicts_in
from projects.working_copy import ProjectDesign, ProjectLink


@dataclass(frozen=True, kw_only=True)
class AssessedLink(ProjectLink):
    """A project's link with its assessment, and the licence that it was compared with."""

    name: str
    licensed: LinkDesign | None
    reservation: str  # the reference of the one that it takes up
    triggers: tuple[Trigger, ...]
    assessment: Assessment

    @property
    def unanswered(self) -> list[Finding]:
        """The warnings for which the designer has given no reason."""
        return unanswered(self.assessment.findings, self.reasons)


def conflicts_of(links: Iterable[AssessedLink]) -> Conflicts:
    """Every claim that blocks one of the links, each once."""
    return conflicts_in(link.assessment.verdict for link in links)


@dataclass(frozen=True, kw_only=True)
class Dossier:
    """A submission, with everything that its documents print."""

    protocol: str
    title: str
    operator: str
    cnpj: str
    signatory: str
    rule_set_name: str
    rule_set_revoked: bool
    triggers: tuple[Trigger, ...]
    declaration: Declaration
    field_emitters: tuple[OtherLink, ...]
    attachments: tuple[str, ...]
    links: tuple[AssessedLink, ...]
    lost_place: bool = False  # a resubmission that went to the back of the queue

    @property
    def design(self) -> ProjectDesign:
        return ProjectDesign(
            links=self.links, field_emitters=self.field_emitters, declaration=self.declaration
        )


@dataclass(frozen=True, kw_only=True)
class Grant:
    """What an approval made of one link, and the study that it rested on."""

    key: int
    reference: str
    link_id: int
    licence_ends_on: date
    assessment: Assessment


@dataclass(frozen=True, kw_only=True)
class NotifiedLink:
    """One planned link, and the receivers of one neighbour that would hear it."""

    key: int
    design: LinkDesign
    receivers: tuple[Receiver, ...]


@dataclass(frozen=True, kw_only=True)
class Objection:
    """A neighbour's objection, as it stood at a decision."""

    neighbour: str
    comment: str
    made_on: date


DOSSIER = TypeAdapter(Dossier)
GRANTS = TypeAdapter(tuple[Grant, ...])
IMPACTS = TypeAdapter(tuple[NotifiedLink, ...])
OBJECTIONS = TypeAdapter(tuple[Objection, ...])


Impact = NotifiedLink  # the name under which it was released
