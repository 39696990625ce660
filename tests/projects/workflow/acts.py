"""Every act of the workflow, each set up to the moment before it is done.

An entry takes the cast and returns a function of the actor.
"""

from dataclasses import dataclass
from datetime import timedelta
from functools import partial

from django.utils import timezone

from accounts.models import Operator, User
from projects import correspondence, licences, reservations
from projects.workflow import annulment, decisions, requests, submission
from tests import project_builders as build
from tests.builders import carrier, equipped, hop, licensed


@dataclass
class Cast:
    operator: Operator
    signatory: User
    authority: User  # belongs to no operator


def in_days(days):
    return timezone.localdate() + timedelta(days=days)


def _link(cast):
    return licensed(operator=cast.operator, licence_ends_on=in_days(100))


def _renewal(cast):
    return licences.request_renewal(link=_link(cast), actor=cast.signatory)


def _forwarded(cast):
    reservation = build.reservation_requested(cast.operator)
    reservations.forward(reservation=reservation, actor=cast.authority)
    return reservation


def _granted(cast):
    return build.reserved(cast.operator, cast.authority, until=in_days(100))


def submit(cast):
    project = build.ready(build.draft(cast.operator))
    return partial(submission.submit, project=project, version=project.version)


def take(cast):
    return partial(decisions.take, project=build.submitted(cast.operator))


def put_back(cast):
    project = build.submitted(cast.operator)
    decisions.take(project=project, actor=cast.authority)
    return partial(decisions.put_back, project=project)


def write_a_note(cast):
    project = build.submitted(cast.operator)
    return partial(correspondence.write, project=project, text="Conferir.", internal=True)


def request_changes(cast):
    revision = build.submitted(cast.operator).revision
    return partial(decisions.request_changes, revision=revision, reason="Anexe a ART.")


def reject(cast):
    revision = build.submitted(cast.operator).revision
    return partial(decisions.reject, revision=revision, reason="Não.")


def approve(cast):
    revision = build.submitted(cast.operator).revision
    return partial(decisions.approve, revision=revision, reason="De acordo.")


def annul(cast):
    project = build.approved(cast.operator, cast.authority)
    return partial(annulment.annul, project=project, reason="Engano.")


def request_a_project(cast):
    asked = {"operator": cast.operator, "reason": "Vistoria.", "deadline": in_days(30)}
    return partial(requests.request_project, **asked)


def cancel_a_request(cast):
    return partial(requests.cancel, request=request_a_project(cast)(actor=cast.authority))


def request_a_reservation(cast):
    design = equipped(hop(carrier()))
    return partial(reservations.request, operator=cast.operator, design=design, purpose="Expansão.")


def forward_a_reservation(cast):
    return partial(reservations.forward, reservation=build.reservation_requested(cast.operator))


def refuse_to_forward(cast):
    reservation = build.reservation_requested(cast.operator)
    return partial(reservations.refuse, reservation=reservation, reason="Não.")


def grant_a_reservation(cast):
    return partial(reservations.grant, reservation=_forwarded(cast))


def refuse_to_grant(cast):
    return partial(reservations.refuse, reservation=_forwarded(cast), reason="Não.")


def ask_an_extension(cast):
    asked = {"reservation": _granted(cast), "until": in_days(200), "reason": "Obra atrasada."}
    return partial(reservations.ask_extension, **asked)


def extend(cast):
    return partial(reservations.extend, reservation=_granted(cast), last_day=in_days(200))


def refuse_an_extension(cast):
    ask = ask_an_extension(cast)
    ask(actor=cast.signatory)
    reservation = ask.keywords["reservation"]
    return partial(reservations.refuse_extension, reservation=reservation, reason="Não.")


def release_a_reservation(cast):
    return partial(reservations.release, reservation=_granted(cast), reason="Sem uso.")


def request_a_renewal(cast):
    return partial(licences.request_renewal, link=_link(cast))


def renew(cast):
    return partial(licences.renew, renewal=_renewal(cast))


def refuse_a_renewal(cast):
    return partial(licences.refuse_renewal, renewal=_renewal(cast), reason="Não.")


def give_up(cast):
    return partial(licences.give_up, link=_link(cast))


def revoke(cast):
    return partial(licences.revoke, link=_link(cast), reason="Vencida.")


OF_A_SIGNATORY = [submit, request_a_reservation, ask_an_extension, request_a_renewal, give_up]
OF_A_REVIEWER = [
    take,
    put_back,
    write_a_note,
    request_changes,
    reject,
    approve,
    request_a_project,
    cancel_a_request,
    forward_a_reservation,
    refuse_to_forward,
    renew,
    refuse_a_renewal,
]
OF_THE_AUTHORITY = [
    annul,
    grant_a_reservation,
    refuse_to_grant,
    extend,
    refuse_an_extension,
    release_a_reservation,
    revoke,
]
