"""Marks the conflicts of an audit that a decision has waived."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from django.dispatch import receiver

from channels.audit import conflicts_found
from channels.models import AuditConflict, Claim, Reservation, ReservationEvent
from channels.study.context import ClaimKey
from channels.study.results import Conflict
from projects.models import Event, Review
from projects.reservations import VERDICT
from projects.workflow.states import Action, State

# A waiver covers the interference that its writer saw, and no more than this above it.
LEEWAY_DB = 1.0


@dataclass(frozen=True)
class WaivedPair:
    references: frozenset[str]  # of two links or reservations
    decision: str  # a protocol number, or a reservation's reference
    i_n_db: float  # the worse direction's, as it was waived


@receiver(conflicts_found)
def mark_waived(*, conflicts: Sequence[AuditConflict], **signal: Any) -> None:
    by_pair: dict[frozenset[str], list[AuditConflict]] = {}
    for conflict in conflicts:
        pair = frozenset({conflict.reference, conflict.receiver.reference})
        by_pair.setdefault(pair, []).append(conflict)
    if not by_pair:
        return
    references = set().union(*by_pair)
    for waivers in (_of_reservations, _of_approvals, _of_annulments):
        for waived in waivers(references):
            for conflict in by_pair.get(waived.references, []):
                if conflict.i_n_db <= waived.i_n_db + LEEWAY_DB:
                    conflict.waived_in = waived.decision


def _of_approvals(references: set[str]) -> Iterator[WaivedPair]:
    """Only the decisions that name one of the references are read: each holds whole studies."""
    standing = Review.objects.filter(revision__project__state=State.APPROVED).exclude(waived=[])
    for pk, protocol, keys in standing.values_list("pk", "revision__project__protocol", "waived"):
        if references.isdisjoint(_references_of(keys)):
            continue
        for grant in Review.objects.get(pk=pk).grants:
            verdict = grant.assessment.verdict
            yield from _pairs(grant.reference, protocol, verdict.conflicts if verdict else ())


def _of_reservations(references: set[str]) -> Iterator[WaivedPair]:
    reservations = Reservation.objects.in_force().filter(reference__in=references)
    grants = ReservationEvent.objects.filter(reservation__in=reservations).exclude(waived=[])
    for reference, verdict in grants.values_list("reservation__reference", "verdict"):
        yield from _pairs(reference, reference, VERDICT.validate_python(verdict).conflicts)


def _of_annulments(references: set[str]) -> Iterator[WaivedPair]:
    """An annulment keeps no study, so its waiver is taken to cover any level."""
    annulments = Event.objects.filter(action=Action.ANNUL).exclude(waived=[])
    for event in annulments.select_related("project"):
        project = event.project
        for other in references.intersection(_references_of(event.waived)):
            for own in project.register_events().values_list("link__reference", flat=True):
                yield WaivedPair(frozenset({own, other}), project.protocol, math.inf)


def _pairs(own: str, decision: str, conflicts: Iterable[Conflict]) -> Iterator[WaivedPair]:
    for conflict in conflicts:
        levels_db = (conflict.caused_i_n_db, conflict.suffered_i_n_db)
        worse_db = max((each for each in levels_db if each is not None), default=-math.inf)
        for other in _references_of([conflict.key]):
            yield WaivedPair(frozenset({own, other}), decision, worse_db)


def _references_of(keys: Iterable[ClaimKey]) -> Iterator[str]:
    """As an audit knows them: a hop that was awaiting a decision, by the link that it became."""
    for kind, reference in keys:
        if kind == Claim.Kind.SUBMITTED:
            yield f"V{reference.replace('/', '-')}"
        else:
            yield reference
