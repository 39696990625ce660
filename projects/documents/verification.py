"""What anyone who holds a decision's code may learn: that it is genuine, and if it still stands."""

import re
from collections import defaultdict
from dataclasses import dataclass
from datetime import date
from textwrap import wrap

from django.utils import timezone

from channels.design import LinkDesign
from channels.models import RegisterEvent
from projects.dossier import Grant
from projects.models import Review, Ruling
from projects.workflow.states import State
from stations.models import LinkVersion

# The events that change nothing on the air.
_LEAVE_IT_STANDING = (RegisterEvent.Kind.RENEWED, RegisterEvent.Kind.TRANSFERRED)


@dataclass(frozen=True)
class GrantToday:
    """A link that a decision licensed, and what has become of it."""

    grant: Grant
    design: LinkDesign
    ended_by: RegisterEvent | None  # what replaced the link as it was approved, or removed it
    licence_ends_on: date | None

    @property
    def is_expired(self) -> bool:
        return self.licence_ends_on is not None and self.licence_ends_on < timezone.localdate()


@dataclass(frozen=True)
class Validity:
    review: Review
    grants: list[GrantToday]

    @property
    def is_annulled(self) -> bool:
        return bool(self.grants) and self.review.revision.project.state == State.ANNULLED

    @property
    def is_expired(self) -> bool:
        return any(each.is_expired for each in self.grants)

    @property
    def is_superseded(self) -> bool:
        """Whether something later has overtaken the decision.

        For an approval, that is a change to one of its links. For any other decision, it is a
        newer revision or another state of the project.
        """
        if self.grants:
            return any(granted.ended_by for granted in self.grants)
        project = self.review.revision.project
        has_newer_revision = project.revision_id != self.review.revision_id
        return has_newer_revision or project.state != self.review.decision


def grouped(code: str) -> str:
    """The code in groups of four, as it is printed."""
    return "-".join(wrap(code, 4))


def find(code: str) -> Review | Ruling | None:
    """The decision or ruling with this code, whatever its case and spacing."""
    code = re.sub("[^0-9A-Z]", "", code.upper())
    review = Review.objects.select_related("revision__project").filter(code=code).first()
    return review or Ruling.objects.filter(code=code).first()


def licensed_designs(review: Review) -> list[tuple[Grant, LinkDesign]]:
    """Each link that a decision licensed, with its design as it was filed."""
    designs = {link.key: link.design for link in review.revision.dossier.links}
    return [(grant, designs[grant.key]) for grant in review.grants]


def is_overtaken(ruling: Ruling) -> bool:
    """Whether a link that the ruling removed is in the register again."""
    removed = ruling.register_events().filter(version=None).values("link")
    return LinkVersion.objects.current().filter(link__in=removed).exists()


def validity_of(review: Review) -> Validity:
    """Whether a decision still stands, from the register's history of its links."""
    dossier = review.revision.dossier
    events = RegisterEvent.objects.filter(link__in=[grant.link_id for grant in review.grants])
    histories = defaultdict(list)
    for event in events.select_related("version"):
        histories[event.link_id].append(event)
    grants = []
    for grant, design in licensed_designs(review):
        history = histories[grant.link_id]
        last_version = history[-1].version
        ends_on = last_version.licence_ends_on if last_version else None
        ended_by = _ended_by(history, dossier.protocol)
        grants.append(GrantToday(grant, design, ended_by, ends_on))
    return Validity(review, grants)


def _ended_by(history: list[RegisterEvent], protocol: str) -> RegisterEvent | None:
    """The first event that replaced or removed the link as this project's approval wrote it.

    A change that was later annulled leaves the approval standing.
    """
    later = _events_after_approval(history, protocol)
    annulled = {event.document for event in later if event.kind == RegisterEvent.Kind.ANNULLED}
    annulled.discard(protocol)
    for event in later:
        if event.kind not in _LEAVE_IT_STANDING and event.document not in annulled:
            return event
    return None


def _events_after_approval(history: list[RegisterEvent], protocol: str) -> list[RegisterEvent]:
    for index, event in enumerate(history):
        if event.kind == RegisterEvent.Kind.APPROVED and event.document == protocol:
            return history[index + 1 :]
    return []
