from datetime import timedelta

from django.urls import reverse
from django.utils import timezone

from projects import licences, reservations
from projects.models import ProjectRequest
from stations.models import Link, Station
from tests import project_builders as build
from tests.builders import licensed
from tests.projects.desk.pages import do, offered, page_of, rows


def in_days(days):
    return timezone.localdate() + timedelta(days=days)


def test_a_reviewer_forwards_and_only_the_authority_grants(desk, operator, authority):
    licensed(reference="VIZINHO")
    reservation = build.reservation_requested(operator)
    do(desk, reservation, "forward", remark="In order.")
    assert offered(desk.get(page_of(reservation))) == set()
    grant = {"act": "grant", "grant-last_day": in_days(30)}
    assert desk.post(page_of(reservation), grant).status_code == 403

    desk.force_login(authority)
    refusal = do(desk, reservation, "grant", last_day=in_days(800), waiver="Agreed.").text
    assert "two years at most" in refusal
    assert "Agreed.</textarea>" in refusal
    do(desk, reservation, "grant", last_day=f"{in_days(30):%d/%m/%Y}", waiver="Agreed.")
    assert (reservation.state, reservation.last_day) == ("granted", in_days(30))
    assert reservation.events.last().waived == [["licensed", "VIZINHO"]]


def test_a_reservation_is_refused_with_a_reason(desk, operator):
    reservation = build.reservation_requested(operator)
    do(desk, reservation, "refuse", reason="No plan.")
    assert reservation.state == "refused"
    assert "No plan." in desk.get(page_of(reservation)).text


def test_the_authority_answers_extensions_and_can_end_a_reservation(
    desk, operator, signatory, authority
):
    reservation = build.reserved(operator, authority, until=in_days(30))
    reservations.ask_extension(
        reservation=reservation, actor=signatory, until=in_days(600), reason="Obra."
    )
    desk.force_login(authority)
    do(desk, reservation, "refuse-extension", reason="Too long.")
    assert (reservation.wanted_until, reservation.last_day) == (None, in_days(30))
    do(desk, reservation, "extend", last_day=in_days(90))
    assert reservation.last_day == in_days(90)
    do(desk, reservation, "release", reason="Not used.")
    assert reservation.state == "released"


def test_a_renewal_is_decided_on_its_link_s_page(desk, operator, signatory):
    link = licensed(operator=operator, licence_ends_on=in_days(10))
    refused = licences.request_renewal(link=link, actor=signatory)
    assert desk.get(page_of(refused)).url == page_of(link)
    do(desk, link, "refuse-renewal", reason="Fees are due.")
    licences.request_renewal(link=link, actor=signatory)
    do(desk, link, "renew")
    assert list(link.renewals.values_list("state", flat=True)) == ["refused", "granted"]
    assert link.versions.current().get().licence_ends_on > in_days(7000)


def test_only_the_authority_revokes_a_licence(desk, authority):
    link = licensed()
    assert offered(desk.get(page_of(link))) == {"give"}
    assert desk.post(page_of(link), {"act": "revoke", "revoke-reason": "Dead."}).status_code == 403
    desk.force_login(authority)
    do(desk, link, "revoke", reason="Off the air.")
    assert (rows(desk, Link), rows(desk, Link, standing="gone")) == ([], [link])
    assert "Off the air." in desk.get(page_of(link)).text


def test_a_project_is_requested_for_a_link_and_its_draft_stays_unseen(desk, operator):
    link = licensed(operator=operator)
    assert "after today" in do(desk, link, "request", reason="Survey.", deadline=in_days(0)).text
    do(desk, link, "request", reason="Survey.", deadline=in_days(30))
    demand = ProjectRequest.objects.get(link=link, deadline=in_days(30))
    for row in (link, demand):
        assert page_of(demand.project) not in desk.get(page_of(row)).text
    do(desk, demand, "cancel")
    assert demand.cancelled_at


def test_a_project_is_requested_of_an_operator(desk, operator):
    typed = {"operator": operator.pk, "reason": "Survey.", "deadline": in_days(30)}
    url = reverse("admin:projects_projectrequest_add")
    desk.post(url, {f"request-{name}": value for name, value in typed.items()})
    assert ProjectRequest.objects.get().operator == operator


def test_a_holder_without_an_account_cannot_be_asked_for_a_project(desk):
    data = {"act": "request", "request-reason": "Survey.", "request-deadline": in_days(30)}
    assert "There is a problem" in desk.post(page_of(licensed()), data).text


def test_links_are_found_by_station_and_a_station_lists_its_links(desk):
    link = licensed()
    assert rows(desk, Link, q="torre norte") == [link]
    assert page_of(link) in desk.get(page_of(Station.objects.earliest("pk"))).text
