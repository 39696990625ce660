"""The studies on which a reservation is asked for and granted. They take no lock."""

from dataclasses import dataclass
from functools import partial

from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.errors import Refused
from channels.models import Claim, Reservation
from channels.rules.assessment import assess_draft
from channels.rules.findings import Topic
from channels.study import Snapshot, judge
from channels.study.context import Context
from channels.study.results import Verdict
from projects.assessment.stored import Store
from projects.assessment.version import study_version
from projects.workflow import basis
from projects.workflow.basis import Basis

_VERDICTS = Store(Verdict)


@dataclass(frozen=True)
class StudiedRequest:
    version: str
    fault: str  # why it cannot be granted, whoever else is near; or empty
    verdict: Verdict | None

    def refuse_faults(self, reservation: Reservation) -> None:
        if not reservation.operator.is_verified:
            raise Refused(_("A reviewer must verify the operator before its first submission."))
        if self.fault:
            raise Refused(self.fault)


def version_of(reservation: Reservation) -> str:
    rule_set = reservation.rule_set.for_filing()
    return study_version([reservation.design], rule_set, reservation.reference)


def studied_request(reservation: Reservation, *, with_verdict: bool) -> StudiedRequest:
    version = version_of(reservation)
    fault = _fault_of(reservation)
    if with_verdict and not fault:
        return StudiedRequest(version, fault, study(reservation))
    return StudiedRequest(version, fault, verdict=None)


def study(reservation: Reservation) -> Verdict:
    """Judge the reserved channels against today's register, leaving out their own claim."""
    design, rule_set = reservation.design, reservation.rule_set.for_filing()
    own_claim = (Claim.Kind.RESERVED.value, reservation.reference)
    context = Context(rule_set=rule_set, leave_out=frozenset({own_claim}))
    return _VERDICTS.reuse(
        f"reservation {reservation.pk}",
        version_of(reservation),
        partial(judge, design, context, snapshot=Snapshot(designs=[design])),
    )


def basis_of(reservation: Reservation, verdict: Verdict) -> Basis:
    """What a grant on this verdict would rest on."""
    return basis.of_verdicts([verdict], reservation.rule_set.for_filing())


def _fault_of(reservation: Reservation) -> str:
    """What the request lacks, or the first rule that its channels break."""
    design = reservation.design
    if not design.distance_km or not any(design.carriers()):
        return _("A reservation needs both ends of the path and at least one channel.")
    assessment = assess_draft(design, rule_set=reservation.rule_set, day=timezone.localdate())
    for end in (design.a, design.b):
        if end.antenna_id and not assessment.catalogue.antenna(end):
            return _("An antenna of this request is no longer in the catalogue.")
    for error in assessment.errors:
        if error.topic == Topic.CHANNELS:
            return error.message
    return ""
