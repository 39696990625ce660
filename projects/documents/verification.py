"""What anyone who holds a decision's code may learn: that it is genuine, and if it still stands."""

import re
from dataclasses import dataclass
from datetime import date
from itertools import dropwhile
from textwrap import wrap

from django.utils import timezone

from channels.design import LinkDesign
from channels.models import RegisterEvent
from projects.dossier import Grant
from projects.models import Review
from projects.workflow.states import State


@dataclass(frozen=True)
class GrantToday:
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
        """By a later revision or the project's end, or for an approval by its links' history."""
        if self.grants:
            return any(each.ended_by for each in self.grants)
        project = self.review.revision.project
        return (project.revision_id, project.state) != (
            self.review.revision_id,
            self.review.decision,
        )


def grouped(code: str) -> str:
    return "-".join(wrap(code, 4))


def find(code: str) -> Review | None:
    """In any case, and however it is spaced."""
    reviews = Review.objects.select_related("revision__project")
    return reviews.filter(code=re.sub("[^0-9A-Z]", "", code.upper())).first()


def standing(review: Review) -> Validity:
    dossier = review.revision.dossier
    designs = {link.key: link.design for link in dossier.links}
    events = RegisterEvent.objects.filter(link__in=[grant.link_id for grant in review.grants])
    history = list(events.select_related("version"))
    grants = []
    for grant in review.grants:
        own = [event for event in history if event.link_id == grant.link_id]
        last = own[-1].version
        ended_by = _ended_by(own, dossier.protocol)
        grants.append(
            GrantToday(grant, designs[grant.key], ended_by, last.licence_ends_on if last else None)
        )
    return Validity(review, grants)


def _ended_by(history: list[RegisterEvent], protocol: str) -> RegisterEvent | None:
    """A renewal leaves an approval standing, and so does a change that was annulled."""
    kind = RegisterEvent.Kind
    later = list(dropwhile(lambda e: (e.kind, e.document) != (kind.APPROVED, protocol), history))
    undone = {e.document for e in later if e.kind == kind.ANNULLED} - {protocol}
    return next((e for e in later[1:] if e.kind != kind.RENEWED and e.document not in undone), None)
