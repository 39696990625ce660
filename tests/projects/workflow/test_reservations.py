from datetime import date, timedelta
from uuid import uuid4

import pytest
from django.core.exceptions import PermissionDenied
from django.db import IntegrityError

from accounts.errors import Refused
from accounts.verification import withdraw_verification
from channels.models import Claim, Reservation
from projects import reservations
from projects.tasks import keep_deadlines
from projects.workflow import drafts
from stations.models import Antenna
from tests import project_builders as build
from tests.builders import carrier, hop, licensed

DAY = timedelta(days=1)


def test_the_operator_asks_a_reviewer_forwards_and_the_authority_grants(
    operator, rival, signatory, reviewer, authority, mails
):
    reservation = build.reservation_requested(operator)
    assert mails(reviewer) == [f"Reservation {reservation} is waiting for you"]
    with pytest.raises(Refused, match="Requested"):
        reservations.grant(reservation=reservation, actor=authority)
    reservations.forward(reservation=reservation, actor=reviewer)
    with pytest.raises(PermissionDenied):
        reservations.grant(reservation=reservation, actor=reviewer)
    with pytest.raises(PermissionDenied):
        reservations.refuse(reservation=reservation, actor=reviewer, reason="Não.")
    assert not Claim.objects.exists()

    reservations.grant(reservation=reservation, actor=authority)
    assert mails(signatory) == [
        f"Reservation requested: {reservation}",
        f"Reservation granted: {reservation}",
    ]
    assert build.conflicts(build.submitted(rival, warnings=["blocked"])) == [
        ("reserved", reservation.reference)
    ]


def test_a_reviewer_may_refuse_to_forward(operator, signatory, reviewer, mails):
    reservation = build.reservation_requested(operator)
    reservations.refuse(reservation=reservation, actor=reviewer, reason="Sem finalidade.")
    assert mails(signatory)[-1] == f"Reservation refused: {reservation}"
    with pytest.raises(Refused, match="Refused"):
        reservations.forward(reservation=reservation, actor=reviewer)


def test_a_request_is_made_once_by_a_signatory_for_lawful_channels(operator, drafter):
    token = uuid4()
    assert len({build.reservation_requested(operator, token=token) for _click in "12"}) == 1
    with pytest.raises(PermissionDenied):
        reservations.request(operator=operator, actor=drafter, design=hop(carrier()), purpose="X")
    for unlawful in (hop(), hop(carrier(10695)), hop(carrier(10741))):
        with pytest.raises(Refused):
            build.reservation_requested(operator, unlawful)


def test_a_blocked_channel_is_reserved_only_with_a_waiver(operator, authority):
    licensed(reference="L1")
    with pytest.raises(Refused, match="L1"):
        build.reserved(operator, authority)
    granted = build.reserved(operator, authority, waiver="L1 será desativado.").events.last()
    assert (granted.waived, granted.verdict["status"]) == ([["licensed", "L1"]], "blocked")


@pytest.mark.parametrize(
    ("granted_on", "last_day"),
    [
        (date(2030, 3, 10), date(2032, 3, 9)),
        (date(2028, 2, 29), date(2030, 2, 28)),
        (date(2030, 3, 1), date(2032, 2, 29)),
        (date(2030, 2, 28), date(2032, 2, 27)),
    ],
)
def test_two_years_is_the_most_for_the_service_and_the_database(
    operator, authority, travel, granted_on, last_day
):
    travel(granted_on)
    reservation = build.reserved(operator, authority)
    assert reservation.last_day == last_day
    with pytest.raises(Refused, match="two years at most"):
        reservations.extend(reservation=reservation, actor=authority, last_day=last_day + DAY)
    with pytest.raises(IntegrityError, match="two_years"):
        Reservation.objects.update(last_day=last_day + DAY)


@pytest.fixture
def reservation(operator, authority, travel):
    travel(date(2030, 1, 1))
    return build.reserved(operator, authority, until=date(2030, 12, 31))


def test_extensions_count_from_the_first_grant(reservation, signatory, authority, travel):
    travel(date(2030, 12, 1))
    asked = {"reservation": reservation, "actor": signatory, "reason": "Obra atrasada."}
    with pytest.raises(Refused, match="two years at most"):
        reservations.ask_extension(**asked, until=date(2032, 1, 1))
    reservations.ask_extension(**asked, until=date(2031, 12, 31))
    reservations.refuse_extension(reservation=reservation, actor=authority, reason="Demais.")
    assert (reservation.wanted_until, reservation.last_day) == (None, date(2030, 12, 31))

    reservations.extend(reservation=reservation, actor=authority, last_day=date(2031, 6, 30))
    assert Claim.objects.get().last_day == date(2031, 6, 30)


def test_it_stops_counting_with_the_scheduler_down(
    reservation, rival, signatory, authority, travel
):
    project = build.submitted(rival, warnings=["blocked"])
    travel(reservation.last_day)
    assert build.conflicts(project)
    travel(reservation.last_day + DAY)
    assert build.conflicts(project) == []
    with pytest.raises(Refused, match="Expired"):
        reservations.extend(reservation=reservation, actor=authority, last_day=date(2031, 6, 30))
    with pytest.raises(Refused, match="not in force"):
        drafts.take_up(reservation=reservation, actor=signatory)


def reminded_on(reservation, days_left, travel, inbox):
    inbox()
    days = []
    for left in days_left:
        travel(reservation.last_day - left * DAY)
        keep_deadlines()
        days += [left for _mail in inbox()]
    return days


def test_reminders_come_once_at_90_30_and_7_days(reservation, signatory, travel, mails):
    runs = [91, 90, 90, 89, 31, 30, 29, 8, 7, 7, 0]
    assert reminded_on(reservation, runs, travel, lambda: mails(signatory)) == [90, 30, 7]


def test_after_downtime_one_reminder_and_one_notice_of_expiry(
    reservation, signatory, travel, mails
):
    runs = [100, 20, 19, -5, -6]
    assert reminded_on(reservation, runs, travel, lambda: mails(signatory)) == [20, -5]
    assert Reservation.objects.get().state == "expired"
    assert not Claim.objects.exists()


def test_its_holders_project_takes_it_up(reservation, drafter, reviewer):
    project = drafts.take_up(reservation=reservation, actor=drafter)
    assert drafts.take_up(reservation=reservation, actor=drafter) == project
    build.approve(build.submit(project), reviewer)
    reservation.refresh_from_db()
    assert (reservation.state, reservation.events.last().text) == ("taken-up", project.protocol)
    assert Claim.objects.get().kind == "licensed"


def test_filing_over_a_reservation_does_not_block_its_take_up(
    reservation, rival, drafter, reviewer
):
    squatter = build.submitted(rival, warnings=["blocked"])
    project = build.submit(drafts.take_up(reservation=reservation, actor=drafter))
    assert build.approve(project, reviewer).state == "approved"
    assert build.conflicts(squatter) == [("licensed", build.link_of(project).reference)]


def test_the_holder_or_the_authority_releases_it(reservation, rival_signatory, reviewer, authority):
    for actor in (rival_signatory, reviewer):
        with pytest.raises(PermissionDenied):
            reservations.release(reservation=reservation, actor=actor, reason="Quero.")
    with pytest.raises(Refused, match="Give a reason"):
        reservations.release(reservation=reservation, actor=authority)
    reservations.release(reservation=reservation, actor=authority, reason="Concedida por engano.")
    assert not Claim.objects.exists()


def test_a_request_whose_antenna_was_deleted_is_not_granted(operator, authority):
    reservation = build.reservation_requested(operator)
    reservations.forward(reservation=reservation, actor=authority)
    Antenna.objects.all().delete()
    with pytest.raises(Refused, match="no longer in the catalogue"):
        reservations.grant(reservation=reservation, actor=authority)


def test_an_operator_whose_verification_was_withdrawn_is_granted_nothing(operator, authority):
    reservation = build.reservation_requested(operator)
    reservations.forward(reservation=reservation, actor=authority)
    withdraw_verification(operator=operator, reason="Outro CNPJ.", by=authority)
    with pytest.raises(Refused, match="must verify"):
        reservations.grant(reservation=reservation, actor=authority)
